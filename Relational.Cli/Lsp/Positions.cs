using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Converts between offsets and the protocol's positions. Both count UTF-16 code units.</summary>
internal static class Positions
{
    public static int ToOffset(this SourceText source, Position position) =>
        source.OffsetOf(new LinePosition(FromOne(position.Line), FromOne(position.Character)));

    public static Position ToPosition(this SourceText source, int offset)
    {
        var (line, column) = source.PositionOf(offset);
        return new Position(line - 1, column - 1);
    }

    public static LspRange ToRange(this SourceText source, TextSpan span) =>
        new(source.ToPosition(span.Start), source.ToPosition(span.End));

    public static SourceText Apply(this SourceText source, ContentChange change)
    {
        if (change.Range is not { } range)
        {
            return new SourceText(source.Path, change.Text);
        }

        var start = source.ToOffset(range.Start);
        var end = Math.Max(start, source.ToOffset(range.End));
        return new SourceText(
            source.Path, string.Concat(source.Text.AsSpan(0, start), change.Text, source.Text.AsSpan(end)));
    }

    // Clients write the greatest integer for "to the end".
    private static int FromOne(int fromZero) => fromZero == int.MaxValue ? fromZero : fromZero + 1;
}
