using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Search;

/// <summary>What the directed search has done on a branch, and how much more of it may be done there.</summary>
internal sealed record Course
{
    /// <summary>The goal is at the start of its proof, and may be proved by induction.</summary>
    public bool MayInduct { get; init; }

    /// <summary>The conjecture being proved says of some loops at any point what another said of their start.</summary>
    public bool IsRestated { get; init; }

    /// <summary>The functions whose recursion the inductions on the way here follow.</summary>
    public ImmutableHashSet<Function> Followed { get; init; } = [];

    /// <summary>The citations, and the claims that were proved apart.</summary>
    public ImmutableHashSet<Term> Used { get; init; } = [];

    public int Uses { get; init; } = Budgets.DirectedUses;

    /// <summary>Claims that are proved apart, each for the sake of the last.</summary>
    public int Cuts { get; init; } = Budgets.NestedCuts;

    /// <summary>Case splits for the sake of functions that are not recursive.</summary>
    public int Unwrappings { get; init; } = Budgets.Unwrappings;
}
