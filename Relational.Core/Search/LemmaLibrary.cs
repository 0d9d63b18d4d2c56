using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>The lemmas proved so far in a module, and the conjectures that could not be.</summary>
internal sealed class LemmaLibrary
{
    private readonly Dictionary<Term, Lemma> byKey = [];
    private readonly Dictionary<Symbol, List<Hypothesis>> bySubject = [];
    private readonly Dictionary<Term, (int Layers, int Era)> failures = [];

    public int Count => byKey.Count;

    /// <summary>Advancing it gives every failed conjecture another chance.</summary>
    public int Era { get; set; }

    public Lemma? Find(Conjecture conjecture) => byKey.GetValueOrDefault(conjecture.Key);

    /// <param name="isReusable">
    /// It says something that the other lemmas do not, so it is offered to later goals.
    /// </param>
    public Lemma Add(Conjecture conjecture, Proof proof, bool isReusable)
    {
        var lemma = byKey[conjecture.Key] = new FoundLemma(conjecture.Statement, proof);
        var hypothesis = new Hypothesis(conjecture.Statement, lemma, 0);
        foreach (var subject in isReusable ? SubjectsOf(conjecture.Statement) : [])
        {
            bySubject.TryAdd(subject, []);
            bySubject[subject].Add(hypothesis);
        }

        return lemma;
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
            var about = bySubject.GetValueOrDefault(subjects[index]) ?? [];
            found.AddRange(about);
            subjects.AddRange(
                about.SelectMany(lemma => lemma.Calls).Select(call => call.Callee).OfType<Symbol>().Where(seen.Add)
            );
        }

        return [.. found.Distinct<Hypothesis>(ReferenceEqualityComparer.Instance)];
    }

    public bool HasFailed(Conjecture conjecture, int layers) =>
        failures.TryGetValue(conjecture.Key, out var failure) && failure.Layers >= layers && failure.Era == Era;

    public void NoteFailure(Conjecture conjecture, int layers) => failures[conjecture.Key] = (layers, Era);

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
}
