using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// What the search finds: a step, and a proof of each goal that it leaves. The <see cref="Certifier"/> fills in the
/// rest for the kernel.
/// </summary>
/// <param name="Goal">The goal in simplest form, kept for readers.</param>
/// <param name="Children">Null for a goal that simplifying settles.</param>
internal sealed record Proof(Goal Goal, Step Step, ImmutableArray<Proof?> Children);

/// <summary>A lemma of this analysis. The kernel is shown its proof when a claim first rests on it.</summary>
internal sealed class FoundLemma(Goal statement, Proof proof) : Lemma(statement)
{
    public Proof Proof { get; } = proof;
}

/// <summary>One of some lemmas that cite one another, and are checked together.</summary>
internal sealed class JointLemma(Goal statement) : Lemma(statement)
{
    /// <summary>Kept for readers. The statement itself stands above its first goal.</summary>
    public Proof? Proof { get; set; }
}
