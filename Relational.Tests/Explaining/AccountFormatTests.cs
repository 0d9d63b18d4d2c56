using System.Text.RegularExpressions;
using System.Xml.Linq;
using Relational.Cli.Explaining;
using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Tests.Explaining;

/// <summary>
/// The three formats, on a proof that is written out here, so that they are tested apart from the engine.
/// </summary>
public partial class AccountFormatTests
{
    private const string Markup = "</code></script><b>\"\\N&amp;\e[2J";

    private static readonly Explanation Proof = new(
        Worlds: [new(1, "path 1", ["x is 0"], "gives 1", [], [])],
        Proofs:
        [
            new(20, "cases on n", ["n : Nat"], "f(n) : Nat", [],
            [
                new(21, "n is 0", ["n : Nat"], "f(n) : Nat", [30], []),
                new(22, "n is <succ> m", ["m : Nat"], "f(m) : Nat", [20], []),
            ]),
        ],
        Lemmas: [new(30, "by unfolding", [], "0 : Nat", [], [])]);

    [Fact]
    public void TextNumbersTheStepsThatAreUsedAndRepeatsNothing() => Assert.Equal(
        """
        f is accepted
        f : TOP

        Worlds
        └─ path 1
              given x is 0
              gives 1

        Proof
        └─ [1] cases on n
           │  given n : Nat
           │  show  f(n) : Nat
           ├─ n is 0, see [2]
           └─ n is <succ> m, back to [1]
                 given m : Nat
                 show  f(m) : Nat

        Lemmas
        └─ [2] by unfolding
              show  0 : Nat

        """,
        Render("text", AccountOf(Proof)));

    [Fact]
    public void TheGraphTellsBackEdgesFromLemmas()
    {
        var edges = Render("dot", AccountOf(Proof)).Split('\n')
            .Where(line => line.Contains("->", StringComparison.Ordinal));
        Assert.Equal(
            [
                "goal1 -> step2;",
                "goal1 -> step3;",
                "step2 -> goal2 [style=dotted, label=\"uses\"];",
                "step3 -> goal1 [style=dashed, color=blue, constraint=false, label=\"induction\"];",
            ],
            edges.Select(line => line.Trim()));
    }

    [Fact]
    public void ThePageFoldsAndEveryLinkStaysInsideIt()
    {
        var html = Render("html", AccountOf(Proof));
        var main = MainOf(html);
        var ids = main.Descendants().Attributes("id").Select(id => $"#{id.Value}").ToList();
        Assert.Equal(
            ["#goal2", "#goal1"], main.Descendants("a").Select(link => link.Attribute("href")!.Value).Intersect(ids));
        Assert.Contains("cases on n", Assert.Single(main.Descendants("summary")).Value, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"src=|<link|url\(|@import|https?:", html);
    }

    [Fact]
    public void MarkupStaysTextOnThePage()
    {
        var html = Render("html", AccountWithMarkup());
        var shown = Markup.Replace("\e", "<U+001B>", StringComparison.Ordinal);
        Assert.Equal(3, MainOf(html).Value.Split(shown).Length - 1);
        Assert.DoesNotContain("<b>", html, StringComparison.Ordinal);
    }

    [Fact]
    public void MarkupStaysTextInTheGraph() => Assert.Contains(
        """[label="</code></script><b>\"\\N&amp;amp;<U+001B>[2J\l""",
        Render("dot", AccountWithMarkup()),
        StringComparison.Ordinal);

    [Fact]
    public void MarkupStaysTextOnATerminal() => Assert.DoesNotContain('\e', Render("text", AccountWithMarkup()));

    private static Account AccountWithMarkup() => AccountOf(new([], [new(1, Markup, [], Markup, [], [])], []), Markup);

    private static Account AccountOf(Explanation explanation, string text = "")
    {
        var module = Binder.Bind(SourceParser.ParseModule(new SourceText(text, $"// {text}\nlet f = $ n => n")).Value);
        var signature = new TypeCard("f", new TopType(), new TopType(), []);
        return Account.Of(
            module.Definitions[0], signature, new Verdict(Status.Accepted, [], 0, 0), explanation, runs: []);
    }

    private static string Render(string format, Account account)
    {
        using var output = new StringWriter { NewLine = "\n" };
        Action<Account> write = format switch
        {
            "html" => new HtmlAccount(output).Write,
            "dot" => new DotAccount(output).Write,
            _ => new TextAccount(output, hasColour: false).Write,
        };
        write(account);
        return output.ToString();
    }

    /// <summary>Reading it as XML also shows that every element is closed.</summary>
    private static XElement MainOf(string html) => XElement.Parse(
        MainElement().Match(html).Value.Replace(" open>", ">", StringComparison.Ordinal),
        LoadOptions.PreserveWhitespace);

    [GeneratedRegex("<main>.*</main>", RegexOptions.Singleline)]
    private static partial Regex MainElement();
}
