using System.Text.Json;
using Relational.Cli.Lsp;

namespace Relational.Tests.Lsp;

/// <summary>Semantic tokens, folding, signature help, imports and formatting. ‸ is the cursor.</summary>
public class ReadingAidTests
{
    private const string Pick = "let pick = $ <a> @, <b> @ => $ <c> @ => 0\n";

    [Fact]
    public async Task EachWordIsColouredByWhatItDenotes()
    {
        const string Text =
            "type T(A) = {l: A} // c\nlet rec 𝔽 = $ x =>\n let y = x.let in 𝔽(<t> \"//\", y, true, no)";
        await using var project = await EditedProject.OpenAsync(Text);
        List<string> seen = [];
        var (line, column) = (0, 0);
        var data = (await project.AskAsync("semanticTokens/full")).At("data").Deserialize<int[]>()!;
        foreach (var token in data.Chunk(5))
        {
            (line, column) = (line + token[0], token[0] == 0 ? column + token[1] : token[1]);
            var word = Text.Split('\n')[line].Substring(column, token[2]);
            seen.Add($"{word}:{SemanticTokenList.Legend.TokenTypes[token[3]]}{token[4]}".TrimEnd('0'));
        }

        Assert.Equal(
            "type:keyword T:type1 A:typeParameter1 l:property A:typeParameter // c:comment let:keyword rec:keyword "
            + "𝔽:function1 x:parameter1 let:keyword y:variable1 x:parameter let:property in:keyword 𝔽:function "
            + "<t>:enumMember \"//\":string y:variable true:variable2",
            string.Join(' ', seen));
    }

    [Fact]
    public async Task DeclarationsPathsImportsAndCommentsFold()
    {
        await using var project = await EditedProject.OpenAsync(
            "import \"std/nat\"\nimport \"std/list\"\n// a\n// b\nlet f =\n $ 0 => [\n  1]\n $ _ => 2\n"
            + "// c\nlet g = 1");
        Assert.Equal(
            ["0-1", "2-3", "4-7", "5-6"],
            (await project.AskAsync("foldingRange")).EnumerateArray()
                .Select(fold => $"{fold.Text("startLine")}-{fold.Text("endLine")}"));
    }

    [Theory]
    [InlineData(Pick + "let x = pick(‸", "pick(«<a> @», <b> @) -> <c> @ -> 0")]
    [InlineData(Pick + "let x = pick([1, 2], (3, ‸", "pick(<a> @, «<b> @») -> <c> @ -> 0")]
    [InlineData(Pick + "let x = pick($ a, b => a, ‸)", "pick(«<a> @», <b> @) -> <c> @ -> 0")]
    [InlineData(Pick + "let x = pick(1, 2)(‸", "pick(…)(«<c> @») -> 0")]
    [InlineData("assume f : (i : Int, j : Int if i < j) -> Int in f(1, ‸", "f(i : Int, «j : Int if i < j») -> Int")]
    [InlineData("type Map(K, V) = @ type A = Map(@, ‸", "Map(K, «V»)")]
    [InlineData(Pick + "let x = pick(1)‸", null)]
    [InlineData(Pick + "let x = r.pick(‸", null)]
    [InlineData("let a = 1 let x = a(‸", null)]
    public async Task SignatureHelpMarksTheArgumentBeingTyped(string marked, string? expected)
    {
        await using var project = await EditedProject.OpenAsync(marked);
        var help = await project.AskAsync("signatureHelp");
        Assert.Equal(expected, help.ValueKind == JsonValueKind.Null ? null : Marked(help.At("signatures")[0]));

        string Marked(JsonElement signature)
        {
            var place = signature.At("parameters")[help.At("activeParameter").GetInt32()].At("label");
            return signature.Text("label").Insert(place[1].GetInt32(), "»").Insert(place[0].GetInt32(), "«");
        }
    }

    [Theory]
    [InlineData("import \"std/nat\" import \"‸broken\"", "broken.rel")]
    [InlineData("import \"std/li‸st\"", "list.rel")]
    [InlineData("import \"‸missing\"", null)]
    [InlineData("in ‸true", null)]
    public async Task AnImportLeadsToItsFile(string marked, string? expected)
    {
        await using var project = await EditedProject.OpenAsync(marked, ("broken.rel", "import \"std/bool\" let"));
        var place = await project.AskAsync("definition");
        Assert.Equal(expected, place.ValueKind == JsonValueKind.Null ? null : Path.GetFileName(place.Text("uri")));
    }

    [Theory]
    [InlineData("let a : ‸Nat = 1", "type Nat = 0..")]
    [InlineData("let a : ‸Data = 1", "no function")]
    [InlineData("let a = ‸fail", "TOP -> BOT")]
    [InlineData("type A = (n : Int if n |> $ ‸m => m > 0)", "a local name")]
    public async Task HoverKnowsNamesThatHaveNoDefinition(string marked, string expected)
    {
        await using var project = await EditedProject.OpenAsync(marked);
        Assert.Contains(expected, (await project.AskAsync("hover")).Text("contents.value"));
    }

    [Fact]
    public async Task FormattingReplacesOnlyTheLinesThatChange()
    {
        await using var project = await EditedProject.OpenAsync("let a = 1\nlet b=2\nlet c = 3\n");
        var edit = Assert.Single((await project.AskAsync("formatting")).EnumerateArray());
        Assert.Equal(("1:0-2:0", "let b = 2\n"), (edit.Range(), edit.Text("newText")));

        await project.Client.ChangeAsync(project.Uri, 2, new { text = "let a=(" });
        Assert.Equal(JsonValueKind.Null, (await project.AskAsync("formatting")).ValueKind);
    }
}
