using Relational.Types;

namespace Relational.Tests.Printing.Exact;

/// <summary>Each case is a source, and the type that is printed for its <c>f</c>.</summary>
public class EverydayPrintingTests
{
    [Theory]
    [InlineData(
        "let f = $ n => if n < 0 then -n else n",
        "(ALL[N Y ; if N < 0 ; if Y == -N] N -> Y) & (ALL[N ; if N >= 0] N -> N)")]
    [InlineData("let f = $ a, b => (a + b) / 2", "ALL[A B Z ; if Z == (A + B) / 2] (A, B) -> Z")]
    [InlineData("let f = $ a if 0 == a % 2 => a", "ALL[A ; if A % 2 == 0] A -> A")]
    [InlineData("let f = $ x => let _ = assert(x > 0) in fail(x)", "ALL[X ; if X > 0] X -> BOT")]
    [InlineData("let f = $ 0 => 1 $ _ => unreachable(@)", "0 -> 1")]
    [InlineData("let f = $ {a = _} as r => {r with a = 1, b = 2}", "ALL[R] (R & {a: TOP}) -> {R with a: 1, b: 2}")]
    [InlineData("let f = 1000000000000, -3, \"é\", {a = 1}", "(1000000000000, -3, \"é\", {a = 1})")]
    [InlineData("assume f : (0.., .., 1..9, <text> List(0..1114111), Data)", "(Nat, Int, 1..9, Text, Data)")]
    [InlineData("assume f : (LFP[R] 2 | <succ> R, LFP[R] [] | <cons>(Bool, R))", "(2.., List(Bool))")]
    [InlineData("assume f : Nat -> Data type Nat = @ type Data = @", "0.. -> (x : TOP if x == x)")]
    public void TheEverydayFormsPrintInTheirOwnNotation(string source, string type) => Prints(source, type);

    [Theory]
    [InlineData("(n : Nat, Int) -> (r : Int if r >= -n && !(r == 2) || n < 1)")]
    [InlineData("(xs : List(Int) if p(xs ++ [1]) == xs.left) -> Int")]
    [InlineData("ALL[R ; R <: {seen: Int}] R -> {R with seen: Int}")]
    public void AnAnnotationPrintsAsItWasWritten(string type) => Prints($"let p = $ x => x assume f : {type}", type);

    [Fact]
    public void AConditionWritesOutAFunctionWhoseNameIsHidden() => Prints(
        "let p = $ x => x > 0 assume f : (n : Int if p(n)) -> Int let p = $ _ => false",
        "(n : Int if (let rec p2 = $ x => x > 0 in p2(n))) -> Int");

    [Fact]
    public void AConditionOnAValueWithNoNameOrTextIsNotPrinted() =>
        Prints("assume p : Int -> Bool assume f : (n : Int if p(n)) -> Int let p = $ _ => true", "TOP");

    [Fact]
    public void ACaptureThatAConditionTestsStandsForOneValue() => Prints(
        "let f = $ k => loop($ self => $ i => if i < k then self(i + 1) else i)", "ALL[K ; (K, @) <: TOP] K -> F(K)");

    [Fact]
    public void HiddenAliasesMayBeMutuallyRecursive() =>
        Prints("type A = <a> B | @ type B = <b> A assume f : A type A = @ type B = @", "A'");

    [Theory]
    [InlineData("0 <= i && (i < 2 * i || i.a) && i != 3")]
    [InlineData("p(i) == i")]
    public void AMessageShowsAConditionAsItWasWritten(string condition) => LargeStack.Run(() =>
    {
        var module = new PrintedModule($"let p = $ x => x assume f : (i : Int if {condition})");

        Assert.Equal($"(i : Int if {condition})", TermText.Of(module["f"].DeclaredType!));
    });

    private static void Prints(string source, string type) => LargeStack.Run(() =>
    {
        var module = new PrintedModule(source);

        Assert.Empty(module.Complaints);
        Assert.Contains($"f : {type}", module.Print().Split('\n'));
        Assert.Empty(module.Sealed().Complaints);
    });
}
