namespace Relational.Modules;

/// <summary>Keeps bytes under keys, for any thread. It may forget or damage them, but it never fails.</summary>
internal interface ICacheStore
{
    byte[]? Read(Fingerprint key);

    void Write(Fingerprint key, ReadOnlySpan<byte> bytes);
}
