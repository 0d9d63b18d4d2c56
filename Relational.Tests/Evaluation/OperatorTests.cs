using Relational.Evaluation;
using Relational.Tests.Cli;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Evaluation;

public class OperatorTests
{
    [Theory]
    [InlineData("1000000000000 * 1000000000000", "1000000000000000000000000")]
    [InlineData("1 + 2 * 3, 1 - 1 - 1, -3 * -3, -0", "(7, -1, 9, 0)")]
    [InlineData("-7 / 2, -7 % 2, 7 / -2, 7 % -2, -7 / -2, -7 % -2", "(-4, 1, -3, 1, 4, 1)")]
    [InlineData("<succ> 25000, <negative> 3, <negative> 0, <succ> -1", "(25001, -3, <negative> 0, <succ> -1)")]
    [InlineData("(25000, -3) |> ($ <succ> n, <negative> m => n, m)", "(24999, 3)")]
    [InlineData(
        "\"a\\n\" ++ \"é\", <text> [104], <text> [55296], [1] ++ 2",
        "(\"a\\né\", \"h\", <text> [55296], <cons>(1, 2))")]
    [InlineData("{a = 1} == {a = 1, b = 2}, {right = 2, left = 1} == (1, 2)", "(<false> @, <true> @)")]
    [InlineData("false && 1 / 0, true || @, true && 5", "(<false> @, <true> @, 5)")]
    [InlineData("{{a = 1} with b = 2, a = 3}, {{left = 1} with right = 2}", "({a = 3, b = 2}, 1, 2)")]
    [InlineData("<b>(1, 2) |> ($ <a>(x, y) | <b>(y, x) as z => x, y, z)", "(2, 1, <b>(1, 2))")]
    [InlineData("(0, 1) |> ($ (x, _) | (_, x) if x == 1 => <first> @ $ _ => <second> @)", "<second> @")]
    [InlineData("let rec left = $ 0 => true $ n => right(n - 1) and right = $ n => !left(n) in left(7)", "<false> @")]
    public void AnExpressionHasItsValue(string expression, string value) =>
        Assert.Equal(value, ValuePrinter.Print(ValueOf(expression)));

    [Theory]
    [InlineData("let f = $ n => 7 / n in f(0)", "7 is divided by zero", "7 / n")]
    [InlineData("1 + <negative> 0", "<negative> 0 is not an integer", "1 + <negative> 0")]
    [InlineData(
        "(1, pred) == (2, @)",
        "(1, <function>) holds a function, so it cannot be compared",
        "(1, pred) == (2, @)")]
    [InlineData("{1 with a = 2}", "1 is not a record, so its field a cannot be set", "{1 with a = 2}")]
    [InlineData("1 |> ($ x if x + 1 => x)", "a guard gives 2, which is neither true nor false", "x + 1")]
    [InlineData("let f = $ b => assert(b) in f(false)", "an assertion fails", "assert(b)")]
    [InlineData("unreachable(\"no\")", "unreachable is reached with \"no\"", "unreachable(\"no\")")]
    [InlineData(
        "let f = $ x => (1 :: x) ++ [] let g = $ x => f(x) in g(2)",
        "++ joins two texts, or a list to what follows it, and got <cons>(1, 2) and []",
        "(1 :: x) ++ []")]
    [InlineData(
        "loop($ x if true => x)",
        "loop needs a function of one path with a variable pattern, and got <function>",
        "loop($ x if true => x)")]
    public void AStuckRunSaysWhyAndWhere(string program, string reason, string place)
    {
        var stuck = Assert.IsType<Stuck>(Run(program));
        Assert.Equal((reason, place), (stuck.Describe(), TextAt(stuck.Place)));
    }

    [Fact]
    public void AGuardedTailCallRunsInConstantSpace() => Assert.Equal(
        "4999950000",
        ValueOf("let rec go = $ n, sum if n < 100000 => go(n + 1, sum + n) $ _, sum => sum in go(0, 0)").ToString());

    [Theory]
    [InlineData(
        "let f = $ n => fail(\"no\", n) in f(1)",
        1,
        "error[failed]: the program failed with (\"no\", 1)",
        "-:1:16")]
    [InlineData("let rec f = $ n => f(n * n) in f(2)", 3, "a number of more than 1,048,576 bits", "-:1:22")]
    public void ARunThatStopsSaysWhyAndWhere(string program, int status, string message, string place)
    {
        var (actual, _, error) = ToolRun.WithInput(program, "run", "-");
        Assert.Equal(status, actual);
        Assert.Contains(message, error);
        Assert.Contains(place, error);
    }

    [Fact]
    public void ANumberTooLargeForTagsKeepsItsDigits() => Assert.Equal(
        "(<negative> <succ> <zero> @, 1000000000000)", ValuePrinter.Print(ValueOf("-1, 1000000000000"), plain: true));

    [Fact]
    public void ATraceShowsAGuardsSteps() => Assert.Equal(
        """
        in ($ n if n < 0 => 0 $ n => n + 1)(2)
          → ($ _ if 2 < 0 => 0 $ n => n + 1)(2)
          → ($ _ if <false> @ => 0 $ n => n + 1)(2)
          → ($ n => n + 1)(2)
          → 2 + 1
          → 3
        3

        """,
        ToolRun.WithInput("2 |> ($ n if n < 0 => 0 $ n => n + 1)", "run", "--trace", "-").Out);
}
