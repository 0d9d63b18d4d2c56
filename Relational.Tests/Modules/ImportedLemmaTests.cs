using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Modules;

namespace Relational.Tests.Modules;

public sealed class ImportedLemmaTests : IDisposable
{
    private const string Standard = "import \"std/bool\"\nimport \"std/nat\"\n";

    private const string Laws = """
        type Three = (Nat, Nat, Nat)
        let commutes : (Nat, Nat) -> Same = $ x, y => add(x, y), add(y, x)
        let sums : Three -> Same = $ x, y, z => add(add(x, y), z), add(x, add(y, z))
        let distributes : Three -> Same = $ x, y, z => mul(add(x, y), z), add(mul(x, z), mul(y, z))
        let products : Three -> Same = $ x, y, z => mul(mul(x, y), z), mul(x, mul(y, z))
        let powers : Three -> Same = $ x, y, z => pow(x, add(y, z)), mul(pow(x, y), pow(x, z))

        """;

    private const string Claim = """
        let claim : (Nat, Nat) -> Same = $ x, y =>
            <succ> pow(x, add(y, double(y))), <succ> mul(pow(x, y), pow(x, double(y)))

        """;

    private readonly TestProject _project = new(
        ("laws.rel", Standard + Laws),
        ("middle.rel", "import \"laws\""),
        ("main.rel", Standard + "import \"middle\"\n" + Claim));

    public ImportedLemmaTests() => _project.Workspace = _project.Workspace with
    {
        Cache = new MemoryCacheStore(),
        Options = new CheckOptions { Budget = 0.02 },
    };

    private Status StatusOfMain => _project.Check("main.rel").Status;

    public void Dispose() => _project.Dispose();

    [Fact]
    public void ALemmaCrossesImportsColdAndThroughTheCache()
    {
        Assert.Equal(Status.Accepted, StatusOfMain);
        File.AppendAllText(_project.PathOf("main.rel"), "// edited");
        _project.TakeAnalysed();

        Assert.Equal(Status.Accepted, StatusOfMain);
        Assert.Equal(["main.rel"], _project.TakeAnalysed());
    }

    [Fact]
    public void WithoutTheLemmaTheClaimIsUnknownWhateverTheCacheHolds()
    {
        Assert.Equal(Status.Accepted, StatusOfMain);

        _project.Write("laws.rel", Standard);

        Assert.Equal(Status.Unknown, StatusOfMain);
    }

    [Fact]
    public void ALemmaAboutTheModulesOwnFunctionCrossesToo()
    {
        const string Own = "let pow = loop($ self => $ _, 0 => 1 $ n, <succ> m => mul(n, self(n, m)))\n";
        _project.Write("laws.rel", Standard + "let unrelated : 0 = 0\n" + Own + Laws);
        _project.Write("main.rel", Standard + "import \"laws\"\n" + Claim);

        Assert.Equal(Status.Accepted, StatusOfMain);
    }

    [Fact]
    public void ALemmaDoesNotServeWhatRunsBeforeItsImport()
    {
        _project.Write("main.rel", Standard + Claim + "import \"laws\"");

        Assert.Equal(Status.Unknown, StatusOfMain);
    }

    [Fact]
    public void ALemmaIsNotTakenForAnotherFunctionOfTheSameName()
    {
        const string Lopsided = "let pow = $ x, y => if less(y, 500) then pow(x, y) else 0\n";
        _project.Write("main.rel", Standard + "import \"laws\"\n" + Lopsided + Claim);

        Assert.NotEqual(Status.Accepted, StatusOfMain);
    }

    [Fact]
    public void ALemmaFromAFileThatIsNotAcceptedGainsNoAcceptance()
    {
        File.AppendAllText(_project.PathOf("laws.rel"), "let wrong : 0 = 1");

        Assert.Equal(Status.Rejected, StatusOfMain);
    }

    [Fact]
    public void AnEntryThatWasNotWrittenForATheoremIsNone()
    {
        var terms = new Terms();
        var absurd = terms.Make(Symbol.Pair, terms.Pair(terms.Unit, terms.Bottom));
        var entry = terms.Archive.Write(
            terms.Make(Symbol.Pair, terms.Make(Symbol.Pair), absurd, terms.Variable(Kind.Closed, 1)));

        Assert.Throws<ArgumentException>(() => Theorem.Restore(new Terms(), entry));
    }
}
