using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Where the search stands, and what it may still do below.</summary>
/// <param name="Splits">Case splits that may not be needed.</param>
/// <param name="Layers">Lemmas within lemmas.</param>
internal sealed record Branch(int Splits, int Layers)
{
    /// <summary>The goals on the way here, root first.</summary>
    public ImmutableList<Goal> Above { get; init; } = [];

    /// <summary>Those of them that may be cited, nearest first.</summary>
    public ImmutableList<Hypothesis> Hypotheses { get; init; } = [];

    public int Forced { get; init; } = Budgets.ForcedSteps;

    /// <summary>The calls for which a declared type has been used or tried.</summary>
    public ImmutableHashSet<Term> Applied { get; init; } = [];

    /// <summary>The call that the last case split was meant to unfold.</summary>
    public Term? Focus { get; init; }

    /// <summary>How far the goal has been worked on since the last case split.</summary>
    public Stage Stage { get; init; }

    /// <summary>A hypothesis has been used on the way here, so the goal is worth a proof of its own.</summary>
    public bool HasUsedHypothesis { get; init; }

    /// <summary>Null unless the search is the directed one.</summary>
    public Course? Course { get; init; }

    public Branch AfterForcedStep => this with { Forced = Forced - 1, Stage = Stage.Fresh };
}

internal enum Stage
{
    Fresh,
    Simplified,
    Fertilised,
    Saturated,
}

/// <summary>A proof of part of a branch.</summary>
/// <param name="Site">Null, like the proof, if simplifying settled the goal.</param>
/// <param name="Cited">The places on the branch of the earlier goals that it relies on.</param>
internal sealed record Solved(Proof? Proof, Site? Site, ImmutableArray<Solved> Children, ImmutableHashSet<int> Cited)
{
    public static readonly Solved AtOnce = new(null, null, [], []);

    public IEnumerable<Site> Sites() => Site is null ? [] : Children.SelectMany(child => child.Sites()).Prepend(Site);
}
