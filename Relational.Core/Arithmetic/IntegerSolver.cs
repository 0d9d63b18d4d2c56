using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>
/// Looks for integers that satisfy a growing and shrinking list of disjunctions. It is not trusted: a model is
/// evaluated before it is given, and a refutation comes with a certificate for <see cref="ArithmeticChecker"/>. The
/// same calls in the same order give the same answers.
/// </summary>
internal sealed class IntegerSolver(Meter meter)
{
    private static readonly IntegerAnswer Unknown = new IntegerAnswer.Unknown();

    private readonly Simplex simplex = new(meter);
    private readonly List<Disjunction> problem = [];
    private readonly Stack<(int Count, Simplex.Snapshot Snapshot)> scopes = [];

    /// <summary>What is asserted now, in order. A certificate refers to these by their indices.</summary>
    public IReadOnlyList<Disjunction> Problem => problem;

    public static IntegerAnswer Solve(
        IEnumerable<Disjunction> problem, Meter meter, long allowance = Budgets.ArithmeticSteps)
    {
        var solver = new IntegerSolver(meter);
        foreach (var disjunction in problem)
        {
            solver.Assert(disjunction);
        }

        return solver.Solve(allowance);
    }

    public void Assert(Comparison comparison) => Assert(Disjunction.Of(comparison));

    public void Assert(Disjunction disjunction)
    {
        meter.Spend(1 + (simplex.Tableau.Columns.Count / 16));
        problem.Add(disjunction);
        foreach (var comparisons in disjunction.Cases)
        {
            foreach (var comparison in comparisons)
            {
                if (disjunction.Cases.Length == 1)
                {
                    simplex.Assert(new Justified(comparison, 0));
                    continue;
                }

                foreach (var (monomial, _) in comparison.Polynomial.Summands)
                {
                    simplex.Tableau.Intern(monomial);
                }
            }
        }
    }

    public void Push() => scopes.Push((problem.Count, simplex.Save()));

    /// <summary>Takes back all that was asserted since the matching <see cref="Push"/>.</summary>
    public void Pop()
    {
        var (count, snapshot) = scopes.Pop();
        problem.RemoveRange(count, problem.Count - count);
        simplex.Restore(snapshot);
    }

    /// <summary>The search starts near zero, so a model tends to be small.</summary>
    public IntegerAnswer Solve(long allowance = Budgets.ArithmeticSteps) =>
        meter.Within(allowance, () => Search(allowance), Unknown);

    /// <summary>Solves the problem with one more disjunction at its end, and takes that back.</summary>
    public IntegerAnswer SolveWith(Disjunction further, long allowance = Budgets.ArithmeticSteps)
    {
        Push();
        try
        {
            Assert(further);
            return Solve(allowance);
        }
        finally
        {
            Pop();
        }
    }

    /// <summary>
    /// For a model that people will read: makes the greatest magnitude as small as the allowance lets it, and then that
    /// of each unknown in turn.
    /// </summary>
    public IntegerAnswer SolveSmall(long allowance = Budgets.ArithmeticSteps)
    {
        var end = meter.Steps + Math.Min(allowance, long.MaxValue / 2);
        var answer = Solve(allowance);
        if (answer is not IntegerAnswer.Satisfiable { Model.Count: > 0 } best)
        {
            return answer;
        }

        int[] unknowns = [.. best.Model.Keys.Order()];
        Push();
        try
        {
            foreach (var group in unknowns.Select(unknown => new[] { unknown }).Prepend(unknowns))
            {
                best = Shrink(best, group, end);
            }

            return best;
        }
        finally
        {
            Pop();
        }
    }

    private static Disjunction Box(int[] unknowns, BigInteger radius) => Disjunction.Of([..
        from unknown in unknowns.Select(Polynomial.Unknown)
        from side in new[] { unknown, -unknown }
        select Comparison.AtLeast(radius, side)]);

    /// <summary>Bisects for the least magnitude that these unknowns can all keep to, and asserts it.</summary>
    private IntegerAnswer.Satisfiable Shrink(IntegerAnswer.Satisfiable best, int[] unknowns, long end)
    {
        for (BigInteger low = 0; low < Radius() && meter.Steps < end;)
        {
            var radius = BigInteger.Min((low + Radius()) / 2, low * low);
            if (SolveWith(Box(unknowns, radius), (end - meter.Steps) / 2) is IntegerAnswer.Satisfiable smaller)
            {
                best = smaller;
            }
            else
            {
                low = radius + 1;
            }
        }

        Assert(Box(unknowns, Radius()));
        return best;

        BigInteger Radius() => unknowns.Max(unknown => BigInteger.Abs(best.Model[unknown]));
    }

    /// <summary>
    /// A linear problem takes one pass. With products, ever deeper passes alternate with passes in ever wider boxes,
    /// since a depth-first search can spend all its steps on one value of a factor when the next has an easy model.
    /// </summary>
    private IntegerAnswer Search(long allowance)
    {
        var products = simplex.Tableau.Monomials.FindAll(quantity => quantity.Monomial.Degree > 1);
        if (products.Count == 0)
        {
            return Pass(productSplits: 0, []);
        }

        var radius = 1;
        for (var splits = Budgets.FirstProductSplits; splits <= Budgets.MostProductSplits; splits *= 2)
        {
            var answer = meter.Within(allowance / 2, () => Pass(splits, []), Unknown);
            if (answer is not IntegerAnswer.Unknown)
            {
                return answer;
            }

            // A refutation would rest on the box, so only a model is of use.
            radius *= 2;
            var box = products.SelectMany(product => product.Monomial.Factors.ToArray()).Distinct()
                .SelectMany(factor => Around(factor, radius));
            if (meter.Within(allowance / 4, () => Pass(2 * splits, box), Unknown) is IntegerAnswer.Satisfiable found)
            {
                return found;
            }
        }

        return Unknown;
    }

    /// <summary>Keeps an unknown near the least magnitude that its limits allow.</summary>
    private Comparison[] Around(int factor, int radius)
    {
        var unknown = simplex.Tableau.Find(new Monomial(factor))!;
        var offset = unknown.Form - unknown.Clamp(0);
        return [Comparison.AtLeast(radius, offset), Comparison.AtLeast(radius, -offset)];
    }

    private IntegerAnswer Pass(int productSplits, IEnumerable<Comparison> box)
    {
        var snapshot = simplex.Save();
        try
        {
            simplex.Recentre();
            foreach (var side in box)
            {
                simplex.Assert(new Justified(side, 0));
            }

            var search = new IntegerSearch(problem, simplex, meter, productSplits);
            if (search.Run() is { } infeasibility)
            {
                return new IntegerAnswer.Unsatisfiable(infeasibility.Prove);
            }

            return search.Model is { } model ? new IntegerAnswer.Satisfiable(model) : Unknown;
        }
        finally
        {
            simplex.Restore(snapshot);
        }
    }
}
