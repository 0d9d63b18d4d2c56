using Relational.Evaluation;

namespace Relational.Model;

/// <summary>A statement about values that may have holes.</summary>
internal abstract record LogicGoal;

/// <summary>The value is in the type.</summary>
internal sealed record Member(Value Value, Meaning Type, Ancestor? Ancestor = null) : LogicGoal;

/// <summary>The value is not in the type.</summary>
internal sealed record NonMember(Value Value, Meaning Type) : LogicGoal;

internal sealed record Included(Meaning Lower, Meaning Upper, Ancestor? Ancestor = null) : LogicGoal;

internal sealed record Equal(Value First, Value Second) : LogicGoal;

/// <summary>The value does not have this head.</summary>
internal sealed record Lacks(Value Value, Head Head) : LogicGoal;

/// <summary>The value is a record whose field with this label is <paramref name="Field"/>.</summary>
internal sealed record HasField(Value Value, string Label, Value Field) : LogicGoal;

/// <summary>The result is the record with the field set.</summary>
internal sealed record Updated(Value Record, string Label, Value Field, Value Result) : LogicGoal;

/// <summary>A made-up function has this row in its table.</summary>
internal sealed record HasRow(TableFunction Function, TableRow Row) : LogicGoal;

/// <summary>A row of a made-up function's table agrees with one of the function's types.</summary>
internal sealed record Obeys(TableRow Row, Meaning Signature) : LogicGoal;

/// <summary>A goal with a fixed point's variable as its type, whose proof the current goal is part of.</summary>
internal sealed class Ancestor(Value value, Meaning type, Ancestor? parent)
{
    // Cycles longer than this are left to the step limit: looking further would make every unfolding slow.
    private const int Generations = 4;

    private readonly Value value = value;
    private readonly Meaning type = type;
    private readonly Ancestor? parent = parent;
    private readonly int depth = 1 + (parent?.DepthIn(type) ?? 0);

    /// <summary>How many times in a row the fixed point with this body has been unfolded.</summary>
    public int DepthIn(Meaning body) => body.Form == type.Form ? depth : 0;

    /// <summary>A least fixed point has no proof that needs its own conclusion, so such a goal can be failed.</summary>
    public bool RepeatsAnEarlierGoal()
    {
        var earlier = parent;
        for (var generation = 0; earlier is not null && generation < Generations; generation++)
        {
            if (earlier.type == type && FormBounds.AreIdentical(earlier.value, value))
            {
                return true;
            }

            earlier = earlier.parent;
        }

        return false;
    }
}
