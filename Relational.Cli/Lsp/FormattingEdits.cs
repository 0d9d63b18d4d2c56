using Relational.Cli.Formatting;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

internal static class FormattingEdits
{
    /// <summary>
    /// One edit that covers the lines from the first change to the last, so that marks outside them stay where they
    /// are. Null if the text does not parse: its diagnostics already say so.
    /// </summary>
    public static TextEdit[]? For(SourceText source)
    {
        var (old, text) = (source.Text, SourceFormatter.Format(source).Text);
        if (text is null || text == old)
        {
            return text is null ? null : [];
        }

        var start = old.AsSpan(0, old.AsSpan().CommonPrefixLength(text)).LastIndexOf('\n') + 1;
        var same = 0;
        while (same < Math.Min(old.Length, text.Length) - start && old[^(same + 1)] == text[^(same + 1)])
        {
            same++;
        }

        var lineEnd = old.AsSpan(old.Length - same).IndexOf('\n');
        var kept = lineEnd < 0 ? 0 : same - lineEnd - 1;
        return [new TextEdit(source.ToRange(new TextSpan(start, old.Length - kept)), text[start..^kept])];
    }
}
