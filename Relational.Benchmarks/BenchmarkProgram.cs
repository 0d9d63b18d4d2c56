using System.CommandLine;
using System.ComponentModel;
using System.Runtime.InteropServices;

namespace Relational.Benchmarks;

internal static class BenchmarkProgram
{
    private static readonly Option<FileInfo> Tool = new Option<FileInfo>("--tool")
    {
        Description = "The relational to measure. Without it, the native build is published first.",
        Recursive = true,
    }.AcceptExistingOnly();

    private static readonly Option<string[]> Only = new Option<string[]>("--only")
    {
        Description = "Measure just these parts.",
        AllowMultipleArgumentsPerToken = true,
    }.AcceptOnlyFromAmong(["equal-work", .. Workloads.Families.Keys, "start-up", "cache", "edits"]);

    private static readonly Option<int> Size =
        Count("--size", 1000, "The larger size; the smaller is a tenth.", least: 10);
    private static readonly Option<int> Runs = Count("--runs", 5, "How many runs each median is taken over.");
    private static readonly Option<int> Limit = Count("--limit", 20, "The seconds after which a run is stopped.");
    private static readonly Option<int> Cvc5Limit =
        Count("--cvc5-limit", 2, "The seconds that cvc5 gets for a problem.");

    private static readonly Option<DirectoryInfo> Keep = new("--keep")
    {
        Description = "Write the generated programs to this folder, and leave them there.",
    };

    private static readonly Argument<DirectoryInfo> Problems =
        new Argument<DirectoryInfo>("folder").AcceptExistingOnly();

    private static readonly Option<string[]> Modules = new("--modules")
    {
        Description = "The modules to check, or `all`. [default: eight of stdlib]",
        AllowMultipleArgumentsPerToken = true,
    };

    private static readonly Option<FileInfo> Plt = new Option<FileInfo>("--plt")
    {
        Description = "Dialyzer's table of OTP. With it, planted bugs are measured in place of verdicts.",
    }.AcceptExistingOnly();

    private static readonly Option<int> Bugs = Count("--bugs", 40, "How many bugs to plant.");

    private static int Main(string[] args)
    {
        var proofs = new Command("proofs", "Compares with cvc5 on .rel files that have .smt2 files beside them.")
        {
            Problems, Limit, Cvc5Limit,
        };
        proofs.SetAction(parsed => Guarded(() => MeasureProofs(parsed)));
        var erlang = new Command("erlang", "Checks the Erlang sources in a folder.") { Problems, Modules, Plt, Bugs };
        erlang.SetAction(parsed => Guarded(() => MeasureErlang(parsed)));
        var root = new RootCommand("Measures the checker beside ocamlc, and prints Markdown tables.")
        {
            Tool, Only, Size, Runs, Limit, Keep, proofs, erlang,
        };
        root.SetAction(parsed => Guarded(() => MeasureScaling(parsed)));
        return root.Parse(args).Invoke();
    }

    private static bool MeasureScaling(ParseResult parsed)
    {
        var tool = Prepare(parsed);
        var kept = parsed.GetValue(Keep);
        var scratch =
            kept is null ? Directory.CreateTempSubdirectory("relational-") : Directory.CreateDirectory(kept.FullName);
        try
        {
            var limit = TimeSpan.FromSeconds(parsed.GetValue(Limit));
            var benchmark = new ScalingBenchmark(tool, scratch.FullName, parsed.GetValue(Runs), limit, Console.Out);
            var equalWork = new EqualWorkBenchmark(tool, scratch.FullName, parsed.GetValue(Runs), limit, Console.Out);
            var isAccepted = !IsWanted("equal-work") || equalWork.Measure(parsed.GetValue(Size));
            if (Workloads.Families.Keys.Where(IsWanted).ToList() is [_, ..] families)
            {
                benchmark.MeasureFamilies(families, parsed.GetValue(Size));
            }

            if (IsWanted("start-up"))
            {
                benchmark.MeasureStartUp(Checkout.PaperExamples);
            }

            if (IsWanted("cache"))
            {
                benchmark.MeasureCache();
            }

            if (IsWanted("edits"))
            {
                const string Proofs = "corpus/induction/general-recursion.rel";
                benchmark.MeasureEdits(
                    $"`{Proofs}`", Checkout.Read(Proofs), "let wrong# : Nat -> Even = $ n => add(n, #)");
            }

            return isAccepted && benchmark.AllAccepted;
        }
        finally
        {
            if (kept is null)
            {
                scratch.Delete(recursive: true);
            }
        }

        bool IsWanted(string part) => parsed.GetValue(Only) is not [_, ..] parts || parts.Contains(part);
    }

    private static bool MeasureProofs(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(Problems).FullName;
        var problems = Directory.GetFiles(folder, "*.rel").Order(StringComparer.Ordinal).ToList();
        if (problems.Count == 0)
        {
            throw new IOException($"there is no .rel file in {folder}");
        }

        var limit = TimeSpan.FromSeconds(parsed.GetValue(Limit));
        var cvc5Limit = TimeSpan.FromSeconds(parsed.GetValue(Cvc5Limit));
        new ProofBenchmark(Prepare(parsed), limit, cvc5Limit, Console.Out).Measure(problems);
        return true;
    }

    private static bool MeasureErlang(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(Problems).FullName;
        var names = parsed.GetValue(Modules) is [_, ..] given ? given : ErlangBenchmark.EightModules;
        List<string> files = names is ["all"]
            ? [.. Directory.GetFiles(folder, "*.erl").Order(StringComparer.Ordinal)]
            : [.. names.Select(name => Path.Join(folder, name + ".erl"))];
        var scratch = Directory.CreateTempSubdirectory("relational-");
        try
        {
            var benchmark = new ErlangBenchmark(Prepare(parsed), files, scratch.FullName, Console.Out);
            if (parsed.GetValue(Plt) is { } plt)
            {
                benchmark.MeasurePlantedBugs(parsed.GetValue(Bugs), plt.FullName);
            }
            else
            {
                benchmark.MeasureVerdicts();
            }

            return true;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Finds or builds the tool, and prints the line that says what the figures were taken on.</summary>
    private static string Prepare(ParseResult parsed)
    {
        const string CpuInfo = "/proc/cpuinfo";
        var tool = parsed.GetValue(Tool)?.FullName ?? Checkout.PublishNative();
        var model = File.Exists(CpuInfo)
            ? File.ReadLines(CpuInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        var processor = model?.Split(':', 2)[^1].Trim() ?? $"{RuntimeInformation.OSArchitecture}";
        Console.WriteLine($"{Environment.ProcessorCount} cores of {processor}; {RuntimeInformation.OSDescription}; "
            + $"ocamlc {VersionOf("ocamlc")}; cvc5 {VersionOf("cvc5")}.");
        return tool;
    }

    private static string VersionOf(string program) => Invocation.IsInstalled(program)
        ? new Invocation(program, "--version").Once().Output.Split()
            .FirstOrDefault(word => word is [>= '0' and <= '9', ..]) ?? "?"
        : "not installed";

    private static int Guarded(Func<bool> measure)
    {
        try
        {
            return measure() ? 0 : 1;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or Win32Exception)
        {
            Console.Error.WriteLine($"error: {failure.Message}");
            return 2;
        }
    }

    private static Option<int> Count(string name, int byDefault, string description, int least = 1)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var count) && count < least)
            {
                result.AddError($"{name} must be at least {least}.");
            }
        });
        return option;
    }
}
