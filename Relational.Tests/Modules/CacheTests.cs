using CsCheck;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;
using static Relational.Tests.Modules.TestProject;

namespace Relational.Tests.Modules;

public sealed class CacheTests : IDisposable
{
    private static readonly string[] AllFiles = ["base.rel", "lib.rel", "main.rel"];

    private readonly TestProject _project = new(
        ("base.rel", Nat + TestProject.Double + "let one : Nat = 1"),
        ("lib.rel", "import \"base.rel\"\nlet two : Nat = <succ> one\nlet twice = double"),
        ("main.rel", "import \"lib.rel\"\nlet four : 4 = twice(2)\nlet warned = $ _ => two $ 0 => 0\nin four"));

    public CacheTests() => _project.Workspace = _project.Workspace with
    {
        Cache = new DiskCacheStore(CacheFolder),
        VerdictCache = new MemoryCacheStore(),
    };

    private string CacheFolder => _project.PathOf("cache");

    public void Dispose() => _project.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("\nlet wrong : 1 | 2 -> 2 = double")]
    public void AnUnchangedProjectIsNotAnalysedAgainAndReportsTheSame(string addition)
    {
        File.AppendAllText(_project.PathOf("base.rel"), addition);
        var uncached = _project.Workspace with { Cache = null };
        var expected =
            uncached.Check([.. AllFiles.Select(_project.Input)], ReportDetail.Types).Select(Describe).ToList();

        Assert.Equal(expected, _project.CheckAll(ReportDetail.Types, AllFiles).Select(Describe));
        _project.TakeAnalysed();
        Assert.Equal(expected, _project.CheckAll(ReportDetail.Types, AllFiles).Select(Describe));
        Assert.Empty(_project.TakeAnalysed());
        Assert.Empty(Rechecked());
    }

    [Fact]
    public void AnEntryWithoutWhatARunNeedsIsNotUsed()
    {
        _project.Check("base.rel");
        _project.TakeAnalysed();

        Assert.Equal(AllFiles, Rechecked());
        Assert.NotNull(_project.Check("main.rel", ReportDetail.Types).Result?.Type);
    }

    [Fact]
    public void ABodyEditThatKeepsTheInterfaceSparesTheImporters()
    {
        Rechecked();
        _project.Write("base.rel", "// Moved down.\n" + Nat + TestProject.Double + "let one : Nat = 7");

        Assert.Equal(["base.rel"], Rechecked());
    }

    [Fact]
    public void AChangeOfInterfaceGoesOnlyAsFarAsItMatters()
    {
        Rechecked();
        File.AppendAllText(_project.PathOf("base.rel"), "\nlet another = 5");

        Assert.Equal(["base.rel", "lib.rel"], Rechecked());
    }

    [Fact]
    public void AChangeToAnAliasReachesThoseWhoSeeItThroughAnother()
    {
        _project.Write("base.rel", "type Small = 0");
        _project.Write("lib.rel", "import \"base.rel\"\ntype Mine = Small");
        _project.Write("main.rel", "import \"lib.rel\"\nlet x : Mine = 0");
        Assert.Equal(Status.Accepted, _project.Check("main.rel").Status);

        _project.Write("base.rel", "type Small = 1");

        Assert.Equal(Status.Rejected, _project.Check("main.rel").Status);
    }

    [Fact]
    public void ACachedAcceptanceDoesNotOutliveItsImport()
    {
        Rechecked();
        _project.Write("base.rel", Nat + TestProject.Double + "let one : Nat = @");
        Assert.Equal(Status.Rejected, _project.Check("main.rel").Status);

        File.Delete(_project.PathOf("base.rel"));
        Assert.Equal(Status.Invalid, _project.Check("main.rel").Status);
    }

    [Fact]
    public void ACounterexampleIsSoughtAgainWhenABodyThatItRanChanges()
    {
        _project.Write("main.rel", "import \"lib.rel\"\nlet f : 0 | 1 -> 0 = pick");

        Assert.Equal("f(0)", CounterexampleWith("$ 0 => 1 $ 1 => 0"));
        Assert.Equal("f(1)", CounterexampleWith("$ 0 => 0 $ 1 => 1"));

        string? CounterexampleWith(string body)
        {
            _project.Write("lib.rel", $"let pick : 0 | 1 -> 0 | 1 = {body}");
            return Assert.Single(_project.Check("main.rel").Diagnostics).Counterexample;
        }
    }

    [Fact]
    public void OtherOptionsAndOtherBuildsHaveTheirOwnEntries()
    {
        Rechecked();

        _project.Workspace = _project.Workspace with { Options = new CheckOptions { Budget = 2 } };
        Assert.Equal(AllFiles, Rechecked());
        _project.Workspace = _project.Workspace with { Parser = new ParserOfAnotherBuild() };
        Assert.Equal(AllFiles, Rechecked());
    }

    [Fact]
    public void AFaultOfTheEngineIsNotRemembered()
    {
        _project.OnQuestion = (_, _) => throw new InvalidOperationException();
        Assert.Equal(Status.Unknown, _project.Check("main.rel").Status);

        _project.OnQuestion = (_, _) => { };
        Assert.Equal(Status.Accepted, _project.Check("main.rel").Status);
    }

    [Fact]
    public void AnyDamageToAnEntryMeansARecheck()
    {
        _project.Write("main.rel", "let x : 0 = 1");
        var expected = Describe(_project.Check("main.rel"));
        var entry = Assert.Single(Directory.GetFiles(CacheFolder));
        var intact = File.ReadAllBytes(entry);
        var place = Gen.Int[0, intact.Length - 1];
        var flipped = Gen.Select(place, Gen.Int[0, 7], (at, bit) =>
            intact.Select((each, index) => (byte)(index == at ? each ^ (1 << bit) : each)).ToArray());

        Gen.OneOf(flipped, place.Select(length => intact[..length]), Gen.Byte.Array).Sample(
            damaged =>
            {
                File.WriteAllBytes(entry, damaged);
                _project.TakeAnalysed();
                Assert.Equal(expected, Describe(_project.Check("main.rel")));
                Assert.Equal(["main.rel"], _project.TakeAnalysed());
            },
            seed: "0000000000001",
            iter: 200,
            threads: 1);
    }

    [Fact]
    public void AnEntryUnderTheNameOfAnotherIsNotBelieved()
    {
        _project.Write("good.rel", "let x : 0 = 0");
        _project.Write("bad.rel", "let x : 0 = 1");
        _project.Check("good.rel");
        var good = Assert.Single(Directory.GetFiles(CacheFolder));
        _project.Check("bad.rel");

        File.Copy(good, Directory.GetFiles(CacheFolder).Single(file => file != good), overwrite: true);

        Assert.Equal(Status.Rejected, _project.Check("bad.rel").Status);
    }

    [Fact]
    public void ACacheThatCannotBeWrittenMeansARecheck()
    {
        File.WriteAllText(CacheFolder, "a file where the folder should be");

        Assert.Equal(AllFiles, Rechecked());
        Assert.Equal(AllFiles, Rechecked());
    }

    [Fact]
    public void RunsThatShareAFolderAgreeAndLeaveNoDrafts()
    {
        var reports = new string[8];

        Parallel.For(0, reports.Length, at => reports[at] = Describe(_project.Check("main.rel", ReportDetail.Types)));

        Assert.Single(reports.Distinct());
        Assert.Equal(AllFiles.Length, Directory.GetFiles(CacheFolder).Length);
    }

    [Fact]
    public void ASweepRemovesOnlyOldEntries()
    {
        Rechecked();
        var entries = Directory.GetFiles(CacheFolder);
        var foreign = Path.Join(CacheFolder, "notes.txt");
        File.WriteAllText(foreign, "");
        File.SetLastWriteTimeUtc(foreign, DateTime.UnixEpoch);
        File.SetLastWriteTimeUtc(entries[0], DateTime.UnixEpoch);

        new DiskCacheStore(CacheFolder).RemoveWrittenBefore(DateTime.UnixEpoch.AddDays(1));

        Assert.Equivalent(entries[1..].Append(foreign), Directory.GetFiles(CacheFolder), strict: true);
    }

    [Fact]
    public void AStoreInMemoryKeepsWhatIsUsedAndDropsTheRest()
    {
        var store = new MemoryCacheStore(capacity: 2);
        var (used, unused) = (Fingerprint.Of("used"), Fingerprint.Of("unused"));
        store.Write(used, [1]);
        store.Write(unused, [2]);
        for (var at = 0; at < 5; at++)
        {
            store.Write(Fingerprint.Of($"{at}"), [3]);
            Assert.Equal([1], store.Read(used));
        }

        Assert.Null(store.Read(unused));
    }

    [Theory]
    [InlineData(null, "/xdg", "/xdg/relational")]
    [InlineData("0", "/xdg", "/xdg/relational")]
    [InlineData("1", "/xdg", null)]
    [InlineData(null, "relative", null)]
    public void TheEnvironmentPlacesTheCacheOrTurnsItOff(string? off, string home, string? expected) =>
        Assert.Equal(expected, DiskCacheStore.UserFolder(name => name switch
        {
            "RELATIONAL_NO_CACHE" => off,
            "XDG_CACHE_HOME" => home,
            _ => null,
        }));

    /// <summary>Checks the project's root, and gives the files that were analysed.</summary>
    private List<string> Rechecked()
    {
        _project.Check("main.rel");
        return _project.TakeAnalysed();
    }

    private sealed class ParserOfAnotherBuild : IModuleParser
    {
        public ParsedModule Parse(SourceText source) => WorkspaceParser.Instance.Parse(source);

        public TextSpan[] Tokenize(SourceText source) => WorkspaceParser.Instance.Tokenize(source);
    }
}
