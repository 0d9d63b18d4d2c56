using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Tests.Printing.Exact;

public class ReadingTests
{
    private const string Types = """
        type Nat = 0 | <succ> Nat
        type Id = ALL[A] A -> A
        type Make = ALL[A] A -> {a: A}
        type Always(T) = TOP -> T
        type Copies(T) = (0, []) | (EXI[N L ; (N, L) <: Copies(T)] (<succ> N, <cons>(T, L)))
        type Length = ([], 0) | (EXI[L N ; (L, N) <: Length] (<cons>(TOP, L), <succ> N))
        type Leq = (EXI[Y] (0, Y)) | (EXI[X Y ; (X, Y) <: Leq] (<succ> X, <succ> Y))
        type Above(K) = ALL[X ; if X > K] X -> X
        type Masked(R) = (EXI[X ; if X == R] (X, 0)) | (EXI[X ; if X != R] (X, 1))
        type Either = (0, 0) | (0, 1)
        type Climb = (3, 0) | (EXI[N M ; (<succ> N, M) <: Climb] (N \ 3, M))
        type Boxes = (0, {a: 0}) | (EXI[N L ; (N, L) <: Boxes] (<succ> N, L))

        """;

    [Theory]
    [InlineData("ALL[A B] (A, B) -> (B, A)", "f(1, 2)", "(2, 1)")]
    [InlineData("(0 -> 1) & (TOP \\ 0 -> 0)", "f(0), f(@)", "(1, 0)")]
    [InlineData("(TOP \\ (0 | 1) -> 0) & (1 -> 1)", "f(1), f(2)", "(1, 0)")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Length] Y", "f([@, @])", "2")]
    [InlineData("ALL[T] T -> ALL[X] X -> EXI[Y ; (X, Y) <: Copies(T)] Y", "f(@)(2)", "[@, @]")]
    [InlineData("ALL[L N ; (L, N) <: Length] L -> (N, N)", "f([@])", "(1, 1)")]
    [InlineData("ALL[X Y Z ; X <: <a> Y ; Y <: Z] X -> Z", "f(<a> 1)", "1")]
    [InlineData("GFP[R] (0 -> []) & (ALL[N L ; R <: N -> L] <succ> N -> <cons>(@, L))", "f(1)", "[@]")]
    [InlineData("(Nat, Id)", "f.right(1)", "1")]
    [InlineData("Make", "f(1).a", "1")]
    [InlineData("ALL[X Y ; if Y == 2 * X + 1] X -> Y", "f(1000000000000)", "2000000000001")]
    [InlineData(
        "(ALL[X ; if 0 < X && X != 3 && X != 4 && X < 9] X -> 0) & (ALL[X ; if 0 >= X] X -> 1)", "f(5), f(-5)", "(0, 1)")]
    [InlineData("ALL[R ; R <: {a: TOP}] R -> {R with a: 1}", "f({a = 0, b = 2})", "{a = 1, b = 2}")]
    [InlineData("ALL[K ; (K, @) <: TOP] K -> Above(K)", "f(1)(2)", "2")]
    public void AWrittenTypeThatFixesEveryResultIsAFunction(string type, string use, string value) =>
        With($"assume f : {type} let r = {use}", module => Assert.Equal(value, TermText.Of(module["r"])));

    [Theory]
    [InlineData("Nat -> Nat")]
    [InlineData("TOP -> TOP")]
    [InlineData("TOP -> BOT")]
    [InlineData("BOT -> TOP")]
    [InlineData("ALL[X ; if loop($ self => $ n => self(n))(X)] X -> 0")]
    [InlineData("ALL[X Y ; if Y == X] X -> Y")]
    [InlineData("ALL[X Y ; if Y == {X with a = 0}] X -> Y")]
    [InlineData("ALL[X Y ; if Y > X] X -> Y")]
    [InlineData("ALL[X Y ; if Y == Y + X] X -> Y")]
    [InlineData("ALL[X ; if X + 1] X -> X")]
    [InlineData("ALL[X Y ; if X > 0 ; if Y == true] X -> Y")]
    [InlineData("ALL[X ; if (X > 0 || X < 0) && X < 9] X -> X")]
    [InlineData("(ALL[X ; if X > 0] X -> 0) & (ALL[X ; if X > 1] X -> 1)")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: (0, BOT) | (1, 1)] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Masked({a: 0})] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Masked(0..5)] Y")]
    [InlineData("ALL[A] (A, A) -> A")]
    [InlineData("ALL[A] A -> A -> A")]
    [InlineData("ALL[A B] (A -> B) -> A -> B")]
    [InlineData("ALL[A B] A -> B")]
    [InlineData("ALL[A ; A <: Nat] A -> A")]
    [InlineData("(0 -> 0) & (TOP -> 1)")]
    [InlineData("(0 -> 0) | (0 -> 1)")]
    [InlineData("Always(TOP)")]
    [InlineData("(Nat, 0)")]
    [InlineData("ALL[Y ; (0 -> 0) <: 1 -> Y] Y")]
    [InlineData("ALL[X Y ; (Nat -> Nat) <: X -> Y] X -> Y")]
    [InlineData("ALL[L ; (L, TOP) <: Length] L -> 0")]
    [InlineData("(ALL[F ; F <: 0 -> 0] F -> 0) & (ALL[F ; F <: 1 -> 1] F -> 1)")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Leq] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Either] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Climb] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Boxes] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Copies(TOP)] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Copies({a: 0})] Y")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Copies(Id)] Y")]
    public void AnyOtherTypeStaysOpaque(string type) =>
        With($"assume f : {type}", module => Assert.Equal(Kind.Opaque, module["f"].Kind));

    [Theory]
    [InlineData("Id", "f", "g")]
    [InlineData("ALL[A] A -> A", "f", "g")]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: Length] Y", "f", "g")]
    [InlineData("{a: 0}", "f", "g")]
    [InlineData("Make", "f(0)", "g(0)")]
    [InlineData("TOP -> {a: 0}", "f(0)", "f(1)")]
    [InlineData("TOP -> Id", "f(0)", "f(1)")]
    [InlineData("TOP -> ALL[A] A -> A", "f(0)", "f(1)")]
    [InlineData("ALL[A] A -> TOP -> A", "f(0)", "g(0)")]
    [InlineData("(Id, Id)", "f.left", "f.right")]
    [InlineData("@ -> (Make, Make)", "f(@).left(0)", "f(@).right(0)")]
    [InlineData("Always({a: 0})", "f(0)", "f(1)")]
    public void ValuesAreNotEqualJustBecauseTheirTypesAre(string type, string first, string second) =>
        With($"assume f : {type} assume g : {type} let a = {first} let b = {second}", module =>
        {
            Assert.True(module["a"].IsConstructed);
            Assert.NotEqual(module["a"], module["b"]);
        });

    [Fact]
    public void EqualCallsOfOneFunctionGiveOneRecord() =>
        With("assume f : Make let a = f(0) let b = f(0)", module => Assert.Equal(module["a"], module["b"]));

    [Theory]
    [InlineData("let user = loop($ self => $ 0 => 0 $ <succ> n => add(n, self(n)))", "add")]
    [InlineData("let user = $ n => pred(pred(n))", "pred")]
    [InlineData("let user = $ n => spin(n)", "spin")]
    public void ACallerMentionsTheVeryFunctionThatIsAssumed(string user, string callee) => LargeStack.Run(() =>
    {
        var read = new PrintedModule(Samples.Library + user).Sealed();

        Assert.Contains((Function)read[callee].Head, read.CallGraph.Mentions((Function)read["user"].Head));
    });

    [Fact]
    public void ALoopComesBackAsALoop() => LargeStack.Run(() =>
    {
        var read = new PrintedModule("let rec f = $ n => if n > 0 then f(n - 1) else n let g = $ n => f(n)").Sealed();

        Assert.True(((Function)read["f"].Head).IsLoop);
        Assert.False(((Function)read["g"].Head).IsLoop);
    });

    [Fact]
    public void ARelationThatIsDeclaredTwiceIsOneFunction() => With(
        """
        type Again = (EXI[A B ; (A, B) <: Again] (<cons>(TOP, A), <succ> B)) | ([], 0)
        assume f : ALL[X] X -> EXI[Y ; (X, Y) <: Length] Y
        assume g : ALL[L N ; (L, N) <: Again] L -> <succ> N
        """,
        module => Assert.Equal([(Function)module["f"].Head], module.CallGraph.Mentions((Function)module["g"].Head)));

    [Fact]
    public void FunctionsThatCallOneAnotherComeApartAgain() => LargeStack.Run(() =>
    {
        var read = new PrintedModule(
            "let m = loop($ self => {a = $ 0 => 0 $ <succ> n => self.b(n), b = $ n => self.a(n)})").Sealed();
        var first = Assert.Single(read.CallGraph.Mentions((Function)read["m"][0].Head));

        Assert.Equal(["a", "b"], read.CallGraph.Members(first).Select(member => member.Name).Order());
        Assert.True(read.CallGraph.Terminates(first));
    });

    [Theory]
    [InlineData("$ x => let _ = pred(x) in spin(x)")]
    [InlineData("$ x => let <succ> _ = x in spin(x)")]
    [InlineData("$ x => 1 / x + spin(x)")]
    [InlineData("$ x => let r = {x with a = 0} in (spin(x), r)")]
    [InlineData("$ x => if x < 1 then (1 % x, fail(x)) else spin(x)")]
    [InlineData("$ x => let <succ> _ = id(x) in spin(x)")]
    [InlineData("$ x => (id(x), x) |> ($ 0, 0 => pred(0) $ _ => spin(x))")]
    public void ARunThatIsStuckDoesNotComeBackEndless(string function) => LargeStack.Run(() =>
    {
        var read = new PrintedModule($"{Samples.Library} let f = {function}").Sealed();

        Assert.Equal(
            Ending.Stuck, new TreeRunner(read.Terms).Run(read.Terms.Call(read["f"], read.Terms.Numeral(0))).Ending);
    });

    [Fact]
    public void AnAnnotationThatLooksLikeAPrintedFunctionStaysOpaque() => LargeStack.Run(() =>
    {
        var module = new PrintedModule("let f : ALL[F G Y Z ; F <: 0 -> Y ; G <: 0 -> Z] (F, G) -> Z = $ f, g => g(0)");

        Assert.Equal(Kind.Opaque, module.Sealed()["f"].Kind);
        Assert.Equal(Kind.Opaque, module.Sealed().Sealed()["f"].Kind);
    });

    [Fact]
    public void TheFirstMatchIsOnThePartThatTheSourceMatchedFirst() => LargeStack.Run(() =>
    {
        const string Source =
            "let f = $ x, y => y |> ($ 0 => (x |> ($ 0 => 0 $ 1 => 1)) $ 1 => (x |> ($ 0 => 2 $ 1 => 3)))";
        var split = ((Function)new PrintedModule(Source).Sealed()["f"].Head).Body.Arms[0];

        Assert.Equal(split.Pattern[1], split.Body.Value);
    });

    private static void With(string text, Action<PrintedModule> check) => LargeStack.Run(() =>
    {
        var module = new PrintedModule(Types + text);
        Assert.Empty(module.Complaints);
        check(module);
    });
}
