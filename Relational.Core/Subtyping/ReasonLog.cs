using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The reasons that a derivation gave for its claims, while their open variables were still being chosen.
/// </summary>
internal sealed class ReasonLog
{
    private readonly List<(Bound Claim, Reason? Reason)> entries = [];

    public int Count => entries.Count;

    /// <param name="reason">Null if the claim was settled as a whole.</param>
    public void Add(Term lower, Term upper, Reason? reason) => entries.Add((new Bound(lower, upper), reason));

    public void Truncate(int count) => entries.RemoveRange(count, entries.Count - count);

    /// <summary>
    /// The reasons once the variables are chosen. A claim comes before its premises, so where two claims turn out to be
    /// one, the later reason does not rest on the earlier.
    /// </summary>
    public Dictionary<Bound, Reason?> Resolved(Func<Term, Term> resolve)
    {
        var reasons = new Dictionary<Bound, Reason?>();
        foreach (var (claim, reason) in entries)
        {
            reasons[claim.Map(resolve)] = reason switch
            {
                Reason.Via(var types) => new Reason.Via([.. types.Select(resolve)]),
                Reason.Witnesses(var values) => new Reason.Witnesses([.. values.Select(resolve)]),
                _ => reason,
            };
        }

        return reasons;
    }
}
