using static Relational.Benchmarks.MarkdownTable;

namespace Relational.Benchmarks;

/// <summary>Measures the generated workloads beside OCaml's type checker, then start-up and the cache.</summary>
/// <param name="scratch">An empty folder for the generated files.</param>
internal sealed class ScalingBenchmark(string tool, string scratch, int runs, TimeSpan limit, TextWriter output)
{
    private const string OCaml = "ocamlc";
    private const int ProjectModules = 100;
    private const int GroupsInModule = 10;

    /// <summary>False once the checker has not accepted a workload.</summary>
    public bool AllAccepted { get; private set; } = true;

    public void MeasureFamilies(IEnumerable<string> families, int size)
    {
        var table = new MarkdownTable(
            output,
            "workload", "`check`", "memory", "`ocamlc`", "its memory", "times as fast", "`infer`", "its output");
        List<(string Family, Figures Small, Figures Large)> measured = [];
        foreach (var family in families)
        {
            var small = Measure(table, family, size / 10, withOCaml: true);
            var large = Measure(table, family, size, withOCaml: small.OCaml is { Succeeded: true });
            measured.Add((family, small, large));
        }

        table = new MarkdownTable(
            output, $"growth from {size / 10} to {size}", "`check` time", "memory", "`infer` time", "its output");
        foreach (var (family, small, large) in measured)
        {
            table.Row(
                family,
                Ratio(large.Check, small.Check),
                Ratio(large.Memory / small.Memory),
                Ratio(large.Infer, small.Infer),
                Ratio((double?)large.OutputLength / small.OutputLength));
        }
    }

    /// <param name="examples">Files, each with its title.</param>
    public void MeasureStartUp(IEnumerable<(string Title, string Path)> examples)
    {
        var table = new MarkdownTable(output, "small file", "`check`", "`infer`");
        foreach (var (title, file) in examples.Prepend(("an empty file", Save("empty.rel", ""))))
        {
            table.Row(title, MedianTime("check", file), MedianTime("infer", file));
        }

        // Some examples are meant to be rejected, so any verdict counts. Such short runs vary more, and cost little.
        string? MedianTime(string command, string file) =>
            Time(Enumerable.Range(0, (4 * runs) + 1).Select(_ => Checker(command, file).Once().Time).Median());
    }

    public void MeasureCache()
    {
        var files =
            Workloads.Project(ProjectModules, GroupsInModule).Select(file => Save(file.Name, file.Text)).ToList();
        var cache = Path.Join(scratch, "cache");
        var uncached = Checker("check", files[^1]);
        var cached = uncached with { CacheFolder = cache };
        var cold = Accepted(uncached.Median(runs));
        var table = new MarkdownTable(output, $"a project of {ProjectModules} modules", "`check`", "times as fast");
        var whole = Save("whole.rel", Workloads.Families["library"](ProjectModules * GroupsInModule).Relational);
        Row("cache off", cold);
        Row("the same lines in one file, cache off", Checker("check", whole).Median(runs));
        Row("empty cache", cached.Median(runs, () => Directory.CreateDirectory(cache).Delete(recursive: true)));
        Row("unchanged", cached.Median(runs));
        Row("first module edited, its interface kept", cached.Median(runs, () => File.AppendAllText(files[0], "//\n")));
        Row("last module edited", cached.Median(runs, () => File.AppendAllText(files[^1], "//\n")));

        void Row(string title, TimedRun run) => table.Row(title, Outcome(Accepted(run)), Ratio(cold, run));
    }

    /// <summary>Times edits to one file, each of which follows a check of the file as it was.</summary>
    /// <param name="wrong">A declaration that is rejected at the end of the file, with <c>#</c> for a number.</param>
    public void MeasureEdits(string title, string text, string wrong)
    {
        var file = Save("edited.rel", text);
        var cache = Path.Join(scratch, "verdicts");
        var uncached = Checker("check", file);
        var cached = uncached with { CacheFolder = cache };
        var table = new MarkdownTable(output, title, "`check`");
        Row("cache off", uncached, _ => { });
        Row("empty cache", cached, _ => Directory.CreateDirectory(cache).Delete(recursive: true));
        Row("a comment added at the top", cached, run => Save("edited.rel", $"// {run}\n{text}"));
        Row("a false claim added at the end", cached, run =>
            Save("edited.rel", text + wrong.Replace("#", $"{run}", StringComparison.Ordinal)));

        // The file need not be accepted, so any verdict counts.
        void Row(string edit, Invocation check, Action<int> prepare) => table.Row(
            edit,
            Time(Enumerable.Range(0, runs).Select(run =>
            {
                prepare(run);
                return (check with { Limit = TimeSpan.FromMinutes(2) }).Once().Time;
            }).Median()));
    }

    private Figures Measure(MarkdownTable table, string family, int size, bool withOCaml)
    {
        var workload = Workloads.Families[family](size);
        var file = Save($"{family}{size}.rel", workload.Relational);
        var (check, memory) = TimeAndMemory(Checker("check", file));
        var infer = Accepted(Checker("infer", file).Median(runs));
        var (ocaml, ocamlMemory) = withOCaml && workload.OCaml is { } text && Invocation.IsInstalled(OCaml)
            ? TimeAndMemory(new Invocation(OCaml, "-stop-after", "typing", "-c", Save($"{family}{size}.ml", text)))
            : (null, null);
        var figures = new Figures(Accepted(check!), memory, infer, ocaml);
        table.Row(
            $"{family} {size}",
            Outcome(check),
            Memory(memory),
            Outcome(ocaml),
            Memory(ocamlMemory),
            Ratio(ocaml, check),
            Outcome(infer),
            figures.OutputLength is { } length ? $"{length / 1000.0:F1} kB" : null);
        return figures;
    }

    private (TimedRun? Run, double? Memory) TimeAndMemory(Invocation invocation)
    {
        invocation = invocation with { Limit = limit };
        var run = invocation.Median(runs);
        return (run, run.Succeeded ? invocation.PeakMemory() : null);
    }

    private TimedRun Accepted(TimedRun run)
    {
        AllAccepted &= run.Succeeded;
        return run;
    }

    private Invocation Checker(string command, string file) => new(tool, command, file) { Limit = limit };

    private string Save(string name, string text)
    {
        var path = Path.Join(scratch, name);
        File.WriteAllText(path, text);
        return path;
    }

    private sealed record Figures(TimedRun Check, double? Memory, TimedRun Infer, TimedRun? OCaml)
    {
        public int? OutputLength => Infer.Succeeded ? Infer.Output.Length : null;
    }
}
