namespace Relational;

/// <summary>Makes the folders for what the tool keeps about a user's code, which other users must not read.</summary>
internal static class PrivateFolders
{
    /// <summary>
    /// Creates each missing folder of a path with mode 0700, as the XDG specification asks. .NET would give the mode
    /// only to the last. A folder that exists keeps its mode.
    /// </summary>
    public static void Create(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(path);
        }
        else if (!Directory.Exists(path))
        {
            if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } parent)
            {
                Create(parent);
            }

            Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }
}
