using Relational.Parsing;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Parsing;

public class GrammarTests
{
    [Theory]
    [InlineData("a, b, c", "(pair a (pair b c))")]
    [InlineData("a |> f |> g", "(call g (call f a))")]
    [InlineData("<t> a |> f, b", "(pair (call f (<t> a)) b)")]
    [InlineData("<t> f(a).x(b)", "(<t> (call (.x (call f a)) b))")]
    [InlineData("$ s => $ a => x $ b => y", "(function ($ s (function ($ a x) ($ b y))))")]
    [InlineData("$ a, _ => x, y $ b => z", "(function ($ (pair a wildcard) (pair x y)) ($ b z))")]
    [InlineData("$ a => let b = a in b $ c => c", "(function ($ a (let b a b)) ($ c c))")]
    [InlineData("a |> $ x => x |> f", "(call (function ($ x (call f x))) a)")]
    [InlineData("if c then a else b, d", "(if c a (pair b d))")]
    [InlineData("let (a, b) : T = p in a", "(let (pair a b) T p a)")]
    [InlineData("{f = $ x => x, g = if a then b else c,}", "(record[f g] (function ($ x x)) (if a b c))")]
    [InlineData(
        "[$ x => let y = x in y, b]", "(<cons> (pair (function ($ x (let y x y))) (<cons> (pair b (<nil> @)))))")]
    [InlineData("loop(f)(1)", "(call (loop f) (<succ> (<zero> @)))")]
    [InlineData("{type = <if> TOP}.type", "(.type (record[type] (<if> TOP)))")]
    [InlineData("größe'(数, नमस्ते, 𝑥_1) // λ", "(call größe' (pair 数 (pair नमस्ते 𝑥_1)))")]
    [InlineData("letter(input)", "(call letter input)")]
    [InlineData("a || b && c == d :: e + f * -g |> h", "(call h (|| a (&& b (== c (:: d (+ e (* f (- g))))))))")]
    [InlineData("a - b ++ c -d", "(- (++ (- a b) c) d)")]
    [InlineData("a :: b :: c", "(:: a (:: b c))")]
    [InlineData("<some> n + m == x", "(== (<some> (+ n m)) x)")]
    [InlineData("!f(a) && b", "(&& (! (call f a)) b)")]
    [InlineData("a * if b then c else d + e", "(* a (if b c (+ d e)))")]
    [InlineData("$ a | b :: c as d, e if f => g", "(function ($ (pair (as d (or a (cons b c))) e) f g))")]
    [InlineData("$ <t> as as as => as", "(function ($ (as as (<t> as)) as))")]
    [InlineData("{with with with = with}", "(with-record[with] with with)")]
    [InlineData("{r.type with if = a}", "(with-record[if] (.type r) a)")]
    [InlineData("let rec = and in rec", "(let rec and rec)")]
    [InlineData(
        "let rec rec = $ x => and and and = $ y => y in a",
        "(letrec (rec (function ($ x and))) (and (function ($ y y))) a)")]
    public void ExpressionsNestAsTheGrammarSays(string text, string tree) =>
        Assert.Equal(tree, TreeText.Of(Expression(text)));

    [Theory]
    [InlineData("A | B & C \\ D \\ E -> F -> G", "(arrow (union A (intersection B (difference C D E))) (arrow F G))")]
    [InlineData("| A | B", "(union A B)")]
    [InlineData("<cons> T * L", "(<cons> (pair T L))")]
    [InlineData("A * B * C | D", "(union (pair A (pair B C)) D)")]
    [InlineData("(A, B, C)", "(pair A (pair B C))")]
    [InlineData("F(A, (B, C))", "(F A (pair B C))")]
    [InlineData("A & ALL[X Y;X<:Y] X -> Y | B", "(intersection A (All[X Y] (constraint X Y) (arrow X (union Y B))))")]
    [InlineData("EXI[; A <: B] TOP", "(Exists[] (constraint A B) top)")]
    [InlineData("GFP[R] @ -> {a: R, b: BOT,}", "(Greatest[R] (arrow @ (record[a b] R bottom)))")]
    [InlineData("..-1 | 1..12 | 0.. -> ..", "(arrow (union ..-1 1..12 0..) ..)")]
    [InlineData("{{a = A} with b: B}", "(with-record[b] (exact-record[a] A) B)")]
    [InlineData("(x : A, B if x < y) -> x", "(arrow (namedparts (x: A) (: B) (< x y)) x)")]
    [InlineData("ALL[x ; if p(x) ; x <: A] x", "(All[x] (constraint x A) (call p x) x)")]
    public void TypesNestAsTheGrammarSays(string text, string tree) => Assert.Equal(tree, TreeText.Of(Type(text)));

    [Fact]
    public void AFileIsDeclarationsAndAFinalExpression()
    {
        var module = Module(
            "import \"a b.rel\" type P(A, B) = A in assume x : T let y : T = x in let z = y in let (a, b) = z in a");
        Assert.Equal(
            ["import a b.rel", "(type P[A B] A)", "(assume x T)", "(let y T x)", "(let z y)"],
            module.Declarations.Select(TreeText.Of));
        Assert.Equal("(let (pair a b) z a)", TreeText.Of(module.Result!));
    }

    [Fact]
    public void TextHasEscapesAndAPathHasNone()
    {
        Assert.Equal("é\n\"/😀", Assert.IsType<TextExpr>(Expression(@"""\u00e9\n\""\/\ud83d\ude00""")).Value);
        Assert.Equal(@"a\n\", Assert.IsType<ImportDeclaration>(Module(@"import ""a\n\""").Declarations[0]).Path);
    }

    [Theory]
    [InlineData("")]
    [InlineData("// nothing\r\n")]
    [InlineData("let a = @ in")]
    [InlineData("let a = @ // one\rlet b = a\u00A0\u001A")]
    public void TheseFilesAreClean(string text) => AssertDiagnostics(text);

    [Fact]
    public void SpansCoverTheTextOfEachNode()
    {
        const string Text = "(f)( <a> x , y ).l";
        var call = Expression(Text).Children().Single();
        var pair = call.Children().Last();
        Assert.Equal(
            ["(f)( <a> x , y )", "<a> x , y", "<a> x", "y"],
            pair.Children().Prepend(pair).Prepend(call).Select(node => Text[node.Span.Start..node.Span.End]));
    }

    [Theory]
    [InlineData("type T = «<zero> @ * TOP»", "tag-takes-pair")]
    [InlineData("type T = «<succ> TOP * TOP»", "tag-takes-pair")]
    [InlineData("type T = <cons> @ * TOP | <zero>(@ * TOP) | (<zero> @) * TOP | <node> TOP * TOP")]
    [InlineData("type T = «EXI»[X ; X <: @] X | @", "binder-takes-union")]
    [InlineData("type T = (EXI[X ; X <: @] X | @) | (EXI[X] X | @) | EXI[X ; X <: @] (X | @)")]
    [InlineData("let r = «$uno => 1 $dos => 2»", "record-as-function")]
    [InlineData("let f = $x => $y => x")]
    public void LikelySlipsGetAWarning(string marked, params string[] codes)
    {
        AssertDiagnostics(marked, codes);
        Assert.False(SourceParser.ParseModule(Source(marked)).HasErrors);
    }

    [Fact]
    public void AnotherDialectCanBringItsOwnSymbols()
    {
        var vocabulary = new Vocabulary(
            readsTags: false, ("λ", TokenKind.Backslash), ("<", TokenKind.Less), ("<=", TokenKind.LessOrEqual));
        Assert.Equal(
            "Backslash Name Less Name Unknown LessOrEqual End",
            string.Join(' ', Lexer.Tokenize("λx<y> <=", vocabulary).Select(token => token.Kind)));
    }
}
