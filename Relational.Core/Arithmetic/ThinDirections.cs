using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Chooses where to split when the point has a fraction. Splitting on unknowns can take time that follows the magnitude
/// of the numbers, or never end, so this splits across a direction in which the region is thin, as Lenstra's algorithm
/// does. In the directions with no end there is room for a whole cube, whose centre rounds to an integer point.
/// </summary>
internal sealed class ThinDirections(Simplex simplex, Meter meter)
{
    private readonly Tableau tableau = simplex.Tableau;

    /// <summary>
    /// A polynomial that is between -1 and 0 at the point. Null if the point was moved instead, so that the unknowns
    /// linked to the fractional one are integers, and no other has stopped being one.
    /// </summary>
    public Polynomial? SplitOrRound(Quantity fractional)
    {
        var (unknowns, limited) = LinkedTo(fractional);
        var settled = tableau.Monomials.Except(unknowns).Where(other => other.IsInteger)
            .Select(other => Comparison.Equal(other.Form, other.Floor)).ToList();
        var measured = limited.Select(quantity => (Quantity: quantity, Width: WidthOf(quantity)))
            .OrderBy(next => next.Width is null).ThenBy(next => next.Width).ToList();
        List<Quantity> forms = [.. measured.Select(next => next.Quantity), .. unknowns];
        List<BigInteger> widths = [.. measured.Select(next => next.Width).OfType<BigInteger>()];
        var basis = new LatticeBasis(unknowns, forms.ConvertAll(form => CoefficientsOf(form, unknowns)), meter);
        var (constant, bounded) = (0, 0);
        for (var form = 0; form < widths.Count; form++)
        {
            bounded = basis.Eliminate(form, bounded);
            constant = widths[form].IsZero ? bounded : constant;
        }

        if (FirstFraction(basis.Coordinates[..constant]) is { } indivisible)
        {
            return indivisible;
        }

        basis.Reduce(
            constant,
            bounded - constant,
            [.. widths.Select(width => width.IsZero ? 0 : BigInteger.Pow(4 * widths[^1] / width, 2))]);
        if (FirstFraction(basis.Coordinates[constant..bounded].Reverse()) is { } thin)
        {
            return thin;
        }

        var values = RoundCube(basis, bounded, forms[..measured.Count]);
        var snapshot = simplex.Save();
        var rounded = unknowns.Select((unknown, i) => Comparison.Equal(unknown.Form, values[measured.Count + i]));
        MoveInto([.. settled, .. rounded]);
        simplex.Restore(snapshot);
        return null;
    }

    private static BigInteger[] CoefficientsOf(Quantity quantity, List<Quantity> unknowns)
    {
        var coefficients = new BigInteger[unknowns.Count];
        foreach (var (monomial, coefficient) in quantity.Form.Summands)
        {
            coefficients[unknowns.FindIndex(unknown => unknown.Monomial.Equals(monomial))] = coefficient;
        }

        return coefficients;
    }

    private (List<Quantity> Unknowns, List<Quantity> Limited) LinkedTo(Quantity start)
    {
        List<Quantity> unknowns = [start];
        List<Quantity> limited = [];
        HashSet<Monomial> reached = [start.Monomial];
        var rest = tableau.Quantities.FindAll(quantity => quantity.Lower is not null || quantity.Upper is not null);
        while (rest.Find(other => other.Form.Summands.Any(summand => reached.Contains(summand.Monomial))) is { } next)
        {
            meter.Spend(1 + (rest.Count / 8));
            rest.Remove(next);
            limited.Add(next);
            foreach (var (monomial, _) in next.Form.Summands)
            {
                if (reached.Add(monomial))
                {
                    unknowns.Add(tableau.Find(monomial)!);
                }
            }
        }

        return (unknowns, limited);
    }

    private BigInteger? WidthOf(Quantity quantity)
    {
        if (quantity.IsFixed)
        {
            return 0;
        }

        var open = quantity.Upper is null ? 1 : -1;
        return simplex.Extreme(quantity, open) is { } end ? open * (end - simplex.Extreme(quantity, -open)) : null;
    }

    private Polynomial? FirstFraction(IEnumerable<Polynomial> coordinates)
    {
        var point = new RationalPoint(tableau);
        foreach (var coordinate in coordinates)
        {
            var numerator = point.NumeratorOf(coordinate);
            if (!(numerator % point.Denominator).IsZero)
            {
                return coordinate - (Polynomial.Floor(numerator, point.Denominator) + 1);
            }
        }

        return null;
    }

    /// <summary>The values of the basis's forms at an integer point with the bounded coordinates of this one.</summary>
    private BigInteger[] RoundCube(LatticeBasis basis, int bounded, List<Quantity> limited)
    {
        var values = RoundPoint(basis);
        if (limited.Index().All(next => next.Item.Clamp(values[next.Index]) == values[next.Index]))
        {
            return values;
        }

        var point = new RationalPoint(tableau);
        List<Comparison> shrunk = [.. basis.Coordinates[..bounded]
            .Select(coordinate => Comparison.Equal(coordinate, point.NumeratorOf(coordinate) / point.Denominator))];
        foreach (var (form, quantity) in limited.Index())
        {
            // Rounding moves a form by at most half of this.
            var reach = basis.Vectors[bounded..].Aggregate(BigInteger.Zero, (sum, v) => sum + BigInteger.Abs(v[form]));
            if (!reach.IsZero)
            {
                shrunk.Add(quantity.Lower is { } lower
                    ? Comparison.AtLeast(quantity.Form, lower.Value + (reach / 2))
                    : Comparison.AtLeast(quantity.Upper!.Value - (reach / 2), quantity.Form));
            }
        }

        var snapshot = simplex.Save();
        MoveInto(shrunk);
        values = RoundPoint(basis);
        simplex.Restore(snapshot);
        return values;
    }

    private BigInteger[] RoundPoint(LatticeBasis basis)
    {
        var point = new RationalPoint(tableau);
        var values = new BigInteger[basis.Vectors[0].Length];
        foreach (var (coordinate, vector) in basis.Coordinates.Zip(basis.Vectors))
        {
            var steps =
                Polynomial.Floor((2 * point.NumeratorOf(coordinate)) + point.Denominator, 2 * point.Denominator);
            for (var form = 0; form < values.Length; form++)
            {
                values[form] += steps * vector[form];
            }
        }

        return values;
    }

    private void MoveInto(List<Comparison> region)
    {
        region.ForEach(comparison => simplex.Assert(new Justified(comparison, 0)));
        if (simplex.Check() is not null)
        {
            throw new InvalidOperationException("A region with no end has no room for a cube.");
        }
    }
}
