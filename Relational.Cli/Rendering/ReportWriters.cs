using Relational.Diagnostics;
using Relational.Modules;
using Relational.Printing;
using Relational.Soundness;

namespace Relational.Cli.Rendering;

/// <summary>One way to print the reports of a run, each as it arrives.</summary>
internal interface IReportWriter
{
    void Write(FileReport report);

    void Finish()
    {
    }
}

/// <summary>One line of JSON a file.</summary>
internal sealed class JsonReportWriter(TextWriter output, ReportDetail detail, bool plain) : IReportWriter
{
    public void Write(FileReport report) => output.WriteJsonLine(json =>
    {
        var hasTypes = detail == ReportDetail.Types;
        json.WriteString("file", report.Path);
        json.WriteString("status", JsonOutput.NameOf(report.Status));
        if (hasTypes)
        {
            json.WriteStrings("aliases", report.Aliases.Select(alias => SyntaxPrinter.Print(alias, plain)));
        }

        json.WriteObjects("bindings", report.Bindings, binding =>
        {
            json.WriteString("name", binding.Name);
            if (hasTypes)
            {
                json.WriteSyntax("type", binding.Type, plain);
                json.WriteSyntax("shape", binding.Shape, plain);
            }

            json.WriteString("status", JsonOutput.NameOf(binding.Status));
            if (binding.IsTotal)
            {
                json.WriteBoolean("total", true);
            }
        });
        if (hasTypes)
        {
            json.WriteSyntax("result", report.Result?.Type, plain);
        }

        // A file that was given under two names is checked once, under the first.
        var source = report.Source.Path == report.Path ? report.Source : new(report.Path, report.Source.Text);
        json.WriteDiagnostics(
            report.Diagnostics.Select(each => each.Source == report.Source ? each with { Source = source } : each));
    });
}

/// <summary>One SARIF log for all the files.</summary>
internal sealed class SarifReportWriter(TextWriter output) : IReportWriter
{
    private readonly List<Diagnostic> _diagnostics = [];

    public void Write(FileReport report) => _diagnostics.AddRange(report.Diagnostics);

    public void Finish() => SarifLog.Write(output, _diagnostics);
}

/// <summary>The diagnostics, then a line such as <c>rejected: 2 files, 7 bindings (1 rejected), 1 error</c>.</summary>
internal sealed class SummaryReportWriter(Terminal terminal, LiveOutput live) : IReportWriter
{
    private readonly List<Status> _files = [];
    private readonly List<Status> _bindings = [];
    private readonly List<Severity> _diagnostics = [];

    public void Write(FileReport report)
    {
        live.ShowRest(report.Diagnostics);
        _files.Add(report.Status);
        _bindings.AddRange(report.Bindings.Select(binding => binding.Status));
        _diagnostics.AddRange(report.Diagnostics.Select(diagnostic => diagnostic.Severity));
    }

    public void Finish()
    {
        var status = _files.Worst();
        var counts = _diagnostics.CountBy(severity => severity).OrderBy(count => count.Key)
            .Select(count => Count(count.Value, JsonOutput.NameOf(count.Key)))
            .Prepend(Tally(_bindings, "binding"))
            .Prepend(_files.Count == 1 ? Count(1, "file") : Tally(_files, "file"));
        var verdict = Paint.Of(status).On(JsonOutput.NameOf(status), terminal.OutHasColour);
        terminal.Out.WriteLine($"{verdict}: {string.Join(", ", counts)}");
        terminal.Out.Flush();
    }

    private static string Tally(List<Status> statuses, string noun)
    {
        var others = statuses.Where(status => status != Status.Accepted).CountBy(status => status)
            .OrderByDescending(count => count.Key)
            .Select(count => $"{count.Value} {JsonOutput.NameOf(count.Key)}");
        return Count(statuses.Count, noun) + (string.Join(", ", others) is { Length: > 0 } text ? $" ({text})" : "");
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
