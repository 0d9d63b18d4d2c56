using System.Numerics;

namespace Relational.Calculi.Logic;

/// <summary>A constant plus multiples of numbered unknowns.</summary>
/// <param name="terms">In the order of their unknowns, with no zero coefficient.</param>
internal sealed class Linear(BigInteger constant, params (int Unknown, BigInteger Coefficient)[] terms)
{
    public BigInteger Constant { get; } = constant;

    public (int Unknown, BigInteger Coefficient)[] Terms { get; } = terms;

    /// <summary>Equates expressions that differ only in their constants.</summary>
    public static IEqualityComparer<Linear> SameTerms { get; } = EqualityComparer<Linear>.Create(
        (left, right) => left!.Terms.AsSpan().SequenceEqual(right!.Terms),
        linear => linear.Terms.Aggregate(0, HashCode.Combine));

    /// <summary>The greatest common divisor of the coefficients; zero if there are none.</summary>
    public BigInteger Content =>
        Terms.Aggregate(
            BigInteger.Zero, (divisor, term) => BigInteger.GreatestCommonDivisor(divisor, term.Coefficient));

    public BigInteger this[int unknown] => Array.Find(Terms, term => term.Unknown == unknown).Coefficient;

    public static Linear Unknown(int number) => new(0, (number, 1));

    public static Linear operator +(Linear left, Linear right) => left.Plus(1, right);

    public static Linear operator -(Linear left, Linear right) => left.Plus(-1, right);

    public static Linear operator +(Linear left, BigInteger right) => new(left.Constant + right, left.Terms);

    public static Linear operator -(Linear left, BigInteger right) => left + -right;

    public static Linear operator *(BigInteger factor, Linear linear) => new Linear(0).Plus(factor, linear);

    /// <summary>Division that rounds down, by a positive number.</summary>
    public static BigInteger Floor(BigInteger dividend, BigInteger divisor) =>
        BigInteger.DivRem(dividend, divisor) is var (quotient, remainder) && remainder.Sign < 0
            ? quotient - 1
            : quotient;

    /// <summary>Divides the constant and each coefficient, rounding down.</summary>
    public Linear DividedBy(BigInteger divisor) => divisor.IsOne ? this : new Linear(
        Floor(Constant, divisor),
        [.. from term in Terms
            let quotient = Floor(term.Coefficient, divisor)
            where !quotient.IsZero
            select (term.Unknown, quotient)]);

    public Linear Substitute(int unknown, Linear value) =>
        this[unknown] is { IsZero: false } coefficient ? Plus(coefficient, value - Unknown(unknown)) : this;

    /// <summary>An unknown that the model leaves out is zero.</summary>
    public BigInteger ValueIn(Dictionary<int, BigInteger> model)
    {
        var sum = Constant;
        foreach (var (unknown, coefficient) in Terms)
        {
            sum += coefficient * model.GetValueOrDefault(unknown);
        }

        return sum;
    }

    private Linear Plus(BigInteger factor, Linear other)
    {
        var sum = new List<(int, BigInteger)>(Terms.Length + other.Terms.Length);
        for (int i = 0, j = 0; i < Terms.Length || j < other.Terms.Length;)
        {
            var mine = i < Terms.Length ? Terms[i].Unknown : int.MaxValue;
            var theirs = j < other.Terms.Length ? other.Terms[j].Unknown : int.MaxValue;
            var coefficient = (mine <= theirs ? Terms[i++].Coefficient : 0)
                + (theirs <= mine ? factor * other.Terms[j++].Coefficient : 0);
            if (!coefficient.IsZero)
            {
                sum.Add((Math.Min(mine, theirs), coefficient));
            }
        }

        return new Linear(Constant + (factor * other.Constant), [.. sum]);
    }
}
