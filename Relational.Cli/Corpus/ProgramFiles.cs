using System.Collections.Immutable;
using Relational.Cli.Lsp;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;
using Relational.Syntax;

namespace Relational.Cli.Corpus;

/// <summary>
/// Reads .rel files. Each mark becomes a program of its own, with only the declarations that it mentions, so that no
/// claim is a hint for the next. A file with no mark is one entry, which must be accepted.
/// </summary>
internal sealed class ProgramFiles : ICorpusKind
{
    public string Extension => ModulePaths.Extension;

    public IEnumerable<CorpusEntry> Read(string file, SourceText source)
    {
        var declarations = SourceParser.ParseModule(source).Value.Declarations;
        ImmutableArray<Snippet> snippets =
        [
            .. declarations.Select(declaration => new Snippet(source.Text.Slice(declaration.Span))
            {
                Names = [.. TopLevel.NamesOf(declaration).Select(name => name.Text)],
            }),
        ];
        List<Mark> marks = [.. Mark.FindAll(source)];
        if (marks.Count == 0)
        {
            var last = Math.Max(0, declarations.Length - 1);
            var rest = new Snippet(last == 0 ? source.Text : source.Text[declarations[last].Span.Start..]);
            yield return new ClaimEntry(
                file, "whole file", source, new Mark(default, Excuse.None, Mark.Accepted, ""), snippets[..last], rest);
        }

        for (var at = 0; at < marks.Count; at++)
        {
            var mark = marks[at];
            var earlier = snippets[..declarations.Count(declaration => declaration.Span.Start < mark.Span.Start)];
            if (mark.Keyword is Mark.Holds or Mark.Fails)
            {
                var following = marks.Skip(at + 1).TakeWhile(next => next.Keyword == Mark.Solution);
                ImmutableArray<string> solutions = [.. following.Select(next => next.Argument)];
                at += solutions.Length;
                yield return new QueryEntry(file, source, mark, Library(earlier, mark.Argument), solutions);
            }
            else if (mark.Keyword == Mark.Solution || earlier.Length == snippets.Length)
            {
                var needed = mark.Keyword == Mark.Solution ? "follow a `holds` mark" : "stand before a declaration";
                throw CorpusException.At(source, mark.Span.Start, $"`{mark.Keyword}` must {needed}");
            }
            else
            {
                var claim = snippets[earlier.Length];
                var library =
                    Library(earlier, $"{claim.Mentions} {(mark.Keyword == Mark.Refuted ? "" : mark.Argument)}");
                yield return mark.Keyword is Mark.Type or Mark.Shape
                    ? new TypeEntry(file, source, mark, library, claim)
                    : new ClaimEntry(file, claim.Name, source, mark, library, claim);
            }
        }
    }

    private static ImmutableArray<Snippet> Library(ImmutableArray<Snippet> earlier, string text) =>
    [
        .. earlier.Where(snippet => snippet.Keyword == "import"),
        .. Snippet.NeededBy(text, earlier.Where(snippet => snippet.Keyword != "import")),
    ];
}
