using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

internal static class PolynomialValues
{
    public static BigInteger ValueAt(this Polynomial polynomial, Func<int, BigInteger> valueOfUnknown)
    {
        var sum = polynomial.Constant;
        foreach (var (monomial, coefficient) in polynomial.Summands)
        {
            var product = coefficient;
            foreach (var factor in monomial.Factors)
            {
                product *= valueOfUnknown(factor);
            }

            sum += product;
        }

        return sum;
    }
}
