namespace Relational.Diagnostics;

/// <summary>Finds what a misspelt name, label or tag was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Longer names are not compared: the cost is quadratic, and nobody types them.</summary>
    private const int LongestName = 64;

    /// <summary>A note that offers the nearest candidate, or null if none is near.</summary>
    public static string? DidYouMean(string written, IEnumerable<string> candidates) =>
        Nearest(written, candidates) is { } nearest ? Offer(nearest) : null;

    public static string Offer(string meant) => $"did you mean `{meant}`?";

    /// <summary>The first of the candidates with the fewest edits, allowing one edit in three letters.</summary>
    public static string? Nearest(string written, IEnumerable<string> candidates)
    {
        if (written.Length > LongestName)
        {
            return null;
        }

        string? nearest = null;
        var allowed = written.Length / 3;
        foreach (var candidate in candidates)
        {
            if (candidate != written
                && Math.Abs(candidate.Length - written.Length) <= allowed
                && Distance(written, candidate) is var distance
                && distance <= allowed)
            {
                (nearest, allowed) = (candidate, distance - 1);
            }
        }

        return nearest;
    }

    /// <summary>Counts insertions, deletions, changes and swaps of neighbours. Letter case is free.</summary>
    private static int Distance(string from, string to)
    {
        Span<int> older = stackalloc int[to.Length + 1];
        Span<int> previous = stackalloc int[to.Length + 1];
        Span<int> current = stackalloc int[to.Length + 1];
        for (var j = 0; j <= to.Length; j++)
        {
            previous[j] = j;
        }

        for (var i = 1; i <= from.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= to.Length; j++)
            {
                var changed = previous[j - 1] + (Alike(from[i - 1], to[j - 1]) ? 0 : 1);
                current[j] = Math.Min(changed, Math.Min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && Alike(from[i - 1], to[j - 2]) && Alike(from[i - 2], to[j - 1]))
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }

            previous.CopyTo(older);
            current.CopyTo(previous);
        }

        return previous[to.Length];
    }

    private static bool Alike(char a, char b) => char.ToUpperInvariant(a) == char.ToUpperInvariant(b);
}
