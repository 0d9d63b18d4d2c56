namespace Relational.Cli.Repl;

/// <summary>Where the REPL keeps its history between sessions.</summary>
internal static class HistoryFile
{
    private const string Variable = "RELATIONAL_HISTORY";

    /// <summary>
    /// Creates the file if need be. Null if it is turned off or cannot be written; history then lasts a session.
    /// </summary>
    public static string? Prepare()
    {
        if (PathFor(Environment.GetEnvironmentVariable) is not { } path)
        {
            return null;
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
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

        var folder =
            environment(OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_STATE_HOME") is { Length: > 0 } state
            ? state
            : Path.Join(environment("HOME"), ".local", "state");
        return Path.IsPathRooted(folder) ? Path.Join(folder, "relational", "history") : null;
    }
}
