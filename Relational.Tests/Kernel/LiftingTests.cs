using Relational.Diagnostics;
using Relational.Tests.EngineParts;

namespace Relational.Tests.KernelRules;

/// <summary>
/// Programs with a hole, which one text makes true and another false. No run is tried, so the proof must refuse.
/// </summary>
public class LiftingTests
{
    private static readonly CheckOptions ProverAlone = new() { Budget = 0.01, SeeksCounterexamples = false };

    [Theory]
    [InlineData("let f : Int -> 0..9999 = $ n if n >= 0 && n < ? => n $ _ => 0", "10000", "10001")]
    [InlineData("let f : 0..? -> Int = $ n if n < 9999 => 0 $ 9999 => 1", "9999", "10000")]
    [InlineData("let f : 0..? -> Int = $ n if 1 / (n - 9999) == 0 => 0 $ _ => 1", "9998", "9999")]
    [InlineData("let f : (0, 9999) -> ? = $ ((x, _) | (_, x)) if x > 0 => <taken> @ $ _ => @", "@", "<taken> @")]
    [InlineData("let f : (0, 9999) -> ? = $ ((x, 9999) | (0, x)) => x", "0", "9999")]
    [InlineData("let f : {a: 0, b: 9999} -> ? = $ {a = _} as r => r", "{b: 9999}", "{a = 0}")]
    [InlineData("let f : <a> 9999 -> ? = $ <a> _ as x => x", "<a> 9999", "9999")]
    [InlineData("let f : {a: 0, b: 9999} -> ? = $ r => {r with a = 1}", "{a: 1, b: 9999}", "{a: 0}")]
    [InlineData("let x : {{a = 0, b = 9999} with a: 1} = {a = 1, b = ?}", "9999", "9998")]
    [InlineData("let f : ALL[R ; R <: {a: TOP}] R -> ? = $ r => {r with a = 1}", "{R with a: 1}", "R")]
    [InlineData("let f : Int -> ? = $ n => n % -9999", "0..9998", "-9998..0")]
    [InlineData("let f : ? -> Bool = $ x => x == 9999", "Data", "TOP")]
    [InlineData("let f : 0..9999 -> 0 = $ n => if n == 9999 then ?(n) else 0", "fail", "unreachable")]
    [InlineData("let f : 0..? -> @ = $ n => assert(n < 9999)", "9998", "9999")]
    [InlineData("let f : (n : Int if n < 9999) -> ..? = $ n => n", "9998", "9997")]
    [InlineData("let f : 0..9999 -> (n : Int if ?) = $ n => n", "n < 10000", "n < 9999 || fail(n)")]
    [InlineData("let f : 0..9999 -> (n : Int if 1 / (n - ?) < 2) = $ n => n", "10000", "9999")]
    [InlineData("let x : (n : Nat if ?) = 5", "loop($ again => true)", "loop(0)")]
    [InlineData("let f : (n : Nat if ?) -> BOT = $ n => n", "false", "loop(n)")]
    [InlineData("let f : 0..9999 -> TOP = $ n => let m : (k : Int if k ? n) = 9999 in m", ">=", ">")]
    [InlineData("let f : 0..9999 -> ? = $ n => let m : 0..10000 = n in m", "0..10000", "0..9998")]
    [InlineData("let rec f = $ 0 => 0 $ <succ> n => g(n) and g = $ _ => 9999 let h : Nat -> 0..? = f", "9999", "9998")]
    [InlineData("let x : (Nat & <succ> (EXI[X ; (X, X) <: (0, 1)] X)) -> TOP = ?", "$ x => x", "@")]
    [InlineData("let x : (1.. & <succ> (EXI[X ; (X, X) <: (0, 1)] X)) -> TOP = ?", "$ x => x", "@")]
    [InlineData("type R = 0 | (EXI[X ; ? X <: R] <succ> X) let x : R = 100", "", "<succ>")]
    public void OnlyTheTrueClaimIsAccepted(string program, string truth, string falsehood)
    {
        Assert.Equal(Status.Accepted, StatusOf(program.Replace("?", truth, StringComparison.Ordinal), ProverAlone));
        Assert.NotEqual(
            Status.Accepted, StatusOf(program.Replace("?", falsehood, StringComparison.Ordinal), ProverAlone));
    }

    // Citing the lemma would bring in f(X) as returned, though f is known never to return on X.
    [Fact]
    public void AFunctionThatIsKnownToDivergeIsNotTakenAsTotal() => Assert.NotEqual(Status.Accepted, StatusOf(
        """
        type R = (0, TOP) | (EXI[X Y ; (X, Y) <: R] (<succ> X, Y))
        let w = loop($ self => $ f, 0, m => m $ f, <succ> n, m => self(f, n, m))
        let lemma : (Nat -> Nat, Nat, Nat) -> R = $ f, n, m => f(m), w(f, n, m)
        let claim : ALL[X ; (X, @) <: (Nat, @)] ((Nat -> Nat) & (ALL[Z ; (Z, @) <: (X, @)] Z -> BOT), Nat, X) -> 0 =
            $ f, n, m => w(f, n, m)
        """,
        ProverAlone));

    [Theory]
    [InlineData("let k : (TOP -> 0 | 1) -> EXI[V] (V, V) = $ g => g($ x => x), g($ y => y)")]
    [InlineData("""
        let ticks = loop($ self => $ n => $ @ => (n, self(<succ> n)))
        type Ticks = ALL[N] N -> ALL[Y ; Ticks <: <succ> N -> Y] @ -> (N, Y)
        let again : Ticks = ticks
        """)]
    public void ATrueClaimIsNotRejected(string program) =>
        Assert.NotEqual(Status.Rejected, StatusOf(program, new CheckOptions { Budget = 0.01 }));

    private static Status StatusOf(string program, CheckOptions options) =>
        new Workbench(program).CheckAll(options).Status;
}
