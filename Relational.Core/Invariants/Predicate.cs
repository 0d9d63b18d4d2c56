using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Invariants;

/// <summary>An unknown condition on some variables of a <see cref="Contract"/>.</summary>
/// <param name="features">The integers that it may speak of: variables, and the lengths of lists.</param>
internal sealed class Predicate(Terms terms, List<Term> parameters, List<Term> features)
{
    private List<Bound>? conditions;

    public List<Term> Parameters { get; } = parameters;

    public List<Term> Features { get; } = features;

    /// <summary>A function that stands for it while its clauses are being collected.</summary>
    public Term Placeholder { get; } = terms.MadeUp(
        "invariant", terms.Make(Symbol.TotalArrow, terms.Top, terms.Union(terms.True, terms.False)));

    /// <summary>What it says, over its parameters.</summary>
    public List<Bound> Conditions =>
        conditions ?? [Goal.Return(terms, terms.Call(Placeholder, terms.Tuple(Parameters)), terms.True)];

    public void Define(IEnumerable<Bound> found) => conditions = [.. found];

    /// <summary>Its features for the tuple that the placeholder is called on.</summary>
    public IEnumerable<Term> FeaturesAt(Term tuple)
    {
        var values = new Dictionary<Term, Term>();
        foreach (var (index, parameter) in Parameters.Index())
        {
            (values[parameter], tuple) = index + 1 < Parameters.Count ? (tuple[0], tuple[1]) : (tuple, tuple);
        }

        return Features.Select(feature => terms.Replace(feature, values));
    }
}

/// <summary>
/// A comparison of a predicate's features, each an unknown by its index, that holds where the guard does.
/// </summary>
internal sealed record Invariant(Comparison? Guard, Comparison Claim)
{
    public bool HoldsAt(Func<int, System.Numerics.BigInteger> point) =>
        Guard?.Accepts(Guard.Polynomial.ValueAt(point)) == false || Claim.Accepts(Claim.Polynomial.ValueAt(point));

    public Invariant Substitute(IReadOnlyList<Polynomial> values) =>
        new(Guard is null ? null : Substitute(Guard, values), Substitute(Claim, values));

    public Disjunction Asserted() =>
        Guard is null ? Disjunction.Of(Claim) : new Disjunction([.. Disjunction.Not(Guard).Cases, [Claim]]);

    public Disjunction Denied() =>
        new([.. Disjunction.Not(Claim).Cases.Select(denial => Guard is null ? denial : denial.Add(Guard))]);

    public static Comparison Substitute(Comparison comparison, IReadOnlyList<Polynomial> values) =>
        comparison with { Polynomial = Substitute(comparison.Polynomial, index => values[index]) };

    public static Polynomial Substitute(Polynomial polynomial, Func<int, Polynomial> valueOf)
    {
        Polynomial sum = polynomial.Constant;
        foreach (var (monomial, coefficient) in polynomial.Summands)
        {
            Polynomial product = coefficient;
            foreach (var factor in monomial.Factors)
            {
                product *= valueOf(factor);
            }

            sum += product;
        }

        return sum;
    }
}
