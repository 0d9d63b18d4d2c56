using CsCheck;
using Relational.Calculi.Liquid;
using Relational.Calculi.Logic;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Tests.Calculi;

/// <summary>
/// Theorems 1 and 2 of "Liquid Intersection Types", by evaluation: what a term reduces to has its type.
/// </summary>
public class LiquidSoundnessTests
{
    private const int Samples = 120;
    private const long Steps = 300_000;

    private const string Prelude = """
        let id = \x. x
        let twice = \f. \x. f (f x)
        let never = fix (\f. \x. f x)
        let grow : x: {v >= 0} -> {v > x} = \x. x + 1

        """;

    private static readonly Gen<string> Qualifier =
        Gen.OneOf("v >= 0", "v <= 0", "v > 0", "v != 0", "v >= _", "v < _", "v = _", "v = x + 1", "v + _ >= 0");

    private static readonly Gen<string> Refinement = Gen.OneOf("int", "{v >= 0}", "{v <= 0}", "{v > 0}", "{v = 0}");

    private static readonly Gen<string> Annotation = Gen.OneOf(
        Gen.Const(""),
        Gen.Const(""),
        Gen.Const(""),
        Refinement.Select(Gen.OneOf(Refinement, Gen.Const("{v >= x}")), (from, to) => $" : x: {from} -> {to}"));

    private static readonly Gen<string> Program = Gen.Select(
        Qualifier.Array[2, 4],
        Annotation,
        Function([], ["grow", @"(\x. -x)", @"(\x. x + 1)"], 3),
        Number([], ["f"], 2),
        Number(["k", "x", "y"], ["f"], 3),
        (qualifiers, annotation, f, k, g) => string.Concat(qualifiers.Select(qualifier => $"qualifier {qualifier}\n"))
            + $"{Prelude}let f{annotation} = {f}\nlet k = {k}\nlet g = \\x. \\y. {g}\nlet h = g k\n");

    [Fact]
    public void AValueHasTheTypeOfItsTerm()
    {
        var checks = 0;
        Program.SampleSeeded(
            text =>
            {
                var source = new SourceText("random", text);
                var interpreter = new LiquidInterpreter();
                foreach (var (definition, binding) in
                    new LiquidParser(source).ReadProgram().Definitions.Zip(Check(text).Bindings))
                {
                    Assert.NotEqual(Status.Invalid, binding.Status);
                    if (binding.Status != Status.Accepted || interpreter.Define(definition) is not { } value)
                    {
                        break;
                    }

                    var before = interpreter.Checks;
                    interpreter.AssertHas(value, binding.Type!);
                    checks += definition.Name.Length == 1 ? interpreter.Checks - before : 0;
                }

                Assert.True(interpreter.Checks > 0);
            },
            Samples);
        Assert.True(checks > 5 * Samples, $"only {checks} refinements were evaluated");
    }

    [Fact]
    public void APrintedTypeReadsBackAndIsTrueOfItsName() => Program.SampleSeeded(
        text =>
        {
            var accepted = Check(text).Bindings.Where(binding => binding.Status == Status.Accepted).ToList();
            var again = Check(text + string.Concat(accepted.Select(b => $"let again : {b.PrintedType} = {b.Name}\n")));
            Assert.All(
                again.Bindings.TakeLast(accepted.Count),
                binding => Assert.Equal(("again", Status.Accepted), (binding.Name, binding.Status)));
        },
        Samples / 4);

    private static LiquidReport Check(string text) =>
        LiquidChecker.Check(new SourceText("random", text), new ArithmeticSolver(), Steps);

    private static Gen<string> Number(string[] numbers, string[] functions, int depth)
    {
        return Gen.Int[0, depth <= 0 ? 2 : 9].SelectMany(kind => kind switch
        {
            < 2 when numbers.Length > 0 => Gen.OneOf(numbers),
            < 3 => Gen.Int[-2, 2].Select(value => $"({value})"),
            < 6 => Gen.Select(
                Inner(), Gen.OneOf("+", "+", "-", "*"), Inner(), (left, op, right) => $"({left} {op} {right})"),
            6 => Gen.Select(
                Test(numbers, functions, depth - 1),
                Inner(),
                Inner(),
                (test, a, b) => $"(if {test} then {a} else {b})"),
            7 => Inner().Select(
                Number(["y", .. numbers], functions, depth - 1), (bound, body) => $"(let y = {bound} in {body})"),
            _ => Function(numbers, functions, depth - 1)
                .Select(Inner(), (function, argument) => $"({function} {argument})"),
        });

        Gen<string> Inner() => Number(numbers, functions, depth - 1);
    }

    private static Gen<string> Test(string[] numbers, string[] functions, int depth)
    {
        var comparison = Gen.Select(
            Number(numbers, functions, depth),
            Gen.OneOf("<", "<=", "=", "!="),
            Number(numbers, functions, 0),
            (a, op, b) => $"{a} {op} {b}");
        return Gen.OneOf(
            comparison,
            Gen.Select(comparison, Gen.OneOf("&&", "||", "&& not"), comparison, (a, op, b) => $"{a} {op} {b}"));
    }

    private static Gen<string> Function(string[] numbers, string[] functions, int depth)
    {
        return Gen.Int[0, depth <= 0 ? 2 : 11].SelectMany(kind => kind switch
        {
            < 2 => Gen.OneOf(functions),
            2 => Gen.OneOf("id", "id", "never"),
            < 6 => Number(["x", .. numbers], functions, depth).Select(body => $@"(\x. {body})"),
            6 => Gen.OneOf("id", "twice").Select(Inner(), (wrapper, function) => $"({wrapper} {function})"),
            7 => Gen.Select(
                Test(numbers, functions, 0), Inner(), Inner(), (test, a, b) => $"(if {test} then {a} else {b})"),
            8 => Inner()
                .Select(Function(numbers, ["local"], depth - 1), (bound, body) => $"(let local = {bound} in {body})"),
            9 => Number(numbers, functions, 1).Select(
                Function(["y", .. numbers], functions, depth - 1), (bound, body) => $"(let y = {bound} in {body})"),
            _ => Number(["x", .. numbers], functions, 1).Select(
                Number(["x", "r"], ["self", .. functions], 1),
                (first, step) => $@"(fix (\self. \x. if x <= 0 then {first} else let r = self (x - 1) in {step}))"),
        });

        Gen<string> Inner() => Function(numbers, functions, depth - 1);
    }
}
