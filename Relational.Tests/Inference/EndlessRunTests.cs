using Relational.Diagnostics;

namespace Relational.Tests.Inference;

public class EndlessRunTests
{
    [Theory]
    [InlineData("let rec f : Int -> Int = $ n => if n == 0 then 1 else n * f(n - 1)", "f(-1)", "-> BOT")]
    [InlineData("let rec f : Nat -> Nat = $ n => if n == 0 then 0 else f(n + 1)", "f(1)", "-> BOT")]
    [InlineData("let f : Bool -> Bool = loop($ s => $ <true> @ => true $ b => s(b))", "f(<false> @)", "comes round")]
    [InlineData("let rec f : Bool -> @ = $ b => if b then fail(0) else f(b)", "f(<false> @)", "in f at line 1")]
    [InlineData("let rec g = $ n => 1 + g(n)\nlet f : @ -> @ -> 0 = $ a => $ b => g(b)", "f(@)(@)", "in g at line 1")]
    public void AnEndlessRunIsAWarningWithItsInput(string program, string use, string reason)
    {
        var verdict = new CheckedText(program).Verdict();
        var warning = Assert.Single(verdict.Diagnostics);

        Assert.Equal((Status.Accepted, DiagnosticCodes.NeverReturns), (verdict.Status, warning.Code));
        Assert.Equal($"{use} runs for ever", warning.Message);
        Assert.Contains(reason, warning.Notes[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("let rec f : Nat -> 0 = $ n => if n >= 1000000 then 0 else f(n + 1)")]
    [InlineData("let rec f : Nat -> 0 = $ n => if n >= 1000000 then fail(n) else f(n + 1)")]
    [InlineData("let rec f : Nat -> Int = $ n => if n == 0 then 1 else n * f(n - 1)")]
    [InlineData("let rec f : Nat -> BOT = $ n => f(n)")]
    [InlineData("let rec f = $ n => f(n)")]
    [InlineData("let id = $ x => x\nlet rec f : Nat -> 0 = $ n => if n >= 1000000 then 0 else f(n + id(1))")]
    [InlineData("let rec g = $ n => $ x => if n >= 1000000 then 0 else g(n + 1)(x)\nlet f : @ -> 0 = g(0)")]
    public void ASlowRunOrADeliberateOneIsNoWarning(string program) =>
        Assert.Empty(new CheckedText(program).Verdict().Diagnostics);
}
