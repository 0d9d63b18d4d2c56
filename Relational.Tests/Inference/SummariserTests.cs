using Relational.Inference;
using Relational.Kernel;
using Relational.Parsing;
using Relational.Printing;
using Relational.Shapes;
using Relational.Subtyping;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Tests.Inference;

public class SummariserTests
{
    private const string Library = """
        type Nat = 0 | <succ> Nat
        type Even = 0 | <succ> <succ> Even
        type Bool = <true> @ | <false> @
        type List(T) = [] | <cons>(T, List(T))
        type Maybe(T) = <none> @ | <some> T
        type Tree(T) = <leaf> @ | <node>(Tree(T), T, Tree(T))
        type Stream(T) = @ -> (T, Stream(T))
        type Value = <num> Nat | <flag> Bool
        type Sum = <lit> Nat | <plus>(Sum, Sum)
        type Formula = <atom> Nat | <not> Formula | <and>(Formula, Formula)
        type Flat = <atom> Nat | <and>(Flat, Flat)
        type Church = ALL[A] (A -> A) -> A -> A
        type Leq = (EXI[Y] (0, Y)) | (EXI[X Y ; (X, Y) <: Leq] (<succ> X, <succ> Y))
        type Length = ([], 0) | (EXI[L N ; (L, N) <: Length] (<cons>(TOP, L), <succ> N))
        type Sorted = [] | [Nat] | (EXI[X Y L ; (X, Y) <: Leq ; <cons>(Y, L) <: Sorted] <cons>(X, <cons>(Y, L)))
        let talky = $ <hello> @ => <world> @ $ <good> @ => <morning> @
        let not = $ <true> @ => <false> @ $ <false> @ => <true> @
        let and = $ <true> @, b => b $ <false> @, _ => <false> @
        let isZero = $ 0 => <true> @ $ _ => <false> @
        let pred = $ <succ> n => n
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let leq = loop($ self => $ 0, _ => <true> @ $ <succ> _, 0 => <false> @ $ <succ> x, <succ> y => self(x, y))
        let max = $ x, y => if leq(x, y) then y else x
        let double = loop($ self => $ 0 => 0 $ <succ> n => <succ> <succ> self(n))
        let halve = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))
        let quarter = $ n => halve(halve(n))
        let safePred = $ n => if isZero(n) then 0 else pred(n)
        let parity = loop($ self => {
            even = $ 0 => <true> @ $ <succ> n => self.odd(n),
            odd = $ 0 => <false> @ $ <succ> n => self.even(n) })
        let spin = loop($ self => $ x => self(x))
        let compose = $ f => $ g => $ x => f(g(x))
        let twice = $ f => $ x => f(f(x))
        let selfApply = $ x => x(x)
        let keep = $ r => let _ = r.a in r
        let length = loop($ self => $ [] => 0 $ <cons>(_, xs) => <succ> self(xs))
        let append = loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))
        let map = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
        let foldr = $ f => $ z => loop($ self => $ [] => z $ <cons>(x, xs) => f(x, self(xs)))
        let bind = $ <none> @, f => <none> @ $ <some> x, f => f(x)
        let flatten = loop($ self => $ <leaf> @ => [] $ <node>(l, x, r) => append(self(l), <cons>(x, self(r))))
        let merge = loop($ self =>
            $ [], ys => ys
            $ xs, [] => xs
            $ <cons>(x, xs), <cons>(y, ys) =>
                if leq(x, y) then <cons>(x, self(xs, <cons>(y, ys))) else <cons>(y, self(<cons>(x, xs), ys)))
        let deal = loop($ self => $ [] => [], [] $ <cons>(x, xs) => let (a, b) = self(xs) in <cons>(x, b), a)
        let mergeSort = loop($ self =>
            $ [] => [] $ [x] => [x] $ xs => let (a, b) = deal(xs) in merge(self(a), self(b)))
        let least = $ xs => mergeSort(xs) |> ($ <cons>(x, _) => x)
        let zip = loop($ self => $ [], [] => [] $ <cons>(x, xs), <cons>(y, ys) => <cons>((x, y), self(xs, ys)))
        let from = loop($ self => $ n => $ @ => (n, self(<succ> n)))
        let skip = loop($ self => $ 0, s => s $ <succ> n, s => self(n, s(@).right))
        let counter = loop($ self => $ n => {value = n, next = $ @ => self(<succ> n)})
        let isNum = $ <num> _ => <true> @ $ _ => <false> @
        let weight = $ v => if isNum(v) then (v |> ($ <num> n => n)) else 0
        let evaluate = loop($ self =>
            $ <lit> n => n $ <truth> b => b $ <plus>(a, b) => add(self(a), self(b))
            $ <cond>(c, a, b) => if self(c) then self(a) else self(b))
        let strip = loop($ self => $ <not> f => self(f) $ <and>(f, g) => <and>(self(f), self(g)) $ atom => atom)
        let few = [1, 2]
        let many = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27]
        let hopeless = $ _ => pred(0)
        let declared : Even -> Nat = halve
        assume size : ALL[X] X -> EXI[Y ; (X, Y) <: Length] Y
        assume sort : List(Nat) -> Sorted
        assume gap : Leq -> Nat
        assume next : Church -> Church
        let nextTwice = $ n => next(next(n))
        """;

    private static readonly Lazy<Dictionary<string, string>> LibraryShapes = new(() => ShapesOf(Library));

    [Theory]
    [InlineData("talky", "(<hello> @ -> <world> @) & (<good> @ -> <morning> @)")]
    [InlineData("not", "Bool -> Bool")]
    [InlineData("and", "(Bool, Bool) -> Bool")]
    [InlineData("isZero", "TOP -> Bool")]
    [InlineData("add", "(Nat, Nat) -> Nat")]
    [InlineData("leq", "(Nat, Nat) -> Bool")]
    [InlineData("max", "(Nat, Nat) -> Nat")]
    [InlineData("double", "Nat -> Even")]
    [InlineData("halve", "Even -> Nat")]
    [InlineData("quarter", "Succ -> Nat")]
    [InlineData("type Succ", "0 | <succ> <succ> <succ> <succ> Succ")]
    [InlineData("safePred", "Nat -> Nat")]
    [InlineData("parity", "{even: Nat -> Bool, odd: Nat -> Bool}")]
    [InlineData("spin", "TOP -> BOT")]
    [InlineData("compose", "ALL[A B C] (A -> B) -> (C -> A) -> C -> B")]
    [InlineData("twice", "ALL[A B C] ((A -> B) & (B -> C)) -> A -> C")]
    [InlineData("selfApply", "ALL[A B] (A & (A -> B)) -> B")]
    [InlineData("keep", "ALL[A] (A & {a: TOP}) -> A")]
    [InlineData("length", "List(TOP) -> Nat")]
    [InlineData("append", "ALL[A] (List(A), List(A)) -> List(A)")]
    [InlineData("map", "ALL[A B] (A -> B) -> List(A) -> List(B)")]
    [InlineData("foldr", "ALL[A B] ((A, B) -> B) -> B -> List(A) -> B")]
    [InlineData("bind", "ALL[A B] (Maybe(A), A -> Maybe(B)) -> Maybe(B)")]
    [InlineData("flatten", "ALL[A] Tree(A) -> List(A)")]
    [InlineData("mergeSort", "List(Nat) -> List(Nat)")]
    [InlineData("least", "<cons>(Nat, List(Nat)) -> Nat")]
    [InlineData("zip", "ALL[A B] (([], []) -> []) & (([A], [B]) -> [(A, B)])")]
    [InlineData("from", "Nat -> Stream(Nat)")]
    [InlineData("skip", "ALL[A] (Nat, Stream(A)) -> Stream(A)")]
    [InlineData("counter", "Nat -> Next")]
    [InlineData("type Next", "{next: @ -> Next, value: Nat}")]
    [InlineData("weight", "Value -> Nat")]
    [InlineData("evaluate", "Sum -> Nat")]
    [InlineData("strip", "Formula -> Flat")]
    [InlineData("few", "[1, 2]")]
    [InlineData("many", "List(Nat)")]
    [InlineData("hopeless", "BOT -> TOP")]
    [InlineData("declared", "Even -> Nat")]
    [InlineData("size", "List(TOP) -> Nat")]
    [InlineData("sort", "List(Nat) -> List(Nat)")]
    [InlineData("gap", "(0, TOP) -> Nat")]
    [InlineData("nextTwice", "Church -> Church")]
    public void ABindingHasTheShapeThatAPersonWouldWrite(string name, string shape) =>
        Assert.Equal(shape, LibraryShapes.Value[name]);

    [Fact]
    public void ATypeThatTheFileDoesNotNameIsNamedOnce()
    {
        var shapes = ShapesOf("""
            let plus = loop($ self => $ <z> @, m => m $ <s> n, m => <s> self(n, m))
            let size = loop($ self => $ [] => <z> @ $ <cons>(_, xs) => <s> self(xs))
            """);

        Assert.Equal("(S, S) -> S", shapes["plus"]);
        Assert.Equal("List(TOP) -> S", shapes["size"]);
        Assert.Equal("<z> @ | <s> S", shapes["type S"]);
    }

    [Fact]
    public void AResultThatDoublesWithEachTestIsCutToFit()
    {
        var tests = Enumerable.Range(1, 30).Select(at => $"let x{at} = if b then <l> x{at - 1} else <r> x{at - 1} in ");

        var shape = ShapesOf($"let f = $ b => let x0 = @ in {string.Concat(tests)} x30")["f"];

        Assert.Equal("Bool -> <l> (<l> TOP | <r> TOP) | <r> (<l> TOP | <r> TOP)", shape);
    }

    [Fact]
    public void ATowerOfFunctionsKeepsItsShapeAllTheWayUp()
    {
        var layers = Enumerable.Range(1, 40).Select(at => $"let f{at} = $ n => f{at - 1}(f{at - 1}(n))\n");

        var shapes = ShapesOf(
            $"let f0 = loop($ self => $ 0 => 1 $ <succ> n => <succ> self(n))\n{string.Concat(layers)}");

        Assert.Equal("Nat -> <succ> Nat", shapes["f40"]);
    }

    [Fact]
    public void NoGuessIsShownThatWasNotProved()
    {
        var module = Bind("let id = $ x => x\nlet both = {count = 1, copy = id}");
        var engine = new Engine(CancellationToken.None);
        var types = new TypeLifter(engine.Terms);
        var bindings = new Bindings(engine.Terms, types, engine.Meter, allowance: 0, engine.Terms.Opaque);
        var summariser = new Summariser(engine, types, module.Scope, (_, _, _) => false, (_, _) => { });

        Assert.Equal(
            ["BOT -> TOP", "{copy: BOT -> TOP, count: 1}"],
            module.Definitions.Select(definition => TermText.Of(summariser.ShapeOf(bindings.ValueOf(definition)))));
    }

    [Theory]
    [InlineData("let map = $ f => loop($ self => $ [] => [] $ <cons>(x, «xs») => <cons>(f(x), self(xs)))", "List(A)")]
    [InlineData("let map = $ «f» => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))", "A -> B")]
    [InlineData("let f = $ n => let «d» = double(n) in halve(d)", "Even")]
    [InlineData("let f : Even -> Nat = $ «n» => n", "Even")]
    [InlineData("let f = $ n => let «same» = $ b => not(not(b)) in same(n)", "Bool -> Bool")]
    public void ALocalNameHasTheShapeThatItsDefinitionGivesIt(string marked, string shape) => LargeStack.Run(() =>
    {
        var text = $"{Library}\n{marked}";
        var binder = new TextSpan(text.IndexOf('«'), text.IndexOf('»') - 1);
        var module = Bind(text.Replace("«", "").Replace("»", ""));
        var analyser = new Analyser(module, new CheckOptions(), CancellationToken.None);

        Assert.Equal(shape, SyntaxPrinter.Print(analyser.ShapeOfLocal(module.Definitions[^1], binder)!));
    });

    private static BoundModule Bind(string text)
    {
        var parsed = SourceParser.ParseModule(new SourceText("test.rel", text));
        var module = Binder.Bind(parsed.Value);
        Assert.Empty(parsed.Diagnostics.AddRange(module.Diagnostics));
        return module;
    }

    /// <summary>The shape of each binding by its name, and the body of each alias that was made up for them.</summary>
    internal static Dictionary<string, string> ShapesOf(string text) => LargeStack.Run(() =>
    {
        var module = Bind(text);
        var analyser = new Analyser(module, new CheckOptions(), CancellationToken.None);
        var shapes = module.Definitions.ToDictionary(
            definition => definition.Name.Text, definition => SyntaxPrinter.Print(analyser.ShapeOf(definition)));
        foreach (var alias in analyser.Aliases)
        {
            shapes[$"type {alias.Name.Text}"] = SyntaxPrinter.Print(alias.Body);
        }

        return shapes;
    });
}
