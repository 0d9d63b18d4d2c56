using CsCheck;
using Relational.Parsing;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Parsing;

public class SyntaxErrorTests
{
    private static readonly string[] Fragments =
    [
        "let", "in", "if", "then", "else", "loop", "type", "assume", "import", "ALL", "EXI", "LFP", "GFP", "TOP",
        "x", "T", "_", "0", "99999999999", "<a>", "<", "\"p\"", "\"", "(", ")", "[", "]", "{", "}", ",", ".", ":", ";",
        "=", "$", "@", "=>", "->", "|>", "<:", "|", "&", "\\", "*",
        "rec", "and", "with", "as", "+", "-", "==", "::", "..", "&&", "!", "\"\\u12\"", "\"\\",
        "\n", "\r", "//", "\nlet x =", "\ntype T =", "\uD800", "\uFFFD",
    ];

    [Theory]
    [InlineData(
        "let f = ($ x => x«»\n\n// end", "expected `)`, but the input ends here", "the `(` at line 1, column 9")]
    [InlineData("let f = $ x «->» x", "expected `=>`, but found `->`", "with `=>`")]
    [InlineData("let y = @ let z = y «y»", "expected `in` or a declaration, but found `y`", "`y(y)`")]
    [InlineData("let r = {«$»l => 1}", "expected a label, but found `$`", "`{label = value}`")]
    [InlineData("let r = {l«:» 1}", "expected `=`, but found `:`", "`label = value`")]
    [InlineData("let f = $ x =>\n  let y = x\n  «y»", "expected `in`, but found `y`", "the `let` at line 2, column 3")]
    [InlineData("let u = @\n«<done>» u", "expected `in` or a declaration, but found `<done>`", "needs `in` before it")]
    [InlineData("let u = @\n«tpye» T = @", "expected `in` or a declaration, but found `tpye`", "did you mean `type`?")]
    [InlineData("let l = [1 «2»]", "expected `,` or `]`, but found `2`", "is still open")]
    [InlineData("let t = (<true>«)»", "expected an expression, but found `)`", "put `@` after it")]
    [InlineData("let f «x» = x", "expected `=`, but found `x`", "`let f = $ x => …`")]
    [InlineData("let f = $ «type» => @", "expected a pattern, but found the keyword `type`", "cannot be a name")]
    [InlineData("type T = ALL[A«,» B] A", "expected `]`, but found `,`", "separated by spaces")]
    [InlineData("let t = «<» a > @", "expected an expression, but found `<`", "no spaces")]
    [InlineData(
        "import «\"list»\n", "expected a path in double quotes, but found a `\"` that is not closed on its line", "")]
    [InlineData("let a = «\u202E»b", "expected an expression, but found the invisible character U+202E", "")]
    [InlineData("let b = 1 < 2 «==» 3", "comparisons do not chain", "`a < b && b < c`")]
    [InlineData("let t = «\"a\\\"»", "this text is not closed on its line", "`\\n`")]
    [InlineData("let t = \"a«\\q»b\"", "`\\q` is not an escape", "the escapes are")]
    [InlineData("let t = \"«\\u»12\"", "`\\u` needs four hexadecimal digits", "")]
    [InlineData("let t = \"«\\ud800»\"", "`\\ud800` is half of a surrogate pair", "both halves")]
    [InlineData("let f = $ a, b => a«<b>»a", "expected `in` or a declaration, but found `<b>`", "is a tag")]
    [InlineData("let f = $ a => if a «=» 1 then 1 else 2", "expected `then`, but found `=`", "`==`")]
    [InlineData("let rec f = «1»", "expected a function, but found `1`", "`loop`")]
    [InlineData("let r = {@ with «}»", "expected a label, but found `}`", "")]
    public void AnErrorPointsAtTheFaultAndHelps(string marked, string message, string help)
    {
        var error = AssertDiagnostics(marked, "syntax")[0];
        Assert.Equal(message, error.Message);
        Assert.Contains(help, string.Concat(error.Notes));
    }

    [Theory]
    [InlineData("let a = «)»\nlet b = a\nlet c = @", "a! b! c")]
    [InlineData("let a =«»\nlet b = @\nlet c = b", "a! b c")]
    [InlineData("let a = f(@,«»\nlet b = @\ntype T = @\nlet c : T = b", "a! b c")]
    [InlineData("let a = $ x =>«»\nlet b = @", "a! b")]
    [InlineData("let a = @.«»\nlet b = @", "a! b")]
    [InlineData("let a = $ x =>\n  let y = «)» in\n  let z = y in z\nlet b = @", "a! b")]
    [InlineData("let a = $ x =>\nlet y = x in\n(y «]»\nlet b = @", "a! b")]
    [InlineData("type T = |«»\nlet a : T = @\nlet b = @", "a! b")]
    [InlineData("assume a «=» @\nlet b = a", "a! b!")]
    [InlineData("let«»\nlet b = @", "b")]
    [InlineData("«?» junk\nlet a = @\nlet b = a", "a b")]
    [InlineData("let a = @ in a\n«let» b = a", "a b")]
    [InlineData("let rec f = $ x => «)»\nand g = $ x => x\nlet b = f, g", "f! g! b!")]
    public void OneBrokenDeclarationHidesNoOther(string marked, string definitions)
    {
        AssertDiagnostics(marked, "syntax");
        Assert.Equal(
            definitions,
            string.Join(' ', Bind(marked).Definitions.Select(d => d.Name.Text + (d.IsInvalid ? "!" : ""))));
    }

    [Fact]
    public void EachBrokenDeclarationIsReported() =>
        AssertDiagnostics(
            "let a =«»\nlet b = («»\nlet c = «]»\nlet d = «e»", "syntax", "syntax", "syntax", "unbound-name");

    [Fact]
    public void AnyTextGivesATreeOrADiagnostic() =>
        Gen.OneOf(Gen.OneOf(Fragments).Array[0, 30].Select(parts => string.Join(' ', parts)), Gen.String).SampleSeeded(
            text =>
            {
                var source = new SourceText("test.rel", text);
                var (module, type) = (SourceParser.ParseModule(source), SourceParser.ParseType(source));
                Assert.Equal(
                    module.HasErrors, module.Value.Declarations.Any(declaration => declaration is BrokenDeclaration));
                Assert.Equal(type.HasErrors, type.Value is null);
                Assert.All(
                    module.Diagnostics.Concat(Binder.Bind(module.Value).Diagnostics),
                    diagnostic => Assert.InRange(diagnostic.Span.End, diagnostic.Span.Start, text.Length));
            },
            count: 3000);
}
