using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Proofs;

/// <summary>
/// Replays a proof from its goal, trusting nothing that the search says about it: it works out every goal anew, applies
/// every rule, checks every cited lemma the same way, and checks that the cycles are inductions.
/// </summary>
internal sealed class ProofChecker(Engine engine)
{
    private readonly Dictionary<Lemma, bool> checkedLemmas = [];

    public bool Accepts(Goal goal, Proof? proof)
    {
        var sites = new List<Site>();
        var numbers = goal.Bounds.SelectMany(bound =>
            Terms.FreeVariables(bound.Lower).Concat(Terms.FreeVariables(bound.Upper))
        );
        return numbers.All(variable => variable.Index < goal.NextNumber)
            && goal.Solved.IsEmpty
            && goal.Facts.All(fact => fact.Rank == 0)
            && Replay(goal, proof, [], sites)
            && (sites.Count == 0 || Progress.Holds(sites, isWhole: true));
    }

    private bool Replay(Goal goal, Proof? proof, ImmutableList<Goal> above, List<Site> sites) =>
        World.Of(engine, goal) is not { } world || (proof is not null && Replay(world, proof, above, sites));

    private bool Replay(World world, Proof proof, ImmutableList<Goal> above, List<Site> sites)
    {
        var debts = new List<Term>();
        sites.Add(new Site(world, above, proof.Step, debts));
        return Citing
                .CitationsOf(proof.Step)
                .All(citation => citation.Lemma is { } lemma ? Accepts(lemma) : citation.Height < above.Count)
            && Rules.Apply(world, proof.Step, above, debts) is { } goals
            && goals.Count == proof.Children.Length
            && goals.Zip(proof.Children).All(child => Replay(child.First, child.Second, above.Add(world.Goal), sites));
    }

    // A lemma counts as unproved while it is being checked, so that lemmas cannot prove one another in a circle.
    private bool Accepts(Lemma lemma)
    {
        if (checkedLemmas.TryAdd(lemma, false))
        {
            try
            {
                return checkedLemmas[lemma] = Accepts(lemma.Statement, lemma.Proof);
            }
            catch (OutOfBudgetException)
            {
                checkedLemmas.Remove(lemma);
                throw;
            }
        }

        return checkedLemmas[lemma];
    }
}
