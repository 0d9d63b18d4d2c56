using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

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
        int LayersFor(Conjecture conjecture) =>
            branch.Layers - (conjecture.IsRestatement && branch.Above.IsEmpty ? 0 : 1);

        var own = Conjecture.Of(engine, world.Goal).Key;
        return generaliser
            .From(world, includeTimid: branch.Layers > 1)
            .DistinctBy(conjecture => conjecture.Key)
            .Where(conjecture => conjecture.Key != own || branch.HasUsedHypothesis)
            .Select(conjecture =>
                Prove(conjecture, LayersFor(conjecture), budget.Lemma(LayersFor(conjecture))) is { } lemma
                    ? Close(world, branch, new Citation(lemma, 0, conjecture.Instance), conjecture.Conditions)
                    : null
            )
            .FirstOrDefault(solved => solved is not null);
    }

    // The lemmas so far may take the claim apart so that the hypotheses fit, and leave a simpler one to conjecture.
    private Solved? UseNewLemmaOnLeastForm(World world, Branch branch, Rewriter rewriter) =>
        branch is { Stage: Stage.Saturated, Layers: > 0 } && rewriter.Descend() is { } descent
            ? Take(world, descent, branch, solve: (_, goal, below) =>
                World.Of(engine, goal) is { } least ? UseNewLemma(least, below) : Solved.AtOnce
            )
            : null;

    // An earlier goal has this claim, and would close the goal if its facts were known to hold again.
    private Solved? RepeatOnConditions(World world, Branch branch, Hypotheses hypotheses) =>
        branch.Stage > Stage.Simplified
            ? null
            : hypotheses
                .FindConditionalRepeats()
                .Where(repeat => ArePlausible(world, repeat.Conditions))
                .Select(repeat => Close(world, branch, repeat.Citation, repeat.Conditions))
                .FirstOrDefault(solved => solved is not null);

    // Where the facts give the witnesses for one claim, the other claims about them are proved apart.
    private Solved? TakeWitnesses(World world, Branch branch)
    {
        var claims = world.Goal.Claims;
        foreach (var claim in claims.Where(claim => claims.Length > 1 && branch.Layers > 0 && claim.Has(Contents.Open)))
        {
            var solver = new Entailment(world);
            if (
                solver.Proves([claim])
                && claims.Remove(claim).Select(other => other.Map(solver.Resolve)).ToImmutableArray() is var rest
                && ArePlausible(world, rest)
                && AfterProving(rest, world, branch, (last, below) => Take(last, new Step.Derive(), below))
                    is { } solved
            )
            {
                return solved;
            }
        }

        return null;
    }

    private bool ArePlausible(World world, ImmutableArray<Bound> conditions) =>
        conditions.Length <= Budgets.Conditions
        && conditions.All(claim => !claim.Has(Contents.Open) && generaliser.IsPlausible(world.Goal.Claiming(claim)));

    /// <summary>Ends a branch with a citation, once the conditions for it have been proved.</summary>
    private Solved? Close(World world, Branch branch, Citation citation, ImmutableArray<Bound> conditions) =>
        AfterProving(conditions, world, branch, (last, below) =>
        {
            // An equation among the conditions may have solved a variable of the instance.
            var instance = citation.Instance.ToImmutableDictionary(
                entry => entry.Key,
                entry => last.Recall(entry.Value)
            );
            var cited = citation with { Instance = instance };
            return Take(last, new Step.Repeat(cited), below)
                ?? Take(last, new Step.Use([cited]), below with { Stage = Stage.Saturated, Splits = 0, Layers = 0 });
        });

    private Solved? AfterProving(
        ImmutableArray<Bound> conditions,
        World world,
        Branch branch,
        Func<World, Branch, Solved?> finish
    )
    {
        if (conditions.IsEmpty)
        {
            return finish(world, branch);
        }

        var aside = branch with
        {
            Splits = 0,
            Stage = Stage.Fresh,
            Forced = branch.Forced / 4,
            Hypotheses = [],
            HasUsedHypothesis = true,
        };
        return Take(world, new Step.Cut(conditions[0].Map(world.Recall)), branch, solve: (child, goal, below) => child
            == 0
                ? Solve(goal, aside with { Above = below.Above })
            : World.Of(engine, goal) is { } next ? AfterProving(conditions[1..], next, below, finish)
            : Solved.AtOnce);
    }
}
