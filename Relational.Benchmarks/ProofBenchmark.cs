using static Relational.Benchmarks.MarkdownTable;

namespace Relational.Benchmarks;

/// <summary>
/// Gives each problem in a folder to the checker as a .rel file and to cvc5 as the .smt2 file beside it.
/// </summary>
internal sealed class ProofBenchmark(string tool, TimeSpan limit, TimeSpan cvc5Limit, TextWriter output)
{
    private const string Cvc5 = "cvc5";

    private enum Verdict
    {
        Proved,
        Refuted,
        Open,
        Failed,
    }

    public void Measure(IReadOnlyList<string> problems)
    {
        // Taking the provers in turn spreads any change in the machine's load over both.
        var results = problems.Select(problem => (Ours: Check(problem), Theirs: AskCvc5(problem))).ToList();
        var ours = results.Select(result => result.Ours).ToList();
        var theirs = results.Select(result => result.Theirs).OfType<Attempt>().ToList();
        var provedByBoth = Proved(ours).Select(each => each.Name)
            .Intersect(Proved(theirs).Select(each => each.Name))
            .ToHashSet();

        var table = new MarkdownTable(
            output,
            "prover",
            "proved",
            "refuted",
            "median proof",
            $"median of the {provedByBoth.Count} that both prove",
            "slowest proof",
            "slowest answer");
        Row("`relational check`", ours);
        Row($"`cvc5 --quant-ind`, {cvc5Limit.TotalSeconds} s each", theirs);
        List("Not proved", Verdict.Open);
        List("Refuted", Verdict.Refuted);
        List("Invalid, crashed or over the time limit", Verdict.Failed);

        void Row(string prover, List<Attempt> attempts) => table.Row(
            prover,
            $"{Proved(attempts).Count()} of {attempts.Count}",
            $"{attempts.Count(each => each.Verdict == Verdict.Refuted)}",
            Time(Proved(attempts).Select(each => each.Time).Median()),
            Time(attempts.Where(each => provedByBoth.Contains(each.Name)).Select(each => each.Time).Median()),
            Time(Proved(attempts).Max(each => (TimeSpan?)each.Time)),
            Time(attempts.Max(each => (TimeSpan?)each.Time)));

        void List(string title, Verdict verdict)
        {
            if (ours.Where(each => each.Verdict == verdict).Select(each => each.Name).ToList() is [_, ..] names)
            {
                output.WriteLine($"\n{title}: {string.Join(", ", names)}.");
            }
        }
    }

    private static IEnumerable<Attempt> Proved(List<Attempt> attempts) =>
        attempts.Where(each => each.Verdict == Verdict.Proved);

    private Attempt Check(string problem)
    {
        var run = new Invocation(tool, "check", problem) { Limit = limit }.Once();
        return new Attempt(Path.GetFileNameWithoutExtension(problem), run.Time, run.ExitCode switch
        {
            0 => Verdict.Proved,
            1 => Verdict.Refuted,
            3 => Verdict.Open,
            _ => Verdict.Failed,
        });
    }

    private Attempt? AskCvc5(string problem)
    {
        var file = Path.ChangeExtension(problem, ".smt2");
        if (!File.Exists(file) || !Invocation.IsInstalled(Cvc5))
        {
            return null;
        }

        var run = new Invocation(Cvc5, "--quant-ind", file) { Limit = cvc5Limit }.Once();
        return new Attempt(Path.GetFileNameWithoutExtension(problem), run.Time, run.Output.Trim() switch
        {
            "unsat" => Verdict.Proved,
            "sat" => Verdict.Refuted,
            _ => Verdict.Open,
        });
    }

    private sealed record Attempt(string Name, TimeSpan Time, Verdict Verdict);
}
