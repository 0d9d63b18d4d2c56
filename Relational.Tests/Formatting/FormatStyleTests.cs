using Relational.Cli.Formatting;
using Relational.Syntax;

namespace Relational.Tests.Formatting;

public class FormatStyleTests
{
    private const int Narrow = 40;

    [Theory]
    [InlineData("", "")]
    [InlineData("\n\n  // only  \n\n", "// only\n")]
    [InlineData("let a=1 in let b:T=2 in", "let a = 1\nlet b : T = 2\n")]
    [InlineData("import\"a\"\n\n\n\nassume b:T in(b)", "import \"a\"\n\nassume b : T\nin (b)\n")]
    [InlineData("let a = 1\r\nlet b = 2", "let a = 1\r\nlet b = 2\r\n")]
    [InlineData("f ( [ 1,2, ] , { a=r . b, } )|>g", "f([1, 2], {a = r.b}) |> g\n")]
    [InlineData("<a> (x,y),<a>(x)", "<a>(x, y), <a> (x)\n")]
    [InlineData("- x*-1- - 2+! y::z", "-x * -1 - - 2 + !y :: z\n")]
    [InlineData("{r with a=\"x  // y\"}", "{r with a = \"x  // y\"}\n")]
    [InlineData("$[- 1|2 as n],h::t if n<h=>n", "$ [-1 | 2 as n], h :: t if n < h => n\n")]
    [InlineData("type T (A)=|0 .. 9|.. - 1|A*L (A)", "type T(A) = 0..9 | ..-1 | A * L(A)\n")]
    [InlineData("type T={R with a : A}&{b=B}", "type T = {R with a: A} & {b = B}\n")]
    [InlineData("type T=ALL [X;X<:A;if X>0]|X", "type T = ALL[X ; X <: A ; if X > 0] X\n")]
    [InlineData("type T=(x:A,B if x>0)->LFP [R]R", "type T = (x : A, B if x > 0) -> LFP[R] R\n")]
    public void SpacingIsFixed(string text, string expected) => Assert.Equal(expected, Format(text));

    /// <summary>Each of these is also what its tokens give when they stand on one line.</summary>
    [Theory]
    [InlineData("""
        let f = $ x => loop($ self =>
            $ 0 => x
            $ n => g(n) |> (
                $ [] => 0
                $ _ => self(n - 1)))
        """)]
    [InlineData("""
        let rec even =
            $ 0 => true
            $ n => odd(n - 1)
        and odd = $ n => !even(n)
        """)]
    [InlineData("""
        let sign = $ number =>
            if number < 0 then -1
            else if number == 0 then 0
            else
                let a = 1 in
                let b = a in
                b
        """)]
    [InlineData("""
        let add : Nat -> Nat -> Nat =
            $ first => $ second => first
        """)]
    [InlineData("""
        type Expression =
            | <literal> Nat
            | <plus>(Expression, Expression)
        """)]
    [InlineData("""
        let result =
            combine(first, second, third)
        let longer = combine(
            theFirstArgument,
            theSecondArgument,
            {with = aRatherLongValue})
        """)]
    [InlineData("""
        let primes = [
            2, 3, 5, 7, 11, 13, 17, 19, 23, 29,
            31, 37]
        """)]
    [InlineData("""
        let total =
            numbers
                |> filter(isEven)
                |> map(square)
                |> sum
        """)]
    [InlineData("""
        assume get : (items : List(T), at : Nat)
            -> Option(T)
        """)]
    public void LongFormsBreakInOneWay(string expected) =>
        Assert.Equal(expected + "\n", Format(expected.ReplaceLineEndings(" ")));

    [Theory]
    [InlineData("""
        // A header.

        //= accepted
        let f =
            // Small ones.
            $ 0 => 0 // zero

            $ n => // why
                n
        // The end.
        """)]
    [InlineData("""
        type T =
            // First.
            | <a> @ // one
            | <b> @ // two
        """)]
    [InlineData("""
        let r = {
            a = 1, // one
            b = 2 // two
            // More to come.
        }
        """)]
    public void CommentsKeepTheirPlaces(string expected) =>
        Assert.Equal(expected + "\n", Format(string.Join('\n', expected.Split('\n').Select(line => line.Trim()))));

    private static string? Format(string text) => SourceFormatter.Format(new SourceText("", text), Narrow).Text;
}
