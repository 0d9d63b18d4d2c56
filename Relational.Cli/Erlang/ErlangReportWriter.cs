using System.Text.Json;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Erlang;
using Relational.Modules;

namespace Relational.Cli.Erlang;

/// <summary>Prints the reports of <c>erlang check</c>, each as it arrives.</summary>
/// <param name="baseline">The claims that are not new, each as its key and its verdict.</param>
internal sealed class ErlangReportWriter(Terminal terminal, string format, bool isStrict, HashSet<string> baseline)
{
    private readonly List<Diagnostic> diagnostics = [];
    private int unreadable;
    private int silenced;

    public List<SpecReport> Specs { get; } = [];

    public static string NameOf(ClaimVerdict verdict) => verdict.ToString().ToLowerInvariant();

    /// <summary>The status of all the reports so far.</summary>
    public Status Status { get; private set; }

    public void Write(ModuleReport report)
    {
        var findings = new SpecFindings(report);
        var shown = findings
            .All()
            .Where(finding => !baseline.Contains($"{finding.Key} refuted"))
            .Select(finding => finding.Diagnostic)
            .ToList();
        var unknown = report.Specs.Where(spec => UnknownClaims(spec).Count > 0).ToList();
        var status = StatusOf(report, shown, unknown.Count > 0);
        Status = Statuses.Worst(Status, status);
        Specs.AddRange(report.Specs);
        unreadable += report.Module is null ? 1 : 0;
        silenced += report.Specs.Sum(spec => spec.Counterexamples.Length) + report.Problems.Length - shown.Count;
        switch (format)
        {
            case "json":
                terminal.Out.WriteJsonLine(json => WriteModule(json, report, status, shown));
                break;
            case "sarif":
                diagnostics.AddRange(shown);
                break;
            default:
                // The note shows the call already, with the names of records.
                terminal.Report(shown.Select(diagnostic => diagnostic with { Counterexample = null }));
                unknown.ForEach(spec => WriteUnknown(spec, findings));
                terminal.Out.Flush();
                break;
        }
    }

    public void Finish()
    {
        if (format == "sarif")
        {
            SarifLog.Write(terminal.Out, diagnostics);
        }
        else if (format == "text")
        {
            string[] kinds = ["proved", "broken", "can crash", "relying on an opaque type", "unknown"];
            var counts = Specs
                .CountBy(KindOf)
                .OrderBy(count => count.Key)
                .Select(count => $"{count.Value} {kinds[count.Key]}");
            var line =
                (Specs.Count == 1 ? "1 spec" : $"{Specs.Count} specs")
                + (Specs.Count > 0 ? $": {string.Join(", ", counts)}" : "");
            line += silenced > 0 ? $"; {silenced} known or allowed, and not shown" : "";
            terminal.Out.WriteLine(line + (unreadable > 0 ? $"; {unreadable} of the files could not be read" : ""));
        }
    }

    private static int KindOf(SpecReport spec) =>
        spec.Counterexamples.OrderBy(example => example.BreaksOpacity).FirstOrDefault() switch
        {
            null => spec.HasUnknown ? 4 : 0,
            { BreaksOpacity: true } => 3,
            var example => example.Claim == SpecClaim.Result ? 1 : 2,
        };

    private static void WriteModule(Utf8JsonWriter json, ModuleReport report, Status status, List<Diagnostic> shown)
    {
        json.WriteString("file", report.File);
        json.WriteString("module", report.Module);
        json.WriteString("status", JsonOutput.NameOf(status));
        json.WriteObjects("functions", report.Specs, spec =>
        {
            json.WriteString("name", spec.Function.Name);
            json.WriteNumber("arity", spec.Function.Arity);
            json.WriteNumber("line", spec.Line);
            json.WriteString("result", NameOf(spec.Result));
            json.WriteString("safety", NameOf(spec.Safety));
            json.WriteStrings("assumes", spec.Assumes);
            json.WriteString("unsupported", spec.Unsupported);
            json.WriteObjects("counterexamples", spec.Counterexamples, example =>
            {
                json.WriteString("claim", SpecFindings.NameOf(example.Claim));
                json.WriteString("call", example.Call);
                json.WriteString("outcome", example.Outcome);
            });
        });
        json.WriteDiagnostics(shown);
    }

    private Status StatusOf(ModuleReport report, List<Diagnostic> shown, bool hasUnknown)
    {
        if (report.Module is null)
        {
            return Status.Invalid;
        }

        if (shown.Exists(diagnostic => isStrict || diagnostic.Severity == Severity.Error))
        {
            return Status.Rejected;
        }

        return hasUnknown ? Status.Unknown : Status.Accepted;
    }

    private List<string> UnknownClaims(SpecReport spec) =>
        [
            .. new[]
            {
                (Claim: SpecClaim.Result, Verdict: spec.Result),
                (Claim: SpecClaim.Safety, Verdict: spec.Safety),
            }
                .Where(each => each.Verdict == ClaimVerdict.Unknown)
                .Select(each => SpecFindings.NameOf(each.Claim))
                .Where(claim => !baseline.Contains($"{SpecFindings.KeyOf(spec.Function, claim)} unknown")),
        ];

    private void WriteUnknown(SpecReport spec, SpecFindings findings)
    {
        var name = $"{Dialect.Of(spec.Function.Module).Name(spec.Function.Name)}/{spec.Function.Arity}";
        var line =
            $"{findings.ShownPath(spec.File)}:{spec.Line}: the {string.Join(" and ", UnknownClaims(spec))} of {name}"
            + (spec.Unsupported is { } reason ? $" ({reason})" : "");
        terminal.Out.WriteLine($"{Paint.Warning.On("unknown", terminal.OutHasColour)}: {DisplayText.Escape(line)}");
    }
}
