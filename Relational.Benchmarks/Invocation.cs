using System.Diagnostics;
using System.Globalization;

namespace Relational.Benchmarks;

/// <summary>One finished or abandoned run of a program.</summary>
/// <param name="ExitCode">Null if it was stopped at the time limit.</param>
internal sealed record TimedRun(int? ExitCode, TimeSpan Time, string Output)
{
    public bool Succeeded => ExitCode == 0;
}

/// <summary>A command to measure from outside, start-up included.</summary>
internal sealed record Invocation(string Program, params string[] Arguments)
{
    private const string GnuTime = "/usr/bin/time";

    public TimeSpan Limit { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Where the checker keeps its cache; null turns the cache off.</summary>
    public string? CacheFolder { get; init; }

    public static bool IsInstalled(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Join(folder, program)));

    public TimedRun Once()
    {
        var start =
            new ProcessStartInfo(Program, Arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["RELATIONAL_NO_CACHE"] = CacheFolder is null ? "1" : null;
        start.Environment["XDG_CACHE_HOME"] = CacheFolder;

        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
        var hasEnded = process.WaitForExit(Limit);
        var time = clock.Elapsed;
        if (!hasEnded)
        {
            process.Kill(entireProcessTree: true);
        }

        Task.WaitAll(output, errors);
        return new TimedRun(hasEnded ? process.ExitCode : null, time, output.Result);
    }

    /// <summary>The run of median time, or the first that did not succeed.</summary>
    public TimedRun Median(int count, Action? before = null)
    {
        List<TimedRun> runs = [];
        while (runs.Count < count)
        {
            before?.Invoke();
            runs.Add(Once());
            if (!runs[^1].Succeeded)
            {
                return runs[^1];
            }
        }

        return runs.OrderBy(run => run.Time).ElementAt(count / 2);
    }

    /// <summary>The peak resident memory of one further run, in MiB; null without GNU time.</summary>
    public double? PeakMemory() => Usage()?.Mebibytes;

    /// <summary>The same, with the time that all its threads took.</summary>
    public (double Mebibytes, TimeSpan ProcessorTime)? Usage()
    {
        if (!OperatingSystem.IsLinux() || !File.Exists(GnuTime))
        {
            return null;
        }

        var record = Path.GetTempFileName();
        (this with { Program = GnuTime, Arguments = ["-f", "%M %U %S", "-o", record, Program, .. Arguments] }).Once();
        var figures = (File.ReadLines(record).ToList().LastOrDefault() ?? "").Split(' ')
            .Select(double? (word) => double.TryParse(word, CultureInfo.InvariantCulture, out var read) ? read : null);
        File.Delete(record);
        return figures.ToList() is [{ } kibibytes, { } user, { } system]
            ? (kibibytes / 1024, TimeSpan.FromSeconds(user + system))
            : null;
    }
}
