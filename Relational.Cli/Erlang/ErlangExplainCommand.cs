using System.CommandLine;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Erlang;
using Relational.Modules;

namespace Relational.Cli.Erlang;

/// <summary><c>erlang explain</c></summary>
internal sealed class ErlangExplainCommand : ErlangSubcommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A file, a folder or a project." };
    private readonly Argument<string> function = new("NAME/ARITY") { Description = "The function." };

    public ErlangExplainCommand(Terminal terminal)
        : base("explain", "Show what a function returns for what, and why its spec holds or fails.", terminal)
    {
        Arguments.Add(path);
        Arguments.Add(function);
        Options.Add(Polymorphic);
    }

    protected override IEnumerable<string> PathsOf(ParseResult parsed) => [parsed.GetRequiredValue(path)];

    protected override string[] FunctionsOf(ParseResult parsed) => [parsed.GetRequiredValue(function)];

    protected override int Run(ParseResult parsed, ErlangChecker checker)
    {
        var (status, isFound) = (Status.Accepted, false);
        foreach (var target in checker.Project.Targets)
        {
            var (module, report) = checker.Open(target);
            var accounts = module is null ? [] : SpecAccount.AllOf(module);
            accounts
                .SelectMany(account => account.Lines)
                .ToList()
                .ForEach(line => Terminal.Out.WriteLine(DisplayText.Escape(line)));
            var findings = new SpecFindings(
                report with
                {
                    Specs = [.. accounts.Select(account => account.Report).OfType<SpecReport>()],
                }
            ).All();
            Terminal.Report(findings.Select(finding => finding.Diagnostic with { Counterexample = null }));
            var isRejected = findings.Any(finding => finding.Diagnostic.Severity == Severity.Error);
            status = Statuses.Worst(
                status,
                module is null ? Status.Invalid
                    : isRejected ? Status.Rejected
                    : Status.Accepted
            );
            isFound |= accounts.Count > 0;
        }

        if (!isFound && status != Status.Invalid)
        {
            Terminal.Complain($"there is no function {parsed.GetRequiredValue(function)}");
            return ExitStatus.Invalid;
        }

        return ExitStatus.Of(status);
    }
}
