using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Words the worlds of one definition and the proofs about it.</summary>
internal sealed class Explainer(Engine engine)
{
    private const int MostWorlds = 200;

    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Lemma, int> lemmaIds = [];
    private readonly List<ExplanationStep> lemmas = [];
    private int lastId;

    public Explanation Explain(Lifted? lifted, ImmutableArray<Attempt> attempts)
    {
        var worlds = new List<ExplanationStep>();
        if (lifted is not null)
        {
            AddWorlds(lifted.Thunk, lifted.Thunk.Body, Frame(lifted.Thunk, []), [], lifted, [lifted.Thunk], worlds);
        }

        ImmutableArray<ExplanationStep> proofs = [.. attempts.Select(Explain)];
        return new Explanation([.. worlds], proofs, [.. lemmas]);
    }

    private static string RuleOf(Proof proof, GoalText text) =>
        proof.Step switch
        {
            Step.Derive => "by the facts and shapes",
            Step.Separate => "each claim by itself",
            Step.Introduce => proof.Goal.Claims[0].Upper.Kind switch
            {
                Kind.Arrow => "for any argument: the result, and safety",
                Kind.Not => "by contradiction",
                _ => "for any values",
            },
            Step.Choose => "by one alternative",
            Step.Split split => $"cases on {text.Of(split.Value)}",
            Step.Unfold unfold =>
                $"cases on why {text.Of(proof.Goal.Facts[unfold.Fact].Lower)}"
                    + $" is in {text.Of(proof.Goal.Facts[unfold.Fact].Upper)}",
            Step.Enter => "by the calls and matches in its body",
            Step.Apply apply => $"by the declared type {text.Of(apply.Type)}",
            Step.Complete completion => $"letting {completion.Completion.Partial.Name} give <stuck!> @ where it has no path",
            Step.Recurse => "assuming the type of each recursive call",
            Step.Cut => "by first proving a claim that it needs",
            Step.Rewrite => $"rewriting with {Sources(proof.Step)}",
            Step.Use => $"assuming {Sources(proof.Step)}",
            _ => $"by {Sources(proof.Step)}",
        };

    private static string Sources(Step step) =>
        string.Join(
            " and ",
            Citing
                .CitationsOf(step)
                .Select(citation => citation.Lemma is null ? "the induction hypothesis" : "a lemma")
                .Distinct()
        );

    private ExplanationStep Explain(Attempt attempt) =>
        attempt switch
        {
            Attempt.Proved { Proof: { } proof } => Explain(proof, [], null),
            Attempt.Open open => Leaf("not proved", new GoalText(engine, open.Goal)) with
            {
                Children = open.Impasse is null
                    ? []
                    : [Leaf("induction got this far", new GoalText(engine, open.Impasse))],
            },
            Attempt.Refuted refuted => Leaf("false", new GoalText(engine, refuted.Goal)),
            _ => new ExplanationStep(++lastId, "by evaluation", [], "the value is in its type", [], []),
        };

    private ExplanationStep Leaf(string rule, GoalText text) => new(++lastId, rule, text.Facts, text.Claims, [], []);

    private ExplanationStep Explain(Proof proof, ImmutableList<int> above, GoalText? outer, Term? split = null)
    {
        // An obligation is proved as a lemma of its own; to a reader it is just the goal.
        if (
            proof.Step is Step.Repeat { Citation: { Lemma: FoundLemma own } citation }
            && !lemmaIds.ContainsKey(own)
            && split is null
            && citation.Instance.Values.All(value => value.Head is Numbered)
            && own.Statement.Facts.Length == proof.Goal.Facts.Length
        )
        {
            lemmaIds[own] = lastId + 1;
            return Explain(own.Proof, [], null);
        }

        var text = new GoalText(engine, proof.Goal, outer);
        var caseText = split is null ? null : text.CaseOf(split);
        var step = Leaf("", text) with { Rule = RuleOf(proof, text) };
        step = step with { Assumptions = caseText is null ? step.Assumptions : step.Assumptions.Insert(0, caseText) };
        var children = proof
            .Children.OfType<Proof>()
            .Select(child => Explain(child, above.Add(step.Id), text, (proof.Step as Step.Split)?.Value))
            .ToImmutableArray();
        var settled = proof.Children.Length - children.Length;
        return step with
        {
            Rule =
                step.Rule
                + (settled > 0 && proof.Step is Step.Split or Step.Unfold ? $" ({settled} settled by evaluation)" : ""),
            Uses =
            [
                .. Citing
                    .CitationsOf(proof.Step)
                    .Select(cited => cited.Lemma is { } lemma ? IdOf(lemma) : above[cited.Height])
                    .Distinct(),
            ],
            Children = children,
        };
    }

    private int IdOf(Lemma lemma)
    {
        if (lemmaIds.TryAdd(lemma, lastId + 1))
        {
            var step = lemma is FoundLemma found
                ? Explain(found.Proof, [], null)
                : Leaf("proved in an imported file", new GoalText(engine, lemma.Statement));
            lemmas.Add(step);
        }

        return lemmaIds[lemma];
    }

    private Term[] Frame(Function function, Term[] captures)
    {
        var frame = function.NewFrame(captures, terms.Unit);
        for (var slot = 0; slot < frame.Length; slot++)
        {
            if (!function.CaptureSlots.Contains(slot))
            {
                frame[slot] = terms.MadeUp(function.SlotNames[slot] ?? "the argument", terms.Top);
            }
        }

        return frame;
    }

    // A function that is returned is followed into, so that a curried one shows the worlds of its last stage.
    private void AddWorlds(
        Function function,
        Block block,
        Term[] frame,
        ImmutableList<string> conditions,
        Lifted lifted,
        ImmutableHashSet<Function> entered,
        List<ExplanationStep> worlds
    )
    {
        foreach (var call in block.Calls)
        {
            frame[call.Result] = terms.Call(terms.Fill(call.Callee, frame), terms.Fill(call.Argument, frame));
        }

        var value = terms.Fill(block.Value, frame);
        if (
            block.Returns
            && value.Head is Function inner
            && lifted.Functions.Contains(inner)
            && !entered.Contains(inner)
        )
        {
            AddWorlds(inner, inner.Body, Frame(inner, value.Arguments), conditions, lifted, entered.Add(inner), worlds);
        }
        else if (block.Returns && worlds.Count < MostWorlds)
        {
            worlds.Add(
                new ExplanationStep(++lastId, $"world {worlds.Count + 1}", [.. conditions], $"gives {TermText.Of(value)}", [], [])
            );
        }

        foreach (var (index, arm) in block.Arms.Index().Take(MostWorlds))
        {
            var pattern = terms.Fill(arm.Pattern, frame);
            var rest = index > 0 && arm.Pattern.Kind is Kind.Slot or Kind.Top ? ", and no earlier path matches" : "";
            AddWorlds(
                function,
                arm.Body,
                frame,
                conditions.Add($"{TermText.Of(value)} is {TermText.Of(pattern)}{rest}"),
                lifted,
                entered,
                worlds
            );
        }
    }
}
