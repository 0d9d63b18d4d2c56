using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// Proves that a value is outside a relation by supposing that it is inside, and trying every clause. Rule 4.3.3 asks
/// only that a proof of membership fail, which would not be sound.
/// </summary>
internal static class Refutations
{
    public static Proof? Prove(Engine engine, Goal goal) =>
        engine.Meter.Within(Budgets.RefutationSteps, () => Prove(engine, goal, Budgets.RefutationDepth), null);

    private static Proof? Prove(Engine engine, Goal goal, int depth)
    {
        if (World.Of(engine, goal) is not { } world)
        {
            return new Proof(goal, new Step.Derive(), []);
        }

        if (Entailment.Settles(world, maySuppose: false))
        {
            return new Proof(world.Goal, new Step.Derive(), []);
        }

        if (depth == 0 || NextStep(world) is not { } step || world.Apply(step) is not { } goals)
        {
            return null;
        }

        var children = goals
            .Select(child => Prove(engine, child, depth - 1))
            .TakeWhile(child => child is not null)
            .ToList();
        return children.Count == goals.Count ? new Proof(world.Goal, step, [.. children]) : null;
    }

    // The fact with the fewest unknowns has the fewest ways to hold.
    private static Step? NextStep(World world)
    {
        if (world.Goal.Claims is [{ Upper.Kind: Kind.Not }])
        {
            return new Step.Introduce();
        }

        return world
            .Goal.Facts.Index()
            .Where(each => each.Item is { Lower.IsConstructed: true, Upper.Kind: Kind.Named or Kind.Union })
            .Where(each =>
                each.Item.Lower.IsValue && each.Item.Lower.Subterms(Contents.Closed).Count < each.Item.Lower.Size
            )
            .OrderBy(each => Terms.FreeVariables(each.Item.Lower).Count())
            .Select(each => new Step.Unfold(each.Index))
            .FirstOrDefault();
    }
}
