using System.CommandLine;
using Relational.Cli.Calculus;
using Relational.Cli.Commands;

namespace Relational.Cli;

/// <summary>The <c>relational</c> tool.</summary>
internal static class Program
{
    private const int BrokenPipeErrno = 32;

    private static readonly (string Name, Func<Terminal, Command> Create)[] Commands =
    [
        ("infer", CheckCommand.Infer),
        ("check", CheckCommand.Check),
        ("run", terminal => new RunCommand(terminal)),
        ("sub", terminal => new SubCommand(terminal)),
        ("explain", terminal => new ExplainCommand(terminal)),
        ("format", terminal => new FormatCommand(terminal)),
        ("repl", terminal => new ReplCommand(terminal)),
        ("lsp", terminal => new LspCommand(terminal)),
        ("erlang", terminal => new Erlang.ErlangCommand(terminal)),
        ("corpus", terminal => new Corpus.CorpusCommand(terminal)),
        ("soundness", terminal => new Soundness.SoundnessCommand(terminal)),
        ("calculus", terminal => new CalculusCommand(terminal)),
    ];

    /// <summary>Runs one command line, on a large stack, and returns its <see cref="ExitStatus"/>.</summary>
    public static int Run(string[] arguments, Terminal terminal) => LargeStack.Run(() =>
    {
        try
        {
            var status = Dispatch(arguments, terminal);
            terminal.Out.Flush();
            terminal.Error.Flush();
            return status;
        }
        catch (IOException failure) when (failure.HResult == BrokenPipeErrno)
        {
            return ExitStatus.ClosedPipe;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return GiveUp(terminal, failure.Message, ExitStatus.Invalid);
        }
        catch (Exception failure) when (Environment.GetEnvironmentVariable("RELATIONAL_DEBUG") != "1")
        {
            var message = failure is OutOfMemoryException
                ? "out of memory"
                : $"a fault in relational itself ({failure.Message}); RELATIONAL_DEBUG=1 shows where";
            return GiveUp(terminal, message, ExitStatus.Unknown);
        }
    });

    private static int Main(string[] arguments)
    {
        Heap.Prepare(arguments);
        return Run(arguments, Terminal.OfProcess());
    }

    // Building a command costs start-up time, so a line that names one gets only that one.
    private static RootCommand Root(Terminal terminal, string? named)
    {
        var root = new RootCommand("Infers and checks relational types.");
        var wanted = Array.FindAll(Commands, command => command.Name == named);
        Array.ForEach(wanted.Length > 0 ? wanted : Commands, command => root.Add(command.Create(terminal)));
        return root;
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        // `@` is the unit type here, not the name of a file of arguments.
        var parsed = Root(terminal, arguments.FirstOrDefault())
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var streams = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
        };
        if (arguments.Length == 0)
        {
            parsed.RootCommandResult.Command.Parse(["--help"]).Invoke(streams);
            return ExitStatus.Invalid;
        }

        if (UsageErrors.Find(parsed) is { } error)
        {
            terminal.Complain(error);
            return ExitStatus.Invalid;
        }

        return parsed.Invoke(streams);
    }

    private static int GiveUp(Terminal terminal, string message, int status)
    {
        try
        {
            terminal.Complain(message);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say it; the status must do.
        }

        return status;
    }
}
