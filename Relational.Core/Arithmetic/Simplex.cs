using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Decides comparisons over the rationals, with each monomial as an unknown of its own, after rounding each comparison
/// to the integers. It is the simplex method of Dutertre and de Moura: a comparison is a limit on a quantity, so taking
/// one back keeps the tableau and the point.
/// </summary>
internal sealed class Simplex(Meter meter)
{
    private const int EntriesForAStep = 16;

    private readonly Stack<(Quantity Quantity, Quantity.Limit? Lower, Quantity.Limit? Upper)> replaced = [];
    private Infeasibility? infeasibility;

    public Tableau Tableau { get; } = new();

    public Snapshot Save() => new(Tableau.Quantities.Count, replaced.Count, infeasibility);

    public void Restore(Snapshot snapshot)
    {
        while (replaced.Count > snapshot.Limits)
        {
            var (quantity, lower, upper) = replaced.Pop();
            (quantity.Lower, quantity.Upper) = (lower, upper);
        }

        Tableau.Truncate(snapshot.Quantities);
        infeasibility = snapshot.Infeasibility;
    }

    /// <summary>Whether it told the tableau anything new.</summary>
    public bool Assert(Justified known)
    {
        if (infeasibility is not null)
        {
            return false;
        }

        var (polynomial, isEquation) = known.Comparison;
        if (polynomial.IsConstant && known.Comparison.Accepts(polynomial.Constant))
        {
            return false;
        }

        if (polynomial.IsConstant || (isEquation && !(polynomial.Constant % polynomial.Content).IsZero))
        {
            infeasibility = new Infeasibility(
                known.Choices, () => new ArithmeticProof.Absurd(new Consequence.Cut(known.Consequence)));
            return true;
        }

        var source = known.Cut();
        var (form, sign) = FormOf(source.Polynomial);
        var quantity = Tableau.Intern(form);
        var value = -sign * source.Polynomial.Constant;
        var isNew = Tighten(quantity, -sign, new Quantity.Limit(value, source, 1));
        return (isEquation && Tighten(quantity, sign, new Quantity.Limit(value, source, -1))) || isNew;
    }

    /// <summary>Whether any of them was new.</summary>
    public bool AssertAll(List<Justified> lemmas) => lemmas.Aggregate(false, (isNew, next) => Assert(next) || isNew);

    /// <summary>The least and greatest value that the limits of its own quantity allow a polynomial.</summary>
    public (BigInteger? Low, BigInteger? High) RangeOf(Polynomial polynomial)
    {
        if (polynomial.IsConstant)
        {
            return (polynomial.Constant, polynomial.Constant);
        }

        var (form, sign) = FormOf(polynomial.DividedByContent());
        var quantity = Tableau.Find(form);
        var scale = sign * polynomial.Content;
        return ((scale * quantity?.LimitTowards(-sign)?.Value) + polynomial.Constant,
            (scale * quantity?.LimitTowards(sign)?.Value) + polynomial.Constant);
    }

    /// <summary>Moves the point within all limits, or says why it cannot be.</summary>
    public Infeasibility? Check()
    {
        for (var pivots = 0; infeasibility is null; pivots++)
        {
            Pay();
            var (broken, direction) = FindBroken();
            if (broken is null)
            {
                return null;
            }

            // Bland's rule ensures an end, and is needed only when the quicker choice has had its chance.
            if (ChooseColumn(broken, direction, byAge: pivots > Tableau.Quantities.Count) is not { } entering)
            {
                return Explain(broken, direction);
            }

            Tableau.Pivot(broken, entering, broken.LimitTowards(-direction)!.Value);
        }

        return infeasibility;
    }

    /// <summary>Moves the columns that earlier questions left away from their limits back towards zero.</summary>
    public void Recentre()
    {
        foreach (var column in Tableau.Columns)
        {
            if (column.CanMove(1) && column.CanMove(-1))
            {
                Tableau.Move(column, column.Clamp(0));
            }
        }
    }

    /// <summary>
    /// How far a quantity can go from a point within all limits, rounded outwards; null if there is no end.
    /// </summary>
    public BigInteger? Extreme(Quantity objective, int direction)
    {
        while (true)
        {
            Pay();
            if (objective.LimitTowards(direction) is { } own && objective.CompareTo(own.Value) == 0)
            {
                return own.Value;
            }

            var row = objective.Coefficients;
            if ((row is null ? objective : ChooseColumn(objective, direction, byAge: true)) is not { } entering)
            {
                return objective.Floor + (direction > 0 && !objective.IsInteger ? 1 : 0);
            }

            if (!Advance(entering, direction * (row?[entering.Column].Sign ?? 1)))
            {
                return null;
            }
        }
    }

    private static (Polynomial Form, int Sign) FormOf(Polynomial primitive)
    {
        var sign = primitive.Summands[^1].Coefficient.Sign;
        var form = primitive.Constant.IsZero ? primitive : primitive + -primitive.Constant;
        return (sign > 0 ? form : -form, sign);
    }

    /// <summary>The sum of these multiples of the distances from the limits is a negative constant.</summary>
    private static Infeasibility Farkas(List<(BigInteger Factor, Quantity.Limit Limit)> parts)
    {
        var choices = BigInteger.Zero;
        foreach (var (_, limit) in parts)
        {
            choices |= limit.Source.Choices;
        }

        return new Infeasibility(choices, () => new ArithmeticProof.Absurd(new Consequence.Sum(
            [.. parts.Select(part => ((Polynomial)(part.Factor * part.Limit.Sign), part.Limit.Source.Consequence))])));
    }

    private void Pay()
    {
        var work = Tableau.Work + Tableau.Quantities.Count;
        Tableau.Work = 0;
        meter.Spend(int.CreateSaturating(1 + (work / EntriesForAStep)));
    }

    private bool Tighten(Quantity quantity, int direction, Quantity.Limit limit)
    {
        if (quantity.LimitTowards(direction) is { } old && direction * limit.Value.CompareTo(old.Value) >= 0)
        {
            return false;
        }

        if (quantity.LimitTowards(-direction) is { } opposite && direction * limit.Value.CompareTo(opposite.Value) < 0)
        {
            infeasibility = Farkas([(1, limit), (1, opposite)]);
            return true;
        }

        replaced.Push((quantity, quantity.Lower, quantity.Upper));
        (quantity.Lower, quantity.Upper) = direction > 0 ? (quantity.Lower, limit) : (limit, quantity.Upper);
        if (quantity.Coefficients is null)
        {
            Tableau.Move(quantity, quantity.Clamp(quantity.Numerator));
        }

        return true;
    }

    /// <summary>The oldest quantity outside its limits, and the way that it must go.</summary>
    private (Quantity? Broken, int Direction) FindBroken()
    {
        foreach (var quantity in Tableau.Quantities)
        {
            if (quantity.Coefficients is null)
            {
                continue;
            }

            if (quantity.Lower is { } lower && quantity.CompareTo(lower.Value) < 0)
            {
                return (quantity, 1);
            }

            if (quantity.Upper is { } upper && quantity.CompareTo(upper.Value) > 0)
            {
                return (quantity, -1);
            }
        }

        return (null, 0);
    }

    /// <summary>Prefers a coefficient of 1, which makes no fractions, and a column with no limit in its way.</summary>
    private Quantity? ChooseColumn(Quantity basic, int direction, bool byAge)
    {
        Quantity? best = null;
        var bestRank = (int.MaxValue, 0);
        foreach (var column in Tableau.Columns)
        {
            var coefficient = basic.Coefficients![column.Column];
            var way = direction * coefficient.Sign;
            if (way == 0 || !column.CanMove(way))
            {
                continue;
            }

            var cost = (BigInteger.Abs(coefficient).IsOne ? 0 : 2) + (column.LimitTowards(way) is null ? 0 : 1);
            var rank = (byAge ? 0 : cost, column.Index);
            if (rank.CompareTo(bestRank) < 0)
            {
                (best, bestRank) = (column, rank);
            }
        }

        return best;
    }

    private Infeasibility Explain(Quantity broken, int direction)
    {
        List<(BigInteger, Quantity.Limit)> parts = [(broken.Denominator, broken.LimitTowards(-direction)!)];
        foreach (var column in Tableau.Columns)
        {
            if (broken.Coefficients![column.Column] is { IsZero: false } coefficient)
            {
                parts.Add((BigInteger.Abs(coefficient), column.LimitTowards(direction * coefficient.Sign)!));
            }
        }

        return Farkas(parts);
    }

    /// <summary>Moves a column until something meets a limit; false if nothing ever does.</summary>
    private bool Advance(Quantity column, int direction)
    {
        (Quantity Quantity, BigInteger Value, BigInteger Gap, BigInteger Speed)? first = null;
        foreach (var quantity in Tableau.Quantities)
        {
            var rate = quantity == column ? 1 : quantity.Coefficients?[column.Column] ?? 0;
            if (rate.IsZero || quantity.LimitTowards(direction * rate.Sign) is not { } limit)
            {
                continue;
            }

            var gap = BigInteger.Abs((limit.Value * quantity.Denominator) - quantity.Numerator);
            if (first is not { } nearest || gap * nearest.Speed < nearest.Gap * BigInteger.Abs(rate))
            {
                first = (quantity, limit.Value, gap, BigInteger.Abs(rate));
            }
        }

        if (first is not { } stop)
        {
            return false;
        }

        if (stop.Quantity == column)
        {
            Tableau.Move(column, stop.Value);
        }
        else
        {
            Tableau.Pivot(stop.Quantity, column, stop.Value);
        }

        return true;
    }

    public readonly record struct Snapshot(int Quantities, int Limits, Infeasibility? Infeasibility);
}
