using System.Collections.Immutable;
using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// One search for a solution. It finds a rational point, and branches on what is wrong with it: a disjunction that it
/// breaks, then a fraction, then a product. A refutation that does not use its branch's choice serves all the branches.
/// </summary>
/// <param name="productSplits">How many splits for the sake of products a branch may have.</param>
internal sealed class IntegerSearch(List<Disjunction> problem, Simplex simplex, Meter meter, int productSplits)
{
    private readonly Tableau tableau = simplex.Tableau;

    public Dictionary<int, BigInteger>? Model { get; private set; }

    /// <summary>Null if it found a model, or gave up. It may leave lemmas in the simplex.</summary>
    public Infeasibility? Run() => Explore(default);

    private static bool Holds(Disjunction disjunction, Func<Polynomial, BigInteger> valueOf)
    {
        foreach (var comparisons in disjunction.Cases)
        {
            var held = 0;
            while (held < comparisons.Length && comparisons[held].Accepts(valueOf(comparisons[held].Polynomial)))
            {
                held++;
            }

            if (held == comparisons.Length)
            {
                return true;
            }
        }

        return false;
    }

    private Infeasibility? Explore(Depth depth)
    {
        var lemmaRounds = 0;
        while (true)
        {
            if (simplex.Check() is { } infeasibility)
            {
                return infeasibility;
            }

            var point = new RationalPoint(tableau);
            if (ChooseDisjunction(point) is { } index)
            {
                return Branch(problem[index].Cases, depth, proofs => new ArithmeticProof.Cases(index, proofs));
            }

            if (!point.Denominator.IsOne)
            {
                if (ChooseFraction(depth) is { } between)
                {
                    return Split(between, depth with { Fractions = depth.Fractions + 1 });
                }
            }
            else if (AcceptModel())
            {
                return null;
            }
            else if (!AddLemmas(ref depth, lemmaRounds++))
            {
                return SplitProduct(depth);
            }
        }
    }

    /// <summary>Of the broken ones, the latest with the fewest cases that no single limit rules out.</summary>
    private int? ChooseDisjunction(RationalPoint point)
    {
        Func<Polynomial, BigInteger> valueOf = point.NumeratorOf;
        int? best = null;
        var fewest = int.MaxValue;
        for (var index = problem.Count - 1; index >= 0 && fewest > 1; index--)
        {
            var cases = problem[index].Cases;
            if (cases.Length == 1)
            {
                continue;
            }

            meter.Spend(cases.Length);
            if (Holds(problem[index], valueOf))
            {
                continue;
            }

            var open = cases.Count(comparisons => !comparisons.Any(IsRuledOut));
            if (open < fewest)
            {
                (best, fewest) = (index, open);
            }
        }

        return best;
    }

    private bool IsRuledOut(Comparison comparison)
    {
        var (low, high) = simplex.RangeOf(comparison.Polynomial);
        return high < 0 || (comparison.IsEquation && low > 0);
    }

    private Polynomial? ChooseFraction(Depth depth)
    {
        var fractional = tableau.Monomials.Find(monomial => !monomial.IsInteger)!;
        return depth.Fractions < Budgets.PlainIntegerSplits
            ? fractional.Form - (fractional.Floor + 1)
            : new ThinDirections(simplex, meter).SplitOrRound(fractional);
    }

    /// <summary>Evaluates the problem as it was stated, with real products.</summary>
    private bool AcceptModel()
    {
        meter.Spend(problem.Count);
        var model = new Dictionary<int, BigInteger>(tableau.Monomials.Count);
        foreach (var quantity in tableau.Monomials)
        {
            if (quantity.Monomial.Factors is [var unknown])
            {
                model[unknown] = quantity.Floor;
            }
        }

        Func<int, BigInteger> valueOfUnknown = unknown => model[unknown];
        Func<Polynomial, BigInteger> valueOf = polynomial => polynomial.ValueAt(valueOfUnknown);
        Model = problem.TrueForAll(disjunction => Holds(disjunction, valueOf)) ? model : null;
        return Model is not null;
    }

    private bool AddLemmas(ref Depth depth, int round)
    {
        if (CountEquations() > depth.Equations)
        {
            var learnt = new EquationRewriting(simplex, meter).Substitute();
            depth = depth with { Equations = CountEquations() };
            if (learnt)
            {
                return true;
            }
        }

        var newMonomials = productSplits > Budgets.FirstProductSplits && depth.Products <= 2 ? 1 : 0;
        return round < Budgets.ProductLemmaRounds && new ProductLemmas(simplex, meter).Add(newMonomials);
    }

    private int CountEquations() => tableau.Quantities.Count(quantity => quantity.IsFixed);

    /// <summary>The side nearer zero goes first, for the sake of small models.</summary>
    private Infeasibility? Split(Polynomial between, Depth depth)
    {
        var on = between.Constant.Sign >= 0 ? between : -between - 1;
        return Branch(
            [[Comparison.AtLeast(on, 0)], [Comparison.AtLeast(-on, 1)]],
            depth,
            proofs => new ArithmeticProof.Split(on, proofs[0], proofs[1]));
    }

    /// <summary>Zero, positive or negative. Zero goes first: it fixes a factor, which soon gives a model.</summary>
    private Infeasibility? SplitProduct(Depth depth)
    {
        if (depth.Products >= productSplits || new ProductLemmas(simplex, meter).ChooseSplit() is not { } on)
        {
            return null;
        }

        return Branch(
            [
                [Comparison.AtLeast(on, 0), Comparison.AtLeast(-on, 0)],
                [Comparison.AtLeast(on, 1)],
                [Comparison.AtLeast(-on, 1)],
            ],
            depth with { Products = depth.Products + 1 },
            proofs => new ArithmeticProof.Split(on, new ArithmeticProof.Split(-on, proofs[0], proofs[1]), proofs[2]));
    }

    private Infeasibility? Branch(
        ImmutableArray<ImmutableArray<Comparison>> cases,
        Depth depth,
        Func<ImmutableArray<ArithmeticProof>, ArithmeticProof> join)
    {
        var choice = BigInteger.One << depth.Choices;
        var choices = choice;
        var refuted = new List<Infeasibility>(cases.Length);
        foreach (var comparisons in cases)
        {
            var snapshot = simplex.Save();
            foreach (var comparison in comparisons)
            {
                simplex.Assert(new Justified(comparison, choice));
            }

            var infeasibility = Explore(depth with { Choices = depth.Choices + 1 });
            simplex.Restore(snapshot);
            if (Model is not null || (infeasibility is not null && (infeasibility.Choices & choice).IsZero))
            {
                return infeasibility;
            }

            if (infeasibility is not null)
            {
                refuted.Add(infeasibility);
                choices |= infeasibility.Choices;
            }
        }

        return refuted.Count < cases.Length
            ? null
            : new Infeasibility(choices ^ choice, () => join([.. refuted.Select(branch => branch.Prove())]));
    }

    /// <summary>The choices on a branch, those of two kinds among them, and the equations substituted so far.</summary>
    private readonly record struct Depth(int Choices, int Fractions, int Products, int Equations);
}
