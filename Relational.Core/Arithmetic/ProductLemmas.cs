using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Rules out an integer point of the tableau at which some monomial is not the product of its factors: by lemmas that
/// the point breaks, or else by a split that gives the lemmas more to work with.
/// </summary>
internal sealed class ProductLemmas(Simplex simplex, Meter meter)
{
    private readonly Tableau tableau = simplex.Tableau;

    /// <summary>Whether there was a lemma to add.</summary>
    /// <param name="newMonomials">How many monomials that the tableau lacks a product of inequalities may have.</param>
    public bool Add(int newMonomials)
    {
        var products = tableau.Monomials.FindAll(quantity => quantity.Monomial.Degree > 1);
        List<Justified> inequalities = [.. tableau.Quantities
            .Where(quantity => !(quantity.IsMonomial && quantity.IsFixed))
            .SelectMany(quantity => new[] { quantity.Lower, quantity.Upper })
            .OfType<Quantity.Limit>().Select(limit => limit.Distance)];
        meter.Spend(inequalities.Count);
        var squares = products.SelectMany(Tangents).Concat(inequalities.Select(CompleteSquares).OfType<Justified>());
        var factors = inequalities.FindAll(inequality => inequality.Polynomial.Summands.All(summand =>
            products.Exists(product => EquationRewriting.Divide(product.Monomial, summand.Monomial)?.Degree > 0)));
        var ranges = products.Where(product => product.Monomial.Degree > 2)
            .SelectMany(product => MonomialRange.Lemmas(product.Monomial, tableau, meter));
        var broken = ranges.Concat(squares).Concat(Products(factors, newMonomials))
            .Where(lemma => ValueOf(lemma.Polynomial).Sign < 0)
            .Take(Budgets.ProductLemmasInARound).ToList();
        return simplex.AssertAll(broken);
    }

    /// <summary>
    /// A polynomial whose sign is worth knowing: a factor, the difference of two factors that are multiplied by the
    /// same, or a factor's distance from a value in its range. Null if every monomial is right.
    /// </summary>
    public Polynomial? ChooseSplit()
    {
        var factorings = tableau.Monomials.SelectMany(Factorings).ToList();
        meter.Spend(1 + factorings.Count);
        var wrong = factorings.FindAll(next => next.Value != ValueOf(next.Unknown) * ValueOf(next.Cofactor));
        if (wrong.Count == 0)
        {
            wrong = factorings.FindAll(next => next.Value != (next.Unknown * next.Cofactor).ValueAt(ValueOfUnknown));
        }

        var differences = (
            from first in wrong
            from second in factorings
            where first.Cofactor.Equals(second.Cofactor) && !HasOpenSign(first.Cofactor)
            let difference = first.Unknown - second.Unknown
            let gap = first.Value - second.Value
            let expected = ValueOf(difference) * ValueOf(first.Cofactor)
            where gap != expected
            select (Polynomial: difference, BreaksOrder: gap.Sign != expected.Sign)).ToList();
        var nearby = differences.Select(next => next.Polynomial).Select(next => HasOpenSign(next) ? next : Bisect(next))
            .Where(distance => BigInteger.Abs(distance.Constant) <= 1);
        var narrowest = wrong.Select(next => next.Unknown)
            .OrderBy(unknown => WidthOf(unknown) is null).ThenBy(WidthOf)
            .ThenBy(unknown => BigInteger.Abs(ValueOf(unknown)));
        return differences.Where(next => next.BreaksOrder).Select(next => next.Polynomial)
            .Concat(wrong.Select(next => next.Unknown))
            .Concat(wrong.Select(next => next.Cofactor))
            .Concat(nearby)
            .Concat(wrong.SelectMany(next => RemaindersOf(next.Unknown)).Select(Bisect))
            .Concat(narrowest.Select(Bisect))
            .FirstOrDefault(HasOpenSign);
    }

    private static IEnumerable<(Polynomial Unknown, Polynomial Cofactor, BigInteger Value)> Factorings(Quantity product)
    {
        foreach (var factor in product.Monomial.Degree > 1 ? product.Monomial.Factors.ToArray().Distinct() : [])
        {
            var cofactor = EquationRewriting.Divide(product.Monomial, new Monomial(factor))!.Value;
            yield return (Polynomial.Unknown(factor), Polynomial.Of(cofactor), product.Floor);
        }
    }

    /// <summary>
    /// Gallops away from zero, then halves the range, so that the splits follow the digits of the answer. The result is
    /// positive on the side nearer zero, which is searched first.
    /// </summary>
    private Polynomial Bisect(Polynomial polynomial)
    {
        var magnitude = ValueOf(polynomial).Sign < 0 ? -polynomial : polynomial;
        var (low, high) = simplex.RangeOf(magnitude);
        var least = low ?? 0;
        var next = BigInteger.Max(least, least * least / 2);
        return BigInteger.Min(next, (least + high) / 2 ?? next) - magnitude;
    }

    /// <summary>Unknowns with few values that share an equation with a factor.</summary>
    private IEnumerable<Polynomial> RemaindersOf(Polynomial factor) =>
        from equation in tableau.Quantities
        where equation.IsFixed && equation.Form.Summands.Any(next => next.Monomial.Equals(factor.Summands[0].Monomial))
        from summand in equation.Form.Summands
        let other = Polynomial.Of(summand.Monomial)
        where summand.Monomial.Degree == 1 && WidthOf(other) < Budgets.RemainderCases
        select other;

    private BigInteger? WidthOf(Polynomial polynomial)
    {
        var (low, high) = simplex.RangeOf(polynomial);
        return high - low;
    }

    private bool HasOpenSign(Polynomial polynomial)
    {
        meter.Spend();
        var (low, high) = simplex.RangeOf(polynomial);
        return !(low > 0 || high < 0 || (low == 0 && high == 0));
    }

    private BigInteger ValueOfUnknown(int unknown) => tableau.Find(new Monomial(unknown))!.Floor;

    /// <summary>A monomial that the tableau lacks has the value of its factors' product.</summary>
    private BigInteger ValueOf(Polynomial polynomial)
    {
        var sum = polynomial.Constant;
        foreach (var (monomial, coefficient) in polynomial.Summands)
        {
            sum += coefficient * (tableau.Find(monomial)?.Floor ?? Polynomial.Of(monomial).ValueAt(ValueOfUnknown));
        }

        return sum;
    }

    private IEnumerable<Justified> Tangents(Quantity product)
    {
        var half = new Monomial([.. product.Monomial.Factors.ToArray().Where((_, index) => index % 2 == 0)]);
        if (!product.Monomial.Equals(half * half))
        {
            return [];
        }

        var root = Polynomial.Of(half);
        return [Justified.Square(product.Floor.Sign < 0 ? root : root - ValueOf(root))];
    }

    /// <summary>From -a x^2 + L x + R >= 0, adding (2 a x - L)^2 to 4 a times it leaves L^2 + 4 a R >= 0.</summary>
    private Justified? CompleteSquares(Justified inequality)
    {
        var rest = inequality;
        while (rest.Polynomial.Summands is [.., { Monomial.Degree: 2 }] summands
            && summands.FirstOrDefault(next => next.Coefficient.Sign < 0 && next.Monomial.Factors is [var x, var y]
                && x == y) is { Monomial.Degree: 2 } square)
        {
            var unknown = new Monomial(square.Monomial.Factors[0]);
            var derivative = square.Coefficient * Polynomial.Of(unknown);
            foreach (var (monomial, coefficient) in summands)
            {
                if (EquationRewriting.Divide(monomial, unknown) is { } cofactor)
                {
                    derivative += coefficient * Polynomial.Of(cofactor);
                }
            }

            meter.Spend(int.CreateSaturating(derivative.Size * derivative.Size));
            rest = Justified.Sum((-4 * square.Coefficient, rest), (1, Justified.Square(derivative))).Cut();
        }

        return rest == inequality ? null : rest;
    }

    private IEnumerable<Justified> Products(List<Justified> factors, int newMonomials)
    {
        factors = [.. factors.OrderBy(factor => factor.Polynomial.Size)];
        for (var i = 0; i < factors.Count; i++)
        {
            meter.Spend(1 + i);
            for (var j = 0; j <= i; j++)
            {
                if (Fits(factors[i].Polynomial, factors[j].Polynomial, newMonomials))
                {
                    meter.Spend(int.CreateSaturating(factors[i].Polynomial.Size * factors[j].Polynomial.Size));
                    yield return Justified.Product(factors[i], factors[j]);
                }
            }
        }
    }

    private bool Fits(Polynomial left, Polynomial right, int newMonomials)
    {
        var missing = 0;
        foreach (var first in left.Summands)
        {
            foreach (var second in right.Summands)
            {
                if (tableau.Find(first.Monomial * second.Monomial) is null && ++missing > newMonomials)
                {
                    return false;
                }
            }
        }

        // A product with nothing but new monomials says nothing of the old ones.
        return missing < left.Summands.Length * right.Summands.Length;
    }
}
