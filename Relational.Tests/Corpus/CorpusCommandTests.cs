using Relational.Cli.Corpus;
using Relational.Tests.Cli;

namespace Relational.Tests.Corpus;

public sealed class CorpusCommandTests : IDisposable
{
    private const string Hidden = "type N = 0 | <succ> N\nlet two : N = 2\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("relational-corpus-");

    private string Source => Path.Join(_folder.FullName, "a.rel");

    private string Saved => Path.Join(_folder.FullName, "run.bin");

    [Theory]
    [InlineData("//= accepted\nlet n : 1 = 1", 0)]
    [InlineData("//= accepted\nlet n : 1 = 2", 1)]
    [InlineData("//= rejected\nlet n : 1 = 1", 1)]
    [InlineData("//= refuted by f(1)\nlet f : 1 -> 0 = $ x => x", 0)]
    [InlineData("//= refuted by f(2)\nlet f : 1 -> 0 = $ x => x", 1)]
    [InlineData("//= invalid\nlet n = (", 0)]
    [InlineData("//= rejected\nlet n = unbound", 1)]
    [InlineData("let bad : 1 = 2\n//= rejected\nlet n : 1 = bad", 1)]
    [InlineData("let bad : 1 = 2\n//= accepted\nlet n = 1", 0)]
    [InlineData("let bad : 1 = 2\n//= accepted using bad\nlet n = 1", 1)]
    [InlineData("//= type 0 -> 1\nlet f = $ n => <succ> n", 0)]
    [InlineData("//= shape 0 -> 2\nlet f = $ n => <succ> n", 1)]
    [InlineData("//= holds 0 <: EXI[X ; X <: 0 | 1] X", 0)]
    [InlineData("//= fails 0 <: 0 | 1", 1)]
    [InlineData("//= holds 0 <: Misspelt", 1)]
    [InlineData("//= holds (X, 0) <: (1 | 2, 0)\n//= solution X = 2\n//= solution X = 1", 0)]
    [InlineData("//= holds (X, 0) <: (1 | 2, 0)\n//= solution X = 1", 1)]
    [InlineData(Hidden + "//= accepted\nlet n : 2 = two", 1)]
    [InlineData(Hidden + "//= not yet: accepted\nlet n : 2 = two", 0)]
    [InlineData("//= not yet: accepted\nlet n = 1", 1)]
    [InlineData("//= not yet: rejected\nlet n = 1", 1)]
    [InlineData("//= not yet: accepted\nlet n : 1 = 2", 1)]
    [InlineData("let n = 1 // not a mark: //= rejected\nin n", 0)]
    [InlineData("let n = 1 in @(n)", 1)]
    public void TheStatusSaysWhetherEachMarkIsTrue(string text, int status) => Assert.Equal(status, Run(text).Status);

    [Theory]
    [InlineData("\n//= acepted\nlet n = 1", "a.rel:2:1: there is no mark `acepted`; did you mean `accepted`")]
    [InlineData("let n = 1 //= accepted", "a.rel:1:11: `accepted` must stand before a declaration")]
    [InlineData("//= refuted f(1)\nlet n = 1", "only `by`")]
    [InlineData("//= solution X = 1", "must follow a `holds` mark")]
    [InlineData("//= holds 0", "takes two types")]
    [InlineData("//= holds 0 <: (", "a.rel:1:1: expected")]
    [InlineData("//= shape 0\ntype A = 0", "must stand before a `let`")]
    public void ABadMarkIsReportedWithItsPlace(string text, string message) => AssertInvalid(Run(text), message);

    [Fact]
    public void WhatIsNotProvedYetIsShown() =>
        Assert.Contains("Not yet\n  a.rel: n\n", Run(Hidden + "//= not yet: accepted\nlet n : 2 = two").Out);

    [Fact]
    public void ASealedRunHasOnlyTheTypes()
    {
        var run = Run("let f = $ 0 => 1\n//= refuted\nlet n : 2 = f(0)", "--sealed", "--json");
        Assert.Equal(
            ["False refuted", "True rejected"],
            run.JsonLines[0].GetProperty("entries").EnumerateArray()
                .Select(entry => $"{entry.GetProperty("sealed")} {entry.GetProperty("verdict")}"));
    }

    [Fact]
    public void UpdatingRewritesOnlyTheMarksThatMayChange()
    {
        const string Form = Hidden + "//= {0}accepted\r\nlet a : 2 = two\n//= {1}accepted\nlet b = 1\n"
            + "//= refuted{2}\nlet c : 1 = 2\n//= rejected\nlet wronglyMarked = 0\n";
        string Text(params object[] parts) => string.Format(null, System.Text.CompositeFormat.Parse(Form), parts);

        Assert.Equal(1, Run(Text("", "not yet: ", ""), "--update").Status);
        Assert.Equal(Text("not yet: ", "", " by c"), File.ReadAllText(Source));
    }

    [Fact]
    public void ComparingShowsWhatChanged()
    {
        Run("//= accepted\nlet same = 0\n//= accepted\nlet old = 0\n//= accepted\nlet n : 1 = 1", "--save", Saved);
        var run = Run(
            "//= accepted\nlet same = 0\n//= accepted\nlet fresh = 0\n//= refuted\nlet n : 1 = 2", "--compare", Saved);
        Assert.Matches(
            "Changes\n  a.rel: fresh: new, accepted\n  a.rel: n: accepted -> refuted, .*\n  a.rel: old: gone\n\n",
            run.Out);
    }

    [Fact]
    public void ARunThatAnEarlierReleaseSavedOpensWhole()
    {
        var saved = Repository.PathOf("Relational.Tests/Corpus/Release/marks.run");
        var results = SavedRun.Read(saved);

        Assert.Equal(
            [
                "marks.rel naïve accepted 1 343",
                "marks.rel naïve (sealed) accepted 1 343",
                "marks.rel wrong refuted 15 481",
                "marks.rel wrong (sealed) rejected 16 505",
                "marks.rel 2 <: Nat holds 0 0",
            ],
            results.Select(each => $"{each.File} {each.Title} {each.Verdict} {each.Worlds} {each.Steps}"));
        Assert.Equal(15.71, results[0].Milliseconds, tolerance: 0.01);
        var changes = Run("//= accepted\nlet n = 0", "--compare", saved, "--sealed").Out;
        Assert.All(results, each => Assert.Contains($"marks.rel: {each.Title}: gone", changes));
    }

    [Fact]
    public void EveryDamageToASavedRunIsReported()
    {
        SavedResult[] results = [new("a.rel", "naïve", true, "accepted", 3, 70_000, 1.5)];
        SavedRun.Write(Saved, results);
        Assert.Equal(results, SavedRun.Read(Saved));
        var good = File.ReadAllBytes(Saved);
        var damaged = Enumerable.Range(0, good.Length).SelectMany(at =>
            new[] { good[..at], [.. good[..at], (byte)~good[at], .. good[(at + 1)..]] });
        Assert.All(damaged.Append([.. good, 0]), bytes =>
        {
            File.WriteAllBytes(Saved, bytes);
            Assert.Throws<CorpusException>(() => SavedRun.Read(Saved));
        });
    }

    [Fact]
    public void BadPathsAreReported()
    {
        AssertInvalid(Run("let n = 1", "--compare", Source), "not a run saved by");
        AssertInvalid(Run("let n = 1", "--compare", Saved), "no such file");
        AssertInvalid(Run("let n = 1", "--save", Path.Join(Saved, "deeper")), "a folder that exists");
        AssertInvalid(Run("let n = 1", "--filter", "absent"), "no corpus entry");
        AssertInvalid(ToolRun.Of("corpus", Saved), "no such folder");
    }

    [Fact]
    public void SavingNeverReplacesAFileOfAnotherKind()
    {
        AssertInvalid(Run("let n = 1", "--save", Source), "not a saved run");
        Assert.Equal("let n = 1", File.ReadAllText(Source));
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static void AssertInvalid(ToolRun run, string message)
    {
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Error);
    }

    private ToolRun Run(string text, params string[] options)
    {
        File.WriteAllText(Source, text);
        return ToolRun.Of(["corpus", _folder.FullName, .. options]);
    }
}
