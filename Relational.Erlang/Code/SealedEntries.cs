using Relational.Modules;

namespace Relational.Erlang;

/// <summary>Cache entries that start with their own hash, so that a damaged one is simply missing.</summary>
internal static class SealedEntries
{
    public static byte[]? Read(ICacheStore cache, Fingerprint key)
    {
        if (cache.Read(key) is not { Length: > Fingerprint.Size } entry)
        {
            return null;
        }

        var content = entry[Fingerprint.Size..];
        return Fingerprint.FromBytes(entry) == SealOf(key, content) ? content : null;
    }

    public static void Write(ICacheStore cache, Fingerprint key, byte[] content) =>
        cache.Write(key, [.. SealOf(key, content).ToBytes(), .. content]);

    private static Fingerprint SealOf(Fingerprint key, byte[] content) =>
        Fingerprint.Of([key, Fingerprint.OfBytes(content)]);
}

internal static class FileStamps
{
    /// <summary>The hash of a file's content. All that cannot be read have the same.</summary>
    public static Fingerprint Of(string path) => Content(path) is { } bytes ? Fingerprint.OfBytes(bytes) : default;

    public static byte[]? Content(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
