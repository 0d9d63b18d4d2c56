namespace Relational.Modules;

/// <summary>A cache for a process that checks the same files again and again, such as the language server.</summary>
/// <param name="capacity">The bytes in each of its two generations. What one never uses is dropped.</param>
internal sealed class MemoryCacheStore(long capacity = 64 << 20) : ICacheStore
{
    private readonly Lock _gate = new();
    private Dictionary<Fingerprint, byte[]> _young = [];
    private Dictionary<Fingerprint, byte[]> _old = [];
    private long _youngBytes;

    public byte[]? Read(Fingerprint key)
    {
        lock (_gate)
        {
            if (!_young.TryGetValue(key, out var bytes) && _old.Remove(key, out bytes))
            {
                Keep(key, bytes);
            }

            return bytes;
        }
    }

    public void Write(Fingerprint key, ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            Keep(key, bytes.ToArray());
        }
    }

    private void Keep(Fingerprint key, byte[] bytes)
    {
        if (_youngBytes + bytes.Length > capacity)
        {
            (_old, _young, _youngBytes) = (_young, [], 0);
        }

        _young[key] = bytes;
        _youngBytes += bytes.Length;
    }
}
