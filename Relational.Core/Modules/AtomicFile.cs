namespace Relational.Modules;

/// <summary>Replaces a file in one step: a reader sees the old bytes or the new, never a part of either.</summary>
internal static class AtomicFile
{
    /// <summary>Writes beside the target and renames. On failure the old file is untouched and nothing is left.</summary>
    /// <param name="path">The file to create or replace; its folder must exist.</param>
    /// <param name="bytes">The new content.</param>
    /// <param name="durable">
    /// Wait for the disk before renaming, so that a power cut cannot leave an empty file. A cache can do without.
    /// </param>
    /// <exception cref="IOException">The file could not be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The folder is not writable.</exception>
    public static void Write(string path, ReadOnlySpan<byte> bytes, bool durable = true)
    {
        var target = new FileInfo(path);
        if (target.LinkTarget is not null)
        {
            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }

        // A rename would replace a device such as /dev/stdout with a plain file.
        if (target.DirectoryName is "/dev" || target.FullName.StartsWith("/proc/", StringComparison.Ordinal))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            device.Write(bytes);
            return;
        }

        var draft = Path.Join(target.DirectoryName, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: durable);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
