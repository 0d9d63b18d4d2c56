using System.Buffers;
using MessagePack;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// Checked modules, found by their path and text, the options and the build of the tool. A stored value is the
/// MessagePack array [format, version, checksum, entry]. The checksum covers the key too, so only the very bytes that
/// this build wrote for this key are ever decoded; anything else is a miss.
/// </summary>
internal sealed class ModuleCache(ICacheStore store, IModuleParser parser, CheckOptions options)
{
    private const string Format = "relational-module";
    private const int Version = 2;
    private const int Parts = 4;

    // The compiler derives an assembly's id from its code, so two builds of one version do not share entries.
    private readonly Fingerprint _checker = Fingerprint.Of(
        $"{typeof(ModuleCache).Module.ModuleVersionId} {parser.GetType().Module.ModuleVersionId} {options}");

    public InterfaceKeys Keys { get; } = new();

    public CacheEntry? Find(Fingerprint content, SourceText source)
    {
        var key = KeyOf(content);
        try
        {
            return store.Read(key) is { } bytes && Open(key, bytes) is { } entry
                ? CacheReader.Read(entry, source)
                : null;
        }
        catch (Exception damage) when (damage is
            MessagePackSerializationException or EndOfStreamException or OverflowException or ArgumentException)
        {
            return null;
        }
    }

    public void Store(Fingerprint content, CacheEntry entry)
    {
        var key = KeyOf(content);
        var payload = CacheWriter.Write(entry).Span;
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteArrayHeader(Parts);
        writer.Write(Format);
        writer.Write(Version);
        writer.Write(Checksum(key, payload));
        writer.Write(payload);
        writer.Flush();
        store.Write(key, buffer.WrittenSpan);
    }

    private static ReadOnlyMemory<byte>? Open(Fingerprint key, byte[] bytes)
    {
        var reader = new MessagePackReader(bytes);
        if (reader.ReadArrayHeader() == Parts
            && reader.ReadString() == Format
            && reader.ReadInt32() == Version
            && reader.ReadBytes() is { } checksum
            && reader.ReadBytes() is { } payload
            && checksum.FirstSpan.SequenceEqual(Checksum(key, payload.FirstSpan)))
        {
            return payload.First;
        }

        return null;
    }

    private static byte[] Checksum(Fingerprint key, ReadOnlySpan<byte> payload) =>
        Fingerprint.Of([key, Fingerprint.OfBytes(payload)]).ToBytes();

    private Fingerprint KeyOf(Fingerprint content) => Fingerprint.Of([_checker, content]);
}
