namespace Relational.Cli.Lsp;

/// <summary>Converts between full paths and the URIs that name documents.</summary>
internal static class FileUris
{
    /// <summary>
    /// A buffer that is not a file gets a path in the working folder, so that its imports are found there.
    /// </summary>
    public static string ToPath(string uri)
    {
        if (!Uri.TryCreate(uri, UriKind.Absolute, out var parsed) || !parsed.IsFile)
        {
            return Path.Join(Environment.CurrentDirectory, Uri.EscapeDataString(uri));
        }

        // VS Code escapes the colon of a drive, and then Uri leaves a slash before the letter.
        var path = parsed.LocalPath;
        return OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? Path.GetFullPath(path[1..]) : path;
    }

    /// <summary>
    /// Escapes each part itself, because <see cref="Uri"/> would take a <c>%41</c> in a name for an escape.
    /// </summary>
    public static string Of(string path) => OperatingSystem.IsWindows()
        ? new Uri(path).AbsoluteUri
        : "file://" + string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
