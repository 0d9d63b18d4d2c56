using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Which search made an attempt, and with how many layers of lemmas.</summary>
internal readonly record struct SearchDepth(int Layers, bool IsDirected);

/// <summary>The lemmas proved so far in a module or its imports, and the conjectures that could not be.</summary>
internal sealed class LemmaLibrary(Engine engine)
{
    private readonly Dictionary<Term, Lemma> byKey = [];
    private readonly Dictionary<Symbol, List<Hypothesis>> bySubject = [];
    private readonly Dictionary<(Term, bool), (int Layers, int Era)> failures = [];
    private readonly List<Lemma> reusable = [];
    private readonly List<Term> foundKeys = [];

    /// <summary>How many lemmas have been found here.</summary>
    public int Count { get; private set; }

    public ImportedLemmas Imported { get; } = new(engine.Terms);

    /// <summary>Advancing it gives every failed conjecture another chance.</summary>
    public int Era { get; set; }

    /// <summary>Takes on the lemmas that another library has now.</summary>
    public void Adopt(LemmaLibrary other)
    {
        foreach (var (key, lemma) in other.byKey)
        {
            byKey[key] = lemma;
        }

        foreach (var (subject, lemmas) in other.bySubject)
        {
            bySubject[subject] = [.. lemmas];
        }
    }

    public Lemma? Find(Conjecture conjecture)
    {
        foreach (var subject in Imported.IsEmpty ? [] : SubjectsOf(conjecture.Statement))
        {
            Imported.Take(subject, AddImported);
        }

        return byKey.GetValueOrDefault(conjecture.Key);
    }

    /// <param name="isReusable">
    /// It says something that the other lemmas do not, so it is offered to later goals.
    /// </param>
    public Lemma Add(Conjecture conjecture, Proof proof, bool isReusable)
    {
        Count += byKey.ContainsKey(conjecture.Key) ? 0 : 1;
        var lemma = byKey[conjecture.Key] = new FoundLemma(conjecture.Statement, proof);
        foundKeys.Add(conjecture.Key);
        if (isReusable)
        {
            reusable.Add(lemma);
            Index(lemma);
        }

        return lemma;
    }

    /// <summary>Leaves only the imported lemmas, and gives those of the others that were reusable.</summary>
    public List<Lemma> Forget()
    {
        List<Lemma> forgotten = [.. reusable];
        foreach (var subject in reusable.SelectMany(lemma => SubjectsOf(lemma.Statement)).Distinct())
        {
            bySubject.GetValueOrDefault(subject)?.RemoveAll(hypothesis => hypothesis.Lemma is FoundLemma);
        }

        foundKeys.ForEach(key => byKey.Remove(key));
        foundKeys.Clear();
        reusable.Clear();
        failures.Clear();
        return forgotten;
    }

    /// <summary>
    /// The lemmas about the functions and relations of a world, and about those that these lemmas bring in.
    /// </summary>
    public List<Hypothesis> About(World world)
    {
        var subjects = SubjectsOf(world.Goal)
            .Concat(world.Returned.Select(call => call.Callee).OfType<Symbol>())
            .ToList();
        var (seen, found) = (subjects.ToHashSet(), new List<Hypothesis>());
        for (var index = 0; index < subjects.Count; index++)
        {
            Imported.Take(subjects[index], AddImported);
            var about = bySubject.GetValueOrDefault(subjects[index]) ?? [];
            found.AddRange(about);
            subjects.AddRange(
                about.SelectMany(lemma => lemma.Calls).Select(call => call.Callee).OfType<Symbol>().Where(seen.Add)
            );
        }

        return [.. found.Distinct<Hypothesis>(ReferenceEqualityComparer.Instance)];
    }

    public bool HasFailed(Conjecture conjecture, SearchDepth depth) =>
        failures.TryGetValue((conjecture.Key, depth.IsDirected), out var failure)
        && failure.Layers >= depth.Layers
        && failure.Era == Era;

    public void NoteFailure(Conjecture conjecture, SearchDepth depth) =>
        failures[(conjecture.Key, depth.IsDirected)] = (depth.Layers, Era);

    private static IEnumerable<Symbol> SubjectsOf(Goal goal) =>
        goal.Subterms(Kind.Call, Contents.Call)
            .Select(call => call.Callee)
            .Concat(goal.Claims.Where(claim => claim.Upper.Kind == Kind.Safe).Select(claim => claim.Lower[0].Head))
            .Concat(
                goal.Bounds.Where(bound => bound.Upper.Kind == Kind.Named && bound.Upper.Has(Contents.Exists))
                    .Select(bound => bound.Upper.Head)
            )
            .OfType<Symbol>()
            .Distinct();

    private void AddImported(Lemma lemma)
    {
        if (byKey.TryAdd(Conjecture.KeyOf(engine, lemma.Statement), lemma))
        {
            Index(lemma);
        }
    }

    private void Index(Lemma lemma)
    {
        var hypothesis = new Hypothesis(lemma.Statement, lemma, 0);
        foreach (var subject in SubjectsOf(lemma.Statement))
        {
            bySubject.TryAdd(subject, []);
            bySubject[subject].Add(hypothesis);
        }
    }
}
