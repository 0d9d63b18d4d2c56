using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Substitutes the equations that hold into the products of unknowns, and tells the tableau what each product equals.
/// An equation is solved for an unknown if it can be, and otherwise for its greatest monomial.
/// </summary>
internal sealed class EquationRewriting(Simplex simplex, Meter meter)
{
    /// <summary>Whether the tableau learnt anything.</summary>
    public bool Substitute()
    {
        var products = simplex.Tableau.Monomials.FindAll(quantity => quantity.Monomial.Degree > 1);
        HashSet<int> multiplied = [.. products.SelectMany(product => product.Monomial.Factors.ToArray())];
        var equations = simplex.Tableau.Quantities.Where(quantity => quantity.IsFixed).Select(EquationOf)
            .Select(equation => new Rewritten(equation, -equation.Polynomial)).ToList();
        var definitions = products.ConvertAll(product => new Rewritten(Justified.Sum(), product.Form));
        while (equations.MinBy(next => next.Rest.Size) is { } simplest)
        {
            equations.Remove(simplest);
            if (simplest.Rest.IsConstant)
            {
                definitions.Add(simplest);
                continue;
            }

            var head = HeadOf(simplest.Equation.Polynomial, multiplied);
            equations = equations.ConvertAll(next => Rewrite(next, simplest.Equation, head));
            definitions = definitions.ConvertAll(next => Rewrite(next, simplest.Equation, head));
        }

        return simplex.AssertAll(definitions.ConvertAll(next => next.Equation));
    }

    /// <summary>Null if the divisor does not divide it.</summary>
    public static Monomial? Divide(Monomial dividend, Monomial divisor)
    {
        if (divisor.Degree > dividend.Degree || !dividend.Factors.ContainsAny(divisor.Factors))
        {
            return null;
        }

        List<int> rest = [.. dividend.Factors];
        foreach (var factor in divisor.Factors)
        {
            if (!rest.Remove(factor))
            {
                return null;
            }
        }

        return new Monomial([.. rest]);
    }

    private static Justified EquationOf(Quantity quantity) => quantity.Lower!.Source.Comparison.IsEquation
        ? quantity.Lower.Source
        : Justified.Antisymmetry(quantity.Lower.Distance, quantity.Upper!.Distance);

    // A coefficient of 1 keeps what is known of divisibility, and an unknown in no product makes no new monomials.
    private static (Monomial, BigInteger) HeadOf(Polynomial equation, HashSet<int> multiplied) => equation.Summands
        .Where(summand => summand.Monomial.Degree == 1
            && equation.Summands.Count(other => other.Monomial.Factors.Contains(summand.Monomial.Factors[0])) == 1)
        .Reverse()
        .OrderBy(summand => !BigInteger.Abs(summand.Coefficient).IsOne)
        .ThenBy(summand => multiplied.Contains(summand.Monomial.Factors[0]))
        .FirstOrDefault(equation.Summands[^1]);

    private Rewritten Rewrite(Rewritten target, Justified rule, (Monomial Monomial, BigInteger Coefficient) head)
    {
        meter.Spend();
        for (var i = target.Rest.Summands.Length - 1; i >= 0 && target.Rest.Size <= Budgets.RewrittenPolynomial; i--)
        {
            var (monomial, coefficient) = target.Rest.Summands[i];
            if (Divide(monomial, head.Monomial) is not { } quotient)
            {
                continue;
            }

            meter.Spend(int.CreateSaturating(target.Rest.Size + rule.Polynomial.Size));
            var common = BigInteger.GreatestCommonDivisor(coefficient, head.Coefficient);
            var (scale, multiple) = (head.Coefficient / common, coefficient / common * Polynomial.Of(quotient));
            target = new Rewritten(
                Justified.Sum((scale, target.Equation), (multiple, rule)),
                (scale * target.Rest) - (multiple * rule.Polynomial));
            i = target.Rest.Summands.Length;
        }

        return target;
    }

    /// <summary>The equation says that a multiple of some product, or zero, equals the rest.</summary>
    private sealed record Rewritten(Justified Equation, Polynomial Rest);
}
