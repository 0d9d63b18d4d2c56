using CsCheck;
using Relational.Calculi;
using Relational.Calculi.Logic;

namespace Relational.Tests.Calculi;

public class ArithmeticSolverTests
{
    private const int Samples = 600;

    private static readonly Formula[] Integers = [.. "xyz".Select(name => Formula.Variable($"{name}", Carrier.Int))];
    private static readonly Formula[] Functions = [.. "fg".Select(name => Formula.Variable($"{name}", Carrier.Opaque))];
    private static readonly Formula Flag = Formula.Variable("b", Carrier.Bool);

    private static readonly Gen<Operator> Relation = Gen.OneOf(
        Operator.Equal, Operator.NotEqual, Operator.Less, Operator.AtMost, Operator.Greater, Operator.AtLeast);

    /// <summary>Rows with steep coefficients, where the rationals and the integers part ways.</summary>
    private static readonly Gen<Formula> Row = Gen.Int[-9, 9].Array[3].Select(Gen.Int[-25, 25], ToFormula);

    [Z3Fact]
    public void TheBuiltInProcedureAgreesWithZ3()
    {
        using var z3 = Z3Solver.Start();
        var valid = 0;
        var mixed = Proposition(2).Array[1, 4].Select(Proposition(1));
        var steep = Comparison(Row, Gen.Const(Formula.Number(0)))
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

    private static Formula ToFormula(int[] coefficients, int constant) => coefficients.Zip(Integers).Aggregate(
        Formula.Number(constant),
        (sum, term) =>
            Formula.Of(Operator.Add, sum, Formula.Of(Operator.Multiply, Formula.Number(term.First), term.Second)));

    private static Gen<Formula> Comparison(Gen<Formula> left, Gen<Formula> right) =>
        Gen.Select(Relation, left, right, (op, first, second) => Formula.Of(op, first, second));

    private static Gen<Formula> Number(int depth) => Gen.Int[0, depth == 0 ? 3 : 9].SelectMany(kind => kind switch
    {
        0 => Gen.Int[-3, 3].Select(value => Formula.Number(value)),
        < 4 => Gen.Const(Integers[kind - 1]),
        4 => Number(depth - 1).Select(operand => Formula.Of(Operator.Negate, operand)),
        < 7 => Gen.OneOf(Functions).Select(
            Gen.OneOf(Number(depth - 1), Number(0), Proposition(0)),
            (function, argument) => Formula.Call(function, Carrier.Int, argument)),
        _ => Gen.OneOf(Operator.Add, Operator.Subtract, Operator.Multiply)
            .Select(Number(depth - 1).Array[2], Formula.Of),
    });

    private static Gen<Formula> Proposition(int depth) => Gen.Int[0, depth == 0 ? 3 : 8].SelectMany(kind => kind switch
    {
        0 => Gen.OneOf(
            Gen.OneOf(Flag, Formula.True, Formula.False),
            Number(0).Select(n => Formula.Call(Functions[0], Carrier.Bool, n))),
        < 6 => Comparison(Number(depth), Number(depth)),
        6 => Proposition(depth - 1).Select(operand => Formula.Of(Operator.Not, operand)),
        _ => Gen.OneOf(Operator.And, Operator.Or, Operator.Implies, Operator.Equal, Operator.NotEqual)
            .Select(Proposition(depth - 1).Array[2], Formula.Of),
    });
}
