using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Modules;
using Relational.Syntax;
using static Relational.Tests.Modules.TestProject;

namespace Relational.Tests.Modules;

public class ImportTests
{
    private const string Doubling = TestProject.Double;

    [Theory]
    [InlineData("lib/numbers.rel")]
    [InlineData("lib/numbers")]
    [InlineData("./lib/../lib/numbers.rel")]
    public void AnImportBringsInNamesAndTypesWithTheirExactRelations(string path)
    {
        using var project = new TestProject(
            ("lib/numbers.rel", Nat + Doubling),
            ("main.rel", $"import \"{path}\"\nlet four : 4 = double(2)\nlet total : Nat -> Nat = double"));

        var report = project.Check("main.rel");

        Assert.Empty(report.Diagnostics);
        Assert.Equal(Status.Accepted, report.Status);
    }

    [Fact]
    public void AnImportIsRelativeToTheFileThatHasItAndIsNotPassedOn()
    {
        using var project = new TestProject(
            ("lib/base.rel", "let one = 1"),
            ("base.rel", "let one = @"),
            ("lib/middle.rel", "import \"base.rel\"\nlet two = <succ> one"),
            ("main.rel", "import \"lib/middle.rel\"\nlet x : 2 = two\nlet y = one"));

        Assert.Equal(["main.rel:3 unbound-name"], project.Places(project.Check("main.rel").Diagnostics));
    }

    [Fact]
    public void AnImporterSeesTheAnnotationAndNotTheBody()
    {
        using var project = new TestProject(
            ("lib.rel", Nat + "let n : Nat = 1"), ("main.rel", "import \"lib.rel\"\nlet m : 1 = n"));

        Assert.NotEqual(Status.Accepted, project.Check("main.rel").Status);
    }

    [Fact]
    public void ACounterexampleRunsThroughTheImportedBodies()
    {
        using var project = new TestProject(
            ("base.rel", "let pred = $ <succ> n => n"),
            ("lib.rel", "import \"base.rel\"\nlet twice = $ n => pred(pred(n))"),
            ("main.rel", "import \"lib.rel\"\nlet f : 1 | 2 -> TOP = twice"));

        Assert.Equal("f(1)", Assert.Single(project.Check("main.rel").Diagnostics).Counterexample);
    }

    [Fact]
    public void AFileThatIsReachedBySeveralPathsIsAnalysedOnce()
    {
        using var project = new TestProject(
            ("base.rel", "let one = 1"),
            ("left.rel", "import \"base.rel\"\nlet l = one"),
            ("right.rel", "import \"here/link.rel\"\nlet r = one"),
            ("main.rel", "import \"left.rel\"\nimport \"right.rel\"\nimport \"./left\"\nlet both : (1, 1) = l, r"));
        File.CreateSymbolicLink(project.PathOf("link.rel"), "base.rel");
        Directory.CreateSymbolicLink(project.PathOf("here"), ".");

        var reports = project.CheckAll(ReportDetail.Verdicts, "base.rel", "main.rel", "here/main.rel");

        Assert.All(reports, report => Assert.Equal(Status.Accepted, report.Status));
        Assert.Equal(project.PathOf("here/main.rel"), reports[2].Path);
        Assert.Equal(["base.rel", "left.rel", "main.rel", "right.rel"], project.TakeAnalysed());
    }

    [Fact]
    public void ACycleIsReportedOnceWithItsPath()
    {
        using var project = new TestProject(
            ("main.rel", "import \"a.rel\"\nlet x = a"),
            ("a.rel", "import \"b.rel\"\nlet a = b"),
            ("b.rel", "\nimport \"a.rel\"\nlet b = a"));

        var report = project.Check("main.rel");

        Assert.Equal(Status.Invalid, report.Status);
        Assert.Equal(
            ["b.rel:2 import-cycle", "a.rel:1 import-failed", "main.rel:1 import-failed"],
            project.Places(report.Diagnostics));
        Assert.Equal(
            "this import closes a cycle: a.rel -> b.rel -> a.rel",
            report.Diagnostics[0].Message.Replace(project.Folder + "/", "", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("main.rel", "import-cycle")]
    [InlineData("missing.rel", "unresolved-import")]
    [InlineData("folder.rel", "unresolved-import")]
    [InlineData("binary.rel", "unresolved-import")]
    [InlineData("endless.rel", "unresolved-import")]
    [InlineData("std/missing", "unresolved-import")]
    public void AnImportThatLeadsNowhereGivesOneErrorAndSparesTheOtherBindings(string path, string code)
    {
        using var project = new TestProject(
            ("folder.rel/inner.rel", ""),
            ("binary.rel", "\0"),
            ("main.rel", $"let a = 1\nimport \"{path}\"\nlet b = fromThere\nlet c = a"));
        File.CreateSymbolicLink(project.PathOf("endless.rel"), "endless.rel");

        var report = project.Check("main.rel");

        Assert.Equal(Status.Invalid, report.Status);
        Assert.Equal([$"main.rel:2 {code}"], project.Places(report.Diagnostics));
        Assert.Equal([Status.Accepted, Status.Invalid, Status.Accepted], report.Bindings.Select(each => each.Status));
    }

    [Theory]
    [InlineData("\nlet x : 0 = 1", Status.Rejected, "annotation-refuted")]
    [InlineData("\nlet x = nothing", Status.Invalid, "unbound-name")]
    [InlineData("\nlet x = )", Status.Invalid, "syntax")]
    public void AFileIsNoBetterThanWhatItImports(string text, Status status, string code)
    {
        using var project = new TestProject(
            ("lib.rel", text), ("middle.rel", "import \"lib.rel\"\nlet y = x"), ("main.rel", "import \"middle.rel\""));

        var report = project.Check("main.rel");

        Assert.Equal(status, report.Status);
        Assert.Equal(
            [$"lib.rel:2 {code}", "middle.rel:1 import-failed", "main.rel:1 import-failed"],
            project.Places(report.Diagnostics));
        Assert.StartsWith(
            project.PathOf("lib.rel:2:"), Assert.Single(report.Diagnostics[^1].Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void AnImportedErrorIsShownOnceInARun()
    {
        using var project = new TestProject(
            ("lib.rel", "let x = nothing"), ("a.rel", "import \"lib.rel\""), ("b.rel", "import \"lib.rel\""));

        Assert.Equal(
            ["lib.rel:1 unbound-name", "a.rel:1 import-failed", "b.rel:1 import-failed"], Run("a.rel", "b.rel"));
        Assert.Equal(["a.rel:1 import-failed", "lib.rel:1 unbound-name"], Run("a.rel", "lib.rel"));

        List<string> Run(params string[] names) =>
            project.Places(project.CheckAll(ReportDetail.Verdicts, names).SelectMany(report => report.Diagnostics));
    }

    [Fact]
    public void AliasesOfOneNameKeepTheirOwnMeanings()
    {
        using var project = new TestProject(
            ("base.rel", "type T = <base> @"),
            ("lib.rel", """
                import "base.rel"
                let a : T = <base> @
                type T = <old> @
                let b : T = <old> @
                type T = <new> @
                """),
            ("main.rel", """
                import "lib.rel"
                let c : T = <new> @
                type T = <mine> @
                let all : (<base> @, <old> @, <new> @) = a, b, c
                """));

        Assert.Equal(Status.Accepted, project.Check("main.rel").Status);
    }

    [Fact]
    public void MadeUpAliasesNeitherLeakNorClashAndThePrintedTypesReadBack()
    {
        const string Imports = "import \"a.rel\"\nlet first = double\nimport \"b.rel\"\n";
        const string Claim = "let claim : (2, 3) = first(1), second(1)\n";
        using var project = new TestProject(
            ("a.rel", Doubling),
            ("b.rel", Doubling.Replace("<succ> self", "<succ> <succ> self", StringComparison.Ordinal)),
            ("main.rel", Imports + "let second = double\n" + Claim));
        var madeUp = project.Check("a.rel", ReportDetail.Types).Aliases[0].Name.Text;
        var report = project.Check("main.rel", ReportDetail.Types);
        project.Write("leak.rel", $"import \"a.rel\"\ntype Mine = {madeUp}");
        project.Write("sealed.rel", string.Join('\n',
        [
            .. report.Aliases.Select(Print),
            .. report.Bindings[..2].Select(binding => $"assume {binding.Name} : {Print(binding.Type)}"),
            Claim,
        ]));

        Assert.Equal(Status.Accepted, report.Status);
        Assert.Equal(["leak.rel:2 unbound-type"], project.Places(project.Check("leak.rel").Diagnostics));
        Assert.Equal(Status.Accepted, project.Check("sealed.rel").Status);
    }

    [Fact]
    public void ImportedNamesPointToTheirPlacesInTheRealFile()
    {
        using var project =
            new TestProject(("lib.rel", "// Numbers.\n" + Nat + Doubling), ("main.rel", "import \"lib.rel\""));

        var scope = project.Workspace.Load(project.Input("main.rel")).Bound.Scope;

        var (value, alias) = (scope.FindValue("double")!, scope.FindType("Nat")!);
        Assert.Null(value.Value);
        Assert.Equal(new LinePosition(3, 5), value.Source.PositionOf(value.Name.Span.Start));
        Assert.Equal(new LinePosition(2, 6), alias.Source.PositionOf(alias.Declaration.Name.Span.Start));
    }

    [Fact]
    public void AMatchInAnImportedFunctionIsNotPlacedInTheImporter()
    {
        using var project = new TestProject(
            ("lib.rel", "\n\nlet pred = $ <succ> n => n"), ("main.rel", "import \"lib\"\nlet f = $ _ => pred(0)"));

        var error = Assert.Single(project.Check("main.rel").Diagnostics);

        Assert.Equal(["main.rel:2 path-always-stuck"], project.Places([error]));
        Assert.Contains("nothing matches 0 in pred, which takes <succ> _", error.Notes);
    }

    [Fact]
    public void RunningNeedsNoAnalysis()
    {
        using var project = new TestProject(
            ("lib.rel", Doubling + "let wrong : 0 = 3"), ("main.rel", "import \"lib.rel\" in double(wrong)"));

        var loaded = project.Workspace.LoadUnchecked(project.Input("main.rel"));

        Assert.Equal("6", Assert.IsType<Returned>(new Evaluator().Run(loaded.Bound)).Value.ToString());
        Assert.Empty(project.TakeAnalysed());
    }

    [Fact]
    public void AnOverlayStandsInForAFileWhetherOrNotThatExists()
    {
        using var project = new TestProject(
            ("a.rel", "let a = 0"), ("main.rel", "import \"a.rel\"\nimport \"b.rel\"\nlet both : (1, 2) = a, b"));
        var overlays = new Dictionary<string, string>
        {
            [project.PathOf("a.rel")] = "let a = 1",
            [project.PathOf("b.rel")] = "let b = 2",
        };
        project.Workspace = project.Workspace with { Overlays = overlays };

        Assert.Equal(Status.Accepted, project.Check("main.rel").Status);
    }

    [Fact]
    public void ALongChainOfImportsIsNoTrouble()
    {
        const int Length = 300;
        using var project = new TestProject(("m0.rel", "type T = @\nlet x : T = @"));
        project.Workspace = project.Workspace with
        {
            Overlays = Enumerable.Range(1, Length).ToDictionary(
                at => project.PathOf($"m{at}.rel"), at => $"import \"m{at - 1}.rel\"\nlet x = x"),
        };

        Assert.Equal(Status.Accepted, project.Check($"m{Length}.rel").Status);
    }
}
