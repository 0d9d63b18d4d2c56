using System.Buffers;
using System.Collections.Immutable;
using MessagePack;
using Relational.Modules;

namespace Relational.Cli.Corpus;

/// <summary>What is kept of one result.</summary>
internal sealed record SavedResult(
    string File, string Name, bool IsSealed, string Verdict, long Worlds, long Steps, double Milliseconds)
{
    public string Title => IsSealed ? $"{Name} (sealed)" : Name;

    public static SavedResult Of(EntryResult result) => new(
        result.File,
        result.Name,
        result.IsSealed,
        result.Verdict,
        result.Worlds,
        result.Steps,
        result.Time.TotalMilliseconds);
}

/// <summary>
/// An entry that is new (no <paramref name="Before"/>), gone (no <paramref name="After"/>) or different.
/// </summary>
internal sealed record ResultChange(SavedResult? Before, SavedResult? After);

/// <summary>A run on disk: the MessagePack array [signature, version, results as bytes, their SHA-256].</summary>
internal static class SavedRun
{
    private const string Signature = "relational corpus run";
    private const int Version = 1;
    private const int Parts = 4;
    private const int Columns = 7;
    private const long LargestFile = 256 << 20;

    // The headers of the array and of the string take a byte each.
    private static int SignatureEnd => 2 + Signature.Length;

    /// <summary>Refuses, before a long run, a path that cannot be written or that holds something else.</summary>
    public static void CheckTarget(string path)
    {
        if (path == "" || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new CorpusException($"{path}: --save needs the name of a file in a folder that exists");
        }

        if (new FileInfo(path) is { Exists: true, Length: > 0 }
            && !Contents(path).AsSpan().StartsWith(Encode([])[..SignatureEnd]))
        {
            throw new CorpusException($"{path}: this file is not a saved run, so it is left as it is");
        }
    }

    public static void Write(string path, IReadOnlyCollection<SavedResult> results)
    {
        try
        {
            AtomicFile.Write(path, Encode(results));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CorpusException($"{path}: cannot save the run: {failure.Message}");
        }
    }

    /// <exception cref="CorpusException">The file is missing, damaged, foreign or of another version.</exception>
    public static ImmutableArray<SavedResult> Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new CorpusException($"{path}: there is no such file");
        }

        return Decode(Contents(path), path);
    }

    /// <summary>What differs in verdict or in work. Time is left out, because it differs on every run.</summary>
    public static ImmutableArray<ResultChange> Compare(IEnumerable<SavedResult> before, IEnumerable<SavedResult> after)
    {
        var (old, current) = (ByName(before), ByName(after));
        return [.. current.Keys.Union(old.Keys)
            .Select(key => new ResultChange(old.GetValueOrDefault(key), current.GetValueOrDefault(key)))
            .Where(change =>
                change is not ({ } one, { } other) || one with { Milliseconds = other.Milliseconds } != other)];
    }

    /// <summary>A device has no length, and may have no end.</summary>
    private static byte[] Contents(string path)
    {
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path);
        return file is { Exists: true, Length: > 0 and < LargestFile } ? File.ReadAllBytes(path) : [];
    }

    /// <summary>A file may use a name twice, so entries of one name are told apart by their order.</summary>
    private static Dictionary<(string, string, int), SavedResult> ByName(IEnumerable<SavedResult> results) => results
        .GroupBy(result => (result.File, result.Title))
        .SelectMany(alike => alike.Index())
        .ToDictionary(each => (each.Item.File, each.Item.Title, each.Index), each => each.Item);

    private static ReadOnlySpan<byte> Encode(IReadOnlyCollection<SavedResult> results)
    {
        ArrayBufferWriter<byte> rows = new(), file = new();
        var writer = new MessagePackWriter(rows);
        writer.WriteArrayHeader(results.Count);
        foreach (var result in results)
        {
            writer.WriteArrayHeader(Columns);
            writer.Write(result.File);
            writer.Write(result.Name);
            writer.Write(result.IsSealed);
            writer.Write(result.Verdict);
            writer.Write(result.Worlds);
            writer.Write(result.Steps);
            writer.Write(result.Milliseconds);
        }

        writer.Flush();
        writer = new MessagePackWriter(file);
        writer.WriteArrayHeader(Parts);
        writer.Write(Signature);
        writer.Write(Version);
        writer.Write(rows.WrittenSpan);
        writer.Write(Fingerprint.OfBytes(rows.WrittenSpan).ToBytes());
        writer.Flush();
        return file.WrittenSpan;
    }

    private static ImmutableArray<SavedResult> Decode(byte[] bytes, string path)
    {
        var flaw = "this is not a run saved by `relational corpus --save`";
        try
        {
            var reader = new MessagePackReader(bytes);
            if (reader.ReadArrayHeader() == Parts && reader.ReadString() == Signature)
            {
                flaw = "the saved run is damaged; save it again";
                if (reader.ReadInt32() is var version and not Version)
                {
                    flaw = $"the run is in format {version}, and this tool reads format {Version}; save it again";
                }
                else if ((reader.ReadBytes()?.ToArray(), reader.ReadBytes()?.ToArray()) is ({ } rows, { } hash)
                    && reader.End && hash.SequenceEqual(Fingerprint.OfBytes(rows).ToBytes()))
                {
                    return DecodeRows(new MessagePackReader(rows));
                }
            }
        }
        catch (Exception failure)
            when (failure is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            // The flaw that was last set says how far the reading got.
        }

        throw new CorpusException($"{path}: {flaw}");
    }

    private static ImmutableArray<SavedResult> DecodeRows(MessagePackReader reader)
    {
        var results = new SavedResult[reader.ReadArrayHeader()];
        for (var at = 0; at < results.Length; at++)
        {
            reader.ReadArrayHeader();
            results[at] = new SavedResult(
                reader.ReadString() ?? "",
                reader.ReadString() ?? "",
                reader.ReadBoolean(),
                reader.ReadString() ?? "",
                reader.ReadInt64(),
                reader.ReadInt64(),
                reader.ReadDouble());
        }

        return [.. results];
    }
}
