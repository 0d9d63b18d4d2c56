using System.CommandLine;
using System.Text.Json;
using Relational.Cli.Commands;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Erlang;

namespace Relational.Cli.Erlang;

/// <summary><c>erlang check</c></summary>
internal sealed class ErlangCheckCommand : ErlangSubcommand
{
    private readonly Option<string> format = new("--format") { Description = "How to print. [default: text]" };
    private readonly Option<bool> strict = new("--strict") { Description = "Fail on a warning or an unknown too." };

    private readonly Option<string> baseline = new("--baseline")
    {
        HelpName = "FILE",
        Description = "Report only what is not in this saved output of --json.",
    };

    public ErlangCheckCommand(Terminal terminal)
        : base("check", "Check each spec and each PropEr property.", terminal)
    {
        format.AcceptOnlyFromAmong("text", "json", "sarif");
        Arguments.Add(Paths);
        this.AddOptions(Only, Polymorphic, strict, baseline, Common.Json, format);
    }

    protected override int Run(ParseResult parsed, ErlangChecker checker)
    {
        var chosen = parsed.GetValue(format) ?? (parsed.GetValue(Common.Json) ? "json" : "text");
        if (parsed.GetValue(Common.Json) && chosen != "json")
        {
            Terminal.Complain($"--json and --format {chosen} ask for different formats");
            return ExitStatus.Invalid;
        }

        if (ReadBaseline(parsed.GetValue(baseline)) is not { } known)
        {
            return ExitStatus.Invalid;
        }

        var writer = new ErlangReportWriter(Terminal, chosen, parsed.GetValue(strict), known);
        ProgressBar.ShowBetween(Terminal, checker.Project.Targets.Length, checker.Check(), writer.Write);
        var status = writer.Status;
        if (status != Status.Invalid && writer.Specs.Count == 0 && FunctionsOf(parsed) is [var name, ..])
        {
            Terminal.Complain($"there is no spec of {name}");
            return ExitStatus.Invalid;
        }

        writer.Finish();
        return status == Status.Unknown && !parsed.GetValue(strict) ? ExitStatus.Accepted : ExitStatus.Of(status);
    }

    /// <summary>The claims that were not proved then, each with its verdict; null if the file is no baseline.</summary>
    private HashSet<string>? ReadBaseline(string? path)
    {
        var known = new HashSet<string>();
        try
        {
            foreach (var line in path is null ? [] : File.ReadLines(path).Where(line => line.Trim().Length > 0))
            {
                using var json = JsonDocument.Parse(line);
                var module = json.RootElement.GetProperty("module").GetString() ?? "";
                known.UnionWith(
                    from function in json.RootElement.GetProperty("functions").EnumerateArray()
                    from claim in Enum.GetValues<SpecClaim>().Select(SpecFindings.NameOf)
                    let key = SpecFindings.KeyOf(
                        new FunctionId(
                            module,
                            function.GetProperty("name").GetString() ?? "",
                            function.GetProperty("arity").GetInt32()
                        ),
                        claim
                    )
                    select $"{key} {function.GetProperty(claim).GetString()}"
                );
            }

            return known;
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            Terminal.Complain($"{path} is not a baseline; make one with `relational erlang check --json`");
            return null;
        }
    }
}
