using System.Collections.Immutable;
using Relational.Calculi;
using Relational.Calculi.Liquid;
using Relational.Calculi.Logic;
using Relational.Cli.Corpus;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Calculus;

/// <summary>
/// Reads .liquid files of a corpus. Each <c>let</c> is an entry, which must be accepted unless it is marked.
/// </summary>
internal sealed class LiquidFiles : ICorpusKind
{
    private static readonly string[] Keywords = [Mark.Accepted, Mark.Rejected, Mark.Invalid, Mark.Type];

    public string Extension => ".liquid";

    public IEnumerable<CorpusEntry> Read(string file, SourceText source)
    {
        var report =
            new Lazy<LiquidReport>(() => LargeStack.Run(() => LiquidChecker.Check(source, new ArithmeticSolver())));
        var marks = new Queue<Mark>(Mark.FindAll(source));
        var entries = new List<CorpusEntry>();
        foreach (var (index, definition) in Definitions(source).Index())
        {
            var mark = marks.TryPeek(out var next) && next.Span.Start < definition.Span.Start ? marks.Dequeue() : null;
            if (mark is not null && (mark.Excuse != Excuse.None || !Keywords.Contains(mark.Keyword)))
            {
                throw CorpusException.At(
                    source, mark.Span.Start, "the marks here are accepted, rejected, invalid and type");
            }

            if (marks.TryPeek(out var second) && second.Span.Start < definition.Span.Start)
            {
                break;
            }

            entries.Add(
                new Entry(file, definition.Name, source, mark, () => report.Value.Bindings.ElementAtOrDefault(index)));
        }

        return marks.TryPeek(out var stray)
            ? throw CorpusException.At(source, stray.Span.Start, "each mark must stand before a `let` of its own")
            : entries;
    }

    private static IEnumerable<LiquidDefinition> Definitions(SourceText source)
    {
        try
        {
            return new LiquidParser(source).ReadProgram().Definitions.Where(definition => definition.Body is not null);
        }
        catch (CalculusException bad)
        {
            throw CorpusException.At(source, bad.Diagnostic.Span.Start, bad.Message);
        }
    }

    /// <param name="check">Gives null if a bad qualifier makes the whole file invalid.</param>
    private sealed class Entry(string file, string name, SourceText source, Mark? mark, Func<LiquidBinding?> check)
        : CorpusEntry(file, name, source)
    {
        public override ImmutableArray<EntryResult> Run(Auditor auditor, bool alsoSealed)
        {
            var binding = check();
            var (expected, verdict) =
                (mark?.Keyword ?? Mark.Accepted, JsonOutput.NameOf(binding?.Status ?? Status.Invalid));
            var isMet = expected == Mark.Type
                ? verdict == Mark.Accepted && binding?.PrintedType == mark?.Argument
                : verdict == expected;
            var attainment =
                isMet ? Attainment.Met : binding?.Status == Status.Unknown ? Attainment.Short : Attainment.Wrong;
            return [new EntryResult(File, Name, expected, verdict, attainment) { Detail = binding?.PrintedType }];
        }
    }
}
