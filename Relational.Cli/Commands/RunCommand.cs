using System.CommandLine;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Evaluation;
using Relational.Modules;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Commands;

/// <summary><c>run</c>: evaluates a file without checking it.</summary>
internal sealed class RunCommand : Command
{
    /// <summary>Each step of a trace prints a whole term, so the usual limit would fill a disk.</summary>
    private const long TraceStepLimit = 10_000;

    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();
    private readonly Argument<string> _path = new("FILE") { Description = "A source file, or - for standard input." };
    private readonly Option<bool> _trace = new("--trace") { Description = "Show each small step." };

    private readonly Option<long?> _steps = CommonOptions.Positive<long>(
        "--steps",
        "N",
        $"Stop after N steps. [default: {Evaluator.DefaultStepLimit}, or {TraceStepLimit} with --trace]");

    public RunCommand(Terminal terminal)
        : base("run", "Evaluate a file, without checking it, and print the value of its final expression.")
    {
        _terminal = terminal;

        // A run has no cache, but a script may pass the flag to every command.
        _options.NoCache.Hidden = true;
        Arguments.Add(_path);
        this.AddOptions(_trace, _steps, _options.Plain, _options.NoCache);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var input = InputFiles.Open(parsed.GetRequiredValue(_path), _terminal);
        var loaded = new Workspace(WorkspaceParser.Instance).LoadUnchecked(input);
        _terminal.Report(loaded.Diagnostics);
        if (loaded.Status != Status.Accepted)
        {
            return ExitStatus.Of(loaded.Status);
        }

        var (module, plain, traces) = (loaded.Bound, parsed.GetValue(_options.Plain), parsed.GetValue(_trace));
        var limit = parsed.GetValue(_steps) ?? (traces ? TraceStepLimit : Evaluator.DefaultStepLimit);
        if (traces && Trace(module, limit, plain) is { End: SmallStepEnd.OutOfSteps or SmallStepEnd.TooLarge } cut)
        {
            return Fail(new OutOfSteps(cut.End == SmallStepEnd.TooLarge), cut.Definition, limit, plain);
        }

        // After a trace that ended, the evaluator only repeats it, to give the places that terms do not keep.
        return Evaluate(module, traces ? Evaluator.DefaultStepLimit : limit, plain);
    }

    private int Evaluate(BoundModule module, long limit, bool plain)
    {
        var evaluator = new Evaluator(limit);
        foreach (var definition in module.RunOrder().Append(module.Result))
        {
            var outcome = definition is null ? null : evaluator.Evaluate(definition);
            if (outcome is not (null or Returned))
            {
                return Fail(outcome, definition!, limit, plain);
            }

            if (outcome is Returned(var value) && definition == module.Result)
            {
                _terminal.Out.WriteLine(ValuePrinter.Print(value, plain));
                return ExitStatus.Accepted;
            }
        }

        _terminal.Error.WriteLine(
            "note: the file has no final expression; end it with `in` and an expression to see a value");
        return ExitStatus.Accepted;
    }

    private SmallStepRun? Trace(BoundModule module, long limit, bool plain) =>
        new SmallStep(limit).Run(module, (definition, step, term) =>
        {
            var lead = step > 0 ? "  → " : definition == module.Result ? "in " : $"let {definition.Name.Text} = ";
            _terminal.Out.WriteLine(Paint.Frame.On(lead, _terminal.OutHasColour) + SyntaxPrinter.Print(term, plain));
        });

    private int Fail(Outcome outcome, Definition definition, long limit, bool plain)
    {
        var (status, error) =
            RunFailures.Describe(outcome, new Place(definition.Source, definition.Name.Span), limit, plain);
        _terminal.Report(
            outcome is OutOfSteps(TooLarge: false) ? error with { Notes = ["--steps allows more"] } : error);
        return ExitStatus.Of(status);
    }
}
