using System.CommandLine;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;

namespace Relational.Cli.Commands;

/// <summary><c>check</c> and <c>infer</c>: one analysis, which <c>infer</c> also asks for types.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Terminal _terminal;
    private readonly ReportDetail _detail;
    private readonly CommonOptions _options = new();

    private readonly Argument<string[]> _paths = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description = "Source files, folders of them, or - for standard input.",
    };

    private readonly Option<string> _format = new("--format") { Description = "How to print. [default: text]" };

    private readonly Option<bool> _watch = new("--watch") { Description = "Check again whenever a file changes." };

    private readonly Option<bool> _full = new("--full") { Description = "Show long types on a terminal too." };

    private CheckCommand(string name, string description, ReportDetail detail, Terminal terminal)
        : base(name, description)
    {
        (_terminal, _detail) = (terminal, detail);
        _format.AcceptOnlyFromAmong("text", "json", "sarif");
        Arguments.Add(_paths);
        this.AddOptions(_options.Json, _format, _options.Plain, _options.Budget, _options.Total, _options.NoCache);
        Options.Add(_watch);
        this.AddOptions(detail == ReportDetail.Types ? [_full] : []);
        SetAction(Run);
    }

    public static CheckCommand Check(Terminal terminal) =>
        new("check", "Check files, and print only diagnostics and a summary.", ReportDetail.Verdicts, terminal);

    public static CheckCommand Infer(Terminal terminal) =>
        new("infer", "Check files, and print the type of each top-level let.", ReportDetail.Types, terminal);

    private int Run(ParseResult parsed)
    {
        if (parsed.GetValue(_options.Json) && parsed.GetValue(_format) is { } other and not "json")
        {
            _terminal.Complain($"--json and --format {other} ask for different formats");
            return ExitStatus.Invalid;
        }

        return parsed.GetValue(_watch) ? Watch(parsed) : CheckOnce(parsed, _options.WorkspaceOf(parsed));
    }

    private int Watch(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(_paths);
        if (paths.Contains(InputFiles.StandardInput))
        {
            _terminal.Complain("--watch needs files; standard input can be read only once");
            return ExitStatus.Invalid;
        }

        new Watcher(_options.WorkspaceOf(parsed), () => InputFiles.Expand(paths, _terminal).Select(input => input.Path))
            .Run((workspace, stale) =>
            {
                CheckOnce(parsed, workspace, stale);
                _terminal.Out.Flush();
                _terminal.Error.WriteLine($"[{DateTime.Now:HH:mm:ss}] Watching for changes; Ctrl-C stops.");
                _terminal.Error.Flush();
            });
        return ExitStatus.Accepted;
    }

    private int CheckOnce(ParseResult parsed, Workspace workspace, CancellationToken cancellation = default)
    {
        var format = parsed.GetValue(_options.Json) ? "json" : parsed.GetValue(_format);
        var inputs = InputFiles.Expand(parsed.GetRequiredValue(_paths), _terminal);

        // A script pairs the lines of JSON with the paths that it gave, so there each name keeps its line.
        if (format != "json")
        {
            inputs = InputFiles.OncePerFile(inputs);
        }

        var plain = parsed.GetValue(_options.Plain);
        using var live =
            new LiveOutput(_terminal, showsFindings: format is null or "text" && _detail == ReportDetail.Verdicts);
        IReportWriter writer = format switch
        {
            "json" => new JsonReportWriter(_terminal.Out, _detail, plain),
            "sarif" => new SarifReportWriter(_terminal.Out),
            _ when _detail == ReportDetail.Types =>
                new TypeReportWriter(_terminal, plain, namesFiles: inputs.Count > 1)
                {
                    LeadsWithShape = _terminal.OutIsTerminal,
                    Folds = !parsed.GetValue(_full),
                },
            _ => new SummaryReportWriter(_terminal, live),
        };
        var status = Status.Accepted;
        foreach (var report in (workspace with { Observe = live.Observe }).Check(inputs, _detail, cancellation))
        {
            live.Interrupt(() => writer.Write(report));
            status = Statuses.Worst(status, report.Status);
        }

        live.Interrupt(writer.Finish);
        return ExitStatus.Of(status);
    }
}
