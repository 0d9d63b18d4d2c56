using System.Net;
using System.Text;
using Relational.Cli.Inspection;
using Relational.Cli.Rendering;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Explaining;

/// <summary>
/// Writes an account as one page that needs no other file: the source, and beside it the trees, which fold.
/// </summary>
internal sealed class HtmlAccount(TextWriter output)
{
    /// <summary>Deeper steps start folded, so that a long proof opens as an outline.</summary>
    private const int OpenLevels = 6;

    /// <summary>How much of a long file is shown above the definition.</summary>
    private const int MostLinesAbove = 2000;

    private const int SignatureWidth = 80;

    public void Write(Account account)
    {
        output.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(account.Headline)}</title>
            <style>
            {Resource("page.css")}</style>
            </head>
            <body>
            <header>
            <h1 class="{account.StatusWord}">{Escape(account.Headline)}</h1>
            <span class="path">{Escape(account.Definition.Source.Path)}</span>
            <button id="unfold" hidden>Unfold all</button>
            <button id="fold" hidden>Fold all</button>
            </header>
            <main>

            """);
        WriteSource(account.Definition);
        output.WriteLine("<article>");
        var signature = account.Signature.Describe(SignatureWidth).Split('\n').Select(Colour);
        output.WriteLine($"<pre class=\"signature\">{string.Join('\n', signature)}</pre>");
        foreach (var diagnostic in account.Verdict.Diagnostics)
        {
            var notes = DiagnosticRenderer.NotesOf(diagnostic).Select(note => $"<br>{Escape(note)}");
            output.WriteLine($"<p class=\"message {diagnostic.Severity}\"><b>{Escape(diagnostic.Message)}</b>");
            output.WriteLine($"{string.Concat(notes)}</p>");
        }

        foreach (var section in account.Sections)
        {
            output.WriteLine($"<h2>{Escape(section.Title)}</h2>");
            WriteAll(section.Branches, level: 0);
        }

        output.WriteLine($"</article>\n</main>\n<script>\n{Resource("page.js")}</script>\n</body>\n</html>");
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(DisplayText.Escape(text));

    private static string Span(string style, string html) => $"<span class=\"{style}\">{html}</span>";

    private static string Badge(int number) => Span("number", $"{number}");

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlAccount).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    /// <summary>One line of code, escaped and coloured. No token spans two lines.</summary>
    private static string Colour(string line)
    {
        var html = new StringBuilder();
        var written = 0;
        foreach (var token in Lexer.Tokenize(line, Vocabulary.Relational))
        {
            var (trivia, text) = (line[written..token.Start], Escape(line[token.Start..token.End]));
            var style = TokenStyles.Of(token.Kind);
            html.Append(string.IsNullOrWhiteSpace(trivia) ? Escape(trivia) : Span("Comment", Escape(trivia)));
            html.Append(style == TokenStyle.Plain ? text : Span($"{style}", text));
            written = token.End;
        }

        return html.ToString();
    }

    /// <summary>A definition sees only what is above it, so the rest of the file is left out.</summary>
    private void WriteSource(Definition definition)
    {
        var source = definition.Source;
        var first = source.PositionOf(definition.Name.Span.Start).Line;
        var last = source.PositionOf(definition.Value!.Span.End).Line;
        output.WriteLine("<aside aria-label=\"Source\">");
        for (var line = Math.Max(1, first - MostLinesAbove); line <= last; line++)
        {
            var span = source.LineSpan(line);
            var code = Colour(source.Text[span.Start..span.End]);
            var mark = line >= first ? " class=\"explained\"" : "";
            output.WriteLine($"<div id=\"line{line}\" data-line=\"{line}\"{mark}><code>{code}</code></div>");
        }

        output.WriteLine("</aside>");
    }

    private void WriteAll(IEnumerable<AccountNode> branches, int level)
    {
        output.WriteLine("<ul>");
        foreach (var branch in branches)
        {
            var folds = !branch.Children.IsEmpty;
            output.Write(branch.Number is null ? "<li>" : $"<li id=\"goal{branch.Number}\">");
            output.Write(folds ? $"<details{(level < OpenLevels ? " open" : "")}><summary>" : "<div class=\"leaf\">");
            WriteStep(branch);
            output.WriteLine(folds ? "</summary>" : "</div></li>");
            if (folds)
            {
                WriteAll(branch.Children, level + 1);
                output.WriteLine("</details></li>");
            }
        }

        output.WriteLine("</ul>");
    }

    private void WriteStep(AccountNode branch)
    {
        output.Write(branch.Number is { } number ? $"{Badge(number)} " : "");
        output.Write(Span(branch.IsFault ? "fault" : "rule", Escape(branch.Heading)));
        foreach (var reference in branch.References)
        {
            output.Write($" <a href=\"#goal{reference.Number}\">{reference.Wording} {Badge(reference.Number)}</a>");
        }

        output.Write(branch.Line is null ? "" : $" <a href=\"#line{branch.Line}\">line {branch.Line}</a>");
        foreach (var (word, formula) in branch.Facts)
        {
            output.Write($"<span class=\"fact\"><i>{word}</i> <code>{Colour(formula)}</code></span>");
        }
    }
}
