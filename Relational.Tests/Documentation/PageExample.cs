using Markdig;
using Markdig.Syntax;

namespace Relational.Tests.Documentation;

/// <summary>One fenced block of a page.</summary>
/// <param name="Mode">The word after the language, as in <c>rel rejected</c>.</param>
/// <param name="FirstLine">The index in the page of the first line inside the fence.</param>
/// <param name="Indentation">How far the block is indented, as in a list.</param>
internal sealed record PageExample(string Language, string Mode, int FirstLine, int Indentation, string[] Lines)
{
    public static IEnumerable<PageExample> In(string page) =>
        Markdown.Parse(page).Descendants<FencedCodeBlock>().Select(block => new PageExample(
            block.Info ?? "",
            block.Arguments ?? "",
            block.Line + 1,
            block.Column,
            [.. block.Lines.Lines.Take(block.Lines.Count).Select(line => line.ToString())]));
}
