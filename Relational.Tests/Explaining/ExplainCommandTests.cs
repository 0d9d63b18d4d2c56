using Relational.Tests.Cli;
using Relational.Tests.Modules;

namespace Relational.Tests.Explaining;

public sealed class ExplainCommandTests : IDisposable
{
    private const string Source = TestProject.Nat + TestProject.Double + """
        import "lib"
        type Even = 0 | <succ> <succ> Even
        type Same = EXI[V] (V, V)
        assume given : Nat
        let halve = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))
        let undoes : Nat -> Same = $ count => halve(double(count)), count
        let wrong : Nat -> Nat = $ n => halve(<succ> <succ> n)
        """;

    private readonly TestProject _project = new(("main.rel", Source), ("lib.rel", "let one = 1"));

    [Fact]
    public void AProofByInductionHasABackEdge()
    {
        var run = Explain("undoes");
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.StartsWith("undoes is accepted\nundoes : Nat -> Same\n", run.Out, StringComparison.Ordinal);
        Assert.Contains("back to [", run.Out, StringComparison.Ordinal);
        Assert.Contains("label=\"induction\"", Explain("undoes", "--dot").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void ARejectionShowsTheRunOfItsCounterexample()
    {
        var run = Explain("wrong");
        Assert.Equal(1, run.Status);
        Assert.EndsWith(
            """
            Run of the counterexample
            └─ wrong(1)
               └─ halve(3)  (line 9)
                  └─ self(1) is stuck: no path matches 1  (line 7)

            """,
            run.Out,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("did you mean `halve`?", "hlave")]
    [InlineData("is assumed", "given")]
    [InlineData("lib.rel", "one")]
    [InlineData("is a type", "Even")]
    [InlineData("no final expression", "-")]
    [InlineData("different formats", "halve", "--html", "--dot")]
    [InlineData("not a source file", "halve", "--output", "other.rel")]
    [InlineData("its folder does not exist", "halve", "--output", "no such folder/page.html")]
    public void ABadRequestIsRefused(string message, params string[] arguments)
    {
        var run = Explain(arguments);
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AnErrorElsewhereInTheFileStillLeavesAnExplanation()
    {
        var run = ToolRun.WithInput("let a = (\nlet b = 1", "explain", "-", "b", "--no-cache");
        Assert.Equal(2, run.Status);
        Assert.StartsWith("b is accepted", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void OutputGoesToTheFileNamed()
    {
        var run = Explain("halve", "--html", "-o", _project.PathOf("page.html"));
        Assert.Equal((0, ""), (run.Status, run.Out));
        Assert.Equal(Explain("halve", "--html").Out, File.ReadAllText(_project.PathOf("page.html")));
    }

    public void Dispose() => _project.Dispose();

    private ToolRun Explain(params string[] arguments) =>
        ToolRun.Of(["explain", "--no-cache", _project.PathOf("main.rel"), .. arguments]);
}
