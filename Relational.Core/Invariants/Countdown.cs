using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>
/// The kernel knows no integer measure. So a lemma that a call returns supposes a natural number above each measure,
/// and a call that lowers the measure cites it for the number before, which is a smaller value.
/// </summary>
internal static class Countdown
{
    /// <summary>Adds the callee's bounds to an instance, or else gives a split that must come first.</summary>
    public static Step.Split? Choose(
        World world,
        Contract? caller,
        Contract callee,
        ref ImmutableDictionary<Term, Term> instance
    )
    {
        var terms = world.Terms;
        Term Normal(Term term) => world.Normaliser.Normalise(term) ?? term;
        Term Test(PrimitiveKind kind, Term left, Term right) => Normal(terms.Operation(kind, left, right));
        bool Holds(PrimitiveKind kind, Term left, Term right) =>
            world.Hold([new Bound(Test(kind, left, right), terms.True)]);

        foreach (var (rank, variable) in callee.Ranks)
        {
            var after = Normal(terms.Replace(rank, instance));
            var earlier = (caller?.Ranks ?? [])
                .OrderBy(each => each.Rank != rank)
                .Select(each => (Rank: Normal(world.Recall(each.Rank)), Bound: world.Recall(each.Bound)))
                .ToList();
            var zero = terms.Numeral(0);
            var lowered = earlier
                .Find(each => Holds(PrimitiveKind.Less, after, each.Rank) && Holds(PrimitiveKind.Less, zero, each.Rank))
                .Bound;
            if (lowered is { Kind: Kind.Closed })
            {
                return world.SplitOn(lowered, [zero, terms.Make(terms.Succ, terms.Top)]);
            }

            var bound = (lowered?.Head == terms.Succ ? lowered[0] : null)
                ?? earlier.Find(each => Holds(PrimitiveKind.LessOrEqual, after, each.Rank)).Bound
                ?? (Holds(PrimitiveKind.LessOrEqual, zero, after) ? after : null)
                ?? (Holds(PrimitiveKind.Less, after, zero) ? zero : null);
            if (bound is null)
            {
                return world.SplitOn(Test(PrimitiveKind.Less, after, zero), [terms.True, terms.False]);
            }

            instance = instance.SetItem(variable, bound);
        }

        return null;
    }
}
