using System.Text.Json;
using Relational.Tests.Cli;

namespace Relational.Tests.Calculi;

public class LiquidInferenceTests
{
    private const string Signs = "qualifier v >= 0\nqualifier v <= 0\n";
    private const string Grow = "let grow : x: {v >= 0} -> {v > x} = \\x. x + 1\n";
    private const string Never = "let never = fix (\\f. \\x. f x)\n";

    [Theory]
    [InlineData(Signs + @"let neg = \x. -x", "neg : (x: {v >= 0} -> {v <= 0}) & (x: {v <= 0} -> {v >= 0})")]
    [InlineData("qualifier ν ≥ 0 qualifier y = 5 let neg = λx. 0 - -x", "neg : x: {v >= 0} -> {v >= 0}")]
    [InlineData(@"let f = \x. x + 1", "f : x: int -> int")]
    [InlineData(
        @"qualifier v >= _ let max = \x y. if x > y then x else y", "max : x: int -> y: int -> {v >= x && v >= y}")]
    [InlineData(Signs + @"let neg = \x. -x let a = neg (neg 5)", "a : {v >= 0}")]
    [InlineData(Signs + "let a = let b = 2 in b - 3 in a - 1", "- : {v = a - 1 && v <= 0}")]
    [InlineData(Signs + @"let id = \x. x let a = if id true then id 1 else 2", "a : {v >= 0}")]
    [InlineData(@"let twice = \f. \x. f (f x)", "twice : f: (a -> a) -> x: a -> a")]
    [InlineData(Signs + @"let twice = \f. \x. f (f x) let a = twice twice (\x. x + 1) 3", "a : {v >= 0}")]
    [InlineData(@"qualifier v > 0 let f = fix f. \n. if n <= 0 then 1 else n + f (n - 1)", "f : n: int -> {v > 0}")]
    [InlineData(@"qualifier v = (_ > 0) let positive = \x. not (x < 1)", "positive : x: int -> {v = (x > 0)}")]
    [InlineData(@"qualifier v = _ + _ let double = \x. 2 * x", "double : x: int -> {v = x + x}")]
    [InlineData(@"qualifier v > _ let next = \v. v + 1", "next : v': int -> {v > v'}")]
    [InlineData(
        @"let add : x: int -> y: int -> {v = x + y} = \x y. x + y let y = 1 let f = add y",
        "f : y': int -> {v = y + y'}")]
    [InlineData(@"qualifier v >= _ let f = let k = 1 in \x. x + k", "f : x: int -> {v >= x}")]
    [InlineData(Signs + Grow + @"let f = \y. grow y", "f : y: {v >= 0} -> {v >= 0}")]
    [InlineData(Grow + @"let f = \y. y >= 0 && grow y > 0", "f : y: int -> bool")]
    [InlineData(@"qualifier v > 0 let f = fix f. \n. if n <= 0 then 1 else n * f (n - 1)", "f : n: int -> {v > 0}")]
    [InlineData(@"qualifier v >= 0 let square = \x. x * x", "square : x: int -> {v >= 0}")]
    public void InfersTheLastType(string program, string expected)
    {
        var run = Liquid(program);
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Equal(expected, run.Out.TrimEnd().Split('\n')[^1]);
    }

    [Theory]
    [InlineData(@"let f : (x: {v > 0} -> {v < 0}) & (x: {v < 0} -> {v > 0}) = \x. -x")]
    [InlineData(@"let f : n: {v >= 0} -> {v = 2 * n} = fix (\f. \n. if n = 0 then 0 else 2 + f (n - 1))")]
    [InlineData(@"let f : x: int -> {n : int | 2 * n != 2 * x + 1} = \x. x * x")]
    [InlineData(@"let f : x: {2 * v > 0} -> {v >= 1} = \x. x")]
    [InlineData(@"let f : forall a. a -> a = \x. x let g : {v > 0} -> int = f")]
    [InlineData(@"let apply : (x: int -> {v > x}) -> {v > 1} = \f. f (f 0) let a = apply (\y. y + 1)")]
    [InlineData(@"assume h : int -> int let f : x: int -> y: {v = x} -> {v = 0} = \x y. h x - h y")]
    [InlineData(@"assume h : int -> int let f : x: int -> {v = h x + 1} = \x. 1 + h (x + 0)")]
    [InlineData(@"let f : b: bool -> {b => v > 0} = \b. if b then 1 else 0")]
    [InlineData(@"let f : b: bool -> x: int -> {v != x} = \b. if b then \x. x + 1 else \x. x - 1")]
    [InlineData(@"let a : {v > 99999999999999999999} = 99999999999999999999 + 1")]
    [InlineData(@"let id = \x. x let a : {v = id 1 + 1} = 1 + id 1")]
    public void AcceptsATrueAnnotation(string program) =>
        Assert.Equal((0, ""), (Liquid(program).Status, Liquid(program).Error));

    [Theory]
    [InlineData(@"let f : x: int -> {v > 0} = \x. x + 1", "refinement-mismatch", 1, 9)]
    [InlineData(
        @"let f : x: int -> {v >= 0} = fix (\f. \n. if n = 0 then 0 else f (n - 1) - 1)", "refinement-mismatch", 1, 9)]
    [InlineData(Grow + "let a = grow (0 - 1)", "refinement-mismatch", 2, 15)]
    [InlineData(Grow + @"let f = \y. grow y", "refinement-mismatch", 2, 18)]
    [InlineData(Signs + Grow + @"let id = \x. x let a = id grow (0 - 1)", "refinement-mismatch", 4, 33)]
    [InlineData("let a : {v >= 0} = 1 let b : {v = 1} = a", "refinement-mismatch", 1, 30)]
    [InlineData(Signs + Never + "let a : {v > 0} = if true then 0 else never 0 + 0", "refinement-mismatch", 4, 9)]
    [InlineData("assume stop : int -> {false} let a : {v} = false && stop 0 > 0", "refinement-mismatch", 1, 38)]
    [InlineData(@"let a : {false} = fix (\x. 5)", "shape-mismatch", 1, 24)]
    [InlineData(@"let f = \x. x x", "shape-mismatch", 1, 15)]
    [InlineData("let a = 1 + true", "shape-mismatch", 1, 13)]
    [InlineData(@"let f : a -> a = \x. 1", "shape-mismatch", 1, 18)]
    [InlineData(@"let f = \y. let g : a -> a = \x. y in g", "shape-mismatch", 1, 30)]
    [InlineData(@"let f : a -> bool = \x. x = x", "shape-mismatch", 1, 21)]
    public void RejectsWithAPlace(string program, string code, int line, int column) =>
        AssertOneError(program, 1, code, line, column);

    [Theory]
    [InlineData("let a = ", "syntax", 1, 8)]
    [InlineData("let a = 1 / 2", "syntax", 1, 11)]
    [InlineData("let a = 1 < 2 < 3", "syntax", 1, 15)]
    [InlineData("1 + 2", "syntax", 1, 1)]
    [InlineData(@"qualifier (\x. x) v", "syntax", 1, 12)]
    [InlineData("qualifier v + 1", "ill-formed-type", 1, 11)]
    [InlineData("let a = b", "unbound-name", 1, 9)]
    [InlineData("let a : {v > b} = 1", "unbound-name", 1, 14)]
    [InlineData("let a : {v > _} = 1", "unbound-name", 1, 14)]
    [InlineData("let a : {v : bool | v > 0} = true", "ill-formed-type", 1, 21)]
    [InlineData("let a : int & (int -> int) = 1", "ill-formed-type", 1, 16)]
    [InlineData("assume any : a let a : {v > any} = 1", "ill-formed-type", 1, 25)]
    public void RefusesBadInputWithAPlace(string program, string code, int line, int column) =>
        AssertOneError(program, 2, code, line, column);

    [Fact]
    public void OneBadDefinitionHidesNoOtherAndCausesNoFurtherError()
    {
        var run = Liquid("let a = 1 + true\nlet b = a a\nlet c : {v > 0} = 0\nlet d : {v >= 1} = c\n");
        Assert.Equal((1, "d : {v >= 1}\n"), (run.Status, run.Out));
        Assert.Equal(2, run.Error.Split("error[").Length - 1);
    }

    [Fact]
    public void ASearchThatRunsOutIsUnknown()
    {
        var run = Liquid(Signs + @"let f = \a b c d. a + b + c + d", "--steps", "1000");
        Assert.Equal(3, run.Status);
        Assert.Contains("error[out-of-steps]", run.Error);
    }

    [Fact]
    public void AShapeThatExplodesIsUnknown()
    {
        var doubling = Enumerable.Range(0, 7).Select(i => $"let a{i + 1} = \\x. a{i} (a{i} x)\n");
        Assert.Equal(3, Liquid("let a0 = \\x. \\f. f x x\n" + string.Concat(doubling), "--steps", "200000").Status);
    }

    [Z3Fact]
    public void Z3GivesTheSameTypes()
    {
        const string Program = Signs + Grow + """
            qualifier v >= _
            assume h : bool -> int
            let größe' = \x. if x < 0 then -x else x
            let sum = fix (\f. \n. if n <= 0 then 0 else n + f (n - 1))
            let zero : {v = 0} = h (1 > 0) - h true
            let bad = grow (-1)
            """;
        Assert.Equal(Liquid(Program), Liquid(Program, "--solver", "z3"));
        Assert.Contains("größe' : x: int -> {v >= 0 && v >= x}", Liquid(Program).Out);
    }

    private static ToolRun Liquid(string program, params string[] options) =>
        ToolRun.WithInput(program, ["calculus", "liquid", "-", .. options]);

    private static void AssertOneError(string program, int status, string code, int line, int column)
    {
        var run = Liquid(program, "--json");
        var error = Assert.Single(run.JsonLines[0].GetProperty("diagnostics").EnumerateArray());
        Assert.Equal(
            (status, code, line, column),
            (run.Status, $"{Field("code")}", Field("line").GetInt32(), Field("column").GetInt32()));

        JsonElement Field(string name) => error.GetProperty(name);
    }
}
