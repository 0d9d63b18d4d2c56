namespace Relational.Tests.Cli;

public class RunCommandTests
{
    [Fact]
    public void TheFinalValueIsPrinted()
    {
        const string Program = "let pred = $ <succ> n => n in [pred(2)], pred";
        Assert.Equal(new ToolRun(0, "([1], <function>)\n", ""), ToolRun.WithInput(Program, "run", "-"));
        Assert.Equal(
            "(<cons>(<succ> <zero> @, <nil> @), <function>)\n", ToolRun.WithInput(Program, "run", "--plain", "-").Out);
    }

    [Fact]
    public void AnnotationsAreNotChecked() =>
        Assert.Equal(new ToolRun(0, "1\n", ""), ToolRun.WithInput("let n : 0 = 1 in n", "run", "-"));

    [Fact]
    public void ATraceShowsEachStepAndThenTheValue() => Assert.Equal(
        "in ($ x => x.l)({l = 1})\n  → {l = 1}.l\n  → 1\n1\n",
        ToolRun.WithInput("($ x => x.l)({l = 1})", "run", "--trace", "-").Out);

    [Theory]
    [InlineData(
        "let f = $ 0 => @\nlet g = $ x => f(x)\nin g(1)",
        1,
        "error[stuck]: no path matches 1",
        "inside the call at -:3:4, on 1")]
    [InlineData("{width = 1}.widht", 1, "has no field widht", "did you mean `width`?")]
    [InlineData("($l => 1).l", 1, "has no field l", "a record is written `{l = …}`")]
    [InlineData("let a = @(@) in 0", 1, "@ is not a function", "-:1:9")]
    [InlineData("assume a : @ in a", 2, "error[no-definition]", "-:1:17")]
    [InlineData("let a = b in 0", 2, "error[unbound-name]", "-:1:9")]
    [InlineData("let a = loop($ f => $ x => f(x))(@) in 0", 3, "did not end within 1,000 steps", "-:1:5")]
    public void ARunThatGivesNoValueSaysWhyAndWhere(string program, int status, string what, string where)
    {
        foreach (var flag in new[] { "--no-cache", "--trace" })
        {
            var run = ToolRun.WithInput(program, "run", "--steps", "1000", flag, "-");
            Assert.Equal(status, run.Status);
            Assert.Contains(what, run.Error);
            Assert.Contains(where, run.Error);
        }
    }

    [Fact]
    public void AFileWithNoFinalExpressionPrintsOnlyANote()
    {
        var run = ToolRun.WithInput("let a = @", "run", "-");
        Assert.Equal((0, ""), (run.Status, run.Out));
        Assert.StartsWith("note: the file has no final expression", run.Error);
    }
}
