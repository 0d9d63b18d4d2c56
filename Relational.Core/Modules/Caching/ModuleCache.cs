using System.Buffers;
using System.Collections.Immutable;
using MessagePack;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>
/// Checked modules, found by their path and text, and the verdicts of files, found by their path; both for one set of
/// options and one build of the tool. A stored value is the MessagePack array [format, version, checksum, contents].
/// The checksum covers the key too, so only the very bytes that this build wrote for this key are ever decoded;
/// anything else is a miss.
/// </summary>
internal sealed class ModuleCache(ICacheStore modules, ICacheStore verdicts, IModuleParser parser, CheckOptions options)
{
    private const string Format = "relational-module";
    private const int Version = 3;
    private const int Parts = 4;

    // The compiler derives an assembly's id from its code, so two builds of one version do not share entries.
    private readonly Fingerprint _checker = Fingerprint.Of(
        $"{BuildOf(typeof(Budgets))} {BuildOf(typeof(Theorem))} {BuildOf(typeof(ModuleCache))} "
        + $"{BuildOf(parser.GetType())} {options} {options.SeeksCounterexamples} {options.ClaimShare}");

    public CheckOptions Options { get; } = options;

    public InterfaceKeys Keys { get; } = new();

    public CacheEntry? Find(Fingerprint content, SourceText source) =>
        Read(modules, KeyOf(content)) is { } bytes ? CacheReader.Read(bytes, source) : null;

    public void Store(Fingerprint content, CacheEntry entry) =>
        Write(modules, KeyOf(content), CacheWriter.Write(entry).Span);

    /// <summary>Null for a module that is not cached, or that imports one which is not.</summary>
    public VerdictStore? VerdictsOf(SourceModule module) =>
        module.Content is not null
        && module.Dependencies.All(each => each.Interface is null || each.StoredInterface is not null)
            ? new VerdictStore(this, module, parser)
            : null;

    public ImmutableArray<KeptVerdict> FindVerdicts(string identity, SourceText source) =>
        Read(verdicts, KeyOfVerdicts(identity)) is { } bytes ? CacheReader.ReadVerdicts(bytes, source) : [];

    public void StoreVerdicts(string identity, ImmutableArray<KeptVerdict> kept) =>
        Write(verdicts, KeyOfVerdicts(identity), CacheWriter.Write(kept).Span);

    private static Guid BuildOf(Type type) => type.Module.ModuleVersionId;

    private static ReadOnlyMemory<byte>? Read(ICacheStore store, Fingerprint key)
    {
        try
        {
            return store.Read(key) is { } bytes ? Open(key, bytes) : null;
        }
        catch (Exception damage) when (damage is
            MessagePackSerializationException or EndOfStreamException or OverflowException or ArgumentException)
        {
            return null;
        }
    }

    private static void Write(ICacheStore store, Fingerprint key, ReadOnlySpan<byte> payload)
    {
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

    private Fingerprint KeyOfVerdicts(string identity) => KeyOf(Fingerprint.Of($"verdicts {identity}"));
}
