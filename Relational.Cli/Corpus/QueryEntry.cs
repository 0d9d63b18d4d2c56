using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Model;
using Relational.Printing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>An inclusion that must hold or fail and, if it has unknowns, have exactly the solutions listed.</summary>
internal sealed class QueryEntry : MarkedEntry
{
    private readonly TypeExpr _lower;
    private readonly TypeExpr _upper;
    private readonly ImmutableArray<string> _solutions;

    public QueryEntry(
        string file, SourceText source, Mark mark, ImmutableArray<Snippet> library, ImmutableArray<string> solutions)
        : base(file, mark.Argument, source, mark, library)
    {
        // The `<:` of a constraint is inside brackets.
        var depth = 0;
        var divider = Tokens.Of(mark.Argument).FirstOrDefault(token =>
            (depth += token.Value switch { "[" => 1, "]" => -1, _ => 0 }) == 0 && token.Value == "<:")
            ?? throw CorpusException.At(
                source, mark.Span.Start, $"`{mark.Keyword}` takes two types with `<:` between them");
        _lower = ParseType(mark.Argument[..divider.Index]);
        _upper = ParseType(mark.Argument[(divider.Index + divider.Length)..]);
        _solutions = solutions;
    }

    protected override EntryResult RunWhole(Auditor auditor)
    {
        var loaded = auditor.Load(Snippet.Join(Library), Source.Path);
        var query = QueryBinder.Bind(_lower, Source, _upper, Source, loaded.Bound.Scope);
        if (loaded.Status == Status.Invalid || query.IsInvalid)
        {
            return IllFormed(loaded with { Diagnostics = loaded.Diagnostics.AddRange(query.Diagnostics) });
        }

        // A misspelt alias would be an unknown, and the query would hold for the wrong reason.
        if (Mark.Keyword == Mark.Holds && _solutions.IsEmpty && query.Unknowns is [var unknown, ..])
        {
            return Result(Mark.Invalid, Attainment.Wrong, $"`{unknown.Name}` is an unknown, and no solution is listed");
        }

        var audit = InclusionAudit.Run(auditor, loaded.Bound, _lower, _upper);
        var result = audit.Fault is { } fault ? Failed(fault) : Judge(audit.Answer!, audit.Model);
        return result with { Model = audit.Model };
    }

    private static IEnumerable<string> Canonical(IEnumerable<string> solutions) =>
        solutions.Select(solution => solution.Replace(" ", "", StringComparison.Ordinal)).Order(StringComparer.Ordinal);

    private EntryResult Judge(SubtypingAnswer answer, ModelAnswer? model)
    {
        if (answer.Status == Inclusion.Unknown)
        {
            return Mark.Keyword == Mark.Holds && model == ModelAnswer.No
                ? Result("unknown", Attainment.Wrong, "the model refutes it")
                : Result("unknown", Attainment.Short, null);
        }

        var verdict = answer.Status == Inclusion.Holds ? Mark.Holds : Mark.Fails;
        var counterexample = answer.Counterexample is { } value ? SyntaxPrinter.Print(value) : null;
        if (verdict != Mark.Keyword || _solutions.IsEmpty)
        {
            return Result(verdict, verdict == Mark.Keyword ? Attainment.Met : Attainment.Wrong, counterexample);
        }

        List<string> found = [.. answer.Solutions.Select(solution =>
            string.Join(", ", solution.Select(unknown => $"{unknown.Key} = {SyntaxPrinter.Print(unknown.Value)}")))];
        var attainment = answer.Complete && Canonical(found).SequenceEqual(Canonical(_solutions)) ? Attainment.Met
            : answer.Complete || Canonical(found).Except(Canonical(_solutions)).Any() ? Attainment.Wrong
            : Attainment.Short;
        return Result(verdict, attainment, string.Join("; ", found));
    }
}
