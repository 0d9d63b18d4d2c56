using Relational.Kernel;

namespace Relational.Search;

/// <summary>
/// A claim that was proved as a whole, by fixed-point induction or by invariants, leaves no lemma about the calls of
/// its function. When a later claim needs a search, the earlier one is taken apart and its parts are proved as lemmas.
/// </summary>
internal sealed partial class Prover
{
    private readonly Stack<Goal> earlierClaims = [];

    /// <summary>Notes a claim that has been proved.</summary>
    public void KeepForLemmas(Goal claim)
    {
        // The automata know all that a plain type could say.
        if (claim.Claims.Any(each => each.Upper.Has(Contents.Exists | Contents.All)))
        {
            earlierClaims.Push(claim);
        }
    }

    private void RecoverLemmas(long allowance)
    {
        var deadline = engine.Meter.Steps + allowance;
        while (engine.Meter.Steps < deadline && earlierClaims.TryPop(out var claim))
        {
            engine.Meter.Within(Math.Min(Budget.Direct, deadline - engine.Meter.Steps), () => ProveParts(claim), false);
        }
    }

    private bool ProveParts(Goal claim)
    {
        var obligations = new List<Obligation>();
        Plan(claim, obligations);
        return obligations.TrueForAll(each => Pursue(each.Conjecture, engine.Meter.Remaining) is not null);
    }
}
