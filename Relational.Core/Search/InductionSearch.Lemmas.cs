using System.Collections.Immutable;
using Relational.Proofs;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>The part of the search that proves something else first: a lemma, or a premise of what it cites.</summary>
internal sealed partial class InductionSearch
{
    private Solved? UseNewLemma(World world, Branch branch)
    {
        if (branch.Layers == 0)
        {
            return null;
        }

        // An invariant only restates the goal, and keeping it true will take the lemmas that the goal would have.
        int LayersFor(Conjecture conjecture) => branch.Layers - (conjecture.IsRestatement && branch.Above.IsEmpty ? 0 : 1);

        var own = Conjecture.Of(engine, world.Goal).Key;
        return generaliser
            .From(world, includeTimid: branch.Layers > 1)
            .DistinctBy(conjecture => conjecture.Key)
            .Where(conjecture => conjecture.Key != own || branch.HasUsedHypothesis)
            .Select(conjecture =>
                Prove(conjecture, LayersFor(conjecture), budget.Lemma(LayersFor(conjecture))) is { } lemma
                    ? Close(world, branch, new Citation(lemma, 0, conjecture.Instance), conjecture.Conditions)
                    : null)
            .FirstOrDefault(solved => solved is not null);
    }

    // The lemmas so far may take the claim apart so that the hypotheses fit, and leave a simpler one to conjecture.
    private Solved? UseNewLemmaOnLeastForm(World world, Branch branch, Rewriter rewriter) =>
        branch is { Stage: Stage.Saturated, Layers: > 0 } && rewriter.Descend() is { } descent
            ? Take(world, descent, branch, solve: (_, goal, below) =>
                World.Of(engine, goal) is { } least ? UseNewLemma(least, below) : Solved.AtOnce)
            : null;

    // An earlier goal has this claim, and would close the goal if its facts were known to hold again.
    private Solved? RepeatOnConditions(World world, Branch branch, Hypotheses hypotheses) =>
        branch.Stage > Stage.Simplified
            ? null
            : hypotheses
                .FindConditionalRepeats()
                .Where(repeat => repeat.Conditions.All(claim => generaliser.IsPlausible(world.Goal.Claiming(claim))))
                .Select(repeat => Close(world, branch, repeat.Citation, repeat.Conditions))
                .FirstOrDefault(solved => solved is not null);

    /// <summary>Ends a branch with a citation, once the conditions for it have been proved.</summary>
    private Solved? Close(World world, Branch branch, Citation citation, ImmutableArray<Bound> conditions)
    {
        if (conditions.IsEmpty)
        {
            var last = branch with { Stage = Stage.Saturated, Splits = 0, Layers = 0 };
            return Take(world, new Step.Repeat(citation), branch) ?? Take(world, new Step.Use([citation]), last);
        }

        var aside = branch with
        {
            Splits = 0,
            Stage = Stage.Fresh,
            Forced = branch.Forced / 4,
            Hypotheses = [],
            HasUsedHypothesis = true,
        };
        return Take(world, new Step.Cut(conditions[0]), branch, solve: (child, goal, below) =>
            child == 0 ? Solve(goal, aside with { Above = below.Above })
            : World.Of(engine, goal) is { } next
                ? Close(next, below, Recalled(next, citation), [.. conditions[1..].Select(rest => rest.Map(next.Recall))])
            : Solved.AtOnce);
    }

    private static Citation Recalled(World world, Citation citation) =>
        citation with
        {
            Instance = citation.Instance.ToImmutableDictionary(entry => entry.Key, entry => world.Recall(entry.Value)),
        };
}
