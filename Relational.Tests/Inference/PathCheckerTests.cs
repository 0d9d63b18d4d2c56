using CsCheck;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Parsing;
using Relational.Paths;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Tests.Inference;

public class PathCheckerTests
{
    private const string Library = """
        type Nat = 0 | <succ> Nat
        type Bool = <true> @ | <false> @
        type List(T) = [] | <cons>(T, List(T))
        type Never = <again> Never
        let not = $ <true> @ => <false> @ $ <false> @ => <true> @
        let pred = $ <succ> n => n
        let onlyZero = $ 0 => @
        let double = loop($ self => $ 0 => 0 $ <succ> n => <succ> <succ> self(n))
        let halve = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let length = loop($ self => $ [] => 0 $ <cons>(_, xs) => <succ> self(xs))
        let leq = loop($ self => $ 0, _ => <true> @ $ <succ> _, 0 => <false> @ $ <succ> x, <succ> y => self(x, y))
        let mul = loop($ self => $ 0, m => 0 $ <succ> n, m => add(m, self(n, m)))
        let spin = loop($ self => $ x => self(x))
        let area = $ <square> {side = s} => s $ <box> {width = w} => w
        let next : Nat -> Nat = $ n => <succ> n
        assume test : Nat -> Bool
        assume fail : TOP -> BOT
        assume never : TOP -> Never
        assume first : ALL[A] List(A) -> A
        assume same : ALL[A] A -> A

        """;

    [Theory]
    [InlineData("$ 0 => pred(0) $ 1 => 1", "pred(0)")]
    [InlineData("$ x => (not(x), pred(x))", "pred(x)")]
    [InlineData("$ x => (x.a, x(0))", "x(0)")]
    [InlineData("$ n => not(double(n))", "not(double(n))")]
    [InlineData("$ n => (double(n), length(n))", "length(n)")]
    [InlineData("$ s => area(<square> {size = s})", "area(<square> {size = s})")]
    [InlineData("$ n => add(<succ> n)", "add(<succ> n)")]
    [InlineData("$ a, b => pred(leq(a, b))", "pred(leq(a, b))")]
    [InlineData("$ a, b => if mul(a, b) then 0 else 1", "mul(a, b)")]
    [InlineData("loop($ self => $ <succ> n => self(n))", "self(n)")]
    [InlineData("$ _ => halve(21)", "halve(21)")]
    [InlineData("$ 0 => @ $ n => onlyZero(n)", "onlyZero(n)")]
    [InlineData("loop($ self => $ 0, m => m $ <succ> n, m => self(<succ> n))", "self(<succ> n)")]
    [InlineData("$ x => next(<true> x)", "next(<true> x)")]
    [InlineData("$ x => (not(x), next(x))", "next(x)")]
    [InlineData("$ x => first(<some> x)", "first(<some> x)")]
    [InlineData("$ x => let b : Bool = <succ> x in b", "Bool")]
    [InlineData("$ n => if test(n) then 0 else pred(0)", "pred(0)")]
    [InlineData("$ b => <some> (if b then 0 else pred(0))", "pred(0)")]
    [InlineData("$ a => let g = $ b => pred(0) in g(a)", "pred(0)")]
    [InlineData("$ a => $ b => $ c => {x = a}.y", "{x = a}.y")]
    [InlineData("loop($ self => $ 0 => pred(0) $ <succ> n => self(0))", "pred(0)")]
    [InlineData("$ n => not(next(n))", "not(next(n))")]
    [InlineData("$ g => not(<some> g(0))", "not(<some> g(0))")]
    [InlineData("$ x => x + <a> @", "x + <a> @")]
    [InlineData("$ n => n / 0", "n / 0")]
    [InlineData("$ n => n % (2 - 2)", "n % (2 - 2)")]
    [InlineData("$ x => [x] == [pred]", "[x] == [pred]")]
    [InlineData("$ x => {<a> x with b = 1}", "{<a> x with b = 1}")]
    [InlineData("$ x => {{a = x} with b = 1}.c", "{{a = x} with b = 1}.c")]
    [InlineData("$ n => not(n + 1)", "not(n + 1)")]
    [InlineData("$ n if n > 1000000000000 => n.a $ _ => 0", "n.a")]
    [InlineData("$ a, b => if a < 0 && b == a then a / 0 else 0", "a / 0")]
    [InlineData("$ 1000000000000 as n => not(n)", "not(n)")]
    public void APathThatIsAlwaysStuckIsReportedOnceAtItsCause(string function, string place) =>
        Assert.Equal([$"Error path-always-stuck {place}"], Faults($"let f = {function}\nlet g = $ x => f(x)"));

    [Theory]
    [InlineData("$ x => halve(halve(x))")]
    [InlineData("$ x => not(spin(x))")]
    [InlineData("$ x => x(x)")]
    [InlineData("$ a, b => not(add(a, b))")]
    [InlineData("$ x => (x.left, ($ a, b => a)(x))")]
    [InlineData("$ x => not(fail(x))")]
    [InlineData("$ x => pred(pred(pred(pred(pred(pred(pred(double(x))))))))")]
    [InlineData("$ x => not(first(x))")]
    [InlineData("$ r => {r with a = 1}.b")]
    [InlineData("$ x => {(x, 1) with c = 2}.c + {{left = x} with right = 1}.left")]
    [InlineData("$ x => let _ = unreachable(x) in pred(0)")]
    [InlineData("$ n if n > 0 => 1 $ n if n < 0 => 2 $ 0 | <a> _ => 3 $ _ => unreachable(@)")]
    [InlineData("$ 1000000000000 => 0 $ 1000000000001 => 1 $ <succ> n => pred(n - 999999999999)")]
    [InlineData("$ {a = x} as r, y => r.b + x == y")]
    public void APathThatSomeInputGetsThroughOrRunsForEverOnIsNoError(string function) =>
        Assert.Empty(Faults($"let f = {function}"));

    [Theory]
    [InlineData("$ x => if <true> @ then 0 else pred(0)")]
    [InlineData("$ x => (if <true> @ then 0 else pred(0)), 1")]
    [InlineData("$ b => if b then (if b then 0 else pred(0)) else 1")]
    [InlineData("$ b => if b then ($ x => if b then 0 else pred(0)) else 1")]
    [InlineData("$ p, x => if p(x) then (if p(x) then 0 else pred(0)) else 1")]
    [InlineData("$ n => test(n) |> ($ <true> @ => 0 $ <false> @ => 1 $ _ => pred(0))")]
    [InlineData("$ n => double(n) |> ($ 1 => pred(0) $ _ => 1)")]
    [InlineData("$ n => never(n) |> ($ _ => pred(0))")]
    [InlineData("$ n => if same(<true> @) then 0 else pred(0)")]
    [InlineData("$ n => if n < n then pred(0) else 0")]
    [InlineData("$ n => if 2 * n == 1 then pred(0) else 0")]
    [InlineData("$ n if n > 0 => 1 $ n if n <= 0 => 2 $ _ => pred(0)")]
    public void APathThatNoInputReachesIsNoError(string function) =>
        Assert.DoesNotContain(
            Faults($"let f = {function}"), fault => fault.StartsWith("Error", StringComparison.Ordinal));

    [Theory]
    [InlineData("$ x => (spin(x), pred(0))", "pred(0)")]
    public void APathThatOnlyAnEndlessCallCouldSaveIsAWarning(string function, string place) =>
        Assert.Equal([$"Warning path-always-stuck {place}"], Faults($"let f = {function}"));

    [Theory]
    [InlineData("$ x => 0 $ 1 => pred(0)", "$ 1 => pred(0)")]
    [InlineData("$ <succ> _ => 0 $ 0 => 1 $ 2 => 2", "$ 2 => 2")]
    [InlineData("$ {left = a} => 0 $ a, b => 1", "$ a, b => 1")]
    [InlineData("$ {a = _} => 0 $ {b = 0, a = 1} => 1", "$ {b = 0, a = 1} => 1")]
    [InlineData("$ {} => 0 $ @ => 1", "$ @ => 1")]
    [InlineData("$ a, b => 0 $ {left = a, right = b} => 1", null)]
    [InlineData("$ <true> @ => 0 $ <false> @ => 1 $ _ => 2", null)]
    [InlineData("$ 0, _ => 0 $ _, 0 => 1 $ _, _ => 2", null)]
    [InlineData("$ 1000000000000 => 0 $ 1000000000001 => 1 $ 1000000000000 => 2", "$ 1000000000000 => 2")]
    [InlineData("$ {a = _} as r => r $ {a = 1} => 1", "$ {a = 1} => 1")]
    [InlineData("$ x if x > 0 => 0 $ 1 => 1", null)]
    public void AHiddenPathIsAWarningAmongFewArmsOrMany(string paths, string? hidden)
    {
        string[] expected = hidden is null ? [] : [$"Warning hidden-path {hidden}"];
        var many = string.Concat(Enumerable.Range(0, 20).Select(index => $"$ <t{index}> @ => @ "));

        Assert.Equal(expected, Faults($"let f = {paths}"));
        Assert.Equal(expected, Faults($"let f = {many}{paths}"));
    }

    [Theory]
    [InlineData("$ s => area(<sqaure> s)", "did you mean `<square>` for `<sqaure>`?")]
    [InlineData("$ s => area(<box> {widht = s})", "did you mean the same field by `widht` and `width`?")]
    [InlineData("$ n => not(<succ> n)", "not is passed <succ> _")]
    [InlineData("$ n => not(0)", "nothing matches 0 in not at line 5, column 11, which takes <true> @ | <false> @")]
    [InlineData("$ n => next(@)", "next is declared as Nat -> Nat, which does not take @")]
    [InlineData("$ n => 0(n)", "0 is called, but it is not a function")]
    [InlineData("$ n => let b : Bool = <succ> n in b", "<succ> _ does not meet the annotation Bool on b")]
    [InlineData(
        "$ n => (n, n) |> ($ 0, _ => 0 $ <succ> _, _ => 1 $ _ => double(n))",
        "no value from here gets past the match in double at line 8, column 29, which takes 0 | <succ> _")]
    [InlineData("$ n => n / 0", "`/` divides by zero")]
    [InlineData("$ n => n + <a> @", "`+` needs two integers, but is given _ and <a> @")]
    [InlineData("$ n => n == pred", "`==` cannot compare functions, but is given _ and pred")]
    [InlineData("$ n => {0 with a = n}", "0 is not a record, so its field a cannot be set")]
    public void TheNotesSayWhatWasPassedAndWhatWasWanted(string function, string note) =>
        Assert.Contains(note, Assert.Single(Check($"let f = {function}")).Notes);

    [Theory]
    [InlineData(true, null)]
    [InlineData(false, "Error annotation-refuted Nat -> Nat")]
    [InlineData(null, "Error annotation-unproved Nat -> Nat")]
    public void ALocalAnnotationOnAClosedValueIsLeftToTheProver(bool? answer, string? fault) => Assert.Equal(
        fault is null ? [] : [fault],
        Faults("let f = $ n => let g : Nat -> Nat = halve in g(n)", answer));

    [Fact]
    public void AFunctionThatIsBlamedIsStuckOnEveryInputThatIsTried()
    {
        string[] inputs =
        [
            "0", "1", "2", "4", "<true> @", "<false> @", "[]", "[0]", "(0, 0)", "(1, 2)", "(0, <true> @)", "(0, [])",
            "<succ> <true> @", "<succ> []", "<succ> (0, 0)", "{left = 0}", "{left = <true> @}", "{left = []}",
        ];
        var calls = Gen.OneOf("not", "pred", "double", "halve", "length", "<succ> ");
        var bodies = Gen.Recursive<string>((depth, body) => Gen.Frequency(
            (1 + (depth * depth), Gen.OneOf("x", "x", "x", "0", "1")),
            (4, calls.Select(body, (f, a) => $"{f}({a})")),
            (2, Gen.OneOf("add", "leq", "mul", "").Select(body, body, (f, a, b) => $"{f}({a}, {b})")),
            (1, body.Select(record => $"({record}).left"))));
        var blamed = 0;

        bodies.SampleSeeded(
            body =>
            {
                var program = $"let f = $ x => {body}";
                if (Check(program).Exists(found => found.Severity == Severity.Error))
                {
                    var module = Bind(program + string.Concat(inputs.Select(input => $"\nlet r = f({input})")));
                    Assert.All(
                        module.Definitions.TakeLast(inputs.Length),
                        call => Assert.IsType<Stuck>(new Evaluator().Evaluate(call)));
                    blamed++;
                }
            },
            count: 300);

        Assert.InRange(blamed, 30, 270);
    }

    private static BoundModule Bind(string program) =>
        Binder.Bind(SourceParser.ParseModule(new SourceText("test.rel", Library + program)).Value);

    private static List<string> Faults(string program, bool? holds = true) =>
    [
        .. Check(program, holds).Select(found =>
            $"{found.Severity} {found.Code} {found.Source.Text[found.Span.Start..found.Span.End]}"),
    ];

    private static List<Diagnostic> Check(string program, bool? holds = true)
    {
        var module = Bind(program);
        var engine = new Engine(CancellationToken.None);
        var terms = engine.Terms;
        var bindings = new Bindings(terms, new TypeLifter(terms), engine.Meter, allowance: 0, terms.Opaque);
        var checker = new PathChecker(engine, (_, _) => holds);
        var wording = new DomainErrors(terms, module.Syntax.Source, _ => null);
        Assert.Empty(module.Diagnostics);
        return [.. module.Definitions.Where(definition => definition.Value is not null)
            .SelectMany(definition => checker.Check(bindings.Lift(definition), wording))];
    }
}
