using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// The magnitude of a monomial whose factors have known signs lies between the products of their limits. Products of
/// pairs of inequalities find this only for two factors.
/// </summary>
/// <param name="Above">The magnitude less its least value is not negative.</param>
/// <param name="Below">The greatest value less the magnitude is not negative; null if there is none.</param>
internal sealed record MonomialRange(Justified Above, Justified? Below)
{
    private BigInteger Least => -Above.Polynomial.Constant;

    public static IEnumerable<Justified> Lemmas(Monomial monomial, Tableau tableau, Meter meter)
    {
        MonomialRange? product = null;
        foreach (var factor in monomial.Factors)
        {
            if (Of(tableau.Find(new Monomial(factor))!) is not { } range)
            {
                return [];
            }

            product = product?.Times(range) ?? range;
            meter.Spend(int.CreateSaturating(product.Above.Polynomial.Size));
        }

        return new[] { product?.Above, product?.Below }.OfType<Justified>();
    }

    private static MonomialRange? Of(Quantity unknown)
    {
        if (unknown.Lower is { Value.Sign: >= 0 } lower)
        {
            return new MonomialRange(lower.Distance, unknown.Upper?.Distance);
        }

        return unknown.Upper is { Value.Sign: <= 0 } upper ? new(upper.Distance, unknown.Lower?.Distance) : null;
    }

    // With a <= x <= c and b <= y <= d:  xy - ab = (x - a)(y - b) + b(x - a) + a(y - b)
    //                                    cd - xy = (c - x)(y - b) + b(c - x) + c(d - y)
    private MonomialRange Times(MonomialRange other)
    {
        var above =
            Justified.Sum((1, Justified.Product(Above, other.Above)), (other.Least, Above), (Least, other.Above));
        if (Below is null || other.Below is null)
        {
            return new MonomialRange(above, null);
        }

        var below = Justified.Sum(
            (1, Justified.Product(Below, other.Above)), (other.Least, Below), (Below.Polynomial.Constant, other.Below));
        return new MonomialRange(above, below);
    }
}
