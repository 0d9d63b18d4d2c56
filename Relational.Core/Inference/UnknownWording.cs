using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Paths;
using Relational.Printing;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>Says what is left of a goal that was neither proved nor refuted, and what would finish it.</summary>
internal sealed class UnknownWording(
    Engine engine,
    Bindings bindings,
    Prover prover,
    Definition definition,
    CancellationToken cancellation
)
{
    private const string HowToGoOn =
        "state what is missing as an earlier annotated let, or search longer with --budget 4";

    private readonly ProgramNames names = new(engine, bindings, definition);

    /// <param name="goal">The whole goal, of which <paramref name="open"/> is a part.</param>
    public Diagnostic AddAdvice(Diagnostic diagnostic, Goal goal, Attempt.Open open)
    {
        var hidden = HiddenValues.In(open.Goal, names, definition).Notes;

        // An obligation may ask for more than the claim does, and a false goal would only mislead.
        if (!engine.Meter.Within(prover.Budget.Advice, () => prover.Tester.Test(open.Goal).Passed, true))
        {
            return diagnostic with
            {
                Notes = ["the search came only to a goal that fails its tests", .. hidden, HowToGoOn],
            };
        }

        var whole = new GoalText(names, open.Goal);
        var left = OpenCase.Find(engine, prover, open.Goal);
        List<string> notes = [$"left to show: {whole.Claims}{Givens(whole, [])}", .. NotesOn(left, whole)];
        notes.AddRange(Glossary.Of(names, Provenance.Local, Provenance.MadeUp).Select(entry => $"here, {entry.Text}"));
        notes.AddRange(hidden);

        Goal?[] stuck = [open.Goal, left?.WithHypotheses, open.Impasse];
        var adviser = new LemmaAdviser(engine, bindings, prover, definition, cancellation);
        if (definition.DisplayName is "" || adviser.Find(goal, [.. stuck.OfType<Goal>()]) is not { } lemma)
        {
            return diagnostic with { Notes = [.. notes, HowToGoOn] };
        }

        notes.Add(
            $"this lemma passed its tests, and would finish the proof if put above:\n{SyntaxPrinter.Layout(lemma)}"
        );
        return diagnostic with { Notes = [.. notes], Edits = [adviser.Insertion(lemma)] };
    }

    private static string Givens(GoalText text, ImmutableArray<Bound> hypotheses, GoalText? above = null)
    {
        var typings = text.Given.Where(fact => GoalText.IsTyping(fact) && !text.IsField(fact.Lower)).ToList();
        var facts = text
            .Given.Where(fact => !GoalText.IsTyping(fact))
            .Select(fact => $"given {text.Of(fact)}")
            .Concat(hypotheses.Select(fact => $"given {text.Of(fact)}, by induction"))
            .Distinct()
            .ToList();
        var lines = facts.Take(Budgets.ListedFacts).ToList();
        if (facts.Count > lines.Count)
        {
            lines.Add($"given {facts.Count - lines.Count} more, which `relational explain` lists");
        }

        var types = typings.Select(text.Of).Except(above?.Facts ?? []).ToList();
        return string.Concat(
            lines.Concat(types.Count == 0 ? [] : [$"for {string.Join(", ", types)}"]).Select(line => "\n" + line)
        );
    }

    private IEnumerable<string> NotesOn(OpenCase? left, GoalText whole)
    {
        // Cases on a field of a call's result say nothing of the program's own paths.
        if (left is null || left.Goal.Solved.Keys.Any(whole.IsField))
        {
            yield break;
        }

        var text = new GoalText(names, left.Goal, whole);
        if (text.Claims == whole.Claims && text.Facts.SequenceEqual(whole.Facts) && left.Hypotheses.IsEmpty)
        {
            yield break;
        }

        var which = text.Case.IsEmpty ? "one case" : $"the case {string.Join(", ", text.Case)}";
        var place =
            left.Call is { Callee: { } callee } call
            && VariableNames.PathOf(call)?.Path is { } path
            && names.PositionOf(callee, path) is { } position
                ? $" ({callee.Name} at {DomainErrors.Word(position)})"
                : "";
        yield return $"it stops in {which}{place}:\nshow  {text.Claims}{Givens(text, left.Hypotheses, whole)}";
    }
}
