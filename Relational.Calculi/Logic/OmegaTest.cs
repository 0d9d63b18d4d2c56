using System.Numerics;
using Solution = System.Collections.Generic.Dictionary<int, System.Numerics.BigInteger>;

namespace Relational.Calculi.Logic;

/// <summary>
/// Pugh's Omega test: finds integers that make some linear expressions zero and others at least zero, or shows that
/// there are none. It is exact, and its numbers have no bound, so nothing overflows.
/// </summary>
internal sealed class OmegaTest(Meter budget)
{
    public Solution? Solve(IEnumerable<Linear> equations, IEnumerable<Linear> inequalities)
    {
        var zeros = new List<Linear>();
        foreach (var equation in equations)
        {
            var divisor = Pay(equation).Content;
            if (!(divisor.IsZero ? equation.Constant : equation.Constant % divisor).IsZero)
            {
                return null;
            }

            zeros.AddRange(divisor.IsZero ? [] : [equation.DividedBy(divisor)]);
        }

        if (Tighten(inequalities) is not { } bounds)
        {
            return null;
        }

        return zeros.Count > 0 ? EliminateEquation(zeros, bounds) : bounds.Count > 0 ? EliminateUnknown(bounds) : [];
    }

    /// <summary>
    /// Gives an unknown the value nearest zero that its bounds allow, once all the others have theirs.
    /// </summary>
    private static Solution Extend(Solution model, int unknown, List<Linear> lower, List<Linear> upper)
    {
        model[unknown] = 0;
        var least = lower.Select(bound => -Linear.Floor(bound.ValueIn(model), bound[unknown])).Append(0).Max();
        model[unknown] = upper.Select(bound => Linear.Floor(bound.ValueIn(model), -bound[unknown])).Append(least).Min();
        return model;
    }

    /// <summary>Prefers an unknown that can be eliminated exactly, then one that makes few new inequalities.</summary>
    private static (int Unknown, bool IsExact) Choose(List<Linear> bounds)
    {
        var counts = new Dictionary<int, (long Lower, long Upper, bool SteepLower, bool SteepUpper)>();
        foreach (var (unknown, coefficient) in bounds.SelectMany(bound => bound.Terms))
        {
            var count = counts.GetValueOrDefault(unknown);
            counts[unknown] = coefficient.Sign > 0
                ? count with { Lower = count.Lower + 1, SteepLower = count.SteepLower || coefficient > 1 }
                : count with { Upper = count.Upper + 1, SteepUpper = count.SteepUpper || coefficient < -1 };
        }

        var best = counts.Min(entry =>
            (Inexact: entry.Value.SteepLower && entry.Value.SteepUpper,
                NewBounds: entry.Value.Lower * entry.Value.Upper,
                entry.Key));
        return (best.Key, !best.Inexact);
    }

    private Linear Pay(Linear linear)
    {
        const int BitsPerStep = 64;
        var bits =
            linear.Constant.GetBitLength() + (linear.Terms is [var first, ..] ? first.Coefficient.GetBitLength() : 0);
        budget.Spend((1 + linear.Terms.Length) * (1 + (bits / BitsPerStep)));
        return linear;
    }

    /// <summary>
    /// Rounds each bound to the integers and keeps the tightest of parallel ones; null on a contradiction.
    /// </summary>
    private List<Linear>? Tighten(IEnumerable<Linear> inequalities)
    {
        var tightest = new Dictionary<Linear, Linear>(Linear.SameTerms);
        foreach (var inequality in inequalities)
        {
            if (Pay(inequality).Terms.Length > 0)
            {
                var bound = inequality.DividedBy(inequality.Content);
                tightest[bound] = tightest.TryGetValue(bound, out var other) && other.Constant < bound.Constant
                    ? other
                    : bound;
            }
            else if (inequality.Constant.Sign < 0)
            {
                return null;
            }
        }

        return [.. tightest.Values];
    }

    // With a coefficient of 1 the equation defines its unknown. Otherwise a change of that unknown, one to one on the
    // integers, leaves the other coefficients as remainders by its own, as in Euclid's algorithm.
    private Solution? EliminateEquation(List<Linear> zeros, List<Linear> bounds)
    {
        var (unknown, coefficient) = zeros[0].Terms.MinBy(term => BigInteger.Abs(term.Coefficient));
        var self = Linear.Unknown(unknown);
        var quotient = (coefficient.Sign * zeros[0]).DividedBy(BigInteger.Abs(coefficient)) - self;
        var value = BigInteger.Abs(coefficient).IsOne ? -1 * quotient : self - quotient;
        var model = Solve(
            zeros.Select(zero => zero.Substitute(unknown, value)),
            bounds.Select(bound => bound.Substitute(unknown, value)));
        model?[unknown] = value.ValueIn(model);
        return model;
    }

    private Solution? EliminateUnknown(List<Linear> bounds)
    {
        var (unknown, isExact) = Choose(bounds);
        var lower = bounds.FindAll(bound => bound[unknown].Sign > 0);
        var upper = bounds.FindAll(bound => bound[unknown].Sign < 0);
        var others = bounds.FindAll(bound => bound[unknown].IsZero);
        if (Solve([], others.Concat(Shadow(dark: true))) is { } model)
        {
            return Extend(model, unknown, lower, upper);
        }

        if (isExact || Solve([], others.Concat(Shadow(dark: false))) is null)
        {
            return null;
        }

        // A solution outside the dark shadow lies close to one of the lower bounds.
        var steepest = upper.Max(bound => -bound[unknown]);
        foreach (var bound in lower)
        {
            var reach = Linear.Floor((steepest * bound[unknown]) - steepest - bound[unknown], steepest);
            for (BigInteger gap = 0; gap <= reach; gap++)
            {
                if (Solve([bound - gap], bounds) is { } near)
                {
                    return near;
                }
            }
        }

        return null;

        // The real shadow says that a number fits between each pair of bounds; the dark one, that an integer surely
        // does.
        IEnumerable<Linear> Shadow(bool dark) =>
            from low in lower
            from high in upper
            let a = low[unknown]
            let b = -high[unknown]
            select (b * low) + (a * high) - (dark ? (a - 1) * (b - 1) : 0);
    }
}
