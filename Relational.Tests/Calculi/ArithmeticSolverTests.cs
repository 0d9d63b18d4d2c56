using System.Numerics;
using CsCheck;
using Relational.Calculi;
using Relational.Calculi.Logic;

namespace Relational.Tests.Calculi;

public class ArithmeticSolverTests
{
    private const int Samples = 600;

    private static readonly Formula[] Integers = [.. "xyz".Select(name => Formula.Variable($"{name}", Sort.Int))];
    private static readonly Formula[] Functions = [.. "fg".Select(name => Formula.Variable($"{name}", Sort.Opaque))];
    private static readonly Formula Flag = Formula.Variable("b", Sort.Bool);

    private static readonly Gen<Operator> Relation = Gen.OneOf(
        Operator.Equal, Operator.NotEqual, Operator.Less, Operator.AtMost, Operator.Greater, Operator.AtLeast);

    /// <summary>Rows with steep coefficients, where the rationals and the integers part ways.</summary>
    private static readonly Gen<Linear> Row = Gen.Int[-9, 9].Array[3].Select(
        Gen.Int[-25, 25],
        (coefficients, constant) =>
            coefficients.Index().Aggregate(new Linear(constant), (sum, c) => sum + (c.Item * Linear.Unknown(c.Index))));

    [Fact]
    public void TheOmegaTestAgreesWithEnumerationInABox()
    {
        const int Side = 4;
        var range = Enumerable.Range(-Side, (2 * Side) + 1).Select(value => (BigInteger)value).ToArray();
        List<Dictionary<int, BigInteger>> points =
            [.. from x in range
                from y in range
                from z in range
                select new Dictionary<int, BigInteger> { [0] = x, [1] = y, [2] = z }];
        var axes = Enumerable.Range(0, 3).Select(Linear.Unknown).ToList();
        Linear[] box = [.. axes.Select(axis => axis + Side), .. axes.Select(axis => (-1 * axis) + Side)];
        var solvable = 0;
        Row.Array[0, 1].Select(Row.Array[2, 6]).SampleSeeded(
            system =>
            {
                var (zeros, bounds) = system;
                var model = new OmegaTest(Budget()).Solve(zeros, [.. bounds, .. box]);
                Assert.True(model is null ? !points.Exists(Solves) : Solves(model));
                solvable += model is null ? 0 : 1;

                bool Solves(Dictionary<int, BigInteger> point) =>
                    zeros.All(zero => zero.ValueIn(point).IsZero)
                    && bounds.Concat(box).All(bound => bound.ValueIn(point) >= 0);
            },
            Samples / 2);
        Assert.InRange(solvable, Samples / 10, Samples * 4 / 10);
    }

    /// <summary>Pugh's example: it has rational solutions, an empty dark shadow and no integer solution.</summary>
    [Fact]
    public void AThinRegionHoldsNoInteger()
    {
        var (x, y) = (Linear.Unknown(0), Linear.Unknown(1));
        var (first, second) = ((11 * x) + (13 * y), (7 * x) - (9 * y));
        Assert.Null(new OmegaTest(Budget()).Solve([], [first - 27, (-1 * first) + 45, second + 10, (-1 * second) + 4]));
        Assert.NotNull(
            new OmegaTest(Budget()).Solve([], [first - 24, (-1 * first) + 45, second + 10, (-1 * second) + 4]));
    }

    [Z3Fact]
    public void TheBuiltInProcedureAgreesWithZ3()
    {
        using var z3 = Z3Solver.Start();
        var valid = 0;
        var mixed = Proposition(2).Array[1, 4].Select(Proposition(1));
        var steep = Comparison(Row.Select(ToFormula), Gen.Const(Formula.Number(0)))
            .Array[2, 5].Select(rows => (rows[1..], rows[0]));
        Gen.OneOf(mixed, mixed, steep).SampleSeeded(
            implication =>
            {
                var (hypotheses, goal) = implication;
                var expected = z3.Implies(hypotheses, goal, Budget());
                Assert.Equal(expected, new ArithmeticSolver().Implies(hypotheses, goal, Budget()));
                valid += expected ? 1 : 0;
            },
            Samples,
            implication => $"{Formula.All(implication.Item1)} => {implication.Item2}");
        Assert.InRange(valid, Samples / 10, Samples * 9 / 10);
    }

    [Fact]
    public void AMissingZ3IsAClearError() => Assert.StartsWith(
        "cannot start z3",
        Assert.Throws<SolverException>(() => Z3Solver.Start(Path.Combine(AppContext.BaseDirectory, "no-z3"))).Message);

    [Theory]
    [InlineData("exit 1", "z3 stopped without an answer")]
    [InlineData("echo broken >&2; exit 1", "z3 stopped without an answer, saying 'broken'")]
    [InlineData("while read -r line; do echo '(error)'; done", "z3 answered '(error)' instead of sat or unsat")]
    [InlineData("while read -r line; do echo unsat; done", "z3 gave a wrong answer to a trivial question")]
    public void AFailingZ3IsAClearError(string script, string message) =>
        Assert.Equal(message, Assert.Throws<SolverException>(() => Z3Solver.Start("sh", "-c", script)).Message);

    private static Meter Budget() => new(Budgets.CalculusSteps);

    private static Formula ToFormula(Linear row) => row.Terms.Aggregate(
        Formula.Number(row.Constant),
        (sum, term) => Formula.Of(
            Operator.Add,
            sum,
            Formula.Of(Operator.Multiply, Formula.Number(term.Coefficient), Integers[term.Unknown])));

    private static Gen<Formula> Comparison(Gen<Formula> left, Gen<Formula> right) =>
        Gen.Select(Relation, left, right, (op, first, second) => Formula.Of(op, first, second));

    private static Gen<Formula> Number(int depth) => Gen.Int[0, depth == 0 ? 3 : 9].SelectMany(kind => kind switch
    {
        0 => Gen.Int[-3, 3].Select(value => Formula.Number(value)),
        < 4 => Gen.Const(Integers[kind - 1]),
        4 => Number(depth - 1).Select(operand => Formula.Of(Operator.Negate, operand)),
        < 7 => Gen.OneOf(Functions).Select(
            Gen.OneOf(Number(depth - 1), Number(0), Proposition(0)),
            (function, argument) => Formula.Call(function, Sort.Int, argument)),
        _ => Gen.OneOf(Operator.Add, Operator.Subtract, Operator.Multiply)
            .Select(Number(depth - 1).Array[2], Formula.Of),
    });

    private static Gen<Formula> Proposition(int depth) => Gen.Int[0, depth == 0 ? 3 : 8].SelectMany(kind => kind switch
    {
        0 => Gen.OneOf(
            Gen.OneOf(Flag, Formula.True, Formula.False),
            Number(0).Select(n => Formula.Call(Functions[0], Sort.Bool, n))),
        < 6 => Comparison(Number(depth), Number(depth)),
        6 => Proposition(depth - 1).Select(operand => Formula.Of(Operator.Not, operand)),
        _ => Gen.OneOf(Operator.And, Operator.Or, Operator.Implies, Operator.Equal, Operator.NotEqual)
            .Select(Proposition(depth - 1).Array[2], Formula.Of),
    });
}
