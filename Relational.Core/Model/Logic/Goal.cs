using Relational.Evaluation;

namespace Relational.Model;

/// <summary>A statement about values that may have holes.</summary>
internal abstract record Goal;

/// <summary>The value is in the type.</summary>
internal sealed record Member(Value Value, Meaning Type, Ancestor? Ancestor = null) : Goal;

/// <summary>The value is not in the type.</summary>
internal sealed record NonMember(Value Value, Meaning Type) : Goal;

internal sealed record Included(Meaning Lower, Meaning Upper, Ancestor? Ancestor = null) : Goal;

internal sealed record Equal(Value First, Value Second) : Goal;

/// <summary>The value does not have this head.</summary>
internal sealed record Lacks(Value Value, Head Head) : Goal;

/// <summary>The value is a record whose field with this label is <paramref name="Field"/>.</summary>
internal sealed record HasField(Value Value, string Label, Value Field) : Goal;

/// <summary>A made-up function has this row in its table.</summary>
internal sealed record HasRow(TableFunction Function, Row Row) : Goal;

/// <summary>A row of a made-up function's table agrees with one of the function's types.</summary>
internal sealed record Obeys(Row Row, Meaning Signature) : Goal;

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
            if (earlier.type == type && Glance.AreIdentical(earlier.value, value))
            {
                return true;
            }

            earlier = earlier.parent;
        }

        return false;
    }
}

/// <summary>Why a goal is waiting, in the order in which a search takes them up.</summary>
internal enum Wait
{
    /// <summary>Several alternatives may prove it.</summary>
    Choice,

    /// <summary>It can't be decided until a hole is filled.</summary>
    Blocked,

    /// <summary>It can only be tested, which is dear.</summary>
    Test,

    /// <summary>It only says what head an empty hole has or lacks.</summary>
    Residue,
}

/// <summary>A goal that waits until one of its holes is filled, or until a search takes it up.</summary>
internal sealed class Suspension(Goal goal, Wait wait)
{
    public Goal Goal { get; } = goal;

    public Wait Wait { get; } = wait;

    /// <summary>For a choice, the goals that would each prove it, lightest first.</summary>
    public IReadOnlyList<Goal> Alternatives { get; init; } = [];

    /// <summary>For a blocked goal or a residue, the hole that it is about.</summary>
    public LogicHole? Hole { get; init; }

    /// <summary>What a blocked goal asked of that hole.</summary>
    public Head? Head { get; init; }

    /// <summary>It has no empty hole of its store, so how it is proved does not matter to other goals.</summary>
    public bool IsIndependent { get; set; }

    public bool IsLive { get; set; } = true;

    /// <summary>Its neighbours among the live suspensions. They are kept on removal, to put it back.</summary>
    public Suspension? Previous { get; set; }

    public Suspension? Next { get; set; }
}

/// <summary>A logic variable. Only its own store fills it; to any other store it is a fixed but unseen value.</summary>
internal sealed class LogicHole(Store owner) : Hole
{
    public Store Owner { get; } = owner;

    /// <summary>The suspensions that mention it, oldest first, including those no longer live.</summary>
    public List<Suspension>? Watchers { get; set; }

    /// <summary>Some other value holds it. Until then, filling it cannot make a cycle.</summary>
    public bool IsEmbedded { get; private set; }

    public IEnumerable<Suspension> LiveWatchers => Watchers?.Where(watcher => watcher.IsLive) ?? [];

    /// <summary>A goal with alternatives waits on it.</summary>
    public bool HasChoice => Watchers?.Exists(watcher => watcher is { IsLive: true, Wait: Wait.Choice }) == true;

    /// <summary>Notes that a value is about to become part of another.</summary>
    public static Value Embed(Value value)
    {
        if ((value = value.Resolved) is LogicHole hole)
        {
            hole.IsEmbedded = true;
        }

        return value;
    }

    public override Value? Inspect(Head? head) =>
        head is not null && IsKnownToLack(head) ? this : Owner.FreeNarrower?.Settle(this, head);

    public bool IsKnownToLack(Head head)
    {
        for (var index = 0; index < Watchers?.Count; index++)
        {
            if (Watchers[index] is { IsLive: true, Goal: Lacks lacks } && lacks.Head.Covers(head))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a waiting goal already says that this hole is in this very type.</summary>
    public bool IsKnownToBeIn(Meaning type)
    {
        for (var index = 0; index < Watchers?.Count; index++)
        {
            if (Watchers[index] is { IsLive: true, Goal: Member member } && member.Type == type
                && member.Value.Resolved == this)
            {
                return true;
            }
        }

        return false;
    }
}
