using CsCheck;
using Relational.Evaluation;
using Relational.Printing;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Evaluation;

public class SmallStepTests
{
    private const string Names = "let x = 2 let y = {a = [1], left = pred} let z = $ v => v in ";

    private static readonly Gen<string> Patterns = Gen.OneOf(
        "x", "y", "z", "x", "_", "@", "0", "1", "<succ> x", "(x, y)", "[]", "[z]", "<cons>(x, z)", "{a = y}", "{}",
        "{left = z}", "-1", "\"a\"", "(x :: y)", "(0 | -1 as x)", "((x, [y]) | ([y], x) | x :: y)",
        "<negative> z");

    private static readonly Gen<string> Atoms = Gen.OneOf(
        "x", "y", "z", "x", "z", "@", "0", "1", "[]", "<true> @", "<false> @", "pred", "length", "from(0)",
        "-1", "7", "\"a\"", "true", "4294967296", "assert", "unreachable", "fail", "{}");

    private static readonly Gen<string> Shapes = Gen.OneOf(
        "<succ> A", "(A, B)", "[A, B]", "{a = A, b = B}", "{right = A, left = B}", "A.a", "A.left", "A(B)", "z(A)",
        "$ P => A", "A |> ($ P => B $ y => C)", "A |> ($ P => B)", "let P = A in B", "let x = A in B", "loop(A)",
        "if leq(x, 1) then A else B", "if A then B else C", "loop($ z => A)",
        "loop($ y => $ 0 => A $ <succ> x => (B, y(x)))(2)", "loop($ y => {a = $ P => A, b = $ x => y.a(x)}).b(B)",
        "A + B", "A - x", "7 / A", "A % -2", "A * A", "A < B", "x >= A", "-A", "!A", "A && B", "A || B", "A == B",
        "[A] != [A]", "A :: B", "A ++ B", "\"b\" ++ A", "<negative> A", "{A with a = B, right = C}", "{y with b = A}",
        "A |> ($ P if B => C $ y => y)", "A |> ($ P if x < 2 => B $ _ if false => C)",
        "let rec z = $ 0 => A $ x if x > 0 => y(x - 1) and y = $ x => (B, z(x)) in z(2)", "let rec z = $ P => A in B");

    [Fact]
    public void ATraceShowsEachStep()
    {
        List<string> terms = [];
        new SmallStep(100).Run(
            Load("(let x = <a> @ in {b = x}.b), if <true> @ then 1 else 2"),
            (_, _, term) => terms.Add(SyntaxPrinter.Print(term)));
        Assert.Equal(4, terms.Count);
        Assert.StartsWith("({b = <a> @}.b, ", terms[1]);
        Assert.StartsWith("(<a> @, ", terms[2]);
        Assert.Equal("(<a> @, 1)", terms[3]);
    }

    [Theory]
    [InlineData("let x = 0 let f = $ _ => x in ($ g => $ x => g(x))(f)(1)", "0")]
    [InlineData("let x = 0 let f = $ _ => x let x = 1 in f(x)", "0")]
    public void NoNameIsCaptured(string program, string value) =>
        Assert.Equal(value, SyntaxPrinter.Print(new SmallStep(100).Run(Load(program))!.Term));

    [Theory]
    [InlineData("spin(@)", nameof(SmallStepEnd.OutOfSteps))]
    [InlineData("share(100)", nameof(SmallStepEnd.TooLarge))]
    [InlineData("assume x : Nat in x", nameof(SmallStepEnd.Undefined))]
    public void AReductionSaysWhyItStopped(string program, string end) =>
        Assert.Equal(end, LargeStack.Run(() => new SmallStep(1000).Run(Load(program)))!.End.ToString());

    [Fact]
    public void TheFastEvaluatorAgrees()
    {
        HashSet<string> endings = [];
        Expressions(depth: 3).SampleSeeded(expression => endings.Add(Compare(Load(Names + expression))), count: 2500);

        // Otherwise the generator has stopped reaching some rule.
        Assert.Superset(new HashSet<string>([.. Enum.GetNames<StuckKind>(), "value", "failed", "endless"]), endings);
    }

    private static Gen<string> Expressions(int depth)
    {
        if (depth == 0)
        {
            return Atoms;
        }

        var parts = Expressions(depth - 1).Select(part => $"({part})");
        var compound = Gen.Select(Shapes, Patterns, parts, parts, parts, (shape, pattern, a, b, c) => string.Concat(
            shape.Select(letter => letter switch { 'P' => pattern, 'A' => a, 'B' => b, 'C' => c, _ => $"{letter}" })));
        return Gen.Frequency((1, Atoms), (3, compound));
    }

    private static string Compare(Relational.Syntax.BoundModule module)
    {
        const int Steps = 400;
        var reduction = new SmallStep(Steps).Run(module)!;
        switch (reduction.End)
        {
            case SmallStepEnd.Value:
                var reduced = new Evaluator().Evaluate(reduction.Term, module.Scope, module.Syntax.Source);
                Assert.Equal(Print(reduced), Print(new Evaluator().Run(module)));
                return "value";
            case SmallStepEnd.Stuck:
                Assert.Equal(reduction.Stuck, Assert.IsType<Stuck>(new Evaluator().Run(module)).Kind);
                return $"{reduction.Stuck}";
            case SmallStepEnd.Stopped:
                Assert.IsType<Stopped>(new Evaluator().Run(module));
                return "failed";
            default:
                // One fast step stands for at most a few small ones.
                Assert.IsType<OutOfSteps>(new Evaluator(Steps / 10).Run(module));
                return "endless";
        }
    }

    private static string Print(Outcome? outcome) => ValuePrinter.Print(Assert.IsType<Returned>(outcome).Value);
}
