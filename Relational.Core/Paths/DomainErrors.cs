using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Paths;

/// <summary>
/// Words errors about domains: what was passed, what the function is safe on, and where that demand arose.
/// </summary>
/// <param name="source">The file that the functions were lifted from.</param>
/// <param name="domainOf">A readable type on which a function is safe, if one is known.</param>
internal sealed class DomainErrors(Terms terms, SourceText source, Func<Term, Term?> domainOf)
{
    private const int ShownPatterns = 6;

    /// <summary>The offsets that its notes have named by line and column.</summary>
    public List<int> Places { get; } = [];

    public static string Word(LinePosition place) => $"line {place.Line}, column {place.Column}";

    /// <summary>The notes for a call that is stuck, or that cannot be shown to be safe.</summary>
    /// <param name="demand">Where it goes wrong, if that is known.</param>
    public ImmutableArray<string> Notes(Term callee, Term argument, FailedDemand? demand = null)
    {
        List<string> notes = [];
        if (NameOf(callee) is { } name)
        {
            if (argument.Kind != Kind.Top)
            {
                notes.Add($"{name} is passed {Show(argument)}");
            }

            if (domainOf(callee) is { Kind: not (Kind.Bottom or Kind.Top) } domain)
            {
                notes.Add($"{name} is safe on {TermText.Of(domain)}");
            }
        }

        return [.. notes, .. demand is null ? [] : Notes(demand)];
    }

    /// <summary>The notes for a demand that failed: what it was, where it arose, and what would have met it.</summary>
    public IEnumerable<string> Notes(FailedDemand demand)
    {
        var value = Show(demand.Value);
        if (demand.Match is not { } match)
        {
            yield return demand.Declared switch
            {
                null => $"{value} is called, but it is not a function",
                { Head: PrimitiveSymbol symbol } when demand.Value.Kind == Kind.Pair =>
                    Misuse(symbol.Primitive, demand.Value[0], demand.Value[1]),
                { Head: OpaqueSymbol { IsAnnotation: true, Type.Kind: Kind.Arrow } local } =>
                    $"{value} does not meet the annotation {TermText.Of(local.Type[0])} on {local.Name}",
                { Head: OpaqueSymbol opaque } =>
                    $"{opaque.Name} is declared as {TermText.Of(opaque.Type)}, which does not take {value}",
                var type => $"a function of type {TermText.Of(type)} does not take {value}",
            };
            yield break;
        }

        var patterns = match.Arms.Select(arm => terms.PatternType(arm.Pattern)).ToList();
        var place = match.Span == default ? "" : $" at {PlaceOf(match.Span)}";
        var takes = string.Join(" | ", patterns.Take(ShownPatterns).Select(Show))
            + (patterns.Count > ShownPatterns ? " | …" : "");
        yield return !demand.IsPlain
            ? $"no value from here gets past the match in {demand.Function.Name}{place}, which takes {takes}"
            : patterns is [{ Head: Label { Kind: Kind.Field } field, Arguments: [{ Kind: Kind.Top }] }]
            ? $"{value} has no field {field.Text}, which {demand.Function.Name} needs{place}"
            : $"nothing matches {value} in {demand.Function.Name}{place}, which takes {takes}";
        if (Misspelling(demand.Value, patterns) is { } suggestion)
        {
            yield return suggestion;
        }
    }

    /// <param name="mayRunForEver">
    /// Some call on the path might not return, and then the path would not be stuck.
    /// </param>
    public Diagnostic StuckPath(TextSpan path, Failure failure, bool mayRunForEver)
    {
        var span = failure.Span == default ? path : failure.Span;
        var (severity, message) = mayRunForEver
            ? (Severity.Warning, "this path is stuck unless one of its calls runs for ever")
            : (Severity.Error, "this path is stuck on every input that reaches it");
        ImmutableArray<string> notes = failure.Call is var (callee, argument) && failure.Demand.Declared != callee
            ? Notes(callee, argument, failure.Demand)
            : [.. Notes(failure.Demand)];
        var isFar = source.PositionOf(path.Start).Line != source.PositionOf(span.Start).Line;
        return new Diagnostic(severity, DiagnosticCodes.PathAlwaysStuck, message, source, span)
        {
            Label = "stuck here",
            Notes = isFar ? [.. notes, $"the path starts at {PlaceOf(path)}"] : notes,
        };
    }

    public Diagnostic HiddenPath(TextSpan path) =>
        Diagnostic.Warning(DiagnosticCodes.HiddenPath, "this path is never taken", source, path) with
        {
            Label = "an earlier path matches every input that this one does",
        };

    public Diagnostic LocalAnnotation(CallStep call, bool isRefuted)
    {
        var annotation = (OpaqueSymbol)call.Callee.Head;
        var type = TermText.Of(annotation.Type[0]);
        var (code, message) = isRefuted
            ? (DiagnosticCodes.AnnotationRefuted, $"{annotation.Name} is not in {type}")
            : (DiagnosticCodes.AnnotationUnproved, $"{annotation.Name} could not be proved to be in {type}");
        return Diagnostic.Error(code, message, source, call.Span) with
        {
            Label = "promised here",
            Notes = call.Argument.Kind != Kind.Closure ? [$"its value is {Show(call.Argument)}"]
                : domainOf(call.Argument) is { } domain ? [$"it is safe on {TermText.Of(domain)}"]
                : [],
        };
    }

    private static string? NameOf(Term callee) => callee.Head switch
    {
        Function { IsNamed: true } function => function.Name,
        OpaqueSymbol { IsAnnotation: false } opaque => opaque.Name,
        _ => null,
    };

    private static IEnumerable<Label> LabelsOf(Term term) =>
        (term.Head switch { Label label => [label], RecordSymbol record => record.Labels, _ => [] })
        .Concat(term.Kind == Kind.Closure || term.IsLargeNumber || term.Size > Budgets.WordedSize
            ? []
            : term.Arguments.SelectMany(LabelsOf));

    private static string? Misspelling(Term value, List<Term> patterns)
    {
        var (given, wanted) = (LabelsOf(value).ToHashSet(), patterns.SelectMany(LabelsOf).ToHashSet());
        return (
            from label in given.Except(wanted)
            let nearest = Spelling.Nearest(
                label.Text, wanted.Except(given).Where(other => other.Kind == label.Kind).Select(other => other.Text))
            where nearest is not null
            select label.Kind == Kind.Tag
                ? $"did you mean `<{nearest}>` for `<{label.Text}>`?"
                : $"did you mean the same field by `{label.Text}` and `{nearest}`?").FirstOrDefault();
    }

    private string Misuse(Primitive primitive, Term left, Term right)
    {
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            return $"{Show(left)} is not a record, so its field {primitive.Label} cannot be set";
        }

        if (primitive.Kind is PrimitiveKind.Divide or PrimitiveKind.Remainder && right == terms.Numeral(0))
        {
            return $"`{primitive.Symbol}` divides by zero";
        }

        var demand = primitive.IsEquality ? "cannot compare functions" : "needs two integers";
        return $"`{primitive.Symbol}` {demand}, but is given {Show(left)} and {Show(right)}";
    }

    // A part that may be anything reads best as a wildcard.
    private string Show(Term value)
    {
        var wildcard = terms.Variable(Kind.Open, 0);
        return TermText.Of(terms.Replace(value, terms.Top, wildcard), variable => variable == wildcard ? "_" : null);
    }

    private string PlaceOf(TextSpan span)
    {
        Places.Add(span.Start);
        return Word(source.PositionOf(span.Start));
    }
}
