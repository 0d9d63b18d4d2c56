using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Paths;
using Relational.Refutation;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Words what is wrong with one definition, or what could not be shown of it.</summary>
internal sealed class VerdictWording(Engine engine, Definition definition, DomainErrors domains)
{
    private const string HowToGoOn =
        "state what is missing as an earlier annotated let, or search longer with --budget 4";

    public DomainErrors Domains => domains;

    private string Subject => definition.Name.Text is "" ? "the final expression" : definition.Name.Text;

    public Diagnostic BadLoop(TextSpan span) =>
        Diagnostic.Error(
            DiagnosticCodes.BadLoop,
            "loop needs a function of one path with a variable pattern, written in place",
            definition.Source,
            span
        ) with
        {
            Notes = ["write loop($ self => …), and put the paths inside"],
        };

    /// <summary>Evaluating the definition is stuck, or is not shown not to be.</summary>
    public Diagnostic Unsafe(Attempt? attempt, Counterexample? counterexample, Failure? failure)
    {
        var span = failure is { Span.End: > 0 } ? failure.Span : definition.Value!.Span;
        if (counterexample is null && attempt is Attempt.Open open)
        {
            return Diagnostic.Error(
                DiagnosticCodes.SafetyUnproved,
                $"{Subject} could not be proved safe",
                definition.Source,
                span
            ) with
            {
                Notes = Remaining(open),
            };
        }

        ImmutableArray<string> notes =
            failure is null ? []
            : failure.Call is var (callee, argument) && failure.Demand.Declared != callee
                ? domains.Notes(callee, argument, failure.Demand)
            : [.. domains.Notes(failure.Demand)];
        var message = counterexample?.Explanation ?? $"{Subject} may be stuck, going by the declared types";
        return Diagnostic.Error(DiagnosticCodes.Stuck, message, definition.Source, span) with
        {
            Notes = notes.IsEmpty && attempt is Attempt.Refuted refuted ? Falsified(refuted) : notes,
            Counterexample = counterexample?.Expression,
        };
    }

    /// <summary>The value is outside its annotation, or is not shown to be inside.</summary>
    /// <param name="domain">What the function is safe on, if the trouble is that it is stuck.</param>
    public Diagnostic Unmet(Term annotation, Attempt? attempt, Counterexample? counterexample, Term? domain)
    {
        var span = definition.Annotation!.Span;
        if (counterexample is null && attempt is Attempt.Open open)
        {
            return Diagnostic.Error(
                DiagnosticCodes.AnnotationUnproved,
                $"the annotation of {Subject} was neither proved nor refuted",
                definition.Source,
                span
            ) with
            {
                Label = "promised here",
                Notes = Remaining(open),
            };
        }

        var message =
            counterexample?.Stuck is not null
            && annotation.Kind == Kind.Arrow
            && annotation[0] is { Kind: Kind.Named or Kind.Pair, Size: < 8 }
            && !TermText.Of(annotation[0]).Contains('[', StringComparison.Ordinal)
                ? $"{Subject} does not accept every {TermText.Of(annotation[0])}"
                : $"{Subject} does not have the type that its annotation promises";
        return Diagnostic.Error(DiagnosticCodes.AnnotationRefuted, message, definition.Source, span) with
        {
            Label = "promised here",
            Counterexample = counterexample?.Expression,
            Notes = counterexample is null
                ? Falsified((Attempt.Refuted)attempt!)
                :
                [
                    counterexample.Explanation,
                    .. domain is { Kind: not (Kind.Top or Kind.Bottom) }
                        ? [$"it is safe on {TermText.Of(domain)}"]
                        : Array.Empty<string>(),
                ],
        };
    }

    private ImmutableArray<string> Falsified(Attempt.Refuted refuted)
    {
        var text = new GoalText(engine, refuted.Goal);
        var values = refuted.World.Model.Select(entry => $"{text.Of(entry.Key)} is {TermText.Of(entry.Value)}").ToList();
        return
        [
            $"the types do not give {text.Claims}" + (values.Count > 0 ? $" when {string.Join(" and ", values)}" : ""),
            "of an assumed or annotated name, only the type is known",
        ];
    }

    private ImmutableArray<string> Remaining(Attempt.Open open) =>
        [
            $"left to show: {new GoalText(engine, open.Goal).Sentence}",
            .. open.Impasse is null
                ? []
                : new[] { $"induction got as far as: {new GoalText(engine, open.Impasse).Sentence}" },
            HowToGoOn,
        ];
}
