using CsCheck;
using Relational.Tests.Cli;

namespace Relational.Tests.Calculi;

/// <summary>
/// The output and the errors of <c>relational calculus</c>. The papers' examples are in corpus/calculi.
/// </summary>
public class CalculusCommandTests
{
    private const string Omega = @"((\x. x x) (\x. x x))";

    [Fact]
    public void PrintsADerivationWithTheConclusionFirst() => Assert.Equal(
        new ToolRun(
            0,
            """
            holds
            (a -> b) & c |- a -> b   (&L)
              a -> b, c |- a -> b   (wk)
                a -> b |- a -> b   (->)
                  a |- a   (atom)
                  b |- b   (atom)

            """,
            ""),
        Calculus("sub", "(a → b) ∩ c", "a -> b", "--derivation"));

    [Fact]
    public void SaysWhereAProofStops() =>
        Assert.Equal(
            new ToolRun(1, "fails\nno rule derives b |- c\n", ""),
            Calculus("sub", "a -> b", "a -> b & c", "--derivation"));

    [Fact]
    public void PrintsJson()
    {
        var answer = Calculus("check", @"\x. x", "a -> a", "--derivation", "--json").JsonLines[0];
        Assert.Equal("holds", answer.GetProperty("status").GetString());
        Assert.Equal("  x : a |- x : a   (var)", answer.GetProperty("derivation")[1].GetString());
    }

    [Theory]
    [InlineData(3, Omega, "a")]
    [InlineData(3, @"(\x. x x x) (\x. x x x)", "a -> a")]
    [InlineData(3, @"\f. (\x. f (x x)) (\x. f (x x))", "(a -> a) -> a")]
    [InlineData(3, @"\f. f " + Omega, "(a -> b) -> b")]
    [InlineData(0, @"\f. f " + Omega, "(a -> b) & (TOP -> b) -> b")]
    [InlineData(1, @"\f. f " + Omega, "(a -> b) -> c")]
    [InlineData(1, "(" + Omega + @", \x. x)", "a * a")]
    public void AnswersUnknownOnlyWhenItHangsOnALoop(int status, string term, string type) =>
        Assert.Equal(status, Calculus("check", term, type, "--steps", "20000").Status);

    [Theory]
    [InlineData("bcd", @"(\x. \y. x y) y", @"\y1. y y1")]
    [InlineData("bcd-eta", @"(\x. \y. x y) y", "y")]
    [InlineData("bcd-eta", @"\x. x x", @"\x. x x")]
    [InlineData("bcd", "snd (" + Omega + ", fst p)", "fst p")]
    [InlineData("lambda-y", @"Y[o] (\x : o. z)", "z")]
    public void ReducesToANormalForm(string system, string term, string normal) =>
        Assert.Equal(new ToolRun(0, normal + "\n", ""), Calculus("reduce", term, "--system", system));

    [Fact]
    public void TracesAReduction()
    {
        Assert.Equal(
            "  -> fst (a, a)   (beta)\n  -> a   (projection)\na\n",
            Calculus("reduce", @"(\x. fst (x, x)) a", "--trace").Out);
        Assert.Equal(3, Calculus("reduce", Omega, "--steps", "100").Status);
    }

    [Theory]
    [InlineData("syntax", "LOWER:1:5", "sub", "a ->", "a")]
    [InlineData("syntax", "UPPER:1:3", "sub", "a", "a | b")]
    [InlineData("syntax", "UPPER", "sub", "a", "")]
    [InlineData("not-in-system", "LOWER:1:3", "sub", "a & b", "a", "--system", "simple")]
    [InlineData("not-in-system", "UPPER:1:1", "sub", "a", "TOP", "--system", "simple")]
    [InlineData("ill-formed-type", "LOWER:1:1", "sub", "K(a)", "a")]
    [InlineData("ill-formed-type", "LOWER:1:1", "sub", "K(; a, b)", "a", "--constructor", "K:1:1:0")]
    [InlineData("ill-formed-type", "LOWER:1:1", "sub", "K", "a", "--constructor", "K:1:1:0")]
    [InlineData("syntax", "--constructor:1:7", "sub", "a", "a", "--constructor", "K:1:1:2")]
    [InlineData("syntax", "--constructor:1:4", "sub", "a", "a", "--constructor", "K:1")]
    [InlineData(
        "duplicate-variable", "--constructor:1:1", "sub", "a", "a", "--constructor", "K:1:1:1", "--constructor",
        "K:0:1:1")]
    [InlineData("ill-formed-type", "--order:1:1", "sub", "a", "a", "--constructor", "K:0:1:1", "--order", "K<a")]
    [InlineData("ill-formed-type", "--order:1:1", "sub", "a", "a", "--constructor", "K:0:0:0", "--order", "K<a")]
    [InlineData("unbound-name", "TERM:1:5", "check", @"\x. y", "TOP")]
    [InlineData("syntax", "TERM:1:6", "check", @"(\x.x", "a")]
    [InlineData("duplicate-variable", "--given:1:1", "check", "x", "a", "--given", "x : a", "--given", "x : b")]
    [InlineData("not-in-system", "TERM:1:4", "check", @"\x : o. x", "a -> a")]
    [InlineData("not-in-system", "TERM:1:1", "check", "Y[o]", "a")]
    [InlineData("syntax", "TERM:1:3", "check", @"\x. x", "p -> p", "--system", "lambda-y")]
    [InlineData("shape-mismatch", "TERM:1:9", "check", @"\x : o. x x", "TOP", "--system", "lambda-y")]
    [InlineData("not-a-refinement", "TYPE:1:1", "check", @"\x : o. x", "p", "--system", "lambda-y")]
    [InlineData("not-a-refinement", "TYPE:1:6", "check", @"\x : o. x", "p -> TOP -> TOP", "--system", "lambda-y")]
    [InlineData(
        "not-a-refinement", "--given:1:10", "check", "x", "p", "--given", "x : p & (p -> p)", "--system", "lambda-y")]
    [InlineData(
        "over-limit", "TERM:1:1", "check", @"Y[((o -> o) -> o) -> o] (\f : ((o -> o) -> o) -> o. f)",
        "TOP -> p & q & r & s", "--steps", "10000", "--system", "lambda-y")]
    [InlineData("unreadable-file", "missing.liquid", "liquid", "missing.liquid")]
    public void BadInputGetsAPlacedError(string code, string place, params string[] arguments)
    {
        var run = Calculus(arguments);
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.StartsWith($"error[{code}]", run.Error);
        Assert.Contains($"┌─ {place}\n", run.Error);
    }

    [Theory]
    [InlineData("sub", "a", "a", "--system", "lambda-y")]
    [InlineData("sub", "a")]
    [InlineData("check", "x", "a", "--steps", "0")]
    [InlineData("liquid", "-", "--solver", "cvc5")]
    public void BadUsageIsInvalid(params string[] arguments) => Assert.Equal(2, Calculus(arguments).Status);

    [Fact]
    public void LargeTypesAreDecided()
    {
        string[] arrows = [.. Enumerable.Range(0, 1000).Select(i => $"(a -> b{i})")];
        var deep = new string('(', 4000) + "a" + string.Concat(Enumerable.Repeat(" -> b)", 4000));
        var narrower = arrows.Reverse().Select(arrow => arrow.Replace("a", "a & c", StringComparison.Ordinal));
        Assert.Equal(0, Calculus("sub", string.Join(" & ", arrows), string.Join(" & ", narrower)).Status);
        Assert.Equal(1, Calculus("sub", string.Join(" & ", arrows[1..]), string.Join(" & ", arrows)).Status);
        Assert.EndsWith("the limit of 2,000,000 characters\n", Calculus("sub", deep, deep, "--derivation").Out);
    }

    [Fact]
    public void AnArgumentIsNotCheckedAfreshForEachArrow()
    {
        var term = string.Concat(Enumerable.Repeat("f (", 200)) + "x" + new string(')', 200);
        const string Function = "f : (a -> b) & (b -> a) & (a & b -> c)";
        Assert.Equal(0, Calculus("check", term, "a", "--given", Function, "--given", "x : a").Status);
    }

    [Fact]
    public void NestingPastTheLimitIsRefused()
    {
        ToolRun[] runs =
        [
            Calculus("sub", new string('(', 20_000), "a"),
            Calculus("check", @"\x." + string.Concat(Enumerable.Repeat(" x", 20_000)), "a"),
            ToolRun.WithInput(
                "let a = 1" + string.Concat(Enumerable.Repeat(" + 1", 20_000)), "calculus", "liquid", "-"),
        ];
        Assert.All(runs, run => Assert.StartsWith("error[over-limit]", run.Error));
    }

    [Fact]
    public void AnyTextGetsAnAnswerOrAPlacedError()
    {
        var words = Gen.OneOf(
            "x x f v 1 ( ) ( ) \\ . , : -> & * { } = + - < let in if then else fix fst Y [ o ] TOP int _ \" \ud800"
                .Split(' '));
        words.Array[0, 7].Select(chosen => string.Join(' ', chosen)).SampleSeeded(
            text =>
            {
                ToolRun[] runs =
                [
                    Calculus("sub", "--", text, "a"),
                    Calculus("check", "--given", "x : a", "--", text, "a"),
                    ToolRun.WithInput($@"let f = \x. {text}", "calculus", "liquid", "-"),
                    ToolRun.WithInput($"assume f : {text}", "calculus", "liquid", "-"),
                ];
                Assert.All(runs.Where(run => run.Status >= 2), run => Assert.StartsWith("error[", run.Error));
            },
            200);
    }

    private static ToolRun Calculus(params string[] arguments) => ToolRun.Of(["calculus", .. arguments]);
}
