namespace Relational.Modules;

/// <summary>
/// A cache in a folder, one file an entry. Each write is atomic, so processes share it without locks.
/// </summary>
internal sealed class DiskCacheStore(string folder) : ICacheStore
{
    public const string OffSwitch = "RELATIONAL_NO_CACHE";

    private const string Extension = ".msgpack";
    private const int LargestEntry = 1 << 28;

    /// <summary>Keys are uniform, so about one write in this many clears out old entries.</summary>
    private const int WritesPerSweep = 256;

    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    /// <summary>
    /// The cache in the user's cache folder; null if the environment turns it off or names no folder.
    /// </summary>
    public static DiskCacheStore? ForUser() =>
        UserFolder(Environment.GetEnvironmentVariable) is { } path ? new DiskCacheStore(path) : null;

    public static string? UserFolder(Func<string, string?> environment)
    {
        if (environment(OffSwitch) is not (null or "" or "0"))
        {
            return null;
        }

        var root = Absolute(environment("XDG_CACHE_HOME"))
            ?? (OperatingSystem.IsWindows()
                ? Absolute(environment("LOCALAPPDATA"))
                : Absolute(environment("HOME"), OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache"));
        return Absolute(root, "relational");

        static string? Absolute(string? path, string below = "") =>
            Path.IsPathRooted(path) ? Path.Join(path, below) : null;
    }

    public byte[]? Read(Fingerprint key)
    {
        try
        {
            // A pipe or a device has no length, and reading one might never end.
            var file = new FileInfo(PathOf(key));
            return file is { Exists: true, Length: > 0 and < LargestEntry }
                && !file.Attributes.HasFlag(FileAttributes.ReparsePoint)
                ? File.ReadAllBytes(file.FullName)
                : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(Fingerprint key, ReadOnlySpan<byte> bytes)
    {
        try
        {
            PrivateFolders.Create(folder);
            AtomicFile.Replace(PathOf(key), bytes, durable: false);
            if (key.A % WritesPerSweep == 0)
            {
                RemoveWrittenBefore(DateTime.UtcNow - Lifetime);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The next run checks the module again.
        }
    }

    /// <summary>Removes old entries, and the drafts of writers that were killed.</summary>
    public void RemoveWrittenBefore(DateTime time)
    {
        foreach (var file in new DirectoryInfo(folder).EnumerateFiles())
        {
            if (file.Extension is Extension or AtomicFile.DraftExtension && file.LastWriteTimeUtc < time)
            {
                file.Delete();
            }
        }
    }

    private string PathOf(Fingerprint key) => Path.Join(folder, key + Extension);
}
