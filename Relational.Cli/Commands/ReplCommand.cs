using System.CommandLine;
using Relational.Cli.Repl;
using Relational.Evaluation;

namespace Relational.Cli.Commands;

/// <summary><c>repl</c>: answers declarations and expressions one at a time.</summary>
internal sealed class ReplCommand : Command
{
    private readonly Terminal _terminal;
    private readonly CommonOptions _options = new();

    private readonly Argument<string?> _path = new("FILE")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A source file to load first.",
    };

    private readonly Option<long?> _steps = CommonOptions.Positive<long>(
        "--steps", "N", $"Stop a run after N steps. [default: {Evaluator.DefaultStepLimit}]");

    public ReplCommand(Terminal terminal)
        : base("repl", "Try declarations and expressions one at a time.")
    {
        _terminal = terminal;
        Arguments.Add(_path);
        foreach (var option in new Option[] { _steps, _options.Plain, _options.Budget, _options.NoCache })
        {
            Options.Add(option);
        }

        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var stepLimit = parsed.GetValue(_steps) ?? Evaluator.DefaultStepLimit;
        var session = new Session(_terminal, _options.WorkspaceOf(parsed), parsed.GetValue(_options.Plain), stepLimit);
        if (_terminal.IsInteractive)
        {
            _terminal.Out.WriteLine("Relational. :help lists the commands, and Ctrl-D leaves.");
            _terminal.Out.Flush();
        }

        using var editor = _terminal.IsInteractive && LineEditor.IsSupported
            ? new LineEditor(() => session.Scope)
            : null;
        var entries = (IEntrySource?)editor
            ?? new StreamEntries(_terminal.OpenInput(), _terminal.IsInteractive ? Prompt : null);
        new ReplLoop(_terminal, session, ReplLoop.OnControlC).Run(entries, parsed.GetValue(_path));
        return ExitStatus.Accepted;
    }

    private void Prompt(bool continues)
    {
        _terminal.Out.Write(continues ? "| " : "> ");
        _terminal.Out.Flush();
    }
}
