using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Syntax;

public class EverydayBinderTests
{
    [Theory]
    [InlineData("let f = $ <a>(x, y) | <b>(y, x) as z if x < y => z")]
    [InlineData("let f = $ <a> «n» | <b> «m» => n, m", "uneven-alternatives", "uneven-alternatives")]
    [InlineData("let f = $ x, (<a> «x» | <b> x) => x", "duplicate-variable")]
    [InlineData("let f = $ x as «x» => x", "duplicate-variable")]
    [InlineData("let f = $ x if «y» => x", "unbound-name")]
    [InlineData("let rec f = $ x => g(x) and g = $ x => f(x) let h = f, g")]
    [InlineData("let rec f = $ x => x and «f» = $ x => x", "duplicate-variable")]
    [InlineData("let h = (let rec f = $ x => f(x) in f), «f»", "unbound-name")]
    [InlineData("let rec f : (x : Int if «f»(x)) -> Int = $ x => x", "unbound-name")]
    [InlineData("let r = {@ with a = 1, «a» = 2} type T = {b = 1, «b» = 2}", "duplicate-label", "duplicate-label")]
    [InlineData("let p = true, false, assert, unreachable, fail type T = (Int, Nat, Char, Text, List(Bool), Data)")]
    public void ExpressionsBindTheirNames(string marked, params string[] codes) => AssertDiagnostics(marked, codes);

    [Theory]
    [InlineData("type T = (n : Nat) -> (m : Nat if m < n) | n")]
    [InlineData("type T = ((n : Nat), «n»)", "unbound-type")]
    [InlineData("type T = (n : Nat, «n» : Nat)", "duplicate-variable")]
    [InlineData("type T = (n : Nat) -> Nat \\ n")]
    [InlineData("type T = ALL[n ; if n > 0] Nat \\ n")]
    [InlineData("type T = ALL[n ; if ($ n => n)(true)] Nat \\ «n»", "bad-difference")]
    [InlineData("type T = (x : Nat if «later»(x)) let later = 1", "unbound-name")]
    [InlineData("type T = (x : Nat if x == «T»)", "unbound-name")]
    [InlineData("type Below(n) = (i : Nat if i < n)")]
    [InlineData("let f = $ n => let i : (i : Nat if i < n) = 0 in i")]
    public void ConditionsSeeVariablesAndThenValues(string marked, params string[] codes) =>
        AssertDiagnostics(marked, codes);

    [Theory]
    [InlineData("type Rose(A) = <rose>(A, Forest(A)) type Forest(B) = List(Rose(B))")]
    [InlineData("type A = Box(A) type Box(T) = <box> T")]
    [InlineData("type A = Not(«A») type Not(T) = TOP \\ T", "negative-recursion")]
    [InlineData("type A = <a> «B» let x = 1 type B = <b> A", "unbound-type")]
    [InlineData("type A = <a> B type B = TOP \\ «A»", "negative-recursion")]
    [InlineData("type A = B -> @ type B = @ -> TOP \\ «A»", "bad-difference")]
    [InlineData("type A(T) = <a> «B((T, T))» type B(T) = <b> A(T)", "irregular-recursion")]
    [InlineData("type A = <a> B\ntype B = «)»", "syntax")]
    public void ARunOfAliasesMayReferForward(string marked, params string[] codes) => AssertDiagnostics(marked, codes);

    [Fact]
    public void ANameDeclaredAboveKeepsItsMeaning()
    {
        var scope = Bind("type B = @ let x = 1 type A = (B, C, Int) type B = A type C = <c> A type Int = @").Scope;
        var (a, c) = (scope.FindType("A")!, scope.FindType("C")!);
        Assert.IsType<UnitType>(a.Scope.FindType("B")!.Declaration.Body);
        Assert.IsType<RangeType>(a.Scope.FindType("Int")!.Declaration.Body);
        Assert.Equal([a, c], a.Group);
        Assert.Empty(scope.FindType("B")!.Group);
    }

    [Fact]
    public void PredeclaredNamesAreNoUnknownsOfAQuery() => Assert.Equal(
        [new QueryUnknown("X", true), new QueryUnknown("Y", false), new QueryUnknown("z", true)],
        QueryBinder.Unknowns(Type("X | Y | Nat"), Type("(a : Int if a < X + z && true)"), Bind("").Scope).ToList());
}
