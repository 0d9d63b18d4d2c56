using System.Text.RegularExpressions;

namespace Relational.Cli.Lsp;

/// <summary>Converts between full paths and the URIs that name documents.</summary>
internal static partial class FileUris
{
    /// <summary>Whether the document is a file of this machine, so that the files beside it can be read.</summary>
    public static bool IsFile(string uri) => IsFile(Parts().Match(uri));

    /// <summary>
    /// A document of another scheme gets a path that no file has, with the same folders, so that it finds its open
    /// neighbours and hides nothing on disk. One with no folders, such as a new buffer, is put in the working folder.
    /// </summary>
    public static string ToPath(string uri)
    {
        var parts = Parts().Match(uri);
        var (host, path) = (parts.Groups["host"].Value, Uri.UnescapeDataString(parts.Groups["path"].Value));
        if (!path.StartsWith('/') || path.Contains('\0'))
        {
            return Path.Join(Environment.CurrentDirectory, Uri.EscapeDataString(uri));
        }

        if (!IsFile(parts))
        {
            var place = Uri.EscapeDataString($"{parts.Groups["scheme"]}://{host}{parts.Groups["rest"]}");
            return Path.Join(Path.GetPathRoot(Environment.CurrentDirectory), place, path);
        }

        if (!IsLocal(host))
        {
            return Path.GetFullPath($@"\\{host}{path}");
        }

        return Path.GetFullPath(OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..] : path);
    }

    /// <summary>
    /// Escapes each part itself, because <see cref="Uri"/> would take a <c>%41</c> in a name for an escape.
    /// </summary>
    public static string Of(string path) => OperatingSystem.IsWindows()
        ? new Uri(path).AbsoluteUri
        : "file://" + string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    private static bool IsFile(Match parts) =>
        parts.Groups["scheme"].Value.Equals("file", StringComparison.OrdinalIgnoreCase)
        && (IsLocal(parts.Groups["host"].Value) || OperatingSystem.IsWindows());

    private static bool IsLocal(string host) =>
        host is "" || host.Equals("localhost", StringComparison.OrdinalIgnoreCase);

    /// <summary>The syntax of RFC 3986. <see cref="Uri"/> refuses <c>file:/path</c>, which RFC 8089 allows.</summary>
    [GeneratedRegex("^(?<scheme>[^:/?#]+):(//(?<host>[^/?#]*))?(?<path>[^?#]*)(?<rest>.*)")]
    private static partial Regex Parts();
}
