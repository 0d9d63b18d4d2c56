using Relational.Parsing;
using Relational.Syntax;
using Relational.Tests.Cli;

namespace Relational.Tests.Modules;

/// <summary>Proofs take every imported definition to have returned, so whatever runs a file must see to that.</summary>
public sealed class RunOrderTests : IDisposable
{
    private const string Never = "let never = loop($ s => s)\nlet g = $ 0 => never $ n => n\n";

    private readonly TestProject _project = new(("never.rel", Never), ("main.rel", "import \"never\"\nin g(1)(2)"));

    public void Dispose() => _project.Dispose();

    [Fact]
    public void EachModuleRunsOnceWhereItIsFirstImported()
    {
        _project.Write("base.rel", "let b = 0\nassume skipped : 0");
        _project.Write("left.rel", "let l1 = 0\nimport \"base\"\nlet l2 = 0\nin @(@)");
        _project.Write("right.rel", "import \"base\"\nlet r = 0");
        _project.Write("main.rel", "let m1 = 0\nimport \"left\"\nlet m2 = 0\nimport \"right\"\nimport \"left\"");
        var input = _project.Input("main.rel");

        Assert.All(
            [_project.Workspace.LoadUnchecked(input), _project.Workspace.Load(input)],
            loaded => Assert.Equal(
                ["m1", "l1", "b", "l2", "m2", "r"], loaded.Bound.RunOrder().Select(each => each.Name.Text)));
    }

    [Theory]
    [InlineData("--plain")]
    [InlineData("--trace")]
    public void ARunDoesNotGetPastAnImportThatNeverReturns(string flag)
    {
        var run = ToolRun.Of("run", _project.PathOf("main.rel"), "--steps", "1000", flag);

        Assert.Equal(3, run.Status);
        Assert.Contains("never.rel:1", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ASessionKeepsNothingThatNeverReturns(bool isImported)
    {
        var entry = isImported ? $"import \"{_project.PathOf("never.rel")}\"\n" : Never;

        var run = ToolRun.WithInput(entry + "g(1)(2)", "repl", "--no-cache", "--steps", "1000");

        Assert.Contains("error[out-of-steps]", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("error[stuck]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheLibraryReportsNoFailureThatARunWouldNotReach()
    {
        _project.Write("main.rel", "import \"never\"\nlet x = g(1)(2)");
        var module = SourceLoader.FromFile(_project.PathOf("main.rel"), new CheckOptions { Budget = 0.1 });

        Assert.Equal(EvaluationStatus.OutOfSteps, module.Evaluate(new NameExpr("x"), maxSteps: 1000).Status);
        Assert.Equal(ModelCheckAnswer.Unknown, module.ModelCheck(new NameExpr("x"), new TopType()).Answer);
    }
}
