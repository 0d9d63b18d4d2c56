namespace Relational.Tests.Lsp;

/// <summary>References and renaming. In the sources, ‸ is the cursor.</summary>
public class RenameTests
{
    /// <summary>Each ¤ is an x that must be renamed, and each plain x one that must not.</summary>
    [Theory]
    [InlineData("let x = 1 let ‸¤ = x let y = ¤, {x = ¤}.x, $ x => x // x")]
    [InlineData("type x = @ let f = $ ‸¤ => let x : x = ¤ in x")]
    [InlineData("let f = $ <a> ¤ | <b> ‸¤ if ¤ > 0 => ¤ $ x => x")]
    [InlineData("let f = $ [_] as ‸¤ => ¤")]
    [InlineData("let rec f = $ n => ‸¤(n) and ¤ = $ n => f(¤(n)) in ¤")]
    [InlineData("let x = 1 let f = let rec ‸¤ : (n : Int if n > x) -> Int = $ n => ¤(n) in ¤")]
    [InlineData("let x = 1 assume f : (‸¤ : Int, y : Int if ¤ < y) -> (z : Int if z > ¤) in x")]
    [InlineData("let ‸¤ = 1 assume f : (y : Int if ¤ < y) -> EXI[x ; if x > 0] x")]
    [InlineData("let ‸¤ = 1 assume f : LFP[x] (y : Int if ¤ < y) | <a> x")]
    [InlineData("type A = <a> ‸¤ type ¤ = <b> A | <c> ¤ type B(x) = x let x : ¤ = 1")]
    public async Task ARenameChangesExactlyTheMentions(string marked)
    {
        await using var project = await EditedProject.OpenAsync(marked.Replace('¤', 'x'));
        Assert.Equal(
            marked.Replace("‸", "", StringComparison.Ordinal).Replace("¤", "other", StringComparison.Ordinal),
            project.Apply(await project.AskAsync("rename", "other"))["main.rel"]);
    }

    [Fact]
    public async Task ReferencesAndRenamingReachFilesThatAreNotOpen()
    {
        await using var project = await EditedProject.OpenAsync(
            "import \"lib\"\nin ‸one",
            ("lib.rel", "let one = 1\nlet two = one + one"),
            ("deep/user.rel", "import \"../lib\"\nlet one = one"),
            ("stranger.rel", "let one = 1 in one("));

        var uses = await project.AskAsync("references", context: new { includeDeclaration = false });
        Assert.Equal(
            ["main.rel 1:3-1:6", "lib.rel 1:10-1:13", "lib.rel 1:16-1:19", "deep/user.rel 1:10-1:13"],
            uses.EnumerateArray().Select(each => $"{project.NameOf(each.Text("uri"))} {each.Range()}"));
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["main.rel"] = "import \"lib\"\nin é",
                ["lib.rel"] = "let é = 1\nlet two = é + é",
                ["deep/user.rel"] = "import \"../lib\"\nlet one = é",
            },
            project.Apply(await project.AskAsync("rename", "é")));
    }

    [Theory]
    [InlineData("let ‸a = 1", "let", "", "not a name")]
    [InlineData("let ‸a = 1", "b c", "", "not a name")]
    [InlineData("let ‸a = 1", "", "", "not a name")]
    [InlineData("let f = $ ‸a => $ b => a", "b", "", "clash")]
    [InlineData("let b = 1\nlet f = $ ‸a => b", "b", "", "main.rel:2")]
    [InlineData("let f = $ ‸a, b => 1", "b", "", "main.rel")]
    [InlineData("let ‸a = 1 in true", "true", "", "clash")]
    [InlineData("let ‸a = 1", "b", "let b = 2 import \"main\" in b", "user.rel:1")]
    [InlineData("let ‸a = 1", "b", "import \"main\"\nlet c = (a", "user.rel:2 may hide")]
    [InlineData("let ‸a = 1 let c = d", "b", "import \"main\" in a", "main.rel:1 may hide")]
    [InlineData("import \"std/list\" in ‸map", "b", "", "standard library")]
    [InlineData("let a : ‸Int = 1", "B", "", "part of the language")]
    public async Task ARenameThatCouldChangeTheProgramIsRefused(string marked, string name, string user, string reason)
    {
        await using var project = await EditedProject.OpenAsync(marked, ("user.rel", user));
        var request = await project.Client.BeginAsync("textDocument/rename", project.Request(name));
        var error = (await project.Client.ResponseAsync(request)).At("error");
        Assert.Equal("-32803", error.Text("code"));
        Assert.Contains(reason, error.Text("message"));
    }

    [Fact]
    public async Task PreparingGivesTheName()
    {
        await using var project = await EditedProject.OpenAsync("type Li‸st(T) = T");
        Assert.Equal("0:9", (await project.AskAsync("prepareRename")).Place("end"));
    }
}
