using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Relational.Cli.Formatting;
using Relational.Cli.Inspection;
using Relational.Cli.Lsp;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;
using Relational.Tests.Parsing;
using Relational.Tests.Printing;

namespace Relational.Tests.Formatting;

/// <summary>What holds of formatting any program, at any width.</summary>
public partial class FormatLawTests
{
    private static readonly string[] Spaces = [" ", " ", "  ", "\t", "\n", "\n      "];

    private static readonly string[] Remarks =
        [.. Spaces, .. Spaces, .. Spaces, "\n\n\n", " // #\n", "\n//= # \n", "//#\r\n\r\n  // # \"(\n\n"];

    [Fact]
    public void TheTreeAndTheCommentsStayAndASecondRunChangesNothing() => Programs(Remarks).SampleSeeded(
        sample =>
        {
            var formatted = Format(sample.Text, sample.Width);
            Assert.Equal(Trees(sample.Text), Trees(formatted));
            Assert.Equal(Comments(sample.Text), Comments(formatted));
            Assert.Equal(formatted, Format(formatted, sample.Width));
            Assert.DoesNotMatch(@"[ \t]\r?\n|(\r?\n){3}|\A\s", formatted);
        },
        count: 400,
        print: sample => $"{sample.Width}\n{sample.Text}");

    [Fact]
    public void HowTheSourceIsLaidOutDoesNotMatter() => Programs(Spaces).SampleSeeded(
        sample => Assert.Equal(Format(sample.Printed, sample.Width), Format(sample.Text, sample.Width)),
        count: 200,
        print: sample => $"{sample.Width}\n{sample.Text}");

    [Fact]
    public void AnEditorGetsTheSameText() => Programs(Remarks).SampleSeeded(
        sample =>
        {
            var source = new SourceText("", $"let first = 1\n{sample.Text}");
            var edits = FormattingEdits.For(source)!.Select(edit => new ContentChange(edit.NewText, edit.Range));
            Assert.Equal(Format(source.Text, SourceFormatter.Width), edits.Aggregate(source, Positions.Apply).Text);
        },
        count: 50);

    [Theory]
    [InlineData("(", "x", ")")]
    [InlineData("$ x => ", "x", "")]
    [InlineData("[", "x", "]")]
    [InlineData("f(x, ", "x", ")")]
    [InlineData("let x = 1 in ", "x", "")]
    [InlineData("", "x", " |> f")]
    public void DeepNestingGivesLinearOutput(string open, string core, string close)
    {
        const int Depth = 4000;
        var text = $"let a = {string.Concat(Enumerable.Repeat(open, Depth))}{core}"
            + string.Concat(Enumerable.Repeat(close, Depth));
        Assert.InRange(Format(text, SourceFormatter.Width).Length, Depth, 200 * Depth);
    }

    /// <summary>A printed program, and the same with other gaps between its tokens.</summary>
    private static Gen<(string Printed, string Text, int Width)> Programs(string[] gaps) => Gen.Select(
        SyntaxGenerators.Module().Where(module => !module.Declarations.IsEmpty),
        Gen.OneOf(gaps).Array[61],
        Gen.Int[10, 140],
        (module, chosen, width) =>
        {
            var printed = SyntaxPrinter.Print(module);
            var text = new StringBuilder();
            var previous = default(Token);
            foreach (var (at, token) in Lexer.Tokenize(printed, Vocabulary.Relational).Index())
            {
                var isSign = previous.Kind == TokenKind.Minus && previous.End == token.Start;
                text.Append(isSign ? "" : chosen[at % chosen.Length].Replace("#", $"#{at}", StringComparison.Ordinal))
                    .Append(printed[token.Start..token.End]);
                previous = token;
            }

            return (printed, text.ToString(), width);
        });

    private static string Format(string text, int width)
    {
        var (formatted, errors) = SourceFormatter.Format(new SourceText("", text), width);
        Assert.Empty(errors);
        return formatted!;
    }

    private static IEnumerable<string> Trees(string text) =>
        SourceParser.ParseModule(new SourceText("", text)).Value.Items().Select(TreeText.Of);

    private static IEnumerable<string> Comments(string text) =>
        NumberedComment().Matches(text).Select(match => match.Value.TrimEnd());

    [GeneratedRegex("//=? ?#.*")]
    private static partial Regex NumberedComment();
}
