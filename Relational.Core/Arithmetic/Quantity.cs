using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>A variable of the tableau: a monomial, or a sum of multiples of monomials. It must be an integer.</summary>
/// <param name="form">With no constant, no common divisor and a positive last coefficient.</param>
internal sealed class Quantity(int index, Polynomial form)
{
    public int Index { get; } = index;

    public Polynomial Form { get; } = form;

    public bool IsMonomial => Form.Summands.Length == 1;

    /// <summary>The greatest monomial of the form.</summary>
    public Monomial Monomial => Form.Summands[^1].Monomial;

    public Limit? Lower { get; set; }

    public Limit? Upper { get; set; }

    public bool IsFixed => Lower is not null && Lower.Value == Upper?.Value;

    /// <summary>If it is basic, the denominator times it is the sum of these multiples of the columns.</summary>
    public BigInteger[]? Coefficients { get; set; }

    /// <summary>Its place among the columns, if it is not basic.</summary>
    public int Column { get; set; }

    public BigInteger Numerator { get; set; }

    /// <summary>Positive, and 1 for a column.</summary>
    public BigInteger Denominator { get; set; } = 1;

    public bool IsInteger => Denominator.IsOne || (Numerator % Denominator).IsZero;

    public BigInteger Floor => Denominator.IsOne ? Numerator : Polynomial.Floor(Numerator, Denominator);

    public Limit? LimitTowards(int direction) => direction > 0 ? Upper : Lower;

    public int CompareTo(BigInteger value) => Numerator.CompareTo(Denominator.IsOne ? value : value * Denominator);

    public bool CanMove(int direction) => LimitTowards(direction) is not { } limit || Numerator != limit.Value;

    public BigInteger Clamp(BigInteger value)
    {
        var raised = BigInteger.Max(value, Lower?.Value ?? value);
        return BigInteger.Min(raised, Upper?.Value ?? raised);
    }

    /// <summary>The sign times the source's polynomial is the distance from the limit, on its allowed side.</summary>
    public sealed record Limit(BigInteger Value, Justified Source, int Sign)
    {
        public Justified Distance => Sign > 0 ? Source : Justified.Sum((-1, Source));
    }
}
