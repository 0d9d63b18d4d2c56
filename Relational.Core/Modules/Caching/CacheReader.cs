using System.Collections.Immutable;
using MessagePack;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Reads what this build's <see cref="CacheWriter"/> wrote; the checksum has vouched for that.</summary>
internal static partial class CacheReader
{
    private delegate T ReadItem<out T>(ref MessagePackReader reader);

    /// <param name="source">The text that the entry was stored for, under the path that it has in this run.</param>
    public static CacheEntry Read(ReadOnlyMemory<byte> bytes, SourceText source)
    {
        var reader = new MessagePackReader(bytes);
        var imports = ReadArray(ref reader, ReadImport);
        var (interfaces, bodies) = (ReadFingerprint(ref reader), ReadFingerprint(ref reader));
        var status = (Status)reader.ReadInt32();
        var report = new FileReport(source, status).WithEntries(ReadArray(ref reader, ReadBinding)) with
        {
            Diagnostics = ReadArray(ref reader, (ref reader) => ReadDiagnostic(ref reader, source)),
        };
        return new CacheEntry(imports, interfaces, bodies, report, ReadInterface(ref reader), reader.ReadString());
    }

    private static ImportDeclaration ReadImport(ref MessagePackReader reader) =>
        new(reader.ReadString()!) { Span = ReadSpan(ref reader) };

    private static BindingReport ReadBinding(ref MessagePackReader reader) =>
        new(ReadName(ref reader), (Status)reader.ReadInt32())
        {
            Worlds = reader.ReadInt64(),
            Steps = reader.ReadInt64(),
            IsTotal = reader.ReadBoolean(),
        };

    private static Diagnostic ReadDiagnostic(ref MessagePackReader reader, SourceText source) =>
        new((Severity)reader.ReadInt32(), reader.ReadString()!, reader.ReadString()!, source, ReadSpan(ref reader))
        {
            Label = reader.ReadString(),
            Notes = ReadArray(ref reader, static (ref reader) => reader.ReadString()!),
            Counterexample = reader.ReadString(),
            Edits = ReadArray(ref reader, ReadEdit),
        };

    private static SuggestedEdit ReadEdit(ref MessagePackReader reader) =>
        new(reader.ReadString()!, ReadSpan(ref reader), reader.ReadString()!);

    private static StoredInterface? ReadInterface(ref MessagePackReader reader) => reader.TryReadNil()
        ? null
        : new(ReadFingerprint(ref reader), ReadFingerprint(ref reader), ReadArray(ref reader, ReadEntry));

    private static StoredEntry ReadEntry(ref MessagePackReader reader) => new(
        (EntryRole)reader.ReadInt32(),
        ReadName(ref reader),
        ReadFingerprint(ref reader),
        Nodes: reader.ReadBytes().GetValueOrDefault().First,
        Names: reader.ReadBytes().GetValueOrDefault().First,
        ReadArray(ref reader, ReadFingerprint));

    private static Identifier ReadName(ref MessagePackReader reader) =>
        new(reader.ReadString()!) { Span = ReadSpan(ref reader) };

    private static TextSpan ReadSpan(ref MessagePackReader reader) => new(reader.ReadInt32(), reader.ReadInt32());

    private static Fingerprint ReadFingerprint(ref MessagePackReader reader) =>
        Fingerprint.FromBytes(reader.ReadBytes().GetValueOrDefault().FirstSpan);

    private static ImmutableArray<T> ReadArray<T>(ref MessagePackReader reader, ReadItem<T> read)
    {
        var items = ImmutableArray.CreateBuilder<T>();
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            items.Add(read(ref reader));
        }

        return items.DrainToImmutable();
    }
}
