using System.Numerics;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// Reads values as polynomials. Every value is given a number: <c>&lt;succ&gt;</c> adds one, <c>&lt;negative&gt;</c>
/// changes the sign, and any other form is zero. So what is read holds of all values, and is the usual on integers.
/// </summary>
internal sealed class Polynomials(Terms terms, Meter meter)
{
    private readonly Dictionary<Term, Polynomial> known = [];

    /// <summary>The values that were not looked into, by the numbers of their unknowns.</summary>
    public OrderedDictionary<int, Term> Atoms { get; } = [];

    public Polynomial Of(Term value)
    {
        if (!known.TryGetValue(value, out var polynomial))
        {
            meter.Spend();
            known[value] = polynomial = Read(value);
        }

        return polynomial;
    }

    /// <summary>The one term for a polynomial over the <see cref="Atoms"/>, if those are integers.</summary>
    public Term TermOf(Polynomial polynomial)
    {
        var summands = polynomial.Summands
            .Select(each => (each.Coefficient.Sign, Term: Product(each.Monomial, BigInteger.Abs(each.Coefficient))))
            .OrderBy(each => -each.Sign)
            .ToList();
        var constant = (polynomial.Constant.Sign, terms.Numeral(BigInteger.Abs(polynomial.Constant)));
        if (summands is not [{ Sign: > 0 }, ..])
        {
            summands.Insert(0, (1, terms.Numeral(polynomial.Constant)));
        }
        else if (constant.Sign != 0)
        {
            summands.Add(constant);
        }

        return summands.Skip(1).Aggregate(summands[0].Term, (sum, next) =>
            terms.Operation(next.Sign > 0 ? PrimitiveKind.Add : PrimitiveKind.Subtract, sum, next.Term));
    }

    private Term Product(Monomial monomial, BigInteger coefficient)
    {
        Term Times(Term left, Term right) => terms.Operation(PrimitiveKind.Multiply, left, right);

        var product = monomial.Factors.ToArray().Select(factor => Atoms[factor]).Aggregate(Times);
        return coefficient.IsOne ? product : Times(terms.Numeral(coefficient), product);
    }

    private Polynomial Read(Term value)
    {
        if (value.Number is { } number)
        {
            return number;
        }

        if (value.Head == terms.Succ || value.Head == terms.Negative)
        {
            return value.Head == terms.Succ ? Of(value[0]) + 1 : -Of(value[0]);
        }

        switch (value.Operator?.Kind)
        {
            case PrimitiveKind.Add:
                return Of(value[1][0]) + Of(value[1][1]);
            case PrimitiveKind.Subtract:
                return Of(value[1][0]) - Of(value[1][1]);
            case PrimitiveKind.Multiply when Of(value[1][0]).Size * Of(value[1][1]).Size <= Budgets.ExpandedProduct:
                return Of(value[1][0]) * Of(value[1][1]);
            default:
                Atoms.TryAdd(value.Id, value);
                return Polynomial.Unknown(value.Id);
        }
    }
}
