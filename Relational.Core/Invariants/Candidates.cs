using System.Numerics;
using Relational.Kernel;

namespace Relational.Invariants;

/// <summary>How much a predicate may say. Each costs more to find than the one before.</summary>
[Flags]
internal enum Richness
{
    /// <summary>
    /// Linear equations, and bounds on one feature, on the sum or difference of two, and on what is tested.
    /// </summary>
    Plain = 0,

    /// <summary>The same again under each test of the program, and under its opposite.</summary>
    Guarded = 1,

    /// <summary>Bounds on three features, and on small multiples.</summary>
    Wide = 2,

    /// <summary>Equations and bounds with products of two features.</summary>
    Quadratic = 4,
}

/// <summary>The sums of a predicate's features that may have a bound, with the bounds to try, and the guards.</summary>
internal sealed class Candidates
{
    private readonly SortedSet<BigInteger> constants = [];

    public Candidates(Predicate predicate, List<HornClause> clauses, Richness richness)
    {
        var features = Enumerable.Range(0, predicate.Features.Count).Select(Polynomial.Unknown).ToList();
        var tests = TestsOf(predicate, clauses);
        var isSmall = features.Count <= Budgets.RichFeatures;
        var products =
            isSmall && richness.HasFlag(Richness.Quadratic)
                ? features.SelectMany((first, index) => features.Skip(index).Select(second => first * second)).ToList()
                : [];
        Basis = [.. features, .. products];
        constants.UnionWith(ConstantsOf(clauses).Distinct().OrderBy(BigInteger.Abs).Take(Budgets.InvariantConstants));

        foreach (var (index, first) in features.Index())
        {
            Add(first, constants);
            foreach (var (offset, second) in features.Skip(index + 1).Index())
            {
                Add(first - second, constants);
                Add(first + second, []);
                if (isSmall && richness.HasFlag(Richness.Wide))
                {
                    AddWide(first, second, features.Skip(index + offset + 2));
                }
            }
        }

        products.ForEach(product => features.ForEach(feature => Add(product - feature, [])));
        tests.ForEach(test => Add(test.Polynomial - test.Polynomial.Constant, [test.Polynomial.Constant]));
        var guards = richness.HasFlag(Richness.Guarded)
            ? tests.SelectMany(SidesOf).Distinct().Take(2 * Budgets.InvariantGuards)
            : [];
        Guards = [null, .. guards];
    }

    /// <summary>The quantities among which linear equations are sought.</summary>
    public List<Polynomial> Basis { get; }

    /// <summary>For each sum, the lower bounds that it may have.</summary>
    public OrderedDictionary<Polynomial, SortedSet<BigInteger>> Sums { get; } = [];

    /// <summary>The first is none.</summary>
    public List<Comparison?> Guards { get; }

    private static IEnumerable<Comparison> SidesOf(Comparison test)
    {
        var at = test.Polynomial.DividedByContent();
        Comparison[] sides = [Comparison.AtLeast(at, 0), Comparison.AtLeast(-1, at)];
        return test.IsEquation ? [.. sides, Comparison.AtLeast(at, 1), Comparison.AtLeast(0, at)] : sides;
    }

    private static IEnumerable<BigInteger> ConstantsOf(List<HornClause> clauses) =>
        clauses
            .SelectMany(clause =>
                clause
                    .Constraints.SelectMany(part => part.Cases)
                    .SelectMany(each => each)
                    .Select(comparison => comparison.Polynomial)
                    .Concat(clause.Body.Append(clause.Head).SelectMany(each => each?.Values ?? []))
            )
            .Select(polynomial => BigInteger.Abs(polynomial.Constant))
            .Where(constant => constant > 1);

    // The comparisons of the clauses that can be said in the predicate's own features, those of its own paths first.
    public static List<Comparison> TestsOf(Predicate predicate, List<HornClause> clauses)
    {
        var tests = new List<Comparison>();
        foreach (var clause in clauses.OrderBy(clause => clause.Head?.Predicate != predicate))
        {
            foreach (var application in clause.Body.Prepend(clause.Head).Where(each => each?.Predicate == predicate))
            {
                var inverse = new Dictionary<int, Polynomial>();
                foreach (var (index, value) in application!.Values.Index())
                {
                    if (value.Summands is [({ Degree: 1 } unknown, { IsOne: true })])
                    {
                        inverse.TryAdd(unknown.Factors[0], Polynomial.Unknown(index) - value.Constant);
                    }
                    else if (
                        value.IsConstant
                        && application == clause.Head
                        && clause.Body.Count > 0
                        && index + 1 < application.Values.Count
                    )
                    {
                        tests.Add(Comparison.Equal(Polynomial.Unknown(index), value));
                    }
                }

                tests.AddRange(
                    from comparison in clause.Constraints.SelectMany(part => part.Cases).SelectMany(each => each)
                    let polynomial = comparison.Polynomial
                    where
                        !polynomial.IsConstant
                        && polynomial.Summands.All(each => each.Monomial.Factors.ToArray().All(inverse.ContainsKey))
                    select comparison with
                    {
                        Polynomial = Invariant.Substitute(polynomial, unknown => inverse[unknown]),
                    }
                );
            }
        }

        return [.. tests.Distinct()];
    }

    private void AddWide(Polynomial first, Polynomial second, IEnumerable<Polynomial> later)
    {
        foreach (var multiple in new[] { 2, 3 })
        {
            Add(first - (multiple * second), [multiple]);
            Add(second - (multiple * first), [multiple]);
        }

        foreach (var third in later)
        {
            Add(first + second - third, []);
            Add(first - second + third, []);
            Add(second + third - first, []);
        }
    }

    private void Add(Polynomial sum, IEnumerable<BigInteger> near)
    {
        foreach (var signed in new[] { sum, -sum })
        {
            Sums.TryAdd(signed, [-1, 0, 1]);
            Sums[signed]
                .UnionWith(near.SelectMany(each => new[] { each - 1, each, each + 1, -each - 1, -each, 1 - each }));
        }
    }
}
