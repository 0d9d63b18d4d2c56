using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Linear equations between quantities, solved for the basic ones, and a point that satisfies them. A column's value is
/// always an integer within its limits, so one denominator for each row is all the fractions that are needed.
/// </summary>
internal sealed class Tableau
{
    private readonly Dictionary<Monomial, Quantity> byMonomial = [];
    private readonly Dictionary<Polynomial, Quantity> byForm = [];
    private int capacity = 8;

    /// <summary>In the order of their making.</summary>
    public List<Quantity> Quantities { get; } = [];

    /// <summary>Those that are monomials, in the same order.</summary>
    public List<Quantity> Monomials { get; } = [];

    public List<Quantity> Columns { get; } = [];

    /// <summary>Entries written since the last payment. The caller pays, so no pivot is left half done.</summary>
    public long Work { get; set; }

    public Quantity? Find(Monomial monomial) => byMonomial.GetValueOrDefault(monomial);

    public Quantity? Find(Polynomial form) =>
        form.Summands is [var only] ? Find(only.Monomial) : byForm.GetValueOrDefault(form);

    public Quantity Intern(Monomial monomial)
    {
        if (byMonomial.TryGetValue(monomial, out var known))
        {
            return known;
        }

        if (monomial.Degree > 1)
        {
            foreach (var factor in monomial.Factors)
            {
                Intern(new Monomial(factor));
            }
        }

        if (Columns.Count == capacity)
        {
            Widen();
        }

        var quantity = new Quantity(Quantities.Count, Polynomial.Of(monomial)) { Column = Columns.Count };
        Quantities.Add(quantity);
        Monomials.Add(quantity);
        Columns.Add(quantity);
        return byMonomial[monomial] = quantity;
    }

    public Quantity Intern(Polynomial form)
    {
        if (form.Summands is [var only])
        {
            return Intern(only.Monomial);
        }

        if (byForm.TryGetValue(form, out var known))
        {
            return known;
        }

        foreach (var (monomial, _) in form.Summands)
        {
            Intern(monomial);
        }

        var row = new BigInteger[capacity];
        var sum = new Quantity(Quantities.Count, form) { Coefficients = row };
        foreach (var (monomial, coefficient) in form.Summands)
        {
            var part = byMonomial[monomial];
            var multiple = coefficient * sum.Denominator;
            if (part.Coefficients is null)
            {
                row[part.Column] += multiple;
                sum.Numerator += multiple * part.Numerator;
            }
            else
            {
                AddMultiple(sum, multiple, part);
            }
        }

        Quantities.Add(sum);
        return byForm[form] = sum;
    }

    /// <summary>Forgets all but the first quantities.</summary>
    public void Truncate(int count)
    {
        while (Quantities.Count > count)
        {
            var last = Quantities[^1];
            if (last.IsMonomial)
            {
                RemoveColumn(last);
            }
            else
            {
                MakeBasic(last);
                byForm.Remove(last.Form);
            }

            Quantities.RemoveAt(Quantities.Count - 1);
        }
    }

    public void Move(Quantity column, BigInteger value)
    {
        var change = value - column.Numerator;
        if (change.IsZero)
        {
            return;
        }

        column.Numerator = value;
        Work += Quantities.Count;
        foreach (var quantity in Quantities)
        {
            if (quantity.Coefficients is { } row && !row[column.Column].IsZero)
            {
                quantity.Numerator += row[column.Column] * change;
            }
        }
    }

    /// <summary>Makes a basic quantity a column with the given value, and solves its row for another.</summary>
    public void Pivot(Quantity leaving, Quantity entering, BigInteger value)
    {
        var (row, column, before) = (leaving.Coefficients!, entering.Column, entering.Numerator);
        var pivot = row[column];
        entering.Numerator = pivot.Sign * ((leaving.Denominator * value) - leaving.Numerator + (pivot * before));
        entering.Denominator = BigInteger.Abs(pivot);
        row[column] = -leaving.Denominator;
        for (var j = 0; pivot.Sign > 0 && j < Columns.Count; j++)
        {
            row[j] = -row[j];
        }

        leaving.Coefficients = null;
        leaving.Column = column;
        leaving.Numerator = value;
        leaving.Denominator = 1;
        entering.Coefficients = row;
        Columns[column] = leaving;
        Work += Quantities.Count;
        foreach (var other in Quantities)
        {
            if (other != entering && other.Coefficients is { } theirs && !theirs[column].IsZero)
            {
                var multiple = theirs[column];
                theirs[column] = 0;
                other.Numerator -= multiple * before;
                AddMultiple(other, multiple, entering);
            }
        }
    }

    /// <summary>Adds a multiple of a basic quantity to the right side of a row.</summary>
    private void AddMultiple(Quantity target, BigInteger multiple, Quantity source)
    {
        var row = target.Coefficients.AsSpan(0, Columns.Count);
        var (added, scale) = (source.Coefficients!, source.Denominator);
        for (var j = 0; j < row.Length; j++)
        {
            if (!scale.IsOne && !row[j].IsZero)
            {
                row[j] *= scale;
            }

            if (!added[j].IsZero)
            {
                row[j] += multiple * added[j];
            }
        }

        target.Numerator = (target.Numerator * scale) + (multiple * source.Numerator);
        target.Denominator *= scale;
        var words = 1 + ((target.Denominator.GetBitLength() + multiple.GetBitLength()) / 32);
        Work += (row.Length * words * words) + (target.Numerator.GetBitLength() / 8);
        var divisor = target.Denominator;
        for (var j = 0; j < row.Length && !divisor.IsOne; j++)
        {
            divisor = row[j].IsZero ? divisor : BigInteger.GreatestCommonDivisor(divisor, row[j]);
        }

        if (divisor.IsOne)
        {
            return;
        }

        target.Numerator /= divisor;
        target.Denominator /= divisor;
        foreach (ref var entry in row)
        {
            entry = entry.IsZero ? entry : entry / divisor;
        }
    }

    private void MakeBasic(Quantity sum)
    {
        if (sum.Coefficients is null)
        {
            var leaving = Monomials.Find(monomial => monomial.Coefficients?[sum.Column].IsZero == false)!;
            Pivot(leaving, sum, leaving.Clamp(leaving.Floor));
        }
    }

    // Every sum that mentions a monomial is younger than it, so by now the monomial is a column of zeros.
    private void RemoveColumn(Quantity monomial)
    {
        var moved = Columns[^1];
        foreach (var quantity in Quantities)
        {
            if (quantity.Coefficients is { } row)
            {
                row[monomial.Column] = row[moved.Column];
                row[moved.Column] = 0;
            }
        }

        moved.Column = monomial.Column;
        Columns[moved.Column] = moved;
        Columns.RemoveAt(Columns.Count - 1);
        Monomials.RemoveAt(Monomials.Count - 1);
        byMonomial.Remove(monomial.Monomial);
    }

    private void Widen()
    {
        capacity *= 2;
        foreach (var quantity in Quantities)
        {
            if (quantity.Coefficients is { } row)
            {
                Array.Resize(ref row, capacity);
                quantity.Coefficients = row;
            }
        }
    }
}
