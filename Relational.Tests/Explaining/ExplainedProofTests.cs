using Relational.Tests.Cli;

namespace Relational.Tests.Explaining;

public class ExplainedProofTests
{
    [Theory]
    [InlineData(
        "import \"std/list\"\nlet f : List(Nat) -> Sorted = sort",
        "let insert =", "let leq =", "type Leq =", "case  xs = []", "case  xs = <cons>(y, ys)", "using sort(xs1) <: Sorted")]
    [InlineData(
        "let f : (a : Int, b : Int if a < b) -> (r : Int if r > 0) = $ a, b => if a < 0 then b - a else 2 * b - a",
        "by arithmetic", "case  a >= 0", "using a < b")]
    [InlineData(
        "let rec go = $ i, n, acc => if i >= n then acc else go(i + 1, n, acc + 2)\n"
            + "let f : (n : Nat) -> (r : Int if r == 2 * n) = $ n => go(0, n, 0)",
        "an invariant of the loop", "given 2 * i <= acc", "back to [")]
    [InlineData(
        "let copy = $ xs => let rec go = $ [] => [] $ y :: ys => y :: go(ys) in go(xs)\n"
            + "let f : List(Nat) -> EXI[V] (V, V) = $ xs => copy(xs), xs",
        "let go = $ [] => [] $ y :: ys => y :: go(ys)")]
    public void AProofStatesItsCasesFactsAndNames(string program, params string[] lines)
    {
        var run = ToolRun.WithInput(program, "explain", "-", "f", "--no-cache");

        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.All(lines, line => Assert.Contains(line, run.Out, StringComparison.Ordinal));
        Assert.DoesNotMatch(@"condition'|RETURNS|LFP|= <true> @", run.Out);
    }
}
