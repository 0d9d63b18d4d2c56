using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>
/// What a goal that needs no further step follows from. A proof does not keep that, so it is found again.
/// </summary>
/// <param name="Facts">They suffice, and none can be left out.</param>
/// <param name="IsContradiction">They cannot all hold.</param>
internal sealed record UsedFacts(List<Bound> Facts, bool IsArithmetic, bool IsContradiction)
{
    /// <summary>Null if that takes too long.</summary>
    public static UsedFacts? Of(Engine engine, Goal goal) => engine.Meter.Within(
        Budgets.ExplainedStep,
        () =>
        {
            World WorldOf(Goal other) => new(engine, new Sequent(engine.Context, other));

            foreach (var fact in goal.Facts.Reverse().Where(fact => !IsPlainTyping(fact.Bound)))
            {
                var fewer = goal with { Facts = goal.Facts.Remove(fact) };
                goal = Entailment.Settles(WorldOf(fewer)) ? fewer : goal;
            }

            var world = WorldOf(goal);
            var isContradiction = Entailment.Settles(WorldOf(goal.Claiming(world.Integers.Falsehood)));
            var isArithmetic = isContradiction
                ? world.Integers.AreAbsurd
                : goal.Claims.Any(claim => IsAboutIntegers(world, claim));
            return new UsedFacts([.. goal.Facts.Select(fact => fact.Bound).Where(fact => !IsPlainTyping(fact))], isArithmetic, isContradiction);
        },
        null);

    private static bool IsAboutIntegers(World world, Bound claim)
    {
        var isCondition = claim.Upper.Kind == Kind.Returns && claim.Upper[0] == world.Terms.True;
        var test = isCondition ? world.Normaliser.Normalise(world.Terms.Call(claim.Lower[0], claim.Lower[1])) : null;
        claim = test is null ? claim : new Bound(test, world.Terms.True);
        return claim.Has(Contents.Primitive)
            && !world.Goal.Facts.Any(fact => fact.Bound == claim)
            && world.Integers.Proves(claim);
    }

    private static bool IsPlainTyping(Bound fact) =>
        (GoalText.IsTyping(fact) && fact.Upper.IsRegular) || fact.Lower.Kind == Kind.Opaque;
}
