using static Relational.Benchmarks.MarkdownTable;

namespace Relational.Benchmarks;

/// <summary>Gives the checker and OCaml the same job: to print every type, or to check the same annotations.</summary>
/// <param name="scratch">An empty folder for the generated files.</param>
internal sealed class EqualWorkBenchmark(string tool, string scratch, int runs, TimeSpan limit, TextWriter output)
{
    private const string OCaml = "ocamlc";

    private static readonly string[] Typing = ["-stop-after", "typing", "-c"];

    private static readonly (string Command, string Family, string[] Flags)[] Jobs =
        [("infer", "library", ["-i"]), ("check", "annotated", Typing), ("check", "layers", Typing)];

    /// <returns>Whether the checker accepted every program.</returns>
    public bool Measure(int size)
    {
        var table = new MarkdownTable(
            output,
            "equal work", "ours", "`ocamlc`", "times as fast",
            "our processor time", "its processor time", "our memory", "its memory");
        var allAccepted = true;
        foreach (var (command, family, flags) in Jobs)
        {
            var workload = Workloads.Families[family](size);
            var ours =
                new Invocation(tool, command, Save($"{family}{size}.rel", workload.Relational)) { Limit = limit };
            var theirs = Invocation.IsInstalled(OCaml)
                ? new Invocation(OCaml, [.. flags, Save($"{family}{size}.ml", workload.OCaml!)]) { Limit = limit }
                : null;

            // Taking the two in turn spreads any change in the machine's load over both.
            var pairs = Enumerable.Range(0, runs).Select(_ => (Ours: ours.Once(), Theirs: theirs?.Once())).ToList();
            var (own, other) = (Middle(pairs.Select(pair => pair.Ours))!, Middle(pairs.Select(pair => pair.Theirs)));
            var (usage, otherUsage) = (ours.Usage(), theirs?.Usage());
            table.Row(
                $"`{command}` on {family} {size}",
                Outcome(own),
                Outcome(other),
                Ratio(other, own),
                Time(usage?.ProcessorTime),
                Time(otherUsage?.ProcessorTime),
                Memory(usage?.Mebibytes),
                Memory(otherUsage?.Mebibytes));
            allAccepted &= own.Succeeded;
        }

        return allAccepted;
    }

    /// <summary>The run of median time, or the first that did not succeed.</summary>
    private static TimedRun? Middle(IEnumerable<TimedRun?> all)
    {
        var sorted = all.OfType<TimedRun>().OrderBy(run => run.Time).ToList();
        return sorted.Find(run => !run.Succeeded) ?? sorted.ElementAtOrDefault(sorted.Count / 2);
    }

    private string Save(string name, string text)
    {
        var path = Path.Join(scratch, name);
        File.WriteAllText(path, text);
        return path;
    }
}
