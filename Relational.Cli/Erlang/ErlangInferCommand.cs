using System.CommandLine;
using Relational.Cli.Commands;
using Relational.Cli.Rendering;
using Relational.Erlang;

namespace Relational.Cli.Erlang;

/// <summary><c>erlang infer</c></summary>
internal sealed class ErlangInferCommand : ErlangSubcommand
{
    public ErlangInferCommand(Terminal terminal)
        : base("infer", "Print a proved spec for each function that has none.", terminal)
    {
        Arguments.Add(Paths);
        this.AddOptions(Only, Common.Json);
    }

    protected override int Run(ParseResult parsed, ErlangChecker checker)
    {
        var status = ExitStatus.Accepted;
        foreach (var target in checker.Project.Targets)
        {
            var (module, report) = checker.Open(target);
            if (module is null)
            {
                Terminal.Report(new SpecFindings(report).All().Select(finding => finding.Diagnostic));
                status = ExitStatus.Invalid;
                continue;
            }

            var specs = module.Unspecified().Select(function => (function, module.InferenceOf(function.Id).Infer()));
            if (parsed.GetValue(Common.Json))
            {
                WriteJson(report, specs);
            }
            else
            {
                WriteText(report, specs);
            }
        }

        return status;
    }

    private static string TextOf(FunctionId function, InferredSpec spec) =>
        new TypeSpelling(function.Module).Spec(function.Name, spec.Parameters, spec.Result);

    private void WriteJson(ModuleReport report, IEnumerable<(ErlangFunction Function, InferredSpec? Spec)> specs) =>
        Terminal.Out.WriteJsonLine(json =>
        {
            json.WriteString("file", report.File);
            json.WriteString("module", report.Module);
            json.WriteObjects("functions", specs, each =>
            {
                json.WriteString("name", each.Function.Id.Name);
                json.WriteNumber("arity", each.Function.Id.Arity);
                json.WriteNumber("line", each.Function.Line);
                json.WriteString("spec", each.Spec is null ? null : TextOf(each.Function.Id, each.Spec));
                json.WriteString("safety", each.Spec?.IsSafe == true ? "proved" : "unknown");
                json.WriteStrings("assumes", each.Spec?.Assumes ?? []);
            });
        });

    private void WriteText(ModuleReport report, IEnumerable<(ErlangFunction Function, InferredSpec? Spec)> specs)
    {
        var comment = Dialect.Of(report.Module!) == Dialect.Elixir ? "#" : "%%";
        Terminal.Out.WriteLine($"{comment} {DisplayText.Escape(report.File)}");
        foreach (var (function, spec) in specs)
        {
            Terminal.Out.WriteLine(
                spec switch
                {
                    null => $"{comment} No spec of {function.Id} was proved.",
                    { IsSafe: false } =>
                        $"{TextOf(function.Id, spec)} {comment} It may crash: only the result is proved.",
                    _ => TextOf(function.Id, spec),
                }
            );
            Terminal.Out.Flush();
        }
    }
}
