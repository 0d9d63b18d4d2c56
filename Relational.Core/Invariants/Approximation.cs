using System.Numerics;
using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Invariants;

/// <summary>The most that its candidates can say of the points that a predicate has been seen to hold of.</summary>
internal sealed class Approximation(Candidates candidates, Meter meter)
{
    private static readonly Comparison False = Comparison.AtLeast(0, 1);
    private readonly List<Region> regions = candidates.Guards.ConvertAll(guard => new Region(guard, candidates));
    private readonly HashSet<Invariant> abandoned = [];
    private List<Invariant>? invariants;

    /// <summary>The simplest come first.</summary>
    public List<Invariant> Invariants =>
        invariants ??= [.. regions.SelectMany(InvariantsOf).Where(each => !abandoned.Contains(each))];

    public void Include(Func<int, BigInteger> point)
    {
        meter.Spend(regions.Count * (1 + (candidates.Sums.Count / 8)));
        invariants = null;
        foreach (
            var region in regions.Where(region =>
                region.Guard?.Accepts(region.Guard.Polynomial.ValueAt(point)) != false
            )
        )
        {
            region.Include(point);
        }
    }

    /// <summary>For one that the solver can neither confirm nor refute.</summary>
    public void Abandon(Invariant invariant)
    {
        abandoned.Add(invariant);
        invariants = null;
    }

    /// <summary>
    /// The weakest bound that it might be lowered to, so that a sum with no bound is found out at once.
    /// </summary>
    public Invariant? Weakest(Invariant invariant)
    {
        var sum = invariant.Claim.Polynomial - invariant.Claim.Polynomial.Constant;
        return
            !invariant.Claim.IsEquation
            && candidates.Sums.TryGetValue(sum, out var bounds)
            && bounds.Min < -invariant.Claim.Polynomial.Constant
            ? invariant with
            {
                Claim = Comparison.AtLeast(sum, bounds.Min),
            }
            : null;
    }

    private IEnumerable<Invariant> InvariantsOf(Region region)
    {
        var whole = regions[0];
        if (region.Equations is null)
        {
            return region == whole || whole.Equations is not null ? [new Invariant(region.Guard, False)] : [];
        }

        var equations = region == whole || region.Equations.Count > whole.Equations!.Count ? region.Equations : [];
        var bounds = region
            .Bounds.Index()
            .Where(each => each.Item is not null && (region == whole || each.Item != whole.Bounds[each.Index]))
            .Select(each => Comparison.AtLeast(candidates.Sums.GetAt(each.Index).Key, each.Item!.Value))
            .Where(bound => bound != region.Guard);
        return equations
            .Select(each => Comparison.Equal(each, 0))
            .Concat(bounds)
            .Select(claim => new Invariant(region.Guard, claim));
    }

    /// <summary>The points under one guard.</summary>
    private sealed class Region(Comparison? guard, Candidates candidates)
    {
        public Comparison? Guard { get; } = guard;

        /// <summary>They are zero at all the points (after Karr); null while there is none.</summary>
        public List<Polynomial>? Equations { get; private set; }

        public BigInteger?[] Bounds { get; } = [.. candidates.Sums.Values.Select(bounds => (BigInteger?)bounds.Max)];

        public void Include(Func<int, BigInteger> point)
        {
            Equations ??= candidates.Basis.ConvertAll(quantity => quantity - quantity.ValueAt(point));
            if (Equations.Find(equation => !equation.ValueAt(point).IsZero) is { } broken)
            {
                var error = broken.ValueAt(point);
                Equations.Remove(broken);
                Equations = Equations.ConvertAll(other =>
                    ((error * other) - (other.ValueAt(point) * broken)).DividedByContent()
                );
            }

            foreach (var (index, (sum, bounds)) in candidates.Sums.Index())
            {
                if (Bounds[index] is { } bound && sum.ValueAt(point) is var value && value < bound)
                {
                    Bounds[index] = value < bounds.Min ? null : bounds.GetViewBetween(bounds.Min, value).Max;
                }
            }
        }
    }
}
