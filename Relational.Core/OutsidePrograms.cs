namespace Relational;

/// <summary>
/// Finds the other programs that the tool runs. Given a bare name, .NET looks in the working folder first, so checking
/// a downloaded project could run a file of that project. Start only what this class has found.
/// </summary>
internal static class OutsidePrograms
{
    private const UnixFileMode Runnable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>The full path of a program, or null if there is none. A name with a folder is not looked up.</summary>
    public static string? Find(string name) => Find(name, Environment.GetEnvironmentVariable);

    public static string? Find(string name, Func<string, string?> environment)
    {
        if (Path.GetFileName(name) != name)
        {
            return IsRunnable(name) ? Path.GetFullPath(name) : null;
        }

        // An empty or relative entry would lead back to the working folder.
        var folders = (environment("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathFullyQualified);
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".com"] : [""];
        return folders.SelectMany(folder => endings.Select(ending => Path.Join(folder, name + ending)))
            .FirstOrDefault(IsRunnable);
    }

    private static bool IsRunnable(string path)
    {
        try
        {
            return File.Exists(path) && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(path) & Runnable) != 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A link that leads nowhere.
            return false;
        }
    }
}
