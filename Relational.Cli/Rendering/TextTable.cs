namespace Relational.Cli.Rendering;

/// <summary>Columns of text, one line a row however long, so that the output can be searched.</summary>
/// <param name="headings">One that ends in <c>&gt;</c> heads a column that is aligned to the right.</param>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<(Paint? Paint, string[] Cells)> _rows =
        [(Paint.Faint, [.. headings.Select(heading => heading.TrimEnd('>'))])];

    public void AddRow(Paint? paint, params string[] cells) =>
        _rows.Add((paint, [.. cells.Select(DisplayText.Escape)]));

    public void Write(Terminal terminal)
    {
        int[] widths = [.. headings.Select(
            (_, column) => _rows.Max(row => DisplayText.Width(row.Cells.ElementAtOrDefault(column) ?? "")))];
        foreach (var (paint, cells) in _rows)
        {
            var line = string.Join("  ", cells.Select((cell, column) =>
            {
                var padding = new string(' ', widths[column] - DisplayText.Width(cell));
                return headings[column].EndsWith('>') ? padding + cell : cell + padding;
            })).TrimEnd();
            terminal.Out.WriteLine(paint?.On(line, terminal.OutHasColour) ?? line);
        }
    }
}
