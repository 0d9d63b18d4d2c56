using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Syntax;

public class BinderTests
{
    [Theory]
    [InlineData("let f = $ x => x $ y => «x»", "unbound-name")]
    [InlineData("let a = let x = «x» in x", "unbound-name")]
    [InlineData("let a = let x : «T» = @ in x", "unbound-type")]
    [InlineData("type T = (ALL[A] A) | «A»", "unbound-type")]
    [InlineData("let r = {a = 0, «a» = 1}", "duplicate-label")]
    [InlineData("let f = $ {a = _, «a» = _} => @", "duplicate-label")]
    [InlineData("type T = {a: @, «a»: @}", "duplicate-label")]
    [InlineData("let f = $ x, [<t> «x»] => $ x, _, _ => x", "duplicate-variable")]
    [InlineData("type T(A, «A») = ALL[B «B»] A", "duplicate-variable", "duplicate-variable")]
    [InlineData("type L(A) = A type T = «L» | «L(@, @)» | ALL[X] «X(@)»", "alias-arity", "alias-arity", "alias-arity")]
    [InlineData("type L(A) = <a> «L(<b> A)»", "irregular-recursion")]
    [InlineData("type P(A, B) = @ -> «P(B, A)»", "irregular-recursion")]
    [InlineData("type L(A) = ALL[A] @ -> «L(A)»", "irregular-recursion")]
    public void NamesAreChecked(string marked, params string[] codes) => AssertDiagnostics(marked, codes);

    [Theory]
    [InlineData("type T = TOP \\ «T»")]
    [InlineData("type T = LFP[R] <a>(TOP \\ <b> «R»)")]
    [InlineData("type T = EXI[X ; «T» <: X] X")]
    [InlineData("type T = ALL[X ; X <: «T»] X -> @")]
    [InlineData("type Not(A) = TOP \\ A type T = Not(«T»)")]
    [InlineData("type Both(A) = (A, TOP \\ A) type Wrap(A) = TOP \\ Both(A) type T = Wrap(«T»)")]
    [InlineData("type T = @ -> LFP[R] TOP \\ «R»")]
    public void RecursionMustBePositive(string marked) => AssertDiagnostics(marked, "negative-recursion");

    [Theory]
    [InlineData("type T = TOP \\ <a>(«@ -> @ -> @»)")]
    [InlineData("type T = TOP \\ («ALL[X] X»)")]
    [InlineData("type T = ALL[A] TOP \\ «A»")]
    [InlineData("type T = TOP \\ (EXI[F ; F <: «@ -> @»] F)")]
    [InlineData("type F = @ -> @ type G = {f: F} type T = TOP \\ «G»")]
    [InlineData("type Not(A) = TOP \\ A type T = Not(«@ -> @»)")]
    [InlineData("type Not(A) = TOP \\ A type Nor(A, B) = Not(A | B) type T = ALL[X] Nor(@, «X»)")]
    [InlineData("type Id(A) = A type T = TOP \\ Id(«@ -> @»)")]
    [InlineData("type S = @ -> TOP \\ «S»")]
    [InlineData("type T = ALL[A] LFP[R] A | <a>(TOP \\ (TOP \\ «R»))")]
    [InlineData("type W(A) = A | <a>(TOP \\ (TOP \\ W(A))) type T = W(«@ -> @»)")]
    public void ADifferenceSubtractsOnlyData(string marked) => AssertDiagnostics(marked, "bad-difference");

    [Theory]
    [InlineData("type T = GFP[R] <succ> «R»")]
    [InlineData("type T = GFP[R] <a> @ | (ALL[N L ; «R» <: N -> L] N -> L)")]
    public void OtherGreatestFixedPointsAreRefused(string marked) => AssertDiagnostics(marked, "bad-gfp");

    [Theory]
    [InlineData("type T = EXI[F ; F <: Nat -> @] ALL[X Y ; F <: X -> Y ; Y <: TOP \\ 0] X -> Y")]
    [InlineData("type T = TOP \\ (EXI[X ; X <: Nat] (X, X)) \\ List(Nat)")]
    [InlineData("type R(F) = ([], []) | (EXI[X Y L M ; F <: X -> Y ; (L, M) <: R(F)] (<cons>(X, L), <cons>(Y, M)))")]
    [InlineData("type Step(R) = (@, R) type T = ALL[R X Y ; R <: Step(R) ; (X, Y) <: R] X -> Y")]
    [InlineData("type S = S -> ALL[X ; X <: S] X -> EXI[Y ; S <: Y] Y")]
    [InlineData("type Sink(A) = A -> @ type T = Sink(T)")]
    [InlineData("type T = ALL[X Y ; (X, Y) <: TOP] Nat \\ X")]
    [InlineData("type T = EXI[X] (X, TOP \\ X)")]
    [InlineData("type T = <a>(TOP \\ (TOP \\ T))")]
    [InlineData("type T = LFP[R] (@ -> R) | <a>(Nat \\ 0) | List(R)")]
    [InlineData("type T = GFP[R] @ -> (Nat, R)")]
    [InlineData("type T = ALL[T] T -> GFP[R] (0 -> []) & (ALL[N L ; R <: N -> L] <succ> N -> <cons>(T, L))")]
    [InlineData("type T(T) = T type Nat(A) = A let Nat : Nat(@) = @")]
    public void WellFormedTypesAreAccepted(string text) =>
        AssertDiagnostics("type Nat = 0 | <succ> Nat type List(A) = [] | <cons>(A, List(A))\n" + text);

    [Theory]
    [InlineData("let length = @ let a = «lenght»", "did you mean `length`?")]
    [InlineData("let f = $ count => «Count»", "did you mean `count`?")]
    [InlineData("type Nat = @ let a : «nat» = @", "did you mean `Nat`?")]
    [InlineData("let f = $ x => «f»(x)", "`let rec`")]
    [InlineData("let a = «b»\nlet b = @", "defined on line 2")]
    [InlineData("let a = «nil»", "`<nil> @`")]
    [InlineData("assume id : «A» -> @", "`ALL[A] A -> A`")]
    public void AnUnboundNameGetsAHint(string marked, string hint)
    {
        var error = Assert.Single(Bind(marked).Diagnostics);
        Assert.Equal(marked.IndexOf('«'), error.Span.Start);
        Assert.Contains(hint, Assert.Single(error.Notes));
    }

    [Fact]
    public void InvalidityIsPassedOnWithoutFurtherErrors()
    {
        var module = Bind("type T = U type V = <a> T assume a : V(@) let b = a let c = $ b => b let a = c in b");
        Assert.Single(module.Diagnostics);
        Assert.Equal(
            [true, true, false, false, true], module.Definitions.Append(module.Result!).Select(d => d.IsInvalid));
    }

    [Fact]
    public void AScopeSeesTheLatestEarlierDefinitions()
    {
        var module = Bind("let x = 0 let y = 1 let x = 2 let x = 3");
        var all = module.Definitions;
        Assert.Equal([null, all[0], all[0], all[2]], all.Select(definition => definition.Scope.FindValue("x")));
        Assert.Equal([all[1], all[2]], all[3].Scope.Values);
        Assert.Equal([all[1], all[3]], module.Scope.Values);
    }

    [Fact]
    public void AnImportHidesEarlierNamesAndIsHiddenByLaterOnes()
    {
        var library = Bind("type T = @ let x = @ let y = @");
        var module = Binder.Bind(
            Module("let x = 0 import \"library\" let y : T = x"),
            _ => new(library.Scope.Values, library.Scope.Types, new(library)));
        Assert.Empty(module.Diagnostics);
        Assert.Equal([library.Definitions[0], module.Definitions[1]], module.Scope.Values);
    }

    [Fact]
    public void AfterAFailedImportUnknownNamesAreNotReported()
    {
        var module = Binder.Bind(Module("import \"missing\" let a : T = b let c = @"), _ => null);
        Assert.Empty(module.Diagnostics);
        Assert.Equal([true, false], module.Definitions.Select(definition => definition.IsInvalid));
    }

    [Fact]
    public void AQueryTakesUnboundNamesForUnknowns()
    {
        var scope = Bind("type Nat = 0 | <succ> Nat").Scope;
        BoundQuery Query(string lower, string upper) =>
            QueryBinder.Bind(Type(lower), Source(lower), Type(upper), Source(upper), scope);

        var query = Query("(X, Nat) | T | (EXI[V] <a> V)", "<b> U \\ X");
        Assert.Equal<QueryUnknown>([new("X", true), new("T", false), new("U", false)], query.Unknowns);
        Assert.False(query.IsInvalid);
        Assert.Equal("bad-difference", Assert.Single(Query("T", "TOP \\ T").Diagnostics).Code);
        Assert.Equal("unbound-type", Assert.Single(Query("Tree(Nat)", "TOP").Diagnostics).Code);
    }
}
