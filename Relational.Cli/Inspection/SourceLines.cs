using Relational.Syntax;

namespace Relational.Cli.Inspection;

/// <summary>What those who change a file need to know of its lines.</summary>
internal static class SourceLines
{
    /// <summary>Gives a text with LF the line ends of a file: CR LF if its first line ends so.</summary>
    public static string WithOwnLineEnds(this SourceText source, string text) =>
        source.Text.AsSpan(source.LineSpan(1).End).StartsWith("\r\n")
            ? text.Replace("\n", "\r\n", StringComparison.Ordinal)
            : text;

    /// <summary>The text of a line up to an offset.</summary>
    public static string LineBefore(this SourceText source, int offset) =>
        source.Text[source.LineSpan(source.PositionOf(offset).Line).Start..offset];

    public static bool IsCommentLine(this SourceText source, int line)
    {
        var span = source.LineSpan(line);
        return source.Text.AsSpan()[span.Start..span.End].TrimStart().StartsWith("//");
    }

    /// <summary>The comments that stand alone on the lines directly above an offset, from the top down.</summary>
    public static List<TextSpan> CommentAbove(this SourceText source, int offset)
    {
        List<TextSpan> lines = [];
        for (var line = source.PositionOf(offset).Line - 1; line > 0 && source.IsCommentLine(line); line--)
        {
            lines.Add(source.LineSpan(line));
        }

        lines.Reverse();
        return lines;
    }

    /// <summary>Where to put new lines before a declaration, so that it keeps its comment.</summary>
    public static int RoomAbove(this SourceText source, int start) =>
        string.IsNullOrWhiteSpace(source.LineBefore(start)) && source.CommentAbove(start) is [var top, ..]
            ? top.Start
            : start;
}
