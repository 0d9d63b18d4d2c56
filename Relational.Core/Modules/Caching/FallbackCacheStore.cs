namespace Relational.Modules;

/// <summary>A store that may be unwritable, such as the disk, with another that serves when it has nothing.</summary>
internal sealed class FallbackCacheStore(ICacheStore preferred, ICacheStore fallback) : ICacheStore
{
    public byte[]? Read(Fingerprint key) => preferred.Read(key) ?? fallback.Read(key);

    public void Write(Fingerprint key, ReadOnlySpan<byte> bytes)
    {
        preferred.Write(key, bytes);
        fallback.Write(key, bytes);
    }
}
