namespace Relational.Cli.Formatting;

/// <summary>The comments and blank lines that the source has between two tokens.</summary>
/// <param name="Trailing">The comment on the line of the first token.</param>
/// <param name="Lines">The comments on lines of their own, with an empty string for each run of blank lines.</param>
internal sealed record GapComments(string? Trailing, IReadOnlyList<string> Lines)
{
    private static readonly GapComments None = new(null, []);

    public bool HasAny => Trailing is not null || Lines.Any(line => line != "");

    public static GapComments Before(TokenRow row, int at)
    {
        var gap = row.Text.AsSpan()[(at == 0 ? 0 : row[at - 1].End)..row[at].Start];
        if (!gap.ContainsAny("/\r\n"))
        {
            return None;
        }

        var written = gap.ToString().Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        List<string> lines = [];
        for (var number = at == 0 ? 0 : 1; number < written.Length; number++)
        {
            if (CommentIn(written[number]) is { } comment)
            {
                lines.Add(comment);
            }
            else if (number < written.Length - 1 && string.IsNullOrWhiteSpace(written[number]) && lines is not [.., ""])
            {
                lines.Add("");
            }
        }

        // A file neither starts nor ends with a blank line.
        if (at == 0 && lines is ["", ..])
        {
            lines.RemoveAt(0);
        }

        if (at == row.Count - 1 && lines is [.., ""])
        {
            lines.RemoveAt(lines.Count - 1);
        }

        return new GapComments(at == 0 ? null : CommentIn(written[0]), lines);
    }

    private static string? CommentIn(string line)
    {
        var start = line.IndexOf("//", StringComparison.Ordinal);
        return start < 0 ? null : line[start..].TrimEnd();
    }
}
