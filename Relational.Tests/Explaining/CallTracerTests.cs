using Relational.Cli.Explaining;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Explaining;

public class CallTracerTests
{
    private const string Halve = "let f = loop($ self => $ 0 => 0 $ <succ> <succ> n => <succ> self(n))";
    private const string Count = "let f = loop($ self => $ 0 => @ $ <succ> n => self(n))";

    [Theory]
    [InlineData(Halve, "f(4)", "f(4) = 2 {self(2) = 1 {self(0) = 0}}")]
    [InlineData(Halve, "f(3)", "f(3) {self(1) is stuck: no path matches 1}")]
    [InlineData(Halve, "f(1)", "f(1) is stuck: no path matches 1")]
    [InlineData(Count, "f(3)", "f(3) = @ {self(2) = @ {self(1) = @ {self(0) = @}}}")]
    [InlineData("let g = $ x => x let f = $ x => g(x), (x |> g)", "f(1)", "f(1) = (1, 1) {g(1) = 1; g(1) = 1}")]
    [InlineData("let g = $ x, y => x let f = $ x => g(x, x)", "f(1)", "f(1) = 1 {g(1, 1) = 1}")]
    [InlineData("let f = $ x => $ y => y", "f(0)(1)", "f(0)(1) = 1 {f(0) = <function>; f(0)(1) = 1}")]
    [InlineData("let f = $ r => r.b", "f({a = 0})", "f({a = 0}) {r.b is stuck: {a = 0} has no field b}")]
    [InlineData("let f = 1 let f = (f, f)", "f", "f = (1, 1)")]
    public void ARunIsATreeOfCalls(string program, string counterexample, string expected) =>
        Assert.Equal(expected, Text(Trace(program, counterexample)));

    [Fact]
    public void ALongRunIsCutButKeepsItsEnd() => Assert.Contains(
        "self(979) {… 488 more calls; self(1) is stuck: no path matches 1}",
        Text(Trace(Halve, "f(1001)")),
        StringComparison.Ordinal);

    [Fact]
    public void CallsThatAreCutDoNotLendTheirResultsToOthers() =>
        Assert.Contains("self(978) = 489 {… 489 more calls}", Text(Trace(Halve, "f(1000)")), StringComparison.Ordinal);

    private static AccountNode Trace(string program, string counterexample)
    {
        var definition = Binder.Bind(SourceParser.ParseModule(new SourceText("", program)).Value).Definitions[^1];
        return AccountNode.Of(CallTracer.Run(counterexample, definition, CancellationToken.None)!, definition.Source);
    }

    private static string Text(AccountNode branch) =>
        branch.Children.IsEmpty
            ? branch.Heading
            : $"{branch.Heading} {{{string.Join("; ", branch.Children.Select(Text))}}}";
}
