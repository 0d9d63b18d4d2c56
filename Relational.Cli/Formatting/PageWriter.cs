using System.Text;
using Relational.Parsing;

namespace Relational.Cli.Formatting;

/// <summary>
/// Writes a row of tokens from left to right, and decides each break when it comes to it. Widths are differences of
/// running totals, so this takes linear time. A comment ends its line, so no run of tokens that holds one fits.
/// </summary>
internal sealed class PageWriter
{
    private const int IndentStep = 4;

    /// <summary>Deeper lines are not indented further, or deep nesting would give quadratic output.</summary>
    private const int DeepestIndent = 80;

    private readonly TokenRow _row;
    private readonly int _width;
    private readonly GapComments[] _comments;

    /// <summary>Where each token would start if the file were one line.</summary>
    private readonly int[] _flatStarts;

    /// <summary>For each token, the last one before the next place where a line may end.</summary>
    private readonly int[] _reach;

    /// <summary>For each token, how many gaps up to it are sure to end a line.</summary>
    private readonly int[] _sureBreaks;

    /// <summary>For each token written, its column and the indentation of its line.</summary>
    private readonly (int Column, int Indent)[] _places;

    private readonly Stack<int> _openBrackets = [];
    private readonly StringBuilder _page = new();
    private int _column;
    private int _indent;

    private PageWriter(TokenRow row, int width)
    {
        _row = row;
        _width = width;
        _comments = [.. Enumerable.Range(0, row.Count).Select(at => GapComments.Before(row, at))];
        _flatStarts = new int[row.Count];
        _sureBreaks = new int[row.Count];
        _reach = new int[row.Count];
        _places = new (int, int)[row.Count];
        for (var at = 1; at < row.Count; at++)
        {
            _flatStarts[at] = _flatStarts[at - 1] + LengthOf(at - 1) + SpaceBefore(at);
            _sureBreaks[at] = _sureBreaks[at - 1] + (MustBreak(at) ? 1 : 0);
        }

        for (var at = row.Count - 2; at >= 0; at--)
        {
            _reach[at] = row.Breaks[at + 1] is not null || MustBreak(at + 1) ? at : _reach[at + 1];
        }
    }

    /// <summary>The text, with LF after each line.</summary>
    public static string Write(TokenRow row, int width)
    {
        var writer = new PageWriter(row, width);
        for (var at = 0; at < row.Count; at++)
        {
            writer.WriteToken(at);
        }

        return writer._page.ToString();
    }

    private int LengthOf(int at) => _row[at].End - _row[at].Start;

    private int SpaceBefore(int at) => _row.IsTight[at] ? 0 : 1;

    private bool MustBreak(int at) => at == 0 || _row.Breaks[at] is HardBreak || _comments[at].HasAny;

    private void WriteToken(int at)
    {
        var kind = _row.KindAt(at);
        var closes = kind is TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace;
        int? opener = closes ? _openBrackets.Pop() : null;
        if (MustBreak(at) || IsTaken(at))
        {
            StartLine(at, opener);
        }
        else
        {
            Append(_row.IsTight[at] ? "" : " ");
        }

        _places[at] = (_column, _indent);
        Append(_row.Text.AsSpan(_row[at].Start, LengthOf(at)));
        if (kind is TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace)
        {
            _openBrackets.Push(at);
        }
    }

    private bool IsTaken(int at)
    {
        var here = _column + SpaceBefore(at);
        return _row.Breaks[at] switch
        {
            SoftBreak soft => !Fits(soft.From, soft.To, soft.From == at ? here : _places[soft.From].Column),
            HangingBreak hanging => Hangs(at, hanging, here),
            _ => false,
        };
    }

    private bool Hangs(int at, HangingBreak hanging, int here)
    {
        if (Fits(at, hanging.To, here))
        {
            return false;
        }

        if (hanging.Opener is null || !Fits(at, hanging.Opener.End, here))
        {
            return true;
        }

        return !hanging.PrefersOpening && Fits(at, hanging.To, IndentFrom(hanging.Anchor, hanging.Levels));
    }

    private bool Fits(int from, int to, int column) =>
        _sureBreaks[to] == _sureBreaks[from]
        && column + _flatStarts[_reach[to]] + LengthOf(_reach[to]) - _flatStarts[from] <= _width;

    private int IndentFrom(int anchor, int levels) =>
        Math.Min(_places[anchor].Indent + (levels * IndentStep), DeepestIndent);

    private void StartLine(int at, int? opener)
    {
        var lineBreak = _row.Breaks[at];
        var comments = _comments[at];
        if (at > 0)
        {
            _page.Append(comments.Trailing is null ? "\n" : $" {comments.Trailing}\n");
        }

        // Only a comment ends a line where the style has no break.
        var inner = lineBreak is null
            ? IndentFrom(opener ?? at - 1, 1)
            : IndentFrom(lineBreak.Anchor, lineBreak.Levels);
        foreach (var line in comments.Lines.Where(line => line != "" || lineBreak is HardBreak { KeepsBlank: true }))
        {
            _page.Append(' ', line == "" ? 0 : inner).Append(line).Append('\n');
        }

        _column = _indent = opener is null ? inner : IndentFrom(opener.Value, 0);
        _page.Append(' ', _indent);
        Append((lineBreak as SoftBreak)?.Prefix);
    }

    private void Append(ReadOnlySpan<char> text)
    {
        _page.Append(text);
        _column += text.Length;
    }
}
