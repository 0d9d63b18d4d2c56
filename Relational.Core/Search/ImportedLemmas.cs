using Relational.Kernel;

namespace Relational.Search;

/// <summary>
/// The lemmas of imported modules and of earlier claims. Each is decoded when a goal first shares a subject with it.
/// </summary>
internal sealed class ImportedLemmas(Terms terms)
{
    private readonly HashSet<Archived> offered = [];
    private readonly HashSet<Archived> taken = [];
    private readonly Dictionary<Archived, Queue<Archived>> byUse = [];
    private readonly Queue<Archived> all = [];

    public bool IsEmpty => offered.Count == taken.Count;

    public void Offer(IEnumerable<Archived> lemmas)
    {
        foreach (var lemma in lemmas.Where(offered.Add))
        {
            all.Enqueue(lemma);
            foreach (var used in lemma.Uses)
            {
                byUse.TryAdd(used, []);
                byUse[used].Enqueue(lemma);
            }
        }
    }

    /// <summary>Hands over, once each, the lemmas that mention the declaration of this function or relation.</summary>
    public void Take(Symbol subject, Action<Lemma> keep)
    {
        if (WaitingFor(subject) is not { } waiting)
        {
            return;
        }

        // Keeping one may run out of steps, and then it must still be here.
        for (; waiting.TryPeek(out var entry); waiting.Dequeue())
        {
            if (!taken.Contains(entry))
            {
                var theorem = Theorem.Restore(terms, entry);
                keep(new Lemma(theorem.Statement) { Theorem = theorem });
                taken.Add(entry);
            }
        }
    }

    private Queue<Archived>? WaitingFor(Symbol subject)
    {
        // No entry owns a function of the prelude, so any lemma may be about it.
        if (subject is Function { Predeclared: not null })
        {
            return all;
        }

        return terms.Archive.Homes.TryGetValue(subject, out var home) ? byUse.GetValueOrDefault(home.Entry) : null;
    }
}
