using System.Text;

namespace Relational.Printing;

/// <summary>
/// One line of text, with marks for where it may break. A group that does not fit breaks at all its own marks, as in
/// Oppen's printer. Widths are differences of offsets in the line, so laying out takes linear time.
/// </summary>
internal sealed class SyntaxLayout
{
    /// <summary>Deeper groups are not indented further, or deep nesting would give quadratic output.</summary>
    private const int DeepestIndent = 60;
    private const int IndentStep = 4;

    private readonly StringBuilder _text = new();
    private readonly List<(Mark Kind, int Offset)> _marks = [];

    private enum Mark
    {
        Open,
        Close,
        Break,

        /// <summary>A break that is taken only if the text up to the next mark of its group does not fit.</summary>
        Fill,
    }

    public SyntaxLayout Text(string text)
    {
        _text.Append(text);
        return this;
    }

    /// <summary>
    /// Starts a group. If it breaks, its lines are indented a step more than the line that it starts on.
    /// </summary>
    public SyntaxLayout Open() => Add(Mark.Open);

    public SyntaxLayout Close() => Add(Mark.Close);

    /// <summary>A space that may become a line break.</summary>
    public SyntaxLayout Break() => Add(Mark.Break).Text(" ");

    public SyntaxLayout Fill() => Add(Mark.Fill).Text(" ");

    public string OneLine() => _text.ToString();

    public string Lines(int width)
    {
        var text = OneLine();
        if (text.Length <= width)
        {
            return text;
        }

        var reach = MeasureReach();
        var page = new StringBuilder(text.Length);
        var groups = new Stack<(bool IsBroken, int Indent)>([(true, IndentStep)]);
        var (lineStart, lineIndent) = (0, 0);
        for (var at = 0; at < _marks.Count; at++)
        {
            var (kind, offset) = _marks[at];
            var fits = lineIndent + reach[at] - lineStart <= width;
            if (kind == Mark.Open)
            {
                groups.Push((!fits, Math.Min(lineIndent + IndentStep, DeepestIndent)));
            }
            else if (kind == Mark.Close)
            {
                groups.Pop();
            }
            else if (groups.Peek() is (true, var indent) && (kind == Mark.Break || !fits))
            {
                page.Append(text, lineStart, offset - lineStart).Append('\n').Append(' ', indent);
                (lineStart, lineIndent) = (offset + 1, indent);
            }
        }

        return page.Append(text, lineStart, text.Length - lineStart).ToString();
    }

    /// <summary>For each mark, the offset of the next break that is not inside what the mark begins.</summary>
    private int[] MeasureReach()
    {
        var reach = new int[_marks.Count];
        var outer = new Stack<int>();
        var next = _text.Length;
        var nearest = next;
        for (var at = _marks.Count - 1; at >= 0; at--)
        {
            var (kind, offset) = _marks[at];
            if (kind == Mark.Close)
            {
                outer.Push(next);
                outer.Push(next = nearest);
            }
            else if (kind == Mark.Open)
            {
                (reach[at], next) = (outer.Pop(), outer.Pop());
            }
            else
            {
                (reach[at], next, nearest) = (next, offset, offset);
            }
        }

        return reach;
    }

    private SyntaxLayout Add(Mark kind)
    {
        _marks.Add((kind, _text.Length));
        return this;
    }
}
