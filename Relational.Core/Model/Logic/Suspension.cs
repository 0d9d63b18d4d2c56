using Relational.Evaluation;

namespace Relational.Model;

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
internal sealed class Suspension(LogicGoal goal, Wait wait)
{
    public LogicGoal Goal { get; } = goal;

    public Wait Wait { get; } = wait;

    /// <summary>For a choice, the goals that would each prove it, lightest first.</summary>
    public IReadOnlyList<LogicGoal> Alternatives { get; init; } = [];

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
