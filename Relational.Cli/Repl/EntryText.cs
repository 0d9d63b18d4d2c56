using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>Decides where one entry of the REPL ends and the next begins.</summary>
internal static class EntryText
{
    /// <summary>
    /// Whether the only thing wrong with an entry is that it stops too soon. A blank line ends any entry.
    /// </summary>
    public static bool IsUnfinished(string entry)
    {
        if (string.IsNullOrWhiteSpace(entry[(entry.LastIndexOf('\n') + 1)..]) || IsCommand(entry))
        {
            return false;
        }

        // The parser blames the place after the last token only if it wanted more.
        var tokens = Lexer.Tokenize(entry, Vocabulary.Relational);
        return tokens is [.., var last, _] && SourceParser.ParseModule(new SourceText("", entry)).Diagnostics
            .Any(diagnostic => diagnostic.Span.Start >= last.End);
    }

    /// <summary>
    /// Whether a line belongs to the entry that <paramref name="first"/> starts, even if that looks complete.
    /// </summary>
    public static bool Continues(string first, string line) =>
        !string.IsNullOrWhiteSpace(first) && !string.IsNullOrWhiteSpace(line)
        && (Indentation(line) > Indentation(first) || line.TrimStart()[0] is '|' or '&' or ')' or ']' or '}'
            || (first.TrimStart().StartsWith("let rec ", StringComparison.Ordinal)
                && line.TrimStart().StartsWith("and ", StringComparison.Ordinal)));

    public static bool IsCommand(string line) => line.TrimStart().StartsWith(':');

    private static int Indentation(string line) => line.Length - line.TrimStart().Length;
}
