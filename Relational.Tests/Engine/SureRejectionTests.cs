using Relational.Diagnostics;

namespace Relational.Tests.EngineParts;

/// <summary>A made-up world is a ground to reject only if all that is made up in it could be real.</summary>
public class SureRejectionTests
{
    private const string Library = """
        type Nat = 0 | <succ> Nat
        type Same = EXI[V] (V, V)
        type List(T) = [] | <cons>(T, List(T))
        assume id : ALL[A] A -> A
        assume map : ALL[A B] (A -> B) -> List(A) -> List(B)
        let spin = loop($ self => $ x => self(x))
        let copy = loop($ self => $ 0 => 0 $ <succ> n => <succ> self(n))

        """;

    [Theory]
    // No function tells apart two functions that behave alike.
    [InlineData("let k : (TOP -> 0 | 1) -> Same = $ g => g($ x => x), g($ y => y)")]
    [InlineData("let k : (TOP -> 0 | 1) -> Same = $ g => g(<a> ($ x => x), 0), g(<a> ($ y => y), 0)")]
    [InlineData("let k : (TOP -> 0 | 1, Nat -> Nat) -> Same = $ g, f => g($ x => f(x)), g($ y => f(y))")]
    [InlineData("let make = $ n => $ x => ($ _ => x)(n)\nlet k : Same = make(0), make(1)")]
    // A constraint that only passed a test may be false.
    [InlineData("""
        let ticks = loop($ self => $ n => $ @ => (n, self(<succ> n)))
        type Ticks = ALL[N] N -> ALL[Y ; Ticks <: <succ> N -> Y] @ -> (N, Y)
        let k : Ticks = ticks
        """)]
    [InlineData("let k : ALL[X ; (X, @) <: (Nat, @) ; Nat <: Nat \\ 90 | X] X -> 90 = $ x => x")]
    // A made-up function keeps to every arrow, and to every instance, that applies.
    [InlineData("assume f : ALL[X Y ; (X, Y) <: (0, 0 | 1 | 2)] X -> Y\nlet k : BOT = f(0)")]
    [InlineData("assume f : (Nat -> Nat) & ((Nat -> 0) | (Nat -> 1))\nlet k : Nat -> 0 | 1 = $ n => f(n)")]
    [InlineData("let k : Nat -> Same = $ n => id(n, copy(n))")]
    [InlineData("let k : Nat -> List(Same) = $ n => map($ x => x, copy(x))([n, <succ> n])")]
    [InlineData("assume z : 0\nlet k : (TOP -> Nat) -> Same = $ g => g(z), g(0)")]
    // What comes after a call that does not return is never reached, even if the call's result is dropped.
    [InlineData("let k : (Nat -> BOT) -> Nat -> 0 = $ f => $ n => let _ = f(n) in n")]
    [InlineData("let drop = $ f, n => let _ = f(n) in n\nlet k : (Nat -> BOT, Nat) -> 0 = $ p => drop(p)")]
    [InlineData("let k : (Nat -> BOT, Nat) -> 0 = $ f, n => (f(n), ($ 0 => 0)(n)).right")]
    public void ATrueClaimIsNotRejected(string program) =>
        Assert.Contains(StatusOf(program), new[] { Status.Accepted, Status.Unknown });

    [Theory]
    [InlineData("let k : 1 = id(0)")]
    [InlineData("let k : Nat -> Same = $ n => id(n, <succ> n)")]
    [InlineData("let k : List(Nat) -> List(0) = $ xs => map($ x => <succ> x)(xs)")]
    [InlineData("let k : List(Nat) -> TOP = $ xs => map($ 0 => 0)(xs)")]
    [InlineData("let k : Nat -> 0 = $ n => id($ x => x)(n)")]
    [InlineData("assume g : TOP -> 0 | 1\nlet k : Same = g(0), g(1)")]
    [InlineData("assume c : {a: 0}\nassume v : TOP -> 0 | 1\nlet w = (v(c), 0)\nlet k = w |> ($ 0, 0 => @)")]
    [InlineData("assume g : (Nat -> Nat) -> 0 | 1\nlet k : 0 = g($ x => x)")]
    [InlineData("assume g : (Nat -> Nat) -> 0\nlet k : 0 = g($ 0 => 0)")]
    [InlineData("assume f : (Nat -> 0) | (Nat -> 1)\nlet k : Nat -> 0 = $ n => f(n)")]
    [InlineData("assume n : Nat\nlet k : @ -> @ = $ _ => let _ = n(0) in @")]
    [InlineData("assume f : Nat -> Nat\nlet k : Nat -> 0 = $ n => let _ = f(n) in n")]
    public void AClaimThatTheDeclaredTypesRefuteIsRejected(string program) =>
        Assert.Equal(Status.Rejected, StatusOf(program));

    private static Status StatusOf(string program) =>
        new Workbench(Library + program).CheckAll(new CheckOptions { Budget = 0.05 }).Status;
}
