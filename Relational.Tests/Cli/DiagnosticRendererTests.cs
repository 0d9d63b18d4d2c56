using Relational.Cli;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Cli;

public class DiagnosticRendererTests
{
    [Fact]
    public void AMessageShowsItsPlaceItsLineAndItsNotes() => Assert.Equal(
        """
        error[code]: message
           ┌─ test.rel:10:13
        10 │ let halve : Nat -> Nat = f
           │             ^^^ promised here
           = counterexample: halve(1)
           = it is safe on
             Even


        """,
        Render(Marked(Repeat("\r\n", 9) + "let halve : «Nat» -> Nat = f\r\nnext") with
        {
            Label = "promised here",
            Notes = ["it is safe on\nEven"],
            Counterexample = "halve(1)",
        }));

    [Theory]
    [InlineData("\ta «b»", "    a b", "      ^")]
    [InlineData("数字 «数»", "数字 数", "     ^^")]
    [InlineData("e\u0301 «x»", "e\u0301 x", "  ^")]
    [InlineData("\e[2J «x» \u202E", "<U+001B>[2J x <U+202E>", "            ^")]
    [InlineData("a «b c\nd»", "a b c", "  ^^^")]
    [InlineData("ab«»\n", "ab", "  ^")]
    public void TheMarksStandUnderTheFault(string marked, string line, string marks) =>
        Assert.Equal([$"1 │ {line}", $"  │ {marks}"], Render(Marked(marked)).Split('\n')[2..4]);

    [Fact]
    public void ALongLineIsClippedAroundTheFault()
    {
        var lines = Render(Marked(Repeat("a", 5000) + "«X»" + Repeat("b", 5000))).Split('\n');
        Assert.Matches("^1 │ …a{50}Xb{69}…$", lines[2]);
        Assert.Equal(lines[2].IndexOf('X'), lines[3].IndexOf('^'));
    }

    [Fact]
    public void WarningsDoNotCrowdOutAnError()
    {
        var error = Marked("«a»");
        var text = Render([.. Enumerable.Repeat(error with { Severity = Severity.Warning }, 200), error]);
        Assert.Contains("error[code]", text);
        Assert.EndsWith("… and 101 more; --json lists them all\n", text);
    }

    [Theory]
    [InlineData(false, null, "xterm", true)]
    [InlineData(false, "", "xterm", true)]
    [InlineData(true, null, "xterm", false)]
    [InlineData(false, "1", "xterm", false)]
    [InlineData(false, null, "dumb", false)]
    public void ColourIsOnlyForATerminalThatWantsIt(bool isRedirected, string? noColour, string term, bool expected)
    {
        using var writer = new StringWriter();
        var hasColour = Terminal.AllowsColour(isRedirected, name => name == "TERM" ? term : noColour);
        new DiagnosticRenderer(writer, hasColour).Write(Marked("«a»"));
        Assert.Equal(expected, writer.ToString().Contains('\e'));
    }

    private static Diagnostic Marked(string text) =>
        Diagnostic.Error("code", "message", Source(text), new TextSpan(text.IndexOf('«'), text.IndexOf('»') - 1));

    private static string Render(params Diagnostic[] diagnostics)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        new DiagnosticRenderer(writer, hasColour: false).WriteAll(diagnostics);
        return writer.ToString();
    }
}
