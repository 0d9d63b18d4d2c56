namespace Relational.Modules;

/// <summary>Replaces a file in one step: a reader sees the old bytes or the new, never a part of either.</summary>
internal static class AtomicFile
{
    public const string DraftExtension = ".tmp";

    /// <summary>Saves to a path that the user named. A link is followed, and a device is simply written to.</summary>
    /// <exception cref="IOException">The file could not be written; the old one is untouched.</exception>
    /// <exception cref="UnauthorizedAccessException">The folder is not writable.</exception>
    public static void Write(string path, ReadOnlySpan<byte> bytes)
    {
        var target = new ModulePaths().RealPath(path);

        // A rename would put a plain file in place of /dev/null or /dev/stdout.
        if (Path.GetDirectoryName(target) is "/dev" or "/dev/pts"
            || target.StartsWith("/proc/", StringComparison.Ordinal))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            device.Write(bytes);
            return;
        }

        Replace(target, bytes, durable: true);
    }

    /// <summary>
    /// Writes a draft beside the path and renames it over whatever is there. The permissions stay, and a
    /// failure leaves no draft.
    /// </summary>
    /// <param name="path">The file to create or replace; its folder must exist.</param>
    /// <param name="bytes">The new content.</param>
    /// <param name="durable">Wait for the disk first, so that a power cut cannot leave an empty file.</param>
    public static void Replace(string path, ReadOnlySpan<byte> bytes, bool durable)
    {
        var draft = Path.Join(Path.GetDirectoryName(path), $".{Guid.NewGuid():N}{DraftExtension}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(path));
                }

                stream.Write(bytes);
                stream.Flush(flushToDisk: durable);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
