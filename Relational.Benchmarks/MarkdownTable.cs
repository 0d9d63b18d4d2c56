namespace Relational.Benchmarks;

/// <summary>Prints a table a row at a time, so that a long run shows its progress.</summary>
internal sealed class MarkdownTable
{
    private const string Missing = "–";

    private readonly TextWriter _output;

    public MarkdownTable(TextWriter output, params string[] headings)
    {
        _output = output;
        output.WriteLine();
        Row(headings);
        Row(["---", .. headings.Skip(1).Select(_ => "---:")]);
    }

    public static string? Time(TimeSpan? time) => time?.TotalSeconds switch
    {
        null => null,
        < 0.1 => $"{time.Value.TotalMilliseconds:F1} ms",
        < 1 => $"{time.Value.TotalMilliseconds:F0} ms",
        var seconds => $"{seconds:F2} s",
    };

    /// <summary>A time is shown only for a run that succeeded.</summary>
    public static string? Outcome(TimedRun? run) => run switch
    {
        null => null,
        { Succeeded: true } => Time(run.Time),
        { ExitCode: null } => $"over {run.Time.TotalSeconds:F0} s",
        _ => $"status {run.ExitCode}",
    };

    public static string? Memory(double? mebibytes) => mebibytes is null ? null : $"{mebibytes:F0} MiB";

    public static string? Ratio(double? ratio) => ratio is null ? null : $"{ratio:F1}×";

    public static string? Ratio(TimedRun? slower, TimedRun? faster) =>
        slower is { Succeeded: true } && faster is { Succeeded: true } ? Ratio(slower.Time / faster.Time) : null;

    public void Row(params string?[] cells) =>
        _output.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell ?? Missing))} |");
}
