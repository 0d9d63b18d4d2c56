using CsCheck;
using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Modules;
using Relational.Subtyping;
using Relational.Tests.EngineParts;

namespace Relational.Tests.Modules;

/// <summary>Each check here is also compared with one that has no cache.</summary>
public sealed class KeptVerdictTests : IDisposable
{
    public const string Standard = "import \"std/bool\"\nimport \"std/nat\"";

    public const string Laws = """
        type Three = (Nat, Nat, Nat)
        let commutes : (Nat, Nat) -> Same = $ x, y => add(x, y), add(y, x)
        let sums : Three -> Same = $ x, y, z => add(add(x, y), z), add(x, add(y, z))
        let distributes : Three -> Same = $ x, y, z => mul(add(x, y), z), add(mul(x, z), mul(y, z))
        let products : Three -> Same = $ x, y, z => mul(mul(x, y), z), mul(x, mul(y, z))
        let powers : Three -> Same = $ x, y, z => pow(x, add(y, z)), mul(pow(x, y), pow(x, z))
        """;

    public const string NeedsLaws = """
        let claim : (Nat, Nat) -> Same = $ x, y =>
            <succ> pow(x, add(y, double(y))), <succ> mul(pow(x, y), pow(x, double(y)))
        """;

    private const string Same = "type Same = EXI[V] (V, V)";

    private readonly EditedFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void AClaimThatIsSearchedAboveAnImportIsKept()
    {
        var report = _file.Check(
            "let rec go = $ i, j, n => if i < n then go(i + 1, j + 2, n) else assert(j == 2 * n)",
            "let claim : Nat -> @ = $ n => go(0, 0, n)",
            "import \"std/nat\"",
            "let plus = add");

        Assert.Equal(["claim"], _file.Searched);
        Assert.Equal(["go", "claim", "plus"], report.Bindings.Select(binding => binding.Name));
    }

    [Fact]
    public void CommentsAndLayoutProveNothingAgainAndPlacesFollowTheText()
    {
        const string Program = """
            let half = $ 0 => 0 $ 2 => 1
            let good : 0 | 2 -> 0 | 1 = half
            let wrong : 1 = 2
            let stuck = half(3)
            let local = $ _ => let one : 1 = 0 in one
            in half(5)
            """;
        var before = _file.Check(Program);

        var after = _file.Check("// A heading.", Program.Replace(" =", " // why\n   =", StringComparison.Ordinal));

        Assert.Equal(["half"], _file.Checked);
        Assert.Equal(4, after.Diagnostics.Length);
        Assert.Contains("line 1, column", string.Concat(before.Diagnostics[1].Notes), StringComparison.Ordinal);
        Assert.Contains("line 3, column", string.Concat(after.Diagnostics[1].Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void MovingADeclarationProvesNothingAgain()
    {
        _file.Check("let a : 1 = 1", "let b : 1 = 2", "let c : (1, 1) = a, b");

        _file.Check("let b : 1 = 2", "let a : 1 = 1", "let c : (1, 1) = a, b");

        Assert.Empty(_file.Checked);
    }

    [Fact]
    public void AnEditRechecksOnlyWhatUsesItAndItsUndoingNothing()
    {
        string[] users = ["let g = $ x => f(x)", "let a : 0 -> Nat = g", "let b : Nat = a(0)", "let c : 1 = 1"];
        _file.Check(["let f = $ x => x", .. users]);

        _file.Check(["let f = $ x => <succ> x", .. users]);
        Assert.Equal(["f", "g", "a"], _file.Checked);

        _file.Check(["// Undone.", "let f = $ x => x", .. users]);
        Assert.Equal(["f", "g"], _file.Checked);
    }

    [Theory]
    [InlineData("type T = 0 | 1", "type T = 0", "let claim : T = 1")]
    [InlineData("type A = <a> B | 0\ntype B = 1 | A", "type A = <a> B | 0\ntype B = 2 | A", "let claim : A = <a> 1")]
    [InlineData("assume a : 0", "assume a : 1", "let claim : 0 = a")]
    [InlineData("let a : (0) = 0", "let a : (0) | 1 = 0", "let claim : 0 = a")]
    [InlineData("let ok = $ _ => true", "let ok = $ _ => false", "type T = EXI[X ; if ok(X)] X\nlet claim : T = 0")]
    [InlineData("type T = 0", "type T = 1", "let claim = let x : T = 0 in x")]
    [InlineData("", "let true = 0", "let claim : True = true")]
    [InlineData("", "type Nat = 0", "let claim : Nat = 1")]
    [InlineData(
        "let rec f = $ x => g(x) and g = $ _ => 0", "let rec f = $ x => g(x) and g = $ _ => 1",
        "let claim : 0 = f(0)")]
    [InlineData("assume a : Nat\nlet b = a", "assume a : Nat\nlet b = a\nassume a : Nat", "let claim : Same = a, b")]
    [InlineData("let a : Nat = 0\nlet b = a", "let a : Nat = 0\nlet b = a\nlet a : Nat = 0", "let claim : Same = a, b")]
    public void AnAcceptanceDoesNotOutliveWhatItRestsOn(string before, string after, string claim)
    {
        Assert.Equal(Status.Accepted, _file.Check(Same, before, claim).Status);

        Assert.Equal(Status.Rejected, _file.Check(Same, after, claim).Bindings[^1].Status);
    }

    [Fact]
    public void AnAcceptanceDoesNotOutliveTheBudgetThatFoundIt()
    {
        _file.Check("let a : 1 = 1");
        _file.Project.Workspace = _file.Project.Workspace with { Options = new CheckOptions { Budget = 0.01 } };

        _file.Check("let a : 1 = 1");

        Assert.Equal(["a"], _file.Checked);
    }

    [Fact]
    public void AProofOfTerminationDoesNotOutliveTheCodeBehindAnAnnotation()
    {
        const string User = "let user : Nat -> Nat = $ n => f(n)";
        _file.Project.Workspace = _file.Project.Workspace with { Options = new() { Budget = 0.02, Total = true } };
        Assert.Equal(Status.Accepted, _file.Check("let f : Nat -> Nat = $ n => n", User).Status);

        var report = _file.Check("let f : Nat -> Nat = loop($ self => $ n => self(n))", User);

        Assert.Equal(Status.Unknown, report.Bindings[1].Status);
    }

    [Fact]
    public void ACounterexampleIsSoughtAgainWhenABodyThatItRanChanges()
    {
        const string Claim = "let f : 0 | 1 -> 0 = pick";
        _file.Check("let pick : 0 | 1 -> 0 | 1 = $ 0 => 1 $ 1 => 0", Claim);

        var report = _file.Check("let pick : 0 | 1 -> 0 | 1 = $ 0 => 0 $ 1 => 1", Claim);

        Assert.Equal("f(1)", Assert.Single(report.Diagnostics).Counterexample);
    }

    [Fact]
    public void AnUnknownIsKeptUntilALemmaIsAddedAboveIt()
    {
        Assert.Equal(Status.Unknown, _file.Check(Standard, NeedsLaws).Status);
        Assert.Equal(Status.Unknown, _file.Check(Standard, "// Hard.", NeedsLaws, "let below = add").Status);
        Assert.Empty(_file.Searched);

        Assert.Equal(Status.Accepted, _file.Check(Standard, Laws, NeedsLaws).Status);
    }

    [Fact]
    public void AnInterruptedRunKeepsItsQuickPass()
    {
        using var interrupt = new CancellationTokenSource();
        var (project, record) = (_file.Project, _file.Project.OnQuestion);
        project.Write(EditedFile.Name, $"{Standard}\n{NeedsLaws}\nlet one : 1 = 1");
        project.OnQuestion = (question, _) => (question == "Search" ? interrupt.Cancel : (Action)(() => { }))();
        Assert.ThrowsAny<OperationCanceledException>(
            () => project.Workspace.Check(project.Input(EditedFile.Name), ReportDetail.Verdicts, interrupt.Token));
        project.OnQuestion = record;

        _file.Check(Standard, NeedsLaws, "let one : 1 = 1");

        Assert.Empty(_file.Checked);
        Assert.Equal(["claim"], _file.Searched);
    }

    [Fact]
    public void TheLemmasOfRecalledClaimsServeANewOneWhichLastsOnlyWhileTheyStandAboveIt()
    {
        _file.Check(Standard, Laws);

        Assert.Equal(Status.Accepted, _file.Check(Standard, Laws, NeedsLaws).Status);
        Assert.Equal(["claim"], _file.Checked);

        Assert.Equal(Status.Unknown, _file.Check(Standard, NeedsLaws, Laws).Bindings[0].Status);
    }

    [Fact]
    public void AnAcceptanceLastsOnlyWhileTheImportOfItsLemmaStandsAboveIt()
    {
        _file.Project.Write("laws.rel", $"{Standard}\n{Laws}");
        Assert.Equal(Status.Accepted, _file.Check(Standard, "import \"laws\"", NeedsLaws).Status);

        Assert.Equal(Status.Unknown, _file.Check(Standard, NeedsLaws, "import \"laws\"").Status);
    }

    [Fact]
    public void TheGroundsOfATheoremAreTheDeclarationsThatTheKernelMetInItsProof() => LargeStack.Run(() =>
    {
        var bench = new Workbench("assume met : 0\nassume other : 0");
        var entry = bench.Terms.Archive.Write(bench.Value("met"));
        bench.Terms.Archive.Write(bench.Value("other"));
        var goal = new Goal([], [new Bound(bench.Value("met"), bench.Type("Nat"))]);

        var theorem = new Certifier(bench.Engine).Check(goal, new Proof(goal, new Step.Derive(), []));

        Assert.Same(entry, Assert.Single(GroundEntries.Of(bench.Terms, [theorem!])));
    });

    [Fact]
    public void VerdictsAreKeptWhileTheFileHasErrors()
    {
        _file.Check("import \"nowhere\"", "let a : 1 = 1", "let b = (");

        _file.Check("import \"nowhere\"", "let a : 1 = 1", "let b = ((");

        Assert.Empty(_file.Checked);
    }

    [Fact]
    public void AFileThatPosesNoGoalStoresNoVerdicts()
    {
        var folder = _file.Project.PathOf("verdicts");
        _file.Project.Workspace = _file.Project.Workspace with { VerdictCache = new DiskCacheStore(folder) };

        _file.Check("let f = $ x => x", "let g = $ x => f(x)");

        Assert.False(Directory.Exists(folder));
    }

    [Fact]
    public void DamagedVerdictsMeanARecheck()
    {
        var folder = _file.Project.PathOf("verdicts");
        _file.Project.Workspace = _file.Project.Workspace with { VerdictCache = new DiskCacheStore(folder) };
        _file.Check("let a : 1 = 2");
        var stored = Assert.Single(Directory.GetFiles(folder));
        File.WriteAllBytes(stored, File.ReadAllBytes(stored)[..^1]);

        _file.Check("let a : 1 = 2 // edited");

        Assert.Equal(["a"], _file.Checked);
    }

    [Fact]
    public void AfterAnyEditsTheAnswerIsThatOfAColdRun()
    {
        string[][] versions =
        [
            [Same, "type Same = (TOP, TOP)"],
            ["type Even = 0 | <succ> <succ> Even", "type Even = 0 | 2 | 4"],
            ["assume a : Nat", "assume a : Even", "assume a : BOT", "let a : Nat = 2", "let a = loop($ a => a)"],
            ["let b = a", "let b : Nat = a", "let b = 3"],
            [
                "let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))",
                "let rec add = $ 0, m => m $ <succ> n, m => add(n, <succ> m)",
                "let add = loop($ self => $ 0, m => m $ <succ> n, m => self(n, m))",
            ],
            ["let twice = $ n => add(n, n)", "let twice : Nat -> Nat = $ n => add(n, n)"],
            ["let half = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))",
                "let half = $ 0 => 0(0) $ 0 => 1"],
            ["let zero : Nat -> Same = $ n => add(n, 0), n", "let zero : Nat -> Same = $ n => add(0, n), n"],
            ["let commutes : (Nat, Nat) -> Same = $ x, y => add(x, y), add(y, x)", "let commutes : Same = a, b"],
            ["let even : Nat -> Even = twice", "let even : Even = twice(b)", "let even = $ _ => let e : Even = a in e"],
            ["let halved = half(b)", "let halved = $ x => half(3), x", "let halved : Even -> Nat = half"],
        ];
        var edit = Gen.Select(Gen.Int[0, 6], Gen.Int[0, 99], Gen.Int[0, 99]);
        edit.Array[10].SampleSeeded(
            edits =>
            {
                using var file = new EditedFile();
                List<string> lines = [.. versions.Select(each => each[0])];
                foreach (var (kind, first, second) in edits)
                {
                    Edit(lines, kind, first % lines.Count, second, versions[first % versions.Length]);
                    file.Check(lines);
                }
            },
            count: 6);
    }

    private static void Edit(List<string> lines, int kind, int at, int choice, string[] versions)
    {
        var (line, version) = (lines[at], versions[choice % versions.Length]);
        switch (kind)
        {
            case 0:
                lines[at] = line.Replace(" =", " // a comment\n =", StringComparison.Ordinal);
                break;
            case 1:
                lines.RemoveAt(at);
                lines.Insert(Math.Clamp(at + (choice % 5) - 2, 0, lines.Count), line);
                break;
            case 2:
                lines.Insert(at + (choice % (lines.Count - at)) + 1, line);
                break;
            case 3:
                lines.RemoveAt(at);
                break;
            default:
                var old = lines.FindIndex(versions.Contains);
                lines[old < 0 ? at : old] = old < 0 ? $"{line}\n{version}" : version;
                break;
        }
    }
}
