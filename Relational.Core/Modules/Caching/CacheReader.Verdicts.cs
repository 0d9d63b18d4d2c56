using System.Collections.Immutable;
using MessagePack;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Modules;

internal static partial class CacheReader
{
    /// <param name="source">The file as it is now, which may be far from the text that they were stored for.</param>
    public static ImmutableArray<KeptVerdict> ReadVerdicts(ReadOnlyMemory<byte> bytes, SourceText source)
    {
        var reader = new MessagePackReader(bytes);
        ReadItem<Diagnostic> readDiagnostic = (ref reader) => ReadDiagnostic(ref reader, source);
        return ReadArray(ref reader, (ref reader) => new KeptVerdict(
            reader.ReadString()!,
            Goals: ReadFingerprint(ref reader),
            Circumstances: ReadFingerprint(ref reader),
            ReadVerdict(ref reader, readDiagnostic),
            IsQuick: reader.ReadBoolean(),
            ReadArray(ref reader, ReadPlace),
            ReadArray(ref reader, ReadFingerprint),
            ReadArray(ref reader, ReadLemma)));
    }

    private static Verdict ReadVerdict(ref MessagePackReader reader, ReadItem<Diagnostic> readDiagnostic) =>
        new((Status)reader.ReadInt32(), ReadArray(ref reader, readDiagnostic), reader.ReadInt64(), reader.ReadInt64())
        {
            Labour = (Labour)reader.ReadInt32(),
            Places = ReadArray(ref reader, static (ref reader) => reader.ReadInt32()),
        };

    private static KeptPlace ReadPlace(ref MessagePackReader reader) => new(
        Offset: reader.ReadInt32(),
        new LinePosition(reader.ReadInt32(), reader.ReadInt32()),
        Declaration: reader.ReadInt32(),
        Token: reader.ReadInt32(),
        Within: reader.ReadInt32());

    private static KeptLemma ReadLemma(ref MessagePackReader reader) => new(
        Nodes: reader.ReadBytes().GetValueOrDefault().First,
        Names: reader.ReadBytes().GetValueOrDefault().First,
        ReadArray(ref reader, ReadFingerprint));
}
