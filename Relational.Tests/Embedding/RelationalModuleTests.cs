using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Syntax;
using Relational.Tests.Modules;
using static Relational.Parsing.Query;
using static Relational.Tests.Modules.TestProject;

namespace Relational.Tests.Embedding;

public class RelationalModuleTests
{
    private static readonly RelationalModule Numbers = SourceLoader.FromText("""
        import "std/nat"
        assume mystery : Nat
        let twice : Nat -> Even = double
        let half : Nat -> Nat = halve
        """);

    [Fact]
    public void InferringAgreesWithTheCommandLine()
    {
        using var project = new TestProject(
            ("lib.rel", TestProject.Double + "let wrong : 0 = 1"),
            ("main.rel", "let a : 0 = 1\nlet b = oops\nimport \"lib.rel\"\nlet c = double"));

        var report = SourceLoader.FromFile(project.PathOf("main.rel")).Infer();

        Assert.Equal(Describe(project.Check("main.rel", Relational.Modules.ReportDetail.Types)), Describe(report));
    }

    [Fact]
    public void AMissingFileIsADiagnostic()
    {
        var module = SourceLoader.FromFile("no such file.rel");

        Assert.Equal("unreadable-file", Assert.Single(module.Diagnostics).Code);
        Assert.Equal(Status.Invalid, module.Check().Status);
    }

    [Theory]
    [InlineData("Even", "Nat", Status.Accepted, "")]
    [InlineData("Nat", "Even", Status.Rejected, "1")]
    public void InclusionsAreDecided(string lower, string upper, Status status, string counterexample)
    {
        var result = Numbers.Decide(Type(lower), Type(upper));

        Assert.Equal((status, counterexample), (result.Status, Print(result.Counterexample)));
    }

    [Fact]
    public void SolutionsComeLazilyAndEndWhenThereAreNoMore()
    {
        Assert.Equal(
            Enumerable.Range(0, 20).Select(n => $"X = {n}, Y = {2 * n}"),
            Numbers.Solve(Type("(X, X, Y)"), Type("Add")).Take(20).Select(solution => solution.ToString()));
        Assert.Equal(8, Numbers.Solve(Type("(X, Y, 7)"), Type("Add")).Count());
    }

    [Theory]
    [InlineData("[twice(2)]", EvaluationStatus.Returned, "[4]", "[4]")]
    [InlineData("twice", EvaluationStatus.Returned, "<function>", "")]
    [InlineData("half(1)", EvaluationStatus.Stuck, "no path matches 1", "")]
    [InlineData("loop($ s => s)", EvaluationStatus.OutOfSteps, "out of steps", "")]
    [InlineData("mystery", EvaluationStatus.Undefined, "mystery has no definition", "")]
    public void EvaluationSaysHowItEnded(string expression, EvaluationStatus status, string text, string syntax)
    {
        var result = Numbers.Evaluate(Expression(expression), maxSteps: 1000);

        Assert.Equal((status, text, syntax), (result.Status, result.ToString(), Print(result.Value)));
    }

    [Theory]
    [InlineData("twice(2)", "Even", ModelCheckAnswer.Yes, "")]
    [InlineData("twice", "Nat -> Even", ModelCheckAnswer.Tested, "")]
    [InlineData("half", "Nat -> Nat", ModelCheckAnswer.No, "half(1)")]
    [InlineData("half(1)", "TOP", ModelCheckAnswer.No, "half(1)")]
    [InlineData("mystery", "Nat", ModelCheckAnswer.Unknown, "")]
    public void TheModelTestsValuesAgainstTypes(
        string expression, string type, ModelCheckAnswer answer, string counterexample)
    {
        var result = Numbers.ModelCheck(Expression(expression), Type(type));

        Assert.Equal((answer, counterexample), (result.Answer, Print(result.Counterexample)));
    }

    [Fact]
    public void AnIllFormedQueryThrowsWithItsDiagnostics()
    {
        Assert.Equal("syntax", CodeOf(() => Type("Nat ->")));
        Assert.Equal("unbound-name", CodeOf(() => Numbers.Evaluate(Expression("oops"))));
        Assert.Equal("unbound-type", CodeOf(() => Numbers.ModelCheck(Expression("0"), Type("Oops"))));
        Assert.Equal("alias-arity", CodeOf(() => Numbers.Solve(Type("Nat(0)"), Type("Nat"))));
        var tooLong = new IntegerType(System.Numerics.BigInteger.Pow(10, 10_000));
        Assert.Equal("over-limit", CodeOf(() => Numbers.Decide(tooLong, Type("Nat"))));
        Assert.Equal("syntax", CodeOf(() => SourceLoader.FromText("let a = )").Evaluate(Expression("a"))));

        static string CodeOf(Func<object> ask) =>
            Assert.Single(Assert.Throws<InvalidQueryException>(ask).Diagnostics).Code;
    }

    [Theory]
    [InlineData(5_000, Status.Accepted)]
    [InlineData(500_000, Status.Invalid)]
    public void DeepSyntaxBuiltInCodeIsCheckedOrRefusedOnAnyThread(int depth, Status status)
    {
        var deep = Enumerable.Range(0, depth).Aggregate((Expr)new UnitExpr(), (body, _) => new TagExpr("t", body));

        Assert.Equal(status, RelationalModule.FromSyntax(
            new ModuleSyntax(new SourceText("built", ""), [], deep)).Infer().Status);
    }

    [Fact]
    public void ACancelledTokenStopsEachQuestion()
    {
        var cancelled = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => SourceLoader.FromText("", cancellation: cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => Numbers.Check(cancelled));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Numbers.Solve(Type("(X, Y)"), Type("Leq"), cancelled).Count());
        Assert.ThrowsAny<OperationCanceledException>(() => Numbers.Evaluate(Expression("0"), cancellation: cancelled));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Numbers.ModelCheck(Expression("0"), Type("0"), 0, cancelled));
    }

    [Fact]
    public void OneModuleServesSeveralThreads()
    {
        var module = SourceLoader.FromText("import \"std/nat\"\nlet f = $ n => add(n, n)\nlet g : Nat -> Nat = halve");
        var answers = new string[8];

        Parallel.For(0, answers.Length, at => answers[at] = string.Join(
            '\n',
            module.Evaluate(Expression("f(3)")),
            Describe(module.Infer()),
            module.Decide(Type("Even"), Type("Nat")).Status,
            module.ModelCheck(Expression("g"), Type("Nat -> Nat")).Explanation));

        Assert.StartsWith("6\n", Assert.Single(answers.Distinct()), StringComparison.Ordinal);
    }
}
