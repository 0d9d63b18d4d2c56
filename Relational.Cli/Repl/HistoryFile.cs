namespace Relational.Cli.Repl;

/// <summary>Where the REPL keeps its history between sessions.</summary>
internal static class HistoryFile
{
    private const string Variable = "RELATIONAL_HISTORY";

    /// <summary>
    /// Creates the file if need be. Null if it is turned off or cannot be written; history then lasts a session.
    /// </summary>
    public static string? Prepare(Func<string, string?> environment)
    {
        if (PathFor(environment) is not { } path)
        {
            return null;
        }

        try
        {
            var options = new FileStreamOptions
            {
                Mode = FileMode.OpenOrCreate,
                Access = FileAccess.ReadWrite,
                Share = FileShare.ReadWrite,
            };
            if (!OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            }

            PrivateFolders.Create(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
            File.Open(path, options).Dispose();
            return path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    public static string? PathFor(Func<string, string?> environment)
    {
        if (environment(Variable) is { } chosen)
        {
            return chosen is "" ? null : chosen;
        }

        var state = environment(OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_STATE_HOME");
        var folder = Path.IsPathRooted(state) ? state : Path.Join(environment("HOME"), ".local", "state");
        return Path.IsPathRooted(folder) ? Path.Join(folder, "relational", "history") : null;
    }
}
