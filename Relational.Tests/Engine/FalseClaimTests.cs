using Relational.Diagnostics;
using Relational.Tests.Modules;

namespace Relational.Tests.EngineParts;

/// <summary>False claims that lean on one rule each. No run refutes them first, so the prover must refuse.</summary>
public class FalseClaimTests
{
    private static readonly CheckOptions ProverAlone = new() { Budget = 0.005, SeeksCounterexamples = false };

    [Theory]
    [InlineData(@"let x : ALL[T ; T <: Same ; T <: TOP \ Same] BOT = @")]
    [InlineData("let x : ALL[T ; T <: Nat ; T <: List(Nat)] BOT = @")]
    [InlineData("let x : ALL[T] EXI[X ; (X, X) <: (T, T)] TOP = @")]
    [InlineData("let x : (EXI[X ; (X, BOT) <: (Nat, @)] X) -> Nat = $ x => x")]
    [InlineData("let x : (ALL[X ; (X, X) <: (0, 1)] X -> X) -> BOT -> TOP = $ f => f")]
    public void AnEmptyTypeMeetsEveryUpperBound(string program) => IsNotAccepted(program);

    [Theory]
    [InlineData("let x : LFP[R] EXI[X ; (X, X) <: (R, R)] X = @")]
    [InlineData("let x : LFP[R] ALL[T] R = @")]
    public void RecursionWithNoConstructorAddsNoValue(string program) => IsNotAccepted(program);

    [Fact]
    public void AFunctionHiddenInADeclaredTypeIsStillFollowedToItsFixedPoint() => IsNotAccepted("""
        let box : ALL[A] A -> {get: @ -> A} = $ a => {get = $ _ => a}
        let run : (@ -> Nat -> 0) -> 0 = $ get => ($ 0 => 0)(get(@)(0))
        let f = loop($ self => $ 0 => 1 $ <succ> n => run(box(self).get))
        let g : Nat -> Nat = f
        """);

    [Fact]
    public void ACallWhoseTailCallNeverReturnsIsNotTakenToReturn() => IsNotAccepted("""
        let spin = loop($ self => $ 0 => self(0) $ <succ> n => self(n))
        let start = loop($ self => $ <go> n => spin(n) $ <wait> x => self(x))
        let same = loop($ self => $ 0 => 0 $ <succ> n => <succ> self(n))
        let vacuous : Nat -> (0, 0) = $ n => start(<go> n), same(n)
        let claim : Nat -> 0 = same
        """);

    [Fact]
    public void AClauseThatAsksAFunctionToTakeTheRelationIsNotBoundedByItsValues() => IsNotAccepted("""
        type R(F) = 0 | (EXI[X Y ; X <: R(F) ; F <: X -> Y] <succ> X)
        let f : ALL[F] R(F) -> 0 | 1 | 2 = $ x => x
        """);

    [Fact]
    public void ARelationThatRecursUnderAnAllKeepsAllItsValues() => IsNotAccepted("""
        type R = 0 | (EXI[X ; <a> X <: ALL[T] <a> (R | T)] <succ> X)
        let f : R -> 0 = $ x => x
        """);

    [Theory]
    [InlineData("assume p : {a: 0} assume q : {a: 0} let x : Same = p, q")]
    [InlineData("assume f : ALL[X] X -> {a: X} let x : Same = f(0), {a = 0}")]
    [InlineData("assume f : ALL[X] X -> {a: X} let x : 1 = ($ {b = _} => 0 $ _ => 1)(f(0))")]
    [InlineData("assume p : {left: 0, right: 0} let x = ($ a, b => a)(p)")]
    [InlineData("assume f : ALL[X] X -> ALL[Y] Y -> Y let x : Same = f(0), f(1)")]
    [InlineData(@"assume f : ALL[X] X -> X assume g : ALL[X] X -> X let x : TOP \ Same = f, g")]
    public void ATypeDoesNotSayWhichRecordOrFunctionAValueIs(string program) => IsNotAccepted(program);

    [Theory]
    [InlineData("ALL[X ; (X, @) <: (TOP, <a> TOP)] X -> X = @", "let r : 0 = ($ @ => 1 $ _ => 0)(x)")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: None] Y = @", "let r : 0 = ($ @ => 1 $ _ => 0)(x)")]
    [InlineData("EXI[N ; N <: 1] ALL[Y ; (N, Y) <: Few] (N, Y) = @", "let r = x(@)")]
    [InlineData("ALL[F Y ; F <: 0 -> Y] F -> 0 = $ _ => 0", "let r : BOT = x(loop($ self => $ n => self(n)))")]
    public void AnImportedAnnotationSaysNoMoreThanWasProved(string definition, string use)
    {
        using var project = new TestProject(
            ("lib.rel", $"""
                type Few = (0, 0) | (2, 2)
                type None = EXI[X Y ; (X, Y) <: None] (<succ> X, Y)
                let x : {definition}
                """),
            ("main.rel", $"import \"lib.rel\"\n{use}"));

        Assert.Equal(Status.Accepted, project.Check("lib.rel").Status);
        Assert.NotEqual(Status.Accepted, project.Check("main.rel").Status);
    }

    private static void IsNotAccepted(string program) =>
        Assert.NotEqual(Status.Accepted, new Workbench(program).CheckAll(ProverAlone).Status);
}
