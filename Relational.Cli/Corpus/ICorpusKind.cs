using System.Collections.Immutable;
using Relational.Model;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>A kind of corpus file. To add one, list it in <see cref="CorpusFolder"/>.</summary>
internal interface ICorpusKind
{
    /// <summary>How the names of its files end, dot included.</summary>
    string Extension { get; }

    /// <param name="file">The name to show: the path below the corpus's folder.</param>
    /// <exception cref="CorpusException">The file's expectations are ill formed.</exception>
    IEnumerable<CorpusEntry> Read(string file, SourceText source);
}

/// <summary>One expectation of a corpus file, which can be run alone and on any thread.</summary>
internal abstract class CorpusEntry(string file, string name, SourceText source)
{
    public string File { get; } = file;

    public string Name { get; } = name;

    public SourceText Source { get; } = source;

    /// <summary>One result, and another if the entry has a sealed form and that is asked for.</summary>
    public abstract ImmutableArray<EntryResult> Run(Auditor auditor, bool alsoSealed);

    /// <summary>
    /// The edit of <see cref="Source"/> that would make the entry expect these results, if one is allowed.
    /// </summary>
    public virtual (TextSpan Span, string Text)? Revise(ImmutableArray<EntryResult> results) => null;
}

/// <summary>How a result compares with what is true of its entry.</summary>
internal enum Attainment
{
    Met,

    /// <summary>
    /// Less than is expected, but nothing false: a true claim is not proved, or a false one not refuted.
    /// </summary>
    Short,

    /// <summary>Something false was said, or the checker failed. No mark excuses this.</summary>
    Wrong,
}

/// <summary>What one run of an entry gave.</summary>
/// <param name="Expected">A word, such as "accepted".</param>
/// <param name="Verdict">A word of the same kind.</param>
internal sealed record EntryResult(string File, string Name, string Expected, string Verdict, Attainment Attainment)
{
    public bool IsSealed { get; init; }

    /// <summary>The entry is marked as one that is not met yet.</summary>
    public bool IsExcused { get; init; }

    /// <summary>Why the entry's mark no longer tells the truth, although the entry is met.</summary>
    public string? Staleness { get; init; }

    /// <summary>The counterexample, the type, or what went wrong.</summary>
    public string? Detail { get; init; }

    public ModelAnswer? Model { get; init; }

    public long Worlds { get; init; }

    public long Steps { get; init; }

    public TimeSpan Time { get; init; }

    public string Title => IsSealed ? $"{Name} (sealed)" : Name;

    public bool IsOpen => Attainment == Attainment.Short && IsExcused;

    public bool IsDeparture => Staleness is not null || (Attainment != Attainment.Met && !IsOpen);
}

/// <summary>A corpus or a saved run cannot be read. The message says where and why.</summary>
internal sealed class CorpusException(string message) : IOException(message)
{
    public static CorpusException At(SourceText source, int offset, string message) =>
        new($"{source.Path}:{source.PositionOf(offset).Line}:{source.PositionOf(offset).Column}: {message}");
}
