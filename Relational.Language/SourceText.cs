namespace Relational.Syntax;

/// <summary>A place in a file. Both numbers start at 1, and the column counts UTF-16 code units.</summary>
public readonly record struct LinePosition(int Line, int Column);

/// <summary>The decoded text of one file, under the path that diagnostics show.</summary>
public sealed class SourceText(string path, string text)
{
    private int[]? _lineStarts;

    /// <summary>The path as the user gave it.</summary>
    public string Path { get; } = path;

    /// <summary>The whole text.</summary>
    public string Text { get; } = text;

    internal int LineCount => LineStarts.Length;

    // Threads that race here compute the same array.
    private int[] LineStarts => _lineStarts ??= FindLineStarts(Text);

    /// <summary>The line and column of an offset. A line ends at LF, CR or CR LF.</summary>
    public LinePosition PositionOf(int offset)
    {
        offset = Math.Clamp(offset, 0, Text.Length);
        var found = Array.BinarySearch(LineStarts, offset);
        var line = found >= 0 ? found : ~found - 1;
        return new LinePosition(line + 1, offset - LineStarts[line] + 1);
    }

    /// <summary>The offset of a position; one past the end of its line or of the file means that end.</summary>
    internal int OffsetOf(LinePosition position)
    {
        if (position.Line > LineCount)
        {
            return Text.Length;
        }

        var line = LineSpan(Math.Max(position.Line, 1));
        return line.Start + Math.Clamp(position.Column - 1, 0, line.End - line.Start);
    }

    /// <summary>The extent of a line, without its line end.</summary>
    internal TextSpan LineSpan(int line)
    {
        var start = LineStarts[line - 1];
        var next = line < LineCount ? LineStarts[line] : Text.Length;
        return new TextSpan(start, start + Text.AsSpan(start, next - start).TrimEnd("\r\n").Length);
    }

    private static int[] FindLineStarts(string text)
    {
        List<int> starts = [0];
        var at = 0;
        while (text.AsSpan(at).IndexOfAny('\r', '\n') is var length and >= 0)
        {
            at += length;
            at += text.AsSpan(at).StartsWith("\r\n") ? 2 : 1;
            starts.Add(at);
        }

        return [.. starts];
    }
}
