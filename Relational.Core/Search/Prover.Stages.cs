using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>What is asked before a long search and after it.</summary>
internal sealed partial class Prover
{
    /// <summary>The refutation, if the tests that open a search find one.</summary>
    public Attempt.Refuted? RefuteBriefly(Goal goal)
    {
        var obligations = new List<Obligation>();
        return testsFirst && engine.Meter.Within(Budget.Direct, () => Plan(goal, obligations), null) is not null
            ? Refute(obligations, 2 * Budgets.TestSteps, Budget.Claim / 8)
            : null;
    }

    /// <summary>
    /// Takes the lemmas found here out of the library, and gives those that can serve in another engine. The kernel
    /// checks each now, even if no claim has needed it yet.
    /// </summary>
    public List<(Theorem Theorem, Archived Entry)> TakeLemmas()
    {
        List<(Theorem, Archived)> taken = [];
        foreach (var lemma in library.Forget().OfType<FoundLemma>())
        {
            if (lemma.Theorem is null && Theorem.CanArchive(engine.Terms, lemma.Statement))
            {
                lemma.Theorem = Replayed(lemma.Statement, lemma.Proof)?.Theorem;
            }

            if (lemma.IsProved && lemma.Theorem!.Archive(engine.Terms) is { } entry)
            {
                taken.Add((lemma.Theorem, entry));
            }
        }

        return taken;
    }
}
