using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>
/// An entry of a .rel file. It keeps its mark honest: an excuse that is no longer needed is a departure.
/// </summary>
/// <param name="library">The declarations that the entry mentions.</param>
internal abstract class MarkedEntry(
    string file, string name, SourceText source, Mark mark, ImmutableArray<Snippet> library)
    : CorpusEntry(file, name, source)
{
    public Mark Mark { get; } = mark;

    protected ImmutableArray<Snippet> Library { get; } = library;

    public sealed override ImmutableArray<EntryResult> Run(Auditor auditor, bool alsoSealed)
    {
        var whole = Timed(() => RunWhole(auditor), Mark.Excuse == Excuse.All)!;
        var sealedRun = alsoSealed ? Timed(() => RunSealed(auditor), Mark.Excuse != Excuse.None) : null;
        whole = Mark.Excuse == Excuse.All ? NoteIfMet(whole) : whole;
        return sealedRun is null
            ? [whole]
            : [whole, (Mark.Excuse == Excuse.Sealed ? NoteIfMet(sealedRun) : sealedRun) with { IsSealed = true }];
    }

    public sealed override (TextSpan Span, string Text)? Revise(ImmutableArray<EntryResult> results)
    {
        var excuse = results[0].Attainment == Attainment.Short ? Excuse.All
            : results[^1].Attainment == Attainment.Short ? Excuse.Sealed
            : Excuse.None;
        var revised = Revise(Mark with { Excuse = excuse }, results[0]);
        return revised == Mark || Mark.Span == default || results.Any(result => result.Attainment == Attainment.Wrong)
            ? null
            : (Mark.Span, revised.ToString());
    }

    protected abstract EntryResult RunWhole(Auditor auditor);

    protected virtual EntryResult? RunSealed(Auditor auditor) => null;

    protected virtual Mark Revise(Mark revised, EntryResult whole) => revised;

    protected EntryResult Result(string verdict, Attainment attainment, string? detail) =>
        new(File, Name, Mark.Keyword, verdict, attainment) { Detail = detail };

    protected EntryResult Failed(Fault fault) => Result("fault", Attainment.Wrong, fault.Message);

    /// <summary>The pipeline reports a crash of the engine as unknown, which a mark could excuse.</summary>
    protected EntryResult? Crash(FileReport report) => report.Diagnostics
        .Where(diagnostic => diagnostic.Code == DiagnosticCodes.InternalError)
        .Select(error => Failed(new Fault(FaultKind.Crash, $"{error.Message}: {error.Notes.FirstOrDefault()}")))
        .FirstOrDefault();

    protected EntryResult IllFormed(LoadedModule loaded) =>
        Result(Mark.Invalid, Attainment.Wrong, loaded.Diagnostics.Errors().FirstOrDefault()?.Message);

    protected TypeExpr ParseType(string text) => SourceParser.ParseType(new SourceText(Source.Path, text)) switch
    {
        { Value: { } type } => type,
        var parsed => throw CorpusException.At(Source, Mark.Span.Start, parsed.Diagnostics.Errors().First().Message),
    };

    private static EntryResult NoteIfMet(EntryResult result) =>
        result.Attainment == Attainment.Met
            ? result with { Staleness = "it is marked `not yet`, and is now met" }
            : result;

    private static EntryResult? Timed(Func<EntryResult?> run, bool isExcused)
    {
        var start = Stopwatch.GetTimestamp();
        return run() is { } result
            ? result with { Time = Stopwatch.GetElapsedTime(start), IsExcused = isExcused }
            : null;
    }
}
