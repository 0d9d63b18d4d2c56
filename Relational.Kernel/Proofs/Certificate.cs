using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>The evidence for a goal: how to simplify it, a step to take on what is left, and so on below.</summary>
/// <param name="Deductions">They may show the goal to be absurd, and then nothing more is needed.</param>
internal sealed record Certificate(ImmutableArray<Deduction> Deductions)
{
    /// <summary>The facts that are kept, and claims that suffice. The checker takes nothing else from it.</summary>
    public Goal? Simplified { get; init; }

    /// <summary>Why the goal's own claims follow from those.</summary>
    public Derived? Sufficiency { get; init; }

    /// <summary>Null if no claim is left.</summary>
    public Step? Step { get; init; }

    /// <summary>Is asked for the side conditions of the step, and gives null if it has no evidence for them.</summary>
    public Func<IReadOnlyList<Bound>, Derived?> SideConditions { get; init; } = _ => null;

    /// <summary>One for each goal that the step leaves.</summary>
    public ImmutableArray<Certificate> Children { get; init; } = [];
}

/// <summary>Why some claims follow from the facts of a goal.</summary>
/// <param name="Witnesses">Values for the open variables of the claims.</param>
/// <param name="ReasonFor">The reason for each claim with those in place, and for each premise of a reason.</param>
internal sealed record Derived(IReadOnlyDictionary<Term, Term> Witnesses, Func<Bound, Reason?> ReasonFor);
