using System.Runtime.InteropServices;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>Reads entries and hands each to the session. No entry, however bad or slow, ends the loop.</summary>
/// <param name="onInterrupt">Calls an action at each Ctrl-C, until the result is disposed of.</param>
internal sealed class ReplLoop(Terminal terminal, Session session, Func<Action, IDisposable> onInterrupt)
{
    private string? _lastFile;

    public static IDisposable OnControlC(Action interrupt) =>
        PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = true;
            interrupt();
        });

    /// <param name="firstFile">A file to load before the first entry.</param>
    public void Run(IEntrySource entries, string? firstFile)
    {
        if (firstFile is not null)
        {
            Attempt(cancellation => Load(firstFile, cancellation));
        }

        while (entries.Read() is { } entry && !IsQuit(entry))
        {
            Attempt(cancellation => Answer(entry, cancellation));
        }
    }

    private static bool IsQuit(string entry) =>
        EntryText.IsCommand(entry) && ColonCommand.Read(entry).Command?.Kind == CommandKind.Quit;

    private void Attempt(Action<CancellationToken> work)
    {
        // A signal may come after its handler is removed, so the source is left to the collector.
        var interrupted = new CancellationTokenSource();
        try
        {
            using (onInterrupt(interrupted.Cancel))
            {
                work(interrupted.Token);
            }
        }
        catch (OperationCanceledException) when (interrupted.IsCancellationRequested)
        {
            terminal.Error.WriteLine("interrupted");
        }
        catch (Exception failure) when (failure is not IOException)
        {
            terminal.Report(InternalError.At(new SourceText("<input>", ""), default, "answering this entry", failure));
        }

        terminal.Out.Flush();
        terminal.Error.Flush();
    }

    private void Answer(string entry, CancellationToken cancellation)
    {
        if (!EntryText.IsCommand(entry))
        {
            session.Enter(entry, cancellation);
            return;
        }

        var (command, name, argument) = ColonCommand.Read(entry);
        if (command is null)
        {
            var typed = entry[name.Start..name.End];
            var hint = Spelling.DidYouMean(typed, ColonCommand.All.Select(each => each.Name));
            terminal.Complain($"there is no command `{typed}`; {hint ?? "`:help` lists them"}");
        }
        else if (command.Parameter is "" != argument is "" || !Obey(command.Kind, argument, cancellation))
        {
            terminal.Complain($"write `{Usage(command)}`");
        }
    }

    /// <returns>False if the argument does not have the command's form.</returns>
    private bool Obey(CommandKind command, string argument, CancellationToken cancellation)
    {
        switch (command)
        {
            case CommandKind.Type:
                session.ShowType(argument, cancellation);
                break;
            case CommandKind.Sub when SplitInclusion(argument) is var (lower, upper):
                session.Decide(lower, upper, cancellation);
                break;
            case CommandKind.Explain:
                session.Explain(argument, cancellation);
                break;
            case CommandKind.Load:
                Load(argument is ['"', .. var unquoted, '"'] ? unquoted : argument, cancellation);
                break;
            case CommandKind.Reload when _lastFile is null:
                terminal.Complain("no file has been loaded yet");
                break;
            case CommandKind.Reload:
                Load(_lastFile, cancellation);
                break;
            case CommandKind.Names:
                WriteNames("types", session.Scope.Types.Select(alias => alias.Declaration.Name.Text));
                WriteNames("values", session.Scope.Values.Select(value => value.Name.Text));
                break;
            case CommandKind.Help:
                WriteHelp();
                break;
            default:
                return false;
        }

        return true;
    }

    /// <summary>Splits at the <c>&lt;:</c> that is not a constraint in the brackets of a quantifier.</summary>
    private static (string Lower, string Upper)? SplitInclusion(string text)
    {
        var depth = 0;
        foreach (var token in Lexer.Tokenize(text, Vocabulary.Relational))
        {
            depth += token.Kind switch { TokenKind.OpenBracket => 1, TokenKind.CloseBracket => -1, _ => 0 };
            if (token.Kind == TokenKind.Subtype && depth == 0)
            {
                return (text[..token.Start].TrimEnd(), text[token.End..].TrimStart());
            }
        }

        return null;
    }

    private static string Usage(CommandInfo command) => $"{command.Name} {command.Parameter}".TrimEnd();

    private void Load(string path, CancellationToken cancellation)
    {
        _lastFile = path;
        var withExtension = ModulePaths.WithExtension(path);
        session.Load(!Path.Exists(path) && File.Exists(withExtension) ? withExtension : path, cancellation);
    }

    private void WriteNames(string heading, IEnumerable<string> names) =>
        terminal.Out.WriteLine($"{heading}: {string.Join(' ', names.DefaultIfEmpty("(none)"))}");

    private void WriteHelp()
    {
        terminal.Out.WriteLine("Type an expression, or a declaration: let, type, assume or import.");
        terminal.Out.WriteLine("An unfinished entry goes on over more lines, until it is complete or a line is blank.");
        foreach (var command in ColonCommand.All)
        {
            terminal.Out.WriteLine($"  {Usage(command),-22}{command.Description}");
        }

        terminal.Out.WriteLine("Commands may be shortened, as in :t. Tab completes. Ctrl-C stops a computation.");
    }
}
