using System.Buffers;
using System.Collections.Immutable;
using MessagePack;
using Relational.Inference;

namespace Relational.Modules;

internal static partial class CacheWriter
{
    public static ReadOnlyMemory<byte> Write(ImmutableArray<KeptVerdict> verdicts)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        WriteArray(ref writer, verdicts, WriteKept);
        writer.Flush();
        return buffer.WrittenMemory;
    }

    private static void WriteKept(ref MessagePackWriter writer, KeptVerdict kept)
    {
        writer.Write(kept.Name);
        WriteFingerprint(ref writer, kept.Goals);
        WriteFingerprint(ref writer, kept.Circumstances);
        WriteVerdict(ref writer, kept.Verdict);
        writer.Write(kept.IsQuick);
        WriteArray(ref writer, kept.Places, WritePlace);
        WriteArray(ref writer, kept.Grounds, WriteFingerprint);
        WriteArray(ref writer, kept.Lemmas, WriteLemma);
    }

    private static void WriteVerdict(ref MessagePackWriter writer, Verdict verdict)
    {
        writer.Write((int)verdict.Status);
        WriteArray(ref writer, verdict.Diagnostics, WriteDiagnostic);
        writer.Write(verdict.Worlds);
        writer.Write(verdict.Steps);
        writer.Write((int)verdict.Labour);
        WriteArray(ref writer, verdict.Places, static (ref writer, offset) => writer.Write(offset));
    }

    private static void WritePlace(ref MessagePackWriter writer, KeptPlace place)
    {
        writer.Write(place.Offset);
        writer.Write(place.Position.Line);
        writer.Write(place.Position.Column);
        writer.Write(place.Declaration);
        writer.Write(place.Token);
        writer.Write(place.Within);
    }

    private static void WriteLemma(ref MessagePackWriter writer, KeptLemma lemma)
    {
        writer.Write(lemma.Nodes.Span);
        writer.Write(lemma.Names.Span);
        WriteArray(ref writer, lemma.Uses, WriteFingerprint);
    }

    private static void WriteFingerprint(ref MessagePackWriter writer, Fingerprint key) => writer.Write(key.ToBytes());
}
