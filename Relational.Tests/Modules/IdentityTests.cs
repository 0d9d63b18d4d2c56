using Relational.Diagnostics;
using Relational.Modules;
using Relational.Tests.Cli;

namespace Relational.Tests.Modules;

/// <summary>Two imported values are known to be one exactly when they are one declaration of one module.</summary>
public class IdentityTests
{
    private const string Agree = "in (l, r) |> ($ 0, 0 => @ $ 1, 1 => @)";

    private static readonly string Long = $"[{string.Join(',', Enumerable.Range(1, 40))}]";

    private static readonly string LargeRecords = $$"""
        type Big = {a: {{Long}}, c: 0}
        let r1 : Big = {a = {{Long}}, c = 0, b = 1}
        let r2 : Big = {a = {{Long}}, c = 0, b = 2}
        let k = $ h => (h(r1), h(r2))
        """;

    private const string TellsThemApart = """
        let b : TOP -> (0 | 1) = $ {b = 1} => 0 $ _ => 1
        let x = k(b) |> ($ 0, 0 => @ $ 1, 1 => @)
        """;

    [Fact]
    public void TwoValuesOfOneLargeTypeStayTwo()
    {
        using var project = Cached(("lib.rel", LargeRecords), ("main.rel", "import \"lib\"\n" + TellsThemApart));

        Assert.NotEqual(Status.Accepted, project.Check("main.rel").Status);
    }

    [Fact]
    public void TheyStayTwoBetweenTheEntriesOfASession()
    {
        var run = ToolRun.WithInput(LargeRecords + "\n" + TellsThemApart, "repl", "--no-cache");

        Assert.Contains("`:explain x`", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("base", true)]
    [InlineData("copy", false)]
    public void AnAnnotatedValueIsOneValueThroughADiamondAndItsCopyIsAnother(string rightImports, bool isAccepted)
    {
        using var project = Cached(
            ("base.rel", "let n : 0 | 1 = 0"),
            ("copy.rel", "let n : 0 | 1 = 0"),
            ("left.rel", "import \"base\"\nlet l = n"),
            ("right.rel", $"import \"{rightImports}\"\nlet r = n"),
            ("main.rel", "import \"left\"\nimport \"right\"\n" + Agree));
        Assert.Equal(isAccepted, IsAccepted(project, "main.rel"));

        // One side of the diamond now comes from the cache, and the other is analysed.
        File.AppendAllText(project.PathOf("right.rel"), "\nlet more = 0");
        project.TakeAnalysed();

        Assert.Equal(isAccepted, IsAccepted(project, "main.rel"));
        Assert.Equal(["main.rel", "right.rel"], project.TakeAnalysed());
    }

    [Fact]
    public void AHiddenDeclarationIsNotTheOneThatHidesIt()
    {
        using var project = Cached(
            ("lib.rel", "let n : 0 | 1 = 0\nlet l = n\nlet r = n\nlet n : 0 | 1 = 1"),
            ("main.rel", "import \"lib\"\n" + Agree));
        Assert.True(IsAccepted(project, "main.rel"));

        project.Write("lib.rel", "let n : 0 | 1 = 0\nlet l = n\nlet n : 0 | 1 = 1\nlet r = n");

        Assert.False(IsAccepted(project, "main.rel"));
    }

    [Fact]
    public void TheSameTextInAnotherFolderDoesNotShareAVerdict()
    {
        const string Main = "import \"../x/a\"\nlet l = n\nimport \"a\"\nlet r = n\n" + Agree;
        using var project = Cached(
            ("x/a.rel", "let n : 0 | 1 = 0"),
            ("x/main.rel", Main),
            ("y/a.rel", "let n : 0 | 1 = 1"),
            ("y/main.rel", Main));

        Assert.True(IsAccepted(project, "x/main.rel"));
        Assert.False(IsAccepted(project, "y/main.rel"));
    }

    [Fact]
    public void AVerdictDoesNotOutliveTheLinkThatMadeTwoImportsOne()
    {
        using var project = Cached(
            ("a.rel", "let n : 0 | 1 = 0"),
            ("left.rel", "import \"a\"\nlet l = n"),
            ("right.rel", "import \"b\"\nlet r = n"),
            ("main.rel", "import \"left\"\nimport \"right\"\n" + Agree));
        File.CreateSymbolicLink(project.PathOf("b.rel"), "a.rel");
        Assert.True(IsAccepted(project, "main.rel"));

        File.Delete(project.PathOf("b.rel"));
        project.Write("b.rel", "let n : 0 | 1 = 1");

        Assert.False(IsAccepted(project, "main.rel"));
    }

    [Fact]
    public void AnEditToAFunctionReachesThoseWhoCallItThroughAnother()
    {
        using var project = Cached(
            ("base.rel", "let f = $ 0 => 1"),
            ("lib.rel", "import \"base\"\nlet g = $ n => f(n)"),
            ("main.rel", "import \"lib\"\nlet x : 1 = g(0)"));
        Assert.True(IsAccepted(project, "main.rel"));

        project.Write("base.rel", "let f = $ 0 => 2");

        Assert.Equal(Status.Rejected, project.Check("main.rel").Status);
    }

    private static bool IsAccepted(TestProject project, string name) => project.Check(name).Status == Status.Accepted;

    private static TestProject Cached(params (string Name, string Text)[] files)
    {
        var project = new TestProject(files);
        project.Workspace = project.Workspace with { Cache = new MemoryCacheStore() };
        return project;
    }
}
