using System.CommandLine;
using Relational.Calculi;
using Relational.Calculi.Liquid;
using Relational.Calculi.Logic;
using Relational.Cli.Commands;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Cli.Calculus;

/// <summary><c>calculus liquid</c>: infers the liquid intersection type of each definition in a file.</summary>
internal sealed class LiquidCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> path = new("FILE") { Description = "A liquid program, or - for standard input." };
    private readonly Option<string> solver =
        new("--solver") { Description = "What decides implications. [default: builtin]" };
    private readonly Option<long?> steps = CalculusCommand.StepsOption("each definition's search");
    private readonly Option<bool> json = new CommonOptions().Json;

    public LiquidCommand(Terminal terminal)
        : base("liquid", "Infer liquid intersection types from a file's qualifiers, and check its annotations.")
    {
        this.terminal = terminal;
        solver.AcceptOnlyFromAmong("builtin", "z3");
        Arguments.Add(path);
        Array.ForEach<Option>([solver, steps, json], Options.Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var file = parsed.GetRequiredValue(path);
        LiquidReport report;
        try
        {
            report = Check(file, parsed.GetValue(solver) == "z3", parsed.GetValue(steps) ?? Budgets.CalculusSteps);
        }
        catch (SolverException failure)
        {
            terminal.Complain(failure.Message);
            return ExitStatus.Invalid;
        }

        if (parsed.GetValue(json))
        {
            WriteJson(file, report);
        }
        else
        {
            foreach (var binding in report.Bindings.Where(binding => binding.Status == Status.Accepted))
            {
                terminal.Out.WriteLine($"{binding.Name} : {binding.PrintedType}");
            }

            terminal.Report(report.Diagnostics);
        }

        return ExitStatus.Of(report.Status);
    }

    private LiquidReport Check(string file, bool usesZ3, long limit)
    {
        if (!(file == InputFiles.StandardInput
            ? SourceReader.TryRead(terminal.OpenInput(), file, out var source, out var error)
            : SourceReader.TryRead(file, out source, out error)))
        {
            return new LiquidReport([], [error], Status.Invalid);
        }

        using var z3 = usesZ3 ? Z3Solver.Start() : null;
        return LiquidChecker.Check(source, (ISolver?)z3 ?? new ArithmeticSolver(), limit);
    }

    private void WriteJson(string file, LiquidReport report) => terminal.Out.WriteJsonLine(writer =>
    {
        writer.WriteString("file", file);
        writer.WriteString("status", JsonOutput.NameOf(report.Status));
        writer.WriteObjects("bindings", report.Bindings, binding =>
        {
            writer.WriteString("name", binding.Name);
            writer.WriteString("type", binding.PrintedType);
            writer.WriteString("status", JsonOutput.NameOf(binding.Status));
        });
        writer.WriteDiagnostics(report.Diagnostics);
    });
}
