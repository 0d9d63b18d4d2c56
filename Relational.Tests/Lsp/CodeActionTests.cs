using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Tests.Lsp;

/// <summary>In the sources, ‸ is the cursor.</summary>
public class CodeActionTests
{
    private const string Shapes = "type S = <dot> @ | <box>(0, 1)\n";

    [Theory]
    [InlineData("let length = 1 in ‸lenght", "Change to `length`", "let length = 1 in length")]
    [InlineData("type Tree(T) = T type A = ‸Tere(@)", "Change to `Tree`", "type Tree(T) = T type A = Tree(@)")]
    [InlineData("let a = 1\n‸lte b = 2", "Change to `let`", "let a = 1\nlet b = 2")]
    [InlineData(
        "// Head.\r\n\r\n// Of a.\r\nlet a = ‸sort",
        "Add `import \"std/list\"`",
        "// Head.\r\n\r\nimport \"std/list\"\r\n\r\n// Of a.\r\nlet a = sort")]
    [InlineData("(‸near)", "Add `import \"lib/near.rel\"`", "import \"lib/near.rel\"\n\nin (near)")]
    [InlineData(
        "import \"std/bool\"\ntype A = ‸near(@)",
        "Add `import \"lib/types.rel\"`",
        "import \"lib/types.rel\"\nimport \"std/bool\"\ntype A = near(@)")]
    [InlineData(
        Shapes + "let f : ‸S -> TOP =\n    $ <dot> @ => 0\nlet g = 1",
        "Add the path `$ <box> _`",
        Shapes + "let f : S -> TOP =\n    $ <dot> @ => 0\n    $ <box> _ => todo\nlet g = 1")]
    [InlineData(
        "let f = $ [], [] => $ x => x\nlet g : ‸([], [0]) -> TOP = f",
        "Add the path `$ [], <cons> _`",
        "let f = $ [], [] => ($ x => x) $ [], <cons> _ => todo\nlet g : ([], [0]) -> TOP = f")]
    [InlineData(
        "let ‸f = $ <a> @ => 1", "Write the shape of `f` as its annotation", "let f : <a> @ -> 1 = $ <a> @ => 1")]
    [InlineData("let f = let ‸x = 1 in x", "Write the shape of `x` as its annotation", "let f = let x : 1 = 1 in x")]
    public async Task TheOneActionOnOfferMakesItsChange(string marked, string title, string expected)
    {
        await using var project = await EditedProject.OpenAsync(
            marked,
            ("lib/near.rel", "let near = 1"),
            ("lib/types.rel", "type near(T) = T"),
            ("cycle.rel", "import \"main\" let near = 1"));
        await project.Client.DiagnosticsAsync(project.Uri);
        var action = Assert.Single((await project.AskAsync("codeAction")).EnumerateArray());
        Assert.Equal((title, expected), (action.Text("title"), project.Apply(action.At("edit"))["main.rel"]));
    }

    [Fact]
    public async Task AnAnnotationBringsTheAliasesThatItNeedsAndIsAccepted()
    {
        await using var project = await EditedProject.OpenAsync(
            "// Counts.\nlet ‸size = loop($ self => $ <leaf> @ => 0 $ <wrap> t => <succ> self(t))");
        var text = project.Apply((await project.AskAsync("codeAction"))[0].At("edit"))["main.rel"];
        Assert.Matches("^(type .*\n)+// Counts.\nlet size : ", text);

        await project.Client.ChangeAsync(project.Uri, 2, new { text });
        Assert.Empty(await project.Client.DiagnosticsAsync(project.Uri, 2));
    }

    [Theory]
    [InlineData("let ‸f : 1 = 1", "refactor")]
    [InlineData("let ‸f = 1", "quickfix")]
    [InlineData("let length = 1 in ‸lenght", "refactor")]
    [InlineData("let f = $ x => let ‸y = x in y", "refactor")]
    public async Task NothingIsOfferedThatIsNotWantedOrWouldNotBind(string marked, string kind)
    {
        await using var project = await EditedProject.OpenAsync(marked);
        await project.Client.DiagnosticsAsync(project.Uri);
        string[] only = [kind];
        Assert.Empty((await project.AskAsync("codeAction", context: new { only })).EnumerateArray());
    }

    [Fact]
    public void SuggestedEditsSurviveTheCache()
    {
        var source = new SourceText("a.rel", "let a = 1");
        SuggestedEdit[] edits =
            [new("Insert the lemma", new TextSpan(0, 0), "let lemma = 1\n"), new("", new(4, 5), "")];
        var warning = Diagnostic.Warning(DiagnosticCodes.HiddenPath, "", source, default) with { Edits = [.. edits] };
        var report = new FileReport(source, Status.Accepted) { Diagnostics = [warning] };
        var bytes = CacheWriter.Write(new CacheEntry([], default, default, report, null, null));
        Assert.Equal(edits, CacheReader.Read(bytes, source).Report.Diagnostics[0].Edits);
    }
}
