using System.CommandLine;
using Relational.Cli.Calculus;
using Relational.Cli.Commands;

namespace Relational.Cli;

/// <summary>The <c>relational</c> tool.</summary>
internal static class Program
{
    private const int BrokenPipeErrno = 32;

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

    private static int Main(string[] arguments) => Run(arguments, Terminal.OfProcess());

    private static RootCommand Root(Terminal terminal) => new("Infers and checks relational types.")
    {
        CheckCommand.Infer(terminal),
        CheckCommand.Check(terminal),
        new RunCommand(terminal),
        new SubCommand(terminal),
        new ExplainCommand(terminal),
        new ReplCommand(terminal),
        new LspCommand(terminal),
        new Corpus.CorpusCommand(terminal),
        new Soundness.SoundnessCommand(terminal),
        new CalculusCommand(terminal),
    };

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        // `@` is the unit type here, not the name of a file of arguments.
        var parsed = Root(terminal).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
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
