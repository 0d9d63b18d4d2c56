namespace Relational.Benchmarks;

internal static class Statistics
{
    /// <summary>The middle time, or the later of the two in the middle; null if there are none.</summary>
    public static TimeSpan? Median(this IEnumerable<TimeSpan?> times)
    {
        var sorted = times.Order().ToList();
        return sorted.Count == 0 ? null : sorted[sorted.Count / 2];
    }

    public static TimeSpan? Median(this IEnumerable<TimeSpan> times) => times.Cast<TimeSpan?>().Median();
}
