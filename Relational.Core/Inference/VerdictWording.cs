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
internal sealed class VerdictWording(Engine engine, Bindings bindings, Definition definition, DomainErrors domains)
{
    public DomainErrors Domains => domains;

    private ProgramNames Names => field ??= new ProgramNames(engine, bindings, definition);

    private string Subject => definition.Name.Text is "" ? "the final expression" : definition.Name.Text;

    public Diagnostic BadLoop(TextSpan span) =>
        Error(
            DiagnosticCodes.BadLoop,
            "loop needs a function of one path with a variable pattern, written in place",
            span
        ) with
        {
            Notes = ["write loop($ self => …), and put the paths inside"],
        };

    /// <summary>No fault was found and no goal is left, and yet the kernel has not accepted the definition.</summary>
    public Diagnostic Unconfirmed() =>
        (definition.Annotation is null ? SafetyUnproved(null) : AnnotationUnproved()) with
        {
            Notes = ["the kernel did not accept the proof that the search found"],
        };

    public Diagnostic SafetyUnproved(Failure? failure) =>
        Error(DiagnosticCodes.SafetyUnproved, $"{Subject} could not be proved safe", SpanOf(failure));

    public Diagnostic AnnotationUnproved() =>
        AtAnnotation(DiagnosticCodes.AnnotationUnproved, $"the annotation of {Subject} was neither proved nor refuted");

    /// <summary>Evaluating the definition is stuck, or may be for all that the declared types say.</summary>
    public Diagnostic Unsafe(Attempt.Refuted? refuted, Counterexample? counterexample, Failure? failure)
    {
        var notes = NotesOn(failure);
        if (notes.IsEmpty)
        {
            notes = counterexample?.Details ?? [Needs(refuted!)];
        }

        var message = counterexample?.Explanation ?? $"{Subject} may be stuck, going by the declared types";
        return Error(DiagnosticCodes.Stuck, message, SpanOf(failure)) with
        {
            Notes = counterexample is null
                ? [.. notes, .. HiddenValues.In(refuted!.Goal, Names, definition).Notes]
                : notes,
            Counterexample = counterexample?.Expression,
        };
    }

    /// <summary>A run shows that the value is outside its annotation.</summary>
    /// <param name="domain">What the function is safe on, if the trouble is that it is stuck.</param>
    public Diagnostic Unmet(Term annotation, Counterexample counterexample, Term? domain)
    {
        var message =
            counterexample.Stuck is not null
            && annotation.Kind == Kind.Arrow
            && annotation[0] is { Kind: Kind.Named or Kind.Pair, Size: < 8 }
            && !TermText.Of(annotation[0]).Contains('[', StringComparison.Ordinal)
                ? $"{Subject} does not accept every {TermText.Of(annotation[0])}"
                : $"{Subject} does not have the type that its annotation promises";
        string[] safeOn = domain is { Kind: not (Kind.Top or Kind.Bottom) }
            ? [$"it is safe on {TermText.Of(domain)}"]
            : [];
        return AtAnnotation(DiagnosticCodes.AnnotationRefuted, message) with
        {
            Counterexample = counterexample.Expression,
            Notes = [counterexample.Explanation, .. counterexample.Details, .. safeOn],
        };
    }

    /// <summary>No run goes wrong, but the annotation does not follow from what is known of the names in it.</summary>
    public Diagnostic Unmet(Attempt.Refuted refuted)
    {
        var hidden = HiddenValues.In(refuted.Goal, Names, definition);
        if (hidden.Annotated.IsEmpty)
        {
            var message = $"{Subject} does not have the type that its annotation promises";
            return AtAnnotation(DiagnosticCodes.AnnotationRefuted, message) with
            {
                Notes = [Needs(refuted), .. hidden.Notes],
            };
        }

        var cause =
            $"the annotation of {Subject} does not follow from that of {string.Join(" and ", hidden.Annotated)}";
        return AtAnnotation(DiagnosticCodes.AnnotationRefuted, cause) with
        {
            Notes =
            [
                Needs(refuted),
                .. hidden.Notes,
                "say more in that annotation, or remove it and state it in a separate let",
            ],
        };
    }

    private Diagnostic Error(string code, string message, TextSpan span) =>
        Diagnostic.Error(code, message, definition.Source, span);

    private Diagnostic AtAnnotation(string code, string message) =>
        Error(code, message, definition.Annotation!.Span) with
        {
            Label = "promised here",
        };

    private TextSpan SpanOf(Failure? failure) => failure is { Span.End: > 0 } ? failure.Span : definition.Value!.Span;

    private ImmutableArray<string> NotesOn(Failure? failure)
    {
        if (failure is null)
        {
            return [];
        }

        return failure.Call is var (callee, argument) && failure.Demand.Declared != callee
            ? domains.Notes(callee, argument, failure.Demand)
            : [.. domains.Notes(failure.Demand)];
    }

    // The goal failed for some function of the declared type. The real one may run well on those very inputs.
    private string Needs(Attempt.Refuted refuted)
    {
        var text = new GoalText(Names, refuted.Goal);
        var values = refuted.World.Model.Where(entry => entry.Key.Kind == Kind.Closed).ToList();
        var when =
            values.Count > 0 && HiddenValues.In(refuted.Goal, Names, definition).Annotated.IsEmpty
                ? $" when {string.Join(" and ", values.Select(entry => $"{text.Of(entry.Key)} is {text.Of(entry.Value)}"))}"
                : "";
        return $"the types do not give {text.Claims}{when}";
    }
}
