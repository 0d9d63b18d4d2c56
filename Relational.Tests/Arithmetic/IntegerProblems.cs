using System.Numerics;
using Relational.Arithmetic;
using Relational.Kernel;
using static Relational.Kernel.Comparison;

namespace Relational.Tests.Arithmetic;

/// <summary>A notation for problems, seeded random ones, and the check that every answer gets.</summary>
internal static class IntegerProblems
{
    public static Meter NewMeter() => new(CancellationToken.None);

    public static Disjunction Ge(Polynomial left, Polynomial right) => Disjunction.Of(AtLeast(left, right));

    public static Disjunction Gt(Polynomial left, Polynomial right) => Ge(left, right + 1);

    public static Disjunction Eq(Polynomial left, Polynomial right) => Disjunction.Of(Equal(left, right));

    public static Disjunction Ne(Polynomial left, Polynomial right) => Disjunction.Not(Equal(left, right));

    public static Disjunction Between(Polynomial low, Polynomial value, Polynomial high) =>
        Disjunction.Of(AtLeast(value, low), AtLeast(high, value));

    public static Disjunction Division(Polynomial dividend, Polynomial divisor, Polynomial quotient, Polynomial rest)
    {
        var sum = Equal(dividend, (divisor * quotient) + rest);
        return new Disjunction([
            [AtLeast(divisor, 1), sum, AtLeast(rest, 0), AtLeast(divisor - 1, rest)],
            [AtLeast(-divisor, 1), sum, AtLeast(rest, 0), AtLeast(-divisor - 1, rest)]]);
    }

    public static bool HoldsAt(IEnumerable<Disjunction> problem, Func<int, BigInteger> point) => problem.All(part =>
        part.Cases.Any(all => all.All(comparison => comparison.Accepts(comparison.Polynomial.ValueAt(point)))));

    /// <summary>Checks the certificate or evaluates the model, and gives the answer in z3's words.</summary>
    public static string Confirm(IReadOnlyList<Disjunction> problem, IntegerAnswer answer)
    {
        switch (answer)
        {
            case IntegerAnswer.Satisfiable(var model):
                Assert.True(HoldsAt(problem, unknown => model[unknown]), ToSmtLib(problem));
                return "sat";
            case IntegerAnswer.Unsatisfiable(var prove):
                Assert.True(ArithmeticChecker.Refutes(problem, prove(), NewMeter()), ToSmtLib(problem));
                return "unsat";
            default:
                return "unknown";
        }
    }

    public static string Decide(params Disjunction[] problem) =>
        Confirm(problem, IntegerSolver.Solve(problem, NewMeter()));

    public static Disjunction[] RandomProblem(Random random, int unknowns, int parts, int steepness, int degree)
    {
        return [.. Enumerable.Range(0, parts).Select(_ => random.Next(10) switch
        {
            0 => Ne(Sum(), 0),
            1 => new Disjunction([[Compare(), Compare()], [Compare()]]),
            2 => Slab(Sum()),
            3 => Division(Sum(), degree > 1 ? Unknown() : random.Next(2, steepness + 3), Unknown(), Unknown()),
            _ => Disjunction.Of(Compare()),
        })];

        Disjunction Slab(Polynomial sum) => Between(0, sum, random.Next(steepness + 1));

        Comparison Compare() => new(Sum(), IsEquation: random.Next(6) == 0);

        Polynomial Unknown() => Polynomial.Unknown(random.Next(unknowns));

        Polynomial Coefficient() => random.Next(-steepness, steepness + 1);

        Polynomial Sum() => Enumerable.Range(0, random.Next(1, 4)).Aggregate(
            Coefficient() + Coefficient() + steepness,
            (sum, _) => sum + Enumerable.Range(0, random.Next(degree) + 1)
                .Aggregate(Coefficient(), (product, _) => product * Unknown()));
    }

    public static string ToSmtLib(IEnumerable<Disjunction> problem)
    {
        return string.Concat(problem.Select(part => $"(assert (or false {string.Concat(part.Cases.Select(all =>
            $"(and true {string.Concat(all.Select(Compare))})"))}))"));

        static string Compare(Comparison comparison) =>
            $"({(comparison.IsEquation ? "=" : ">=")} {Sum(comparison.Polynomial)} 0)";

        static string Sum(Polynomial sum) => $"(+ 0 {Number(sum.Constant)} {string.Concat(sum.Summands.Select(next =>
            $"(* {Number(next.Coefficient)} {next.Monomial.ToString().Replace('*', ' ')})"))})";

        static string Number(BigInteger value) => value.Sign < 0 ? $"(- {-value})" : $"{value}";
    }
}
