using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Soundness;

namespace Relational.Cli.Soundness;

/// <summary>
/// Tests each type and annotation of some files against the model, and prints a row for each definition.
/// </summary>
internal sealed class FileAudits(Terminal terminal, bool asJson)
{
    /// <summary>About what one call of a small function, and the test of its result, take.</summary>
    private const int StepsPerTest = 200;

    /// <summary>The status is about the checker: a file that it rightly rejects is no failure.</summary>
    public int Run(IEnumerable<ModuleInput> inputs, Auditor auditor, int tests)
    {
        auditor = auditor with { ModelSteps = (long)tests * StepsPerTest };
        var status = Status.Accepted;
        foreach (var input in inputs)
        {
            var loaded = auditor.Workspace.Load(input, auditor.Cancellation);
            var audit = ProgramAudit.Run(auditor, loaded, testsUnproved: true);
            if (asJson)
            {
                WriteJson(input.Path, loaded, audit);
            }
            else
            {
                WriteText(input.Path, loaded, audit);
            }

            // With an import that is not accepted, nothing is promised and so nothing was tested.
            status = Statuses.Worst(status, audit.Fault is not null ? Status.Rejected
                : loaded.Status == Status.Rejected ? Status.Unknown
                : loaded.Status);
        }

        return ExitStatus.Of(status);
    }

    private void WriteText(string path, LoadedModule loaded, ProgramAudit audit)
    {
        terminal.Report(loaded.Diagnostics.Errors());
        var table = new TextTable("binding", "verdict", "model", "");
        foreach (var binding in audit.Bindings)
        {
            table.AddRow(
                null,
                binding.Name,
                Names.Of(binding.Verdict.Status),
                Names.Of(binding.Model) ?? "-",
                binding.Witness ?? "");
        }

        if (audit.Bindings.Count > 0)
        {
            table.Write(terminal);
        }

        var summary = audit.Fault is { } fault ? $"FAILURE: {fault.Message}"
            : loaded.Status == Status.Accepted ? "the model contradicts nothing that was accepted"
            : "not tested";
        terminal.Out.WriteLine(DisplayText.Escape($"{path}: {summary}"));
        terminal.Out.Flush();
    }

    private void WriteJson(string path, LoadedModule loaded, ProgramAudit audit) => terminal.Out.WriteJsonLine(json =>
    {
        json.WriteString("file", path);
        json.WriteString("status", Names.Of(audit.Status));
        json.WriteObjects("bindings", audit.Bindings, binding =>
        {
            json.WriteString("name", binding.Definition.Name.Text);
            json.WriteString("status", Names.Of(binding.Verdict.Status));
            json.WriteString("model", Names.Of(binding.Model));
            json.WriteString("witness", binding.Witness);
        });
        json.WriteObjects("failures", audit.Fault is null ? [] : new[] { audit.Fault }, fault =>
        {
            json.WriteString("kind", Names.Of(fault.Kind));
            json.WriteString("message", fault.Message);
        });
        json.WriteDiagnostics(loaded.Diagnostics);
    });
}
