using System.Text.Json;
using System.Text.RegularExpressions;
using static Relational.Benchmarks.MarkdownTable;

namespace Relational.Benchmarks;

/// <summary>Checks Erlang modules, and copies of them with one bug planted in each, beside Dialyzer.</summary>
/// <param name="scratch">An empty folder for the cache and the copies.</param>
internal sealed partial class ErlangBenchmark(
    string tool,
    IReadOnlyList<string> files,
    string scratch,
    TextWriter output
)
{
    public static readonly string[] EightModules =
    [
        "lists",
        "orddict",
        "ordsets",
        "queue",
        "gb_trees",
        "gb_sets",
        "proplists",
        "calendar",
    ];

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(20);

    /// <summary>Slips that keep a line compiling, each as a pattern and what replaces it.</summary>
    private static readonly (string Pattern, string Replacement)[] Slips =
    [
        (@" \+ 1\b", " - 1"),
        (@" ?- ?1\b", " + 1"),
        (" < ", " =< "),
        (" > ", " >= "),
        (" >= ", " > "),
        (" =< ", " < "),
        (@"-> true\b", "-> ok"),
        (@"-> false\b", "-> nil"),
        (@"-> \[\]", "-> nil"),
        (@"(?<=->.*)\[(\w+) ?\| ?(\w+)\]", "[$2|$1]"),
        (@"(?<=->.*)\{(\w+), ?(\w+)\}", "{$2,$1}"),
        (@"(?<=->.*\w)\((\w+), ?(\w+)\)", "($2, $1)"),
        (@"^([a-z]\w*\(.*?)\[\](?=.*\) ->)", "$1[_]"),
    ];

    public void MeasureVerdicts()
    {
        var check = new Invocation(tool, ["erlang", "check", "--json", .. files]) { Limit = Limit };
        var cached = check with { CacheFolder = Path.Join(scratch, "cache") };
        var cold = cached.Once();
        var claims = ClaimsIn(cold);
        var table = new MarkdownTable(output, "module", "claims", "proved", "refuted", "unknown", "decided");
        foreach (var module in claims.GroupBy(claim => $"`{claim.Module}`").Concat(claims.GroupBy(_ => "all")))
        {
            int Count(string verdict) => module.Count(claim => claim.Verdict == verdict);
            var decided = 1 - ((double)Count("unknown") / module.Count());
            table.Row(
                module.Key,
                $"{module.Count()}",
                $"{Count("proved")}",
                $"{Count("refuted")}",
                $"{Count("unknown")}",
                $"{100 * decided:F0}%"
            );
        }

        output.WriteLine($"\nFrom cold: {Time(cold.Time)}. Unchanged: {Time(cached.Once().Time)}.");
    }

    /// <summary>A tool finds a bug if it reports something on the copy that it does not on the original.</summary>
    /// <param name="plt">Dialyzer's table of OTP.</param>
    public void MeasurePlantedBugs(int count, string plt)
    {
        var random = new Random(0);
        var known = new Dictionary<string, (HashSet<string> Ours, int Theirs)>();
        var results = new List<(bool Ours, bool Theirs)>();
        var places = files.SelectMany(SlipsIn).ToArray();
        random.Shuffle(places);
        foreach (var (file, text) in places.TakeWhile(_ => results.Count < count))
        {
            if (!known.TryGetValue(file, out var before))
            {
                known[file] = before = Findings(file, File.ReadAllText(file), plt)!.Value;
            }

            if (Findings(file, text(), plt) is var (ours, theirs))
            {
                results.Add((!ours.IsSubsetOf(before.Ours), theirs > before.Theirs));
            }
        }

        new MarkdownTable(
            output,
            "planted bugs",
            "found by `relational`",
            "found by Dialyzer",
            "found by Dialyzer alone"
        ).Row(
            $"{results.Count}",
            $"{results.Count(each => each.Ours)}",
            $"{results.Count(each => each.Theirs)}",
            $"{results.Count(each => each.Theirs && !each.Ours)}"
        );
    }

    private static List<(string Module, string Name, string Verdict)> ClaimsIn(TimedRun run) =>
        [
            .. from line in run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            let module = JsonElement.Parse(line)
            from function in module.GetProperty("functions").EnumerateArray()
            from claim in (string[])["result", "safety"]
            select (
                $"{module.GetProperty("module")}",
                $"{function.GetProperty("name")}/{function.GetProperty("arity")} {claim}",
                $"{function.GetProperty(claim)}"
            ),
        ];

    private static IEnumerable<(string File, Func<string> Text)> SlipsIn(string file)
    {
        var text = File.ReadAllText(file);
        var code = NotCode().Replace(text, match => new string(' ', match.Length));
        return from slip in Slips
               from match in Regex.Matches(code, slip.Pattern, RegexOptions.Multiline)
               select (
                   file,
                   (Func<string>)(
                       () => text[..match.Index] + match.Result(slip.Replacement) + text[(match.Index + match.Length)..]
                   )
               );
    }

    /// <summary>Comments, and attributes such as specs and types.</summary>
    [GeneratedRegex(@"%.*|^-(?s:.*?)\.\s*$", RegexOptions.Multiline)]
    private static partial Regex NotCode();

    /// <summary>Null if the text does not compile.</summary>
    private (HashSet<string> Ours, int Theirs)? Findings(string file, string text, string plt)
    {
        var copy = Path.Join(
            Directory.CreateDirectory(Path.Join(scratch, Path.GetFileName(file))).FullName,
            Path.GetFileName(file)
        );
        File.WriteAllText(copy, text);

        // Only a run on the VM refutes, so the search for proofs is cut short.
        var ours = new Invocation(tool, "erlang", "check", "--json", "--budget", "0.02", copy) { Limit = Limit }.Once();
        if (ours.ExitCode is not (0 or 1))
        {
            return null;
        }

        var theirs = new Invocation("dialyzer", "--plt", plt, "--no_check_plt", "--quiet", "--src", copy)
        {
            Limit = Limit,
        }.Once();
        return (
            [.. ClaimsIn(ours).Where(claim => claim.Verdict == "refuted").Select(claim => claim.Name)],
            Regex.Count(theirs.Output, $@"^{Regex.Escape(Path.GetFileName(file))}:\d+", RegexOptions.Multiline)
        );
    }
}
