using System.Text.Json;
using CsCheck;
using Relational.Cli.Inspection;
using Relational.Cli.Lsp;
using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;
using Relational.Tests.Printing;

namespace Relational.Tests.Lsp;

/// <summary>
/// Definition, completion and outline. In the sources, ‸ is the cursor and « the start of the expected target.
/// </summary>
public class NameTests
{
    [Theory]
    [InlineData("let «a = 1 let b = ‸a")]
    [InlineData("let «a = 1 let b = a‸")]
    [InlineData("let a = 1 let «a = 2 let a = ‸a let a = 4")]
    [InlineData("let x = 1 let f = $ «x => ‸x")]
    [InlineData("let «x = 1 let f = $ <a> x => x $ y => ‸x")]
    [InlineData("let f = $ «x => let x = ‸x in x")]
    [InlineData("let f = $ x => let (y, «x) = x in (‸x)")]
    [InlineData("let f = $ {x = «y} => y‸ |> ($ z => z)")]
    [InlineData("let f = $ «‸x => x")]
    [InlineData("let «‸f = 1")]
    [InlineData("assume «a : TOP in ‸a")]
    [InlineData("let T = 1 type «T = @ let a : ‸T = T")]
    [InlineData("type N = @ type «N = 0 | <succ> ‸N type N = 1")]
    [InlineData("type «A = @ type B = ‸A type A = 1 type B = 2")]
    [InlineData("type T = @ type L(«T) = <l> ‸T")]
    [InlineData("type «L(T) = <l> T assume a : ‸L(@)")]
    [InlineData("assume a : ALL[«X] X -> EXI[Y ; (‸X, Y) <: TOP] Y")]
    [InlineData("assume a : LFP[«R] 0 | <succ> ‸R")]
    [InlineData("let «a = 1\nlet b = $ x => ‸a(\nlet c = 2")]
    [InlineData("let «a = (\nlet c = ‸a")]
    public void ANameLeadsToItsIntroduction(string marked)
    {
        var (module, cursor) = Bind(marked.Replace("«", "", StringComparison.Ordinal));
        var target = marked.Replace("‸", "", StringComparison.Ordinal).IndexOf('«');
        Assert.Equal(target, Referents.At(module, cursor)?.Referent.Span.Start);
    }

    [Theory]
    [InlineData("let a = ‸b")]
    [InlineData("let a = 1 // ‸a")]
    [InlineData("let a = {‸a = 1}")]
    [InlineData("let a = 1 let b = a.‸a")]
    [InlineData("let a = 1\nlet b = $ a => ‸a(")]
    [InlineData("‸")]
    public void OtherTextLeadsNowhere(string marked)
    {
        var (module, cursor) = Bind(marked);
        Assert.Null(Referents.At(module, cursor));
    }

    [Theory]
    [InlineData("let a = 1 let f = $ x => $ y => q‸ let z = 2", "y x a")]
    [InlineData("let f = $ <a> x => x $ <b> y => q‸", "y")]
    [InlineData("let a = 1\nlet f = $ (x, {l = y}) => let z = 1 in g(‸\nlet b = 2", "z y x a")]
    [InlineData("type N = @ let a = 1 let b : ‸", "N")]
    [InlineData("type N = @ let a = 1 let b : N = ‸", "a")]
    [InlineData("type N = @ let a = 1 assume b : ALL[X] X -> Q‸", "X N")]
    [InlineData("let a = {one = 1, two = 2} let b = a.‸", "one two left right")]
    [InlineData("let a = <some> @ let b = <s‸", "<some> <zero> <succ> <nil> <cons> <true> <false>")]
    [InlineData("let rec f = $ [x] as all if q‸ => 1 and g = $ y => y", "all x g f")]
    [InlineData("let rec f = $ [x] as all if x > 0 => g(‸", "all x f")]
    [InlineData("type N = @ let a = 1\nassume b : (n : N if n > ‸", "n a")]
    [InlineData("type N = @ let a = 1\nassume b : (n : N if n > a) -> {l = ‸", "n N")]
    [InlineData("let a = 1 // a‸", "")]
    [InlineData("let a = 1 let b‸", "")]
    public void CompletionOffersWhatIsInScopeNearestFirst(string marked, string expected)
    {
        var (module, cursor) = Bind(marked);
        var names = CompletionItems.At(module, cursor).Where(item => item.Kind != CompletionItemKind.Keyword)
            .Where(item => !Predeclared.ValueNames.Concat(Predeclared.TypeNames).Contains(item.Label));
        Assert.Equal(expected, string.Join(' ', names.OrderBy(item => item.SortText).Select(item => item.Label)));
    }

    [Theory]
    [InlineData("let x'y = 1 in x'‸", "x'y", 15)]
    [InlineData("in unr‸", "unreachable", 3)]
    [InlineData("in <su‸", "<succ>", 3)]
    [InlineData("import \"std/l‸\"", "std/list", 8)]
    public void ACompletionReplacesTheWholeWord(string marked, string label, int start)
    {
        var (module, cursor) = Bind(marked);
        var item = Assert.Single(CompletionItems.At(module, cursor), item => item.Label == label);
        Assert.Equal(new LspRange(new Position(0, start), new Position(0, cursor)), item.TextEdit.Range);
    }

    [Fact]
    public void TheEditorAndTheBinderAgreeOnWhatIsUnbound() => SyntaxGenerators.Module().SampleSeeded(
        generated =>
        {
            var (module, _) = Bind(SyntaxPrinter.Print(
                generated with { Declarations = generated.Declarations.RemoveAll(each => each is ImportDeclaration) }));
            var mentions = Referents.In(module);

            // The binder does not look into arguments that have no business there.
            var skipped = module.Diagnostics.Where(each => each.Code == DiagnosticCodes.AliasArity).ToList();
            var uses = module.Syntax.Items().SelectMany(item => item.Descendants())
                .Where(node => node is NameExpr or NamedType)
                .Select(node => node.Span.Start);
            var unbound = module.Diagnostics
                .Where(each => each.Message.EndsWith("is not defined", StringComparison.Ordinal));
            Assert.Equal(
                Checked(unbound.Select(each => each.Span.Start)),
                Checked(uses.Except(mentions.Select(each => each.Span.Start))));
            Assert.All(mentions, each =>
                Assert.Equal(each.Referent.Span, Referents.At(module, each.Span.Start)?.Referent.Span));

            IEnumerable<int> Checked(IEnumerable<int> starts) => starts
                .Where(start => !skipped.Exists(each => Surroundings.Covers(each.Span, start))).Distinct().Order();
        },
        count: 200,
        print: generated => SyntaxPrinter.Print(generated));

    [Fact]
    public void AnyTextHasAnswersAtEveryPlace()
    {
        string[] words = "let rec and if type in a T = : $ => ( ) { } . < <t> \" // \n 𝔸".Split(' ');
        Gen.OneOf<string>([.. words, .. words.Select(word => word + " ")]).Array[0, 14].SampleSeeded(
            parts =>
            {
                var (module, end) = Bind(string.Concat(parts) + "‸");
                Assert.All(Referents.In(module), each => Assert.NotNull(Referents.At(module, each.Span.Start)));
                Assert.Equal(0, SemanticTokenList.Of(module).Data.Length % 5);
                for (var cursor = 0; cursor <= end; cursor++)
                {
                    Assert.True(
                        Referents.At(module, cursor) is not { } found || Surroundings.Covers(found.Span, cursor));
                    var ranges = CompletionItems.At(module, cursor).Select(item => item.TextEdit.Range);
                    Assert.All(ranges, range => Assert.Equal(range.Start.Line, range.End.Line));
                }
            },
            count: 100);
    }

    [Theory]
    [InlineData(true, "selectionRange", "1:4-1:5")]
    [InlineData(false, "location.range", "1:0-1:16")]
    public async Task TheOutlineHasTheFormThatTheClientAsksFor(bool isNewer, string path, string expected)
    {
        var documentSymbol = new { hierarchicalDocumentSymbolSupport = isNewer };
        await using var client =
            await TestClient.StartAsync(capabilities: new { textDocument = new { documentSymbol } });
        await client.OpenAsync("untitled:a", "type T = @\nlet f = $ x => x\nlet broken = (\nassume c : T");
        var result =
            await client.ResultAsync("textDocument/documentSymbol", new { textDocument = new { uri = "untitled:a" } });
        JsonElement[] symbols = [.. result.EnumerateArray()];
        Assert.Equal(
            ["T 11", "f 12", "broken 14", "c 14"], symbols.Select(each => $"{each.Text("name")} {each.Text("kind")}"));
        Assert.Equal(expected, symbols[1].Range(path));
    }

    private static (BoundModule Module, int Cursor) Bind(string marked)
    {
        var source = new SourceText("", marked.Replace("‸", "", StringComparison.Ordinal));
        return (Binder.Bind(SourceParser.ParseModule(source).Value), marked.IndexOf('‸'));
    }
}
