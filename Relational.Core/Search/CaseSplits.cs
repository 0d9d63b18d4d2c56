using Relational.Proofs;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>Finds the case splits that would let something in a goal be worked out further.</summary>
internal sealed class CaseSplits(World world)
{
    private readonly Terms terms = world.Terms;

    /// <summary>A split that is needed in any proof, and that is not induction: on a union of facts, or on a condition.</summary>
    public Step? Forced()
    {
        foreach (var (index, fact) in world.Goal.Facts.Index())
        {
            if (fact.Lower.IsValue && (fact.Upper.Kind == Kind.Union || terms.Expand(fact.Upper).Kind == Kind.Union)
                && (fact.Lower.IsConstructed || !Knowledge.IsPlain(fact.Upper)))
            {
                return new Step.Unfold(index);
            }
        }

        // The calls of a fact are split on too, since what it says may be hidden behind a condition.
        return Chains().Select(ConditionIn).FirstOrDefault(split => split is not null);
    }

    /// <summary>The splits that start an induction or may not be needed, most promising first.</summary>
    public List<Step> Optional()
    {
        var chains = Chains().ToList();
        var variables = chains.Select(chain => chain[^1]).Where(blocker => blocker.Value.Kind != Kind.Call || blocker.Value.Callee is null)
            .GroupBy(blocker => blocker.Value)
            .OrderByDescending(same => same.Count())
            .Select(same => (Step)Rules.SplitFor(world, same.First()))
            .Take(SearchBudget.SplitChoices);
        var atoms = world.Goal.Facts.Index()
            .Where(entry => entry.Item is { Lower.IsValue: true, Upper.Kind: Kind.Named } && !Knowledge.IsPlain(entry.Item.Upper))
            .Select(entry => (Step)new Step.Unfold(entry.Index))
            .Take(SearchBudget.SplitChoices);
        var calls = chains.Select(chain => chain[0]).Where(blocker => blocker.Value.Callee is not null)
            .DistinctBy(blocker => blocker.Value)
            .Select(blocker => (Step)Rules.SplitFor(world, blocker))
            .Take(1);
        return [.. variables, .. atoms, .. calls];
    }

    // For each thing that is blocked, what it waits for, what that waits for, and so on.
    private IEnumerable<List<Blocker>> Chains()
    {
        var blocked = Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call).AsEnumerable().Reverse()
            .Union(world.Goal.Subterms(Kind.Call, Contents.Call))
            .Select(world.Normaliser.BlockerOf);
        var demanded = world.Goal.Claims.Where(claim => claim.Lower.IsValue).Select(Obstacle);
        foreach (var first in demanded.Concat(blocked))
        {
            var chain = new List<Blocker>();
            for (var next = first; next is { } blocker; next = world.Normaliser.BlockerOf(blocker.Value))
            {
                chain.Add(blocker);
            }

            if (chain.Count > 0)
            {
                yield return chain;
            }
        }
    }

    private Blocker? Obstacle(Bound claim)
    {
        if (claim.Upper.Kind == Kind.Safe)
        {
            return world.Normaliser.BlockerOf(terms.Call(claim.Lower[0], claim.Lower[1]));
        }

        // An equation with a form on one side, or a plain type, is better served by splitting what its call waits for.
        var type = claim.Upper.Kind == Kind.Named ? terms.UnfoldGuarded(claim.Upper) : claim.Upper;
        return claim.Lower.Kind == Kind.Call && claim.Lower.Callee is not null && !claim.Upper.Has(Contents.Exists) ? null
            : claim.Upper.IsValue && claim.Upper.IsNeutral ? null
            : Demands.Obstacle(terms, claim.Lower, type);
    }

    // A value with finitely many forms is a condition. The innermost goes first, as it may settle those that wait for it.
    private Step.Split? ConditionIn(List<Blocker> chain)
    {
        // A relation may pin a variable to one form after another for ever, so that is left to induction.
        foreach (var blocker in Enumerable.Reverse(chain).Where(blocker => blocker.Value.Kind == Kind.Call
            || !world.Goal.Facts.Any(fact => fact.Upper.Has(Contents.Exists) && fact.Upper.Has(Contents.Recursion) && fact.Lower.Contains(blocker.Value))))
        {
            var shape = world.Engine.Shapes.Types.Expose(world.ShapeOf(blocker.Value));
            var isFinite = !shape.IsAny && Array.TrueForAll(shape.Alternatives, alternative =>
                Array.TrueForAll(alternative.Parts, part => !part.Reachable().Contains(shape) && (alternative.Head.Kind != Kind.Tag || !IsLike(part, shape))));
            if (isFinite || (blocker.Value.Kind == Kind.Call && blocker.Value.Callee is null) || (shape.IsAny && blocker.Pattern.Kind is Kind.Pair or Kind.Field or Kind.Unit))
            {
                return Rules.SplitFor(world, blocker);
            }
        }

        return null;
    }

    // A list that is known not to be empty is still a list: what is below it has its tags.
    private static bool IsLike(Shapes.Shape part, Shapes.Shape whole) => part.Reachable().Exists(below =>
        below.Cycle.Length > 0 && Array.Exists(whole.Alternatives, alternative => alternative.Head.Kind == Kind.Tag && below.PartsUnder(alternative.Head) is not null));
}
