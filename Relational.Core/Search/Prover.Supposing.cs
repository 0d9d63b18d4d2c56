using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Searches that only advise the user. The kernel sees none of them, so they prove nothing.</summary>
internal sealed partial class Prover
{
    /// <summary>A prover that starts with this one's lemmas, and leaves none behind in it.</summary>
    public Prover Fork()
    {
        var fork = new Prover(engine, Budget, testsFirst: false);
        fork.library.Adopt(library);
        fork.Inventory.Visible = Inventory.Visible;
        return fork;
    }

    /// <summary>The lemmas that a goal would leave behind if it were proved.</summary>
    public List<Conjecture> ObligationsOf(Goal goal)
    {
        var obligations = new List<Obligation>();
        Plan(goal, obligations);
        return obligations.ConvertAll(obligation => obligation.Conjecture);
    }

    /// <summary>The search would find a proof of the goal, if it had these as lemmas.</summary>
    public bool WouldProve(Goal goal, IEnumerable<Conjecture> supposed, long allowance)
    {
        var fork = Fork();
        foreach (var lemma in supposed)
        {
            fork.library.Add(lemma, new Proof(lemma.Statement, new Step.Derive(), []), isReusable: true);
        }

        bool IsFound(Conjecture obligation) => fork.Establish(obligation, explores: false, 2 * allowance) is not null;
        return engine.Meter.Within(allowance, () => fork.ObligationsOf(goal).TrueForAll(IsFound), false);
    }

    /// <summary>Conjectures that have passed their tests, and of which the goal is an instance.</summary>
    public IEnumerable<Conjecture> Generalisations(World world) => generaliser.From(world, includeTimid: true);
}
