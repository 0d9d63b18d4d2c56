using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Evaluation;

/// <summary>Loads programs and types from text, after a small library.</summary>
internal static class Programs
{
    private const string LibraryText = """
        type Nat = 0 | <succ> Nat
        type Even = 0 | <succ> <succ> Even
        type Bool = <true> @ | <false> @
        type List(T) = [] | <cons>(T, List(T))
        type Tree(T) = <leaf> @ | <node>(Tree(T), T, Tree(T))
        type Stream(T) = @ -> (T, Stream(T))
        type Church = ALL[A] (A -> A) -> A -> A
        type Same = EXI[V] (V, V)
        type Leq = (EXI[Y] (0, Y)) | (EXI[X Y ; (X, Y) <: Leq] (<succ> X, <succ> Y))
        type Add = (EXI[Y] (0, Y, Y)) | (EXI[X Y Z ; (X, Y, Z) <: Add] (<succ> X, Y, <succ> Z))
        type Halve = (0, 0) | (EXI[X Y ; (X, Y) <: Halve] (<succ> <succ> X, <succ> Y))
        type Length = ([], 0) | (EXI[L N ; (L, N) <: Length] (<cons>(TOP, L), <succ> N))
        type Sorted = [] | [Nat] | (EXI[X Y L ; (X, Y) <: Leq ; <cons>(Y, L) <: Sorted] <cons>(X, <cons>(Y, L)))
        type Map(F) = ([], []) | (EXI[X Y L M ; F <: X -> Y ; (L, M) <: Map(F)] (<cons>(X, L), <cons>(Y, M)))
        let pred = $ <succ> n => n
        let and = $ <true> @, b => b $ _ => <false> @
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let mul = loop($ self => $ 0, m => 0 $ <succ> n, m => add(m, self(n, m)))
        let leq = loop($ self => $ 0, _ => <true> @ $ _, 0 => <false> @ $ <succ> a, <succ> b => self(a, b))
        let equal = $ a, b => and(leq(a, b), leq(b, a))
        let halve = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))
        let length = loop($ self => $ [] => 0 $ <cons>(_, xs) => <succ> self(xs))
        let append = loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))
        let reverse = loop($ self => $ [] => [] $ <cons>(x, xs) => append(self(xs), [x]))
        let map = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
        let nth = loop($ self => $ 0, <cons>(x, _) => x $ <succ> n, <cons>(_, xs) => self(n, xs))
        let insert = loop($ self =>
            $ x, [] => [x]
            $ x, <cons>(y, ys) => if leq(x, y) then <cons>(x, <cons>(y, ys)) else <cons>(y, self(x, ys)))
        let sort = loop($ self => $ [] => [] $ <cons>(x, xs) => insert(x, self(xs)))
        let size = loop($ self => $ <leaf> @ => 0 $ <node>(l, _, r) => <succ> add(self(l), self(r)))
        let from = loop($ self => $ n => $ @ => (n, self(<succ> n)))
        let spin = loop($ self => $ x => self(x))
        let share = loop($ self => $ 0 => @ $ <succ> n => let half = self(n) in (half, half))
        """;

    public static Scope Library { get; } = Load(LibraryText, null).Scope;

    public static BoundModule Load(string text) => Load(text, Library);

    /// <summary>Without the library, so that <c>Nat</c>, <c>List</c> and <c>Bool</c> are predeclared.</summary>
    public static BoundModule LoadAlone(string text) => Load(text, null);

    public static TypeExpr Type(string text) => SourceParser.ParseType(new SourceText("type", text)).Value!;

    public static Outcome? Run(string text, long steps = Evaluator.DefaultStepLimit) =>
        new Evaluator(steps).Run(Load(text));

    public static Value ValueOf(string text) => Assert.IsType<Returned>(Run($"({text})")).Value;

    public static string TextAt(Place? place) => place!.Source.Text[place.Span.Start..place.Span.End];

    private static BoundModule Load(string text, Scope? outer)
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", text));
        var module = Binder.Bind(parsed.Value, outer: outer);
        Assert.DoesNotContain(parsed.Diagnostics.Concat(module.Diagnostics), found => found.Severity == Severity.Error);
        return module;
    }
}
