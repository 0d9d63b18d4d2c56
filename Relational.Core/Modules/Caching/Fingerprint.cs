using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Relational.Modules;

/// <summary>A SHA-256 hash. A cached verdict stands for a proof, so not even a crafted file may collide.</summary>
internal readonly record struct Fingerprint(ulong A, ulong B, ulong C, ulong D)
{
    public const int Size = SHA256.HashSizeInBytes;

    public static Fingerprint Of(string text) => OfBytes(MemoryMarshal.AsBytes(text.AsSpan()));

    public static Fingerprint Of(ReadOnlySpan<Fingerprint> parts) => OfBytes(MemoryMarshal.AsBytes(parts));

    public static Fingerprint OfBytes(ReadOnlySpan<byte> bytes)
    {
        Span<byte> hash = stackalloc byte[Size];
        SHA256.HashData(bytes, hash);
        return FromBytes(hash);
    }

    public static Fingerprint FromBytes(ReadOnlySpan<byte> bytes) => MemoryMarshal.Read<Fingerprint>(bytes);

    public byte[] ToBytes() => MemoryMarshal.AsBytes([this]).ToArray();

    public override string ToString() => Convert.ToHexStringLower(ToBytes());
}
