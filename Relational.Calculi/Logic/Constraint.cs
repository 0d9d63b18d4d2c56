using System.Numerics;

namespace Relational.Calculi.Logic;

/// <summary>A formula in negation normal form over linear expressions.</summary>
internal abstract class Constraint
{
    public abstract bool HoldsIn(Dictionary<int, BigInteger> model, Meter budget);
}

/// <summary>An expression is zero, or at least zero.</summary>
internal sealed class Comparison(Linear expression, bool isEquation) : Constraint
{
    public Linear Expression { get; } = expression;

    public bool IsEquation { get; } = isEquation;

    public override bool HoldsIn(Dictionary<int, BigInteger> model, Meter budget)
    {
        budget.Spend();
        return Expression.ValueIn(model).Sign is var sign && (IsEquation ? sign == 0 : sign >= 0);
    }
}

/// <summary>All of the members hold, or one of them does.</summary>
internal sealed class Junction(bool needsAll, params Constraint[] members) : Constraint
{
    public bool NeedsAll { get; } = needsAll;

    public Constraint[] Members { get; } = members;

    public override bool HoldsIn(Dictionary<int, BigInteger> model, Meter budget) => NeedsAll
        ? Array.TrueForAll(Members, member => member.HoldsIn(model, budget))
        : Array.Exists(Members, member => member.HoldsIn(model, budget));
}
