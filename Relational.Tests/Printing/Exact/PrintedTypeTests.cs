namespace Relational.Tests.Printing.Exact;

/// <summary>
/// Each test is a source beside its printed types. A line that starts with spaces goes on from the last.
/// </summary>
public class PrintedTypeTests
{
    [Fact]
    public void APathIsAnArrow() => Prints(
        """
        let talky = $ <hello> @ => <world> @ $ <good> @ => <morning> @
        let swap = $ a, b => b, a
        let both = $ r => r.uno, r
        """,
        """
        talky : (<hello> @ -> <world> @) & (<good> @ -> <morning> @)
        swap : ALL[A B] (A, B) -> (B, A)
        both : ALL[R Uno] (R & {uno: Uno}) -> (Uno, R)
        """);

    [Fact]
    public void OnlyPathsThatOverlapAreSubtracted() => Prints(
        """
        let f = $ 0, _ => <a> @ $ _, 0 => <b> @ $ 1, 1 => <c> @
        let g = $ 0, 0 => 0 $ x, y => y
        let hidden = $ _ => 0 $ 1 => 1
        """,
        """
        f : ((0, TOP) -> <a> @) & ((TOP \ 0, 0) -> <b> @) & ((1, 1) -> <c> @)
        g : ((0, 0) -> 0) & (ALL[Y] (TOP, Y) \ (0, 0) -> Y)
        hidden : TOP -> 0
        """);

    [Fact]
    public void ALoopOverDataIsARelation() => Prints(
        """
        let repeat = $ x => loop($ self => $ 0 => [] $ <succ> n => <cons>(x, self(n)))
        let twos = repeat(2)
        """,
        """
        type Repeat(T) = (0, []) | (EXI[N Y ; (N, Y) <: Repeat(T)] (<succ> N, <cons>(T, Y)))
        repeat : ALL[T] T -> ALL[X] X -> EXI[Y ; (X, Y) <: Repeat(T)] Y
        twos : ALL[X] X -> EXI[Y ; (X, Y) <: Repeat(2)] Y
        """);

    [Fact]
    public void ATestOfAResultMovesIntoTheConstraint() => Prints(
        """
        let even = loop($ self => $ 0 => <true> @ $ 1 => <false> @ $ <succ> <succ> n => self(n))
        let f = $ n => <is>(if even(n) then n else 0)
        let g = $ n => even(n) |> ($ <true> _ => 0 $ _ => 1)
        """,
        """
        type Even = (0, <true> @) | (1, <false> @) | (EXI[N Y ; (N, Y) <: Even] (<succ> <succ> N, Y))
        even : ALL[X] X -> EXI[Y ; (X, Y) <: Even] Y
        f : (ALL[N ; (N, <true> @) <: Even] N -> <is> N) & (ALL[N ; (N, <false> @) <: Even] N -> <is> 0)
        g : (ALL[N Z ; (N, <true> Z) <: Even] N -> 0) & (ALL[N Z ; (N, Z) <: Even ; Z <: TOP \ <true> TOP] N -> 1)
        """);

    [Fact]
    public void AnyOtherLoopIsARecursiveFunctionType() => Prints(
        """
        let spin = loop($ self => $ x => self(x))
        let from = loop($ self => $ n => $ @ => (n, self(<succ> n)))
        let box = loop($ self => $ 0 => {a = $ x => x} $ <succ> n => self(n))
        """,
        """
        type Spin = ALL[X Y ; Spin <: X -> Y] X -> Y
        type From = ALL[N] N -> ALL[Y ; From <: <succ> N -> Y] @ -> (N, Y)
        type Box = (0 -> {a = ALL[X] X -> X}) & (ALL[N Y ; Box <: N -> Y] <succ> N -> Y)
        spin : Spin
        from : From
        box : Box
        """);

    [Fact]
    public void ACaptureThatIsReturnedAndInspectedMakesNoRelation() => Prints(
        """
        let peel = $ t => loop($ self => $ 0 => t $ <succ> n => self(n).next)
        """,
        """
        type Peel(T) = (0 -> T) & (ALL[N Next ; Peel(T) <: N -> {next: Next}] <succ> N -> Next)
        peel : ALL[T] T -> Peel(T)
        """);

    [Fact]
    public void FunctionsThatCallOneAnotherShareAnAlias() => Prints(
        """
        let m = loop($ self => {a = $ 0 => @ $ <succ> n => self.b(n), b = $ n => self.a(n)})
        """,
        """
        type M = (<a> 0, @) | (EXI[N Y ; (<b> N, Y) <: M] (<a> <succ> N, Y))
            | (EXI[N Y ; (<a> N, Y) <: M] (<b> N, Y))
        m : {a = ALL[X Y ; (<a> X, Y) <: M] X -> Y, b = ALL[X Y ; (<b> X, Y) <: M] X -> Y}
        """);

    [Fact]
    public void ACalleeIsNamedAndNeverCopied() => Prints(
        """
        let pred = $ <succ> n => n
        let two = $ n => pred(pred(n))
        """,
        """
        type Pred = ALL[N] <succ> N -> N
        pred : ALL[N] <succ> N -> N
        two : ALL[N Y Z ; Pred <: N -> Y ; Pred <: Y -> Z] N -> Z
        """);

    [Fact]
    public void AnOpaqueValueIsNamedOnlyWhereItMustStayOneValue() => Prints(
        """
        assume h : TOP -> @ | 0
        let once = <a> h
        let twice = (h, h)
        let call = h(1)
        let f = $ x => h(x)
        """,
        """
        h : TOP -> @ | 0
        once : <a> (TOP -> @ | 0)
        twice : EXI[H ; H <: TOP -> @ | 0] (H, H)
        call : EXI[H ; H <: TOP -> @ | 0] ALL[Y ; H <: 1 -> Y] Y
        f : EXI[H ; H <: TOP -> @ | 0] ALL[X Y ; H <: X -> Y] X -> Y
        """);

    [Fact]
    public void MadeUpNamesAvoidTheFile() => Prints(
        """
        type Walk = @
        type N = @
        type Hidden = 0 | <a> Hidden
        assume h : Hidden
        type Hidden = @
        let walk = loop($ self => $ 0 => @ $ <succ> n => self(n))
        """,
        """
        type Hidden' = 0 | <a> Hidden'
        type Walk' = (0, @) | (EXI[N2 Y ; (N2, Y) <: Walk'] (<succ> N2, Y))
        h : Hidden'
        walk : ALL[X] X -> EXI[Y ; (X, Y) <: Walk'] Y
        """);

    [Fact]
    public void TheFilesAliasesAreUsedWhereTheyAreEqual() => Prints(
        """
        type Bool = <true> @ | <false> @
        type Nat = 0 | <succ> Nat
        assume f : (LFP[R] <succ> R | 0) -> <false> @ | <true> @
        assume g : LFP[R] @ | <a> R
        """,
        """
        type Rec = @ | <a> Rec
        f : Nat -> Bool
        g : Rec
        """);

    [Fact]
    public void AVariableStaysAValueWhenItsConstraintMovesToAnAlias() => Prints(
        """
        assume f : ALL[V] V -> LFP[R] @ | (EXI[W ; (V, W) <: (TOP, R)] <a> W)
        """,
        """
        type Rec(T) = @ | (EXI[W ; (T, W) <: (TOP, Rec(T))] <a> W)
        f : ALL[V ; (V, @) <: TOP] V -> Rec(V)
        """);

    private static void Prints(string source, string types) => LargeStack.Run(() =>
    {
        var module = new PrintedModule(source);

        Assert.Equal(types.ReplaceLineEndings("\n").Replace("\n    ", " ", StringComparison.Ordinal), module.Print());
        Assert.Empty(module.Complaints.Concat(module.Sealed().Complaints));
    });
}
