using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// What the search finds: a step, and a proof of each goal that it leaves. The <see cref="Certifier"/> fills in the
/// rest for the kernel.
/// </summary>
/// <param name="Goal">The goal in simplest form, kept for readers.</param>
/// <param name="Children">Null for a goal that simplifying settles.</param>
internal sealed record Proof(Goal Goal, Step Step, ImmutableArray<Proof?> Children)
{
    /// <summary>By fixed-point induction; null if one of its obligations is not proved.</summary>
    public static Proof? By(Goal goal, FixpointInduction induction, Func<Goal, Proof?> prove)
    {
        var children = new List<Proof?>();
        foreach (var obligation in induction.Obligations.Select(claim => new Goal([], [claim])))
        {
            if (prove(obligation) is not { } proof)
            {
                return null;
            }

            // As a lemma it keeps the numbers of its variables, which would be others below the first step.
            var cited = new Citation(new FoundLemma(obligation, proof), 0, []);

            // Simplifying takes an intersection apart, after which the lemma no longer repeats the goal.
            children.Add(obligation.Claims[0].Upper.Kind == Kind.Intersection
                ? new Proof(obligation, new Step.Use([cited]), [new Proof(obligation, new Step.Derive(), [])])
                : new Proof(obligation, new Step.Repeat(cited), []));
        }

        return new Proof(goal, new Step.Recurse(induction), [.. children]);
    }
}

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
