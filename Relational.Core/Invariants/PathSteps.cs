using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>The steps that follow a program's paths. Each is null where it has nothing to do.</summary>
internal static class PathSteps
{
    /// <summary>Moves what a claim supposes into the facts, or takes a fact's cases.</summary>
    public static Step? Opening(World world)
    {
        if (
            InductionSearch.StructuralStep(world) is Step.Introduce or Step.Choose
            && world.Goal.Claims[0].Upper.Kind != Kind.Returns
        )
        {
            return InductionSearch.StructuralStep(world);
        }

        foreach (var (index, (value, type)) in world.Goal.Facts.Select(fact => fact.Bound).Index())
        {
            var isRelation =
                type.Has(Contents.Exists) && !(type.Kind == Kind.Named && ((TypeDefinition)type.Head).IsRecursive);
            if (value.IsValue && world.Terms.Expand(type).Kind == Kind.Union && (value.IsConstructed || isRelation))
            {
                return new Step.Unfold(index);
            }
        }

        return null;
    }

    /// <summary>Cases on what a call waits for, looking into the calls that are not opaque.</summary>
    public static Step.Split? Unblocking(World world, Term call, Func<Term, bool> isOpaque)
    {
        var (blocker, seen) = (world.Normaliser.BlockerOf(call), new HashSet<Term>());
        while (
            blocker is { Value: { Callee: not null } inner }
            && !isOpaque(inner)
            && seen.Add(inner)
            && world.Normaliser.BlockerOf(inner) is { } next
        )
        {
            blocker = next;
        }

        return blocker is null ? null : world.SplitFor(blocker.Value);
    }

    /// <summary>A step into the call that is claimed to be safe.</summary>
    public static Step? IntoClaim(World world, Term call, Func<Term, bool> isOpaque)
    {
        if (InductionSearch.MustEnter(world, call))
        {
            return world.Enter();
        }

        return call.Callee is null
            ? ByDeclaredType(world, call, isResultWanted: false)
            : Unblocking(world, call, isOpaque);
    }

    /// <summary>Uses the type of a function that is known by nothing else, if the automata cannot.</summary>
    public static Step.Apply? ByDeclaredType(World world, Term call, bool isResultWanted)
    {
        bool SaysMore(Route route) =>
            !world.Engine.Regular.IsFunction(route.Result)
            && (
                route.Result.Has(Contents.Closed | Contents.Exists) || route.Variables.Any(variable => variable.IsValue)
            );

        var ways = new Instantiations(world).For(call, isResultWanted).ToList();
        return ways.Where(way => !isResultWanted || SaysMore(way.Route))
            .OrderByDescending(way => way.Route.Variables.Count)
            .SelectMany(way => way.Guesses)
            .FirstOrDefault();
    }

    /// <summary>
    /// Cases on a comparison whose answer is passed to a call, since no predicate speaks of Booleans.
    /// </summary>
    public static Step.Split? OnTestAmong(World world, Term call) =>
        call.Subterms(Contents.Primitive).Find(part => part.Operator is { IsComparison: true }) is { } test
            ? world.SplitOn(test, [world.Terms.True, world.Terms.False])
            : null;

    /// <summary>Cases on a value of which a claim asks for one of some forms.</summary>
    public static Step.Split? OnObstacle(World world) =>
        world.Goal.Claims is [{ Lower.IsValue: true, Upper: { IsValue: false } type } claim]
        && type.Has(Contents.Exists)
        && Demands.Obstacle(world.Terms, claim.Lower, world.Terms.Expand(type)) is { } blocker
            ? world.SplitFor(blocker)
            : null;
}
