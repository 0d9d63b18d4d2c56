using System.Collections.Immutable;
using System.Numerics;
using Summand = (Relational.Kernel.Monomial Monomial, System.Numerics.BigInteger Coefficient);

namespace Relational.Kernel;

/// <summary>A polynomial with integer coefficients, in a normal form: equal polynomials are equal values.</summary>
internal sealed class Polynomial : IEquatable<Polynomial>
{
    private Polynomial(BigInteger constant, ImmutableArray<Summand> summands)
    {
        Constant = constant;
        Summands = summands;
    }

    public BigInteger Constant { get; }

    /// <summary>All but the constant, in ascending order of monomials, with no zero coefficient.</summary>
    public ImmutableArray<Summand> Summands { get; }

    public bool IsConstant => Summands.IsEmpty;

    /// <summary>The greatest common divisor of the summands' coefficients; zero if there are none.</summary>
    public BigInteger Content =>
        Summands.Aggregate(BigInteger.Zero, (gcd, next) => BigInteger.GreatestCommonDivisor(gcd, next.Coefficient));

    /// <summary>About the words of memory that it takes.</summary>
    public long Size => Summands.Aggregate(
        1 + (Constant.GetBitLength() / 64),
        (size, next) => size + next.Monomial.Degree + (next.Coefficient.GetBitLength() / 64));

    public static Polynomial Unknown(int number) => Of(new Monomial(number));

    public static Polynomial Of(Monomial monomial) => monomial.Degree == 0 ? 1 : new Polynomial(0, [(monomial, 1)]);

    public static implicit operator Polynomial(BigInteger constant) => new(constant, []);

    public static implicit operator Polynomial(long constant) => new(constant, []);

    public static Polynomial operator -(Polynomial value) => value.Times(-1);

    public static Polynomial operator -(Polynomial left, Polynomial right) => left + -right;

    public static Polynomial operator +(Polynomial left, Polynomial right) => right.IsConstant
        ? new Polynomial(left.Constant + right.Constant, left.Summands)
        : Collect(left.Constant + right.Constant, [.. left.Summands, .. right.Summands]);

    public static Polynomial operator *(Polynomial left, Polynomial right)
    {
        if (left.IsConstant)
        {
            return right.Times(left.Constant);
        }

        var products =
            from first in left.Summands
            from second in right.Summands
            select (first.Monomial * second.Monomial, first.Coefficient * second.Coefficient);
        return Collect(
            left.Constant * right.Constant,
            [.. products, .. left.Times(right.Constant).Summands, .. right.Times(left.Constant).Summands]);
    }

    /// <summary>Division by a positive number, rounding down.</summary>
    public static BigInteger Floor(BigInteger dividend, BigInteger divisor)
    {
        var (quotient, remainder) = BigInteger.DivRem(dividend, divisor);
        return remainder.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>Divides by the content, and rounds the constant down.</summary>
    public Polynomial DividedByContent()
    {
        var content = Content;
        return content <= 1 ? this : new Polynomial(
            Floor(Constant, content), [.. Summands.Select(next => (next.Monomial, next.Coefficient / content))]);
    }

    public bool Equals(Polynomial? other) =>
        other is not null && Constant == other.Constant && Summands.AsSpan().SequenceEqual(other.Summands.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Polynomial);

    public override int GetHashCode() => Summands.Aggregate(Constant.GetHashCode(), HashCode.Combine);

    public override string ToString() =>
        string.Concat(Summands.Select(next => $"{next.Coefficient}*{next.Monomial} + ")) + Constant;

    private static Polynomial Collect(BigInteger constant, Span<Summand> summands)
    {
        summands.Sort((left, right) => left.Monomial.CompareTo(right.Monomial));
        var count = 0;
        foreach (var (monomial, coefficient) in summands)
        {
            var repeats = count > 0 && summands[count - 1].Monomial.Equals(monomial);
            var total = repeats ? summands[--count].Coefficient + coefficient : coefficient;
            if (!total.IsZero)
            {
                summands[count++] = (monomial, total);
            }
        }

        return new Polynomial(constant, [.. summands[..count]]);
    }

    private Polynomial Times(BigInteger factor) => factor.IsZero ? 0 : new Polynomial(
        Constant * factor,
        ImmutableArray.CreateRange(Summands, (next, by) => (next.Monomial, next.Coefficient * by), factor));
}
