using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Inference;

/// <summary>The verdict on one definition.</summary>
/// <param name="Worlds">The goals that the search opened.</param>
/// <param name="Steps">The budget that it spent.</param>
internal sealed record Verdict(Status Status, ImmutableArray<Diagnostic> Diagnostics, long Worlds, long Steps)
{
    public Labour Labour { get; init; }

    /// <summary>The offsets that its diagnostics name in words, as a line and a column.</summary>
    public ImmutableArray<int> Places { get; init; } = [];
}

/// <summary>What it took to reach a verdict.</summary>
internal enum Labour
{
    /// <summary>The definition posed no goal.</summary>
    None,

    /// <summary>Its goals were settled from what it mentions.</summary>
    AtOnce,

    /// <summary>A search ran, which may have used other declarations, and may have used or found lemmas.</summary>
    Searched,

    /// <summary>There is no verdict yet, for a long search is needed. The diagnostics are those of its paths.</summary>
    Unfinished,
}

/// <summary>What the long search for one definition is given, besides its module's text and imports.</summary>
/// <param name="EntryOf">The entries of the declarations above it.</param>
/// <param name="Lemmas">What earlier claims have proved.</param>
internal sealed record SearchSetting(Func<IImportable, Archived?> EntryOf, ImmutableArray<Archived> Lemmas);

/// <summary>What the searches for one definition leave behind.</summary>
/// <param name="Grounds">The entries of the declarations and lemmas that its proofs and lemmas use.</param>
internal sealed record Harvest(ImmutableArray<Archived> Lemmas, ImmutableArray<Archived> Grounds)
{
    public static Harvest Empty { get; } = new([], []);
}

internal enum Inclusion
{
    Holds,
    Fails,
    Unknown,
}

/// <summary>The answer to a <c>sub</c> query.</summary>
/// <param name="Complete">There are no solutions beyond those listed.</param>
/// <param name="Counterexample">A value of the lower type that is not in the upper one, as a singleton type.</param>
internal sealed record SubtypingAnswer(
    Inclusion Status,
    ImmutableArray<ImmutableSortedDictionary<string, TypeExpr>> Solutions,
    bool Complete,
    TypeExpr? Counterexample);

/// <summary>One step of a proof or one world of a binding, worded for a reader.</summary>
/// <param name="Id">Unique within one explanation.</param>
/// <param name="Rule">A few words, such as "cases on xs".</param>
/// <param name="Assumptions">What is known here.</param>
/// <param name="Goal">What is to be shown here.</param>
/// <param name="Uses">The ids of the earlier goals (back edges) and lemmas that this step relies on.</param>
internal sealed record ExplanationStep(
    int Id,
    string Rule,
    ImmutableArray<string> Assumptions,
    string Goal,
    ImmutableArray<int> Uses,
    ImmutableArray<ExplanationStep> Children)
{
    /// <summary>Which case of the step above this is.</summary>
    public ImmutableArray<string> Case { get; init; } = [];

    /// <summary>The facts that the step rests on, and the instances of what it cites.</summary>
    public ImmutableArray<string> Grounds { get; init; } = [];
}

/// <summary>A name that the file does not declare at its top level.</summary>
/// <param name="Text">Its declaration, on as many lines as it needs.</param>
internal sealed record DefinedName(Provenance Provenance, string Text);

/// <summary>Why a binding has its verdict.</summary>
/// <param name="Worlds">One step for each path through the definition: its conditions and its result.</param>
/// <param name="Proofs">The proof of each obligation; for an unknown verdict, the goal that was left.</param>
/// <param name="Lemmas">The proofs of the lemmas that <paramref name="Proofs"/> use.</param>
internal sealed record Explanation(
    ImmutableArray<ExplanationStep> Worlds,
    ImmutableArray<ExplanationStep> Proofs,
    ImmutableArray<ExplanationStep> Lemmas)
{
    public ImmutableArray<DefinedName> Names { get; init; } = [];
}
