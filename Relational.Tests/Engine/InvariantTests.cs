using Relational.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Tests.Cli;

namespace Relational.Tests.EngineParts;

/// <summary>corpus/integers has the claims that invariants prove. These are the other things that they do.</summary>
public class InvariantTests
{
    private static readonly CheckOptions Total = new() { Total = true, Budget = 0.2 };
    private static readonly CheckOptions ProverAlone = new() { Budget = 0.05, SeeksCounterexamples = false };

    [Fact]
    public void RepeatedSquaringKeepsOnlyTheSignOfItsBounds()
    {
        var bench = new Workbench();
        var times = (PrimitiveSymbol)bench.Terms.Operator(new Primitive(PrimitiveKind.Multiply)).Head;
        var range = bench.Terms.Range(2, 3);

        for (var round = 0; round < 20; round++)
        {
            range = bench.Engine.Context.Primitives.ResultOf(times, range, range);
        }

        Assert.Same(bench.Terms.Range(0, null), range);
    }

    [Fact]
    public void JsonSaysWhichBindingsAreTotal()
    {
        const string Program = "let f : Nat -> Nat = $ n => n + 1 let g = f";

        var run = ToolRun.WithInput(Program, "check", "-", "--total", "--json", "--no-cache");

        Assert.Matches("""f","status":"accepted","total":true\},\{"name":"g","status":"accepted"\}""", run.Out);
    }

    [Theory]
    [InlineData("let rec f : Nat -> Nat = $ n => if n == 0 then 0 else n + f(n - 1)")]
    [InlineData("let rec f : (Int, Int) -> Int = $ i, n => if i < n then f(i + 1, n) else i")]
    [InlineData("let rec f : (Nat, Nat) -> Nat = $ a, 0 => a $ a, b => f(b, a % b)")]
    [InlineData("let rec f : Int -> Int = $ x => if x > 100 then x - 10 else f(f(x + 11))")]
    [InlineData("let rec f : ALL[A] (A -> A) -> List(A) -> List(A) = $ g => $ [] => [] $ x :: r => g(x) :: f(g)(r)")]
    [InlineData("let rec g : Nat -> 0 = $ n => if n == 0 then 0 else g(n - 1) let f : Nat -> 0 = $ n => g(n * 2)")]
    public void AFunctionThatLowersAMeasureIsTotal(string program) =>
        Assert.Equal(Status.Accepted, new Workbench(program).CheckAll(Total).Status);

    [Theory]
    [InlineData("let rec f : Int -> 0 = $ n => if n == 0 then 0 else f(n - 1)")]
    [InlineData("let rec f : Nat -> 0 = $ n => if n == 0 then 0 else f(if n * 3 == 9000000021 then n else n - 1)")]
    [InlineData("let rec f : (Int, Int) -> 0 = $ a, b => if a < 9000000000 then 0 else f(b, a)")]
    [InlineData("let f : Nat -> 0 = $ n => if n > 9000000000 then fail(n) else 0")]
    [InlineData("assume g : Nat -> 0 let f : Nat -> 0 = $ n => g(n)")]
    public void AFunctionThatMayNotReturnIsNotTotal(string program)
    {
        var verdict = new Workbench(program).CheckAll(Total);

        Assert.Equal(Status.Unknown, verdict.Status);
        Assert.Contains(verdict.Diagnostics, each => each.Code == DiagnosticCodes.TerminationUnproved);
    }

    [Theory]
    [InlineData("(Int, Int) -> @ = $ a, b => assert(3 * a + 5 * b != 100003 || a - b != 1401)", "f(13376, 11975)")]
    [InlineData("0.. -> 0.. = $ n => if n % 1000 == 337 && n / 1000 % 1000 == 919 then -1 else 0", "f(919337)")]
    [InlineData("Int -> Int -> Nat = $ a => $ b => if a * 7 - b == 12345 && a + b == 7655 then -1 else 1", "f(2500)(5155)")]
    public void TheOneInputThatFailsIsSolvedFor(string claim, string call)
    {
        var verdict = new Workbench($"let f : {claim}").CheckAll(new CheckOptions());

        Assert.Equal(call, Assert.Single(verdict.Diagnostics).Counterexample);
    }

    [Theory]
    [InlineData("let rec go = $ i, j, n => if i < n then go(i + 1, j + (if i == 9000000000 then 3 else 2), n) else assert(j == 2 * n)", "go(0, 0, n)")]
    [InlineData("let rec sum = $ n, k => if n <= 0 then k(0) else sum(n - 1, $ r => k(if n > 9000000000 then 0 else r + n))", "sum(n, $ r => assert(r >= n))")]
    [InlineData("let rec two = $ n, k => if n < 2 then k(1) else two(n - 1, $ a => two(n - 2, $ b => k((a + b) % 9000000000)))", "two(n, $ r => assert(r >= 1))")]
    public void AnInvariantThatBreaksLateIsNotProved(string loop, string use) =>
        Assert.NotEqual(Status.Accepted, new Workbench($"{loop} let f : Nat -> @ = $ n => {use}").CheckAll(ProverAlone).Status);
}
