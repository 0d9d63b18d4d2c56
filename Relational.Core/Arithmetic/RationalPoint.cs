using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>Reads polynomials at the tableau's point, until that moves. Each monomial has a value of its own.</summary>
internal readonly struct RationalPoint
{
    private readonly Tableau tableau;

    public RationalPoint(Tableau tableau)
    {
        this.tableau = tableau;
        Denominator = 1;
        foreach (var monomial in tableau.Monomials)
        {
            if (!monomial.IsInteger)
            {
                var common = BigInteger.GreatestCommonDivisor(Denominator, monomial.Denominator);
                Denominator *= monomial.Denominator / common;
            }
        }
    }

    /// <summary>Common to all monomials; 1 at an integer point.</summary>
    public BigInteger Denominator { get; }

    public BigInteger NumeratorOf(Polynomial polynomial)
    {
        var sum = polynomial.Constant * Denominator;
        foreach (var (monomial, coefficient) in polynomial.Summands)
        {
            var quantity = tableau.Find(monomial)!;
            sum += coefficient * (Denominator.IsOne
                ? quantity.Floor
                : quantity.Numerator * Denominator / quantity.Denominator);
        }

        return sum;
    }
}
