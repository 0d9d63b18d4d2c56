using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>The difference between two texts, taken as one replacement.</summary>
internal sealed class TextChange
{
    private readonly TextSpan _replaced;
    private readonly int _growth;

    public TextChange(string before, string after)
    {
        var start = before.AsSpan().CommonPrefixLength(after);
        var (end, growth) = (before.Length, after.Length - before.Length);
        while (end > start && end + growth > start && before[end - 1] == after[end + growth - 1])
        {
            end--;
        }

        (_replaced, _growth) = (new TextSpan(start, end), growth);
    }

    /// <summary>Where a span of the old text is in the new one; null if all of it was replaced.</summary>
    public TextSpan? Move(TextSpan span)
    {
        if (span.End <= _replaced.Start)
        {
            return span;
        }

        var start = span.Start < _replaced.Start ? span.Start : Math.Max(span.Start, _replaced.End) + _growth;
        var end = span.End > _replaced.End ? span.End + _growth : _replaced.Start;
        return start <= end && (span.Start < _replaced.Start || span.End > _replaced.End) ? new(start, end) : null;
    }
}
