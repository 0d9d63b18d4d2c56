using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>Words the proofs about one definition.</summary>
internal sealed class Explainer(Engine engine, Bindings bindings, Prover prover, Definition definition)
{
    private readonly Terms terms = engine.Terms;
    private readonly ProgramNames names = new(engine, bindings, definition);
    private readonly Dictionary<Lemma, int> lemmaIds = [];
    private readonly List<ExplanationStep> lemmas = [];
    private int lastId;

    public Explanation Explain(ImmutableArray<Attempt> attempts)
    {
        var worlds = definition is { IsInvalid: false, Value: not null }
            ? new WorldExplainer(names, bindings.Lift(definition), () => ++lastId).Explain()
            : [];
        ImmutableArray<ExplanationStep> proofs = [.. attempts.Select(Explain)];
        return new Explanation(worlds, proofs, [.. lemmas.OrderBy(lemma => lemma.Id)])
        {
            Names = [.. Glossary.Of(names, Provenance.Imported, Provenance.Local, Provenance.MadeUp)],
        };
    }

    private static string RuleOf(Proof proof, GoalText text) =>
        proof.Step switch
        {
            Step.Separate => "each claim by itself",
            Step.Introduce => proof.Goal.Claims[0].Upper.Kind switch
            {
                Kind.Arrow => "for any argument: the result, and safety",
                Kind.Not => "by contradiction",
                Kind.Returns => "it returns, and its result is right",
                _ => "for any values",
            },
            Step.Choose => "by one alternative",
            Step.Split split => $"cases on {text.Of(split.Value)}",
            Step.Unfold unfold => $"cases on why {text.Of(proof.Goal.Facts[unfold.Fact].Bound)}",
            Step.Enter => "by the calls and matches in its body",
            Step.Apply apply => $"by the declared type {text.Of(apply.Type)}",
            Step.Complete(var completion, _) =>
                $"letting {completion.Partial.Name} give {text.Of(completion.Mark)} where it has no path",
            Step.Recurse => "assuming the type of each recursive call",
            Step.Cut cut => $"by first showing {text.Of(cut.Claim)}",
            Step.Rewrite => $"rewriting with {Sources(proof.Step)}",
            Step.Use => $"with {Sources(proof.Step)}",
            Step.Repeat => $"by {Sources(proof.Step)}",
            _ => "by the types of its parts",
        };

    private static string Sources(Step step) =>
        string.Join(
            " and ",
            Citing
                .CitationsOf(step)
                .Select(cited => cited.Lemma is null ? "the induction hypothesis" : "a lemma")
                .Distinct()
        );

    private static Step.Split? SplitOf(Step step) => step as Step.Split ?? (step as Step.Enter)?.Cases;

    private ExplanationStep Explain(Attempt attempt) =>
        attempt switch
        {
            Attempt.Proved { Proof: { } proof } => Explain(proof, [], null),
            Attempt.Open open => Unproved(open.Goal),
            Attempt.Refuted refuted => Leaf(
                "it does not follow from the declared types",
                new GoalText(names, refuted.Goal)
            ),
            _ => new ExplanationStep(++lastId, "by evaluation", [], "the value is in its type", [], []),
        };

    private ExplanationStep Unproved(Goal goal)
    {
        var whole = new GoalText(names, goal);
        var step = Leaf("not proved", whole);
        if (OpenCase.Find(engine, prover, goal) is not { } left)
        {
            return step;
        }

        var text = new GoalText(names, left.Goal, whole);
        return step with
        {
            Children = [Leaf("the case that is left", text) with { Grounds = [.. left.Hypotheses.Select(text.Of)] }],
        };
    }

    private ExplanationStep Leaf(string rule, GoalText text) =>
        new(++lastId, rule, text.Facts, text.Claims, [], []) { Case = text.Case };

    /// <param name="above">The steps on the way here, root first, each with its goal.</param>
    private ExplanationStep Explain(Proof proof, ImmutableList<(int Id, Goal Goal)> above, GoalText? outer)
    {
        var text = new GoalText(names, proof.Goal, outer);

        // An obligation is proved as a lemma of its own; to a reader it is just the goal.
        if (
            proof.Step is Step.Repeat { Citation: { Lemma: FoundLemma own } citation }
            && !lemmaIds.ContainsKey(own)
            && citation.Instance.Values.All(value => value.Head is Numbered)
            && own.Statement.Facts.Length == proof.Goal.Facts.Length
        )
        {
            lemmaIds[own] = lastId + 1;
            var kept = citation.Instance.ToImmutableDictionary(
                entry => entry.Key,
                entry => text.Variables.Of(entry.Value)
            );
            var named = new GoalText(names, own.Statement with { Names = own.Statement.Names.SetItems(kept) });
            return Explain(own.Proof, [], named) with { Case = text.Case };
        }

        var step = Leaf(RuleOf(proof, text), text);
        var citations = Citing.CitationsOf(proof.Step).ToList();
        IEnumerable<Bound> ClaimsOf(Citation cited) =>
            (cited.Lemma?.Statement ?? above[cited.Height].Goal).Claims.Select(claim =>
                claim.Map(side => terms.Replace(side, cited.Instance))
            );

        step = step with
        {
            Grounds = [.. citations.SelectMany(ClaimsOf).Select(text.Of).Except([step.Goal])],
            Children = [.. Children(proof, above.Add((step.Id, proof.Goal)), text)],
            Uses =
            [
                .. citations
                    .Select(cited => cited.Lemma is { } lemma ? IdOf(lemma) : above[cited.Height].Id)
                    .Distinct(),
            ],
        };
        return proof.Step is Step.Derive ? WithGrounds(step, text) : step;
    }

    private ExplanationStep WithGrounds(ExplanationStep step, GoalText text)
    {
        if (UsedFacts.Of(engine, text.Goal) is not { } grounds)
        {
            return step with { Rule = "by the facts and the types of its parts" };
        }

        var facts = text.Given.Intersect(grounds.Facts).Select(text.Of).ToImmutableArray();
        var rule = grounds switch
        {
            { IsContradiction: true, IsArithmetic: true } => "impossible, by arithmetic",
            { IsContradiction: true } => "impossible",
            { IsArithmetic: true } => "by arithmetic",
            _ => facts.IsEmpty ? step.Rule : "by the facts",
        };
        return step with { Rule = rule, Grounds = facts };
    }

    // A proof leaves out the goals that simplifying settles, so they are worked out again, to be stated.
    private IEnumerable<ExplanationStep> Children(Proof proof, ImmutableList<(int Id, Goal Goal)> above, GoalText text)
    {
        var world = new World(engine, new Sequent(engine.Context, proof.Goal));
        var goals = proof.Children.IsEmpty
            ? null
            : engine.Meter.Within(
                Budgets.ExplainedStep,
                () => world.Apply(proof.Step, [.. above.SkipLast(1).Select(each => each.Goal)], []),
                null
            );
        foreach (var (index, child) in proof.Children.Index())
        {
            var goal = goals?.Count == proof.Children.Length ? goals[index] : null;
            var step = child is null ? Settled(goal, text) : Explain(child, above, text);
            if (step is not null && goal is not null && step.Case.IsEmpty && CaseIn(goal, proof) is { } fact)
            {
                var stated = StatedCase(fact, child?.Goal, text);
                step = step with { Case = [stated], Assumptions = step.Assumptions.Remove(stated) };
            }

            if (step is not null)
            {
                yield return step;
            }
        }
    }

    private static Bound? CaseIn(Goal child, Proof parent) =>
        parent.Step switch
        {
            Step.Unfold unfold => child.Facts[unfold.Fact].Bound,
            _ when SplitOf(parent.Step) is not null && child.Facts.Length > parent.Goal.Facts.Length => child
                .Facts[parent.Goal.Facts.Length]
                .Bound,
            _ => null,
        };

    // Simplifying names the parts of the form, and that reads better than the form itself.
    private string StatedCase(Bound fact, Goal? simplified, GoalText outer)
    {
        var equations = simplified?.Facts.Where(each => each.Lower == fact.Lower && each.Upper.IsValue) ?? [];
        return equations.Select(each => new GoalText(names, simplified!, outer).Of(each.Bound)).FirstOrDefault()
            ?? outer.Of(fact);
    }

    private ExplanationStep? Settled(Goal? goal, GoalText outer)
    {
        if (goal is null || goal.Claims.IsEmpty)
        {
            return null;
        }

        var simplified = engine.Meter.Within(
            Budgets.ExplainedStep,
            () => World.Simplify(engine, goal, null, null).Sequent?.Goal,
            goal
        );
        if (simplified is null)
        {
            return new ExplanationStep(++lastId, "impossible, by evaluating the facts", [], "", [], []);
        }

        var variables = new GoalText(names, simplified, outer).Variables;
        var claims = goal.Claims.Select(claim => claim.Map(variables.Resolved));
        return Leaf("by evaluation", new GoalText(names, simplified.Claiming(claims), outer));
    }

    private ExplanationStep Invariant(Proof proof, GoalText statement)
    {
        var step = Leaf("an invariant of the loop, which its recursive calls may assume", statement);
        return step with { Children = [Explain(proof, [(step.Id, statement.Goal)], statement)] };
    }

    private int IdOf(Lemma lemma)
    {
        if (lemmaIds.TryAdd(lemma, lastId + 1))
        {
            var text = new GoalText(names, lemma.Statement);
            lemmas.Add(
                lemma switch
                {
                    FoundLemma found => Explain(found.Proof, [], text),
                    JointLemma { Proof: { } proof } => Invariant(proof, text),
                    _ => Leaf("proved in an imported file", text),
                }
            );
        }

        return lemmaIds[lemma];
    }
}
