namespace Relational.Modules;

/// <summary>Tells when two paths mean one file. It remembers folders, so use one for each run, on one thread.</summary>
internal sealed class ModulePaths
{
    public const string Extension = ".rel";

    /// <summary>Linux gives up at the same count, and then the file cannot be read.</summary>
    private const int MostLinks = 40;

    private readonly Dictionary<string, string> _realFolders = [];

    public static string WithExtension(string path) =>
        path.EndsWith(Extension, StringComparison.Ordinal) ? path : path + Extension;

    /// <summary>The absolute path with no symbolic link in it. A path that no file can have is left as it is.</summary>
    public string RealPath(string path)
    {
        try
        {
            var links = 0;
            return FollowLinks(Path.GetFullPath(path), ref links);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return path;
        }
    }

    /// <summary>How to show an imported file: the way its importer is shown, if that leads to the same file.</summary>
    public string Show(string importerPath, string importPath, string realPath)
    {
        if (importPath.Contains('\0') || Path.IsPathRooted(importPath))
        {
            return importPath;
        }

        var joined = Path.Join(Path.GetDirectoryName(importerPath), importPath);
        if (RealPath(joined) != realPath)
        {
            return realPath;
        }

        return Path.IsPathRooted(joined) ? Path.GetFullPath(joined) : Path.GetRelativePath(".", joined);
    }

    private string FollowLinks(string fullPath, ref int links)
    {
        if (Path.GetDirectoryName(fullPath) is not { } folder)
        {
            return fullPath;
        }

        if (!_realFolders.TryGetValue(folder, out var realFolder))
        {
            _realFolders[folder] = realFolder = FollowLinks(folder, ref links);
        }

        var path = Path.Join(realFolder, Path.GetFileName(fullPath));
        return new FileInfo(path).LinkTarget is { } target && links++ < MostLinks
            ? FollowLinks(Path.GetFullPath(target, realFolder), ref links)
            : path;
    }
}
