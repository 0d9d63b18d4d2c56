using System.Text;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Parsing;

public class LimitTests
{
    [Theory]
    [InlineData("let a = ", "(", "@", ")")]
    [InlineData("let a = ", "<t> ", "@", "")]
    [InlineData("let a = ", "<cons>(@, ", "@", ")")]
    [InlineData("let a = ", "[", "@", "]")]
    [InlineData("let a = ", "{l = ", "@", "}")]
    [InlineData("let a = ", "@, ", "@", "")]
    [InlineData("let a = ", "$ x => ", "x", "")]
    [InlineData("let a = ", "let x = @ in ", "x", "")]
    [InlineData("let a = ", "if @ then @ else ", "@", "")]
    [InlineData("let a = ", "", "@", "(@)")]
    [InlineData("let a = ", "", "@", ".l")]
    [InlineData("let a = ", "", "@", " |> @")]
    [InlineData("let a = ", "", "1", " + 1")]
    [InlineData("let a = ", "1 :: ", "[]", "")]
    [InlineData("let a = ", "!", "true", "")]
    [InlineData("let a = ", "{", "@", " with l = @}")]
    [InlineData("type T = ", "@ -> ", "@", "")]
    [InlineData("type T = ", "@ * ", "@", "")]
    [InlineData("type T = ", "ALL[X] ", "X", "")]
    [InlineData("type T = ", "LFP[X] ", "X", "")]
    [InlineData("type T = ", "@ | (", "@", ")")]
    public void NestingIsReadUpToTheLimitAndNamedPastIt(string start, string open, string middle, string close)
    {
        Parsed<ModuleSyntax> Parse(int depth) =>
            SourceParser.ParseModule(
                Source($"{start}{Repeat(open, depth)}{middle}{Repeat(close, depth)}\nlet next = @"));

        var deepest = Parse(Limits.Nesting);
        Assert.Empty(deepest.Diagnostics.AddRange(Binder.Bind(deepest.Value).Diagnostics));
        Assert.InRange(SyntaxPrinter.Print(deepest.Value).Length, 1, 200 * Limits.Nesting);

        var tooDeep = Parse(Limits.Nesting + 1);
        Assert.Equal(Limits.NestingMessage, Assert.Single(tooDeep.Diagnostics).Message);
        Assert.IsType<LetDeclaration>(tooDeep.Value.Declarations[^1]);
    }

    [Theory]
    [InlineData("", "(")]
    [InlineData("", "<t> ")]
    [InlineData("$ ", "_, ")]
    [InlineData("type T = ", "ALL[] ")]
    public void ReadingStopsEarlyInTextThatIsFarTooDeep(string start, string open)
    {
        var error = Assert.Single(SourceParser.ParseModule(Source(start + Repeat(open, 200_000))).Diagnostics);
        Assert.Equal(Limits.NestingMessage, error.Message);
    }

    [Fact]
    public void ChainsThatAreEachShortCannotAddUpToADeepTree()
    {
        var text = Repeat("(", 200) + "@" + Repeat(Repeat(".l", 200) + ")", 200);
        Assert.Equal("over-limit", Assert.Single(SourceParser.ParseExpression(Source(text)).Diagnostics).Code);
    }

    [Fact]
    public void WidthIsNotNesting()
    {
        const int Width = 2 * Limits.Nesting;
        AssertDiagnostics(
            $"type T = {Repeat("| @ ", Width)} let f = {Repeat("$ @ => @ ", Width)} let l = [{Repeat("@,", Width)}]");
    }

    [Fact]
    public void AChainOfDeclarationsIsNotNesting()
    {
        var module = Bind("let x = @ in " + Repeat("let x = x in ", 100_000) + "x");
        Assert.Empty(module.Diagnostics);
        Assert.Same(module.Definitions[49_999], module.Definitions[50_000].Scope.FindValue("x"));
    }

    [Fact]
    public void ALongRunOfUnfinishedDeclarationsGivesOneErrorEach() =>
        Assert.Equal(40_000, SourceParser.ParseModule(Source(Repeat("let a =\n", 40_000))).Diagnostics.Length);

    [Fact]
    public void NumeralsHaveALimitOnTheirDigits()
    {
        AssertDiagnostics($"let n = 007, 0{Repeat("9", Limits.Digits)}");
        AssertDiagnostics($"let n = «1{Repeat("0", Limits.Digits)}»", "over-limit");
        AssertDiagnostics($"type N = 0..-«1{Repeat("0", Limits.Digits)}»", "over-limit");
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    public void EachEncodingGivesTheSameText(string name, bool hasMark)
    {
        const string Text = "let größe = <𝑥> @";
        var encoding = Encoding.GetEncoding(name);
        using var stream = new MemoryStream([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);
        Assert.True(SourceReader.TryRead(stream, "a.rel", out var source, out _));
        Assert.Equal(Text, source.Text);
    }

    [Theory]
    [InlineData("let a = @ // caf\u00E9\nlet b = a")]
    [InlineData("let caf\u00E9 = @", "bad-encoding")]
    [InlineData("let a = <caf\u00E9> @", "bad-encoding")]
    public void BytesThatAreNotUtf8MatterOnlyOutsideComments(string text, params string[] codes)
    {
        Assert.True(SourceReader.TryDecode(Encoding.Latin1.GetBytes(text), "a.rel", out var source, out _));
        Assert.Equal(codes, SourceParser.ParseModule(source).Diagnostics.Select(diagnostic => diagnostic.Code));
    }

    [Fact]
    public void BinaryOversizedAndMissingFilesAreRefused()
    {
        Assert.False(SourceReader.TryDecode(Encoding.Unicode.GetBytes("let a = @"), "a.rel", out _, out var binary));
        Assert.False(SourceReader.TryDecode(new byte[Limits.FileBytes + 1], "a.rel", out _, out var large));
        Assert.False(SourceReader.TryRead("no/such/file.rel", out _, out var missing));
        Assert.Equal(("bad-encoding", "over-limit", "unreadable-file"), (binary.Code, large.Code, missing.Code));
    }
}
