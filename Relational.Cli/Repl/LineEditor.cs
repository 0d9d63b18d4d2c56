using System.Text;
using PrettyPrompt;
using PrettyPrompt.Consoles;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>Reads entries from a terminal, with editing over several lines, history, colour and completion.</summary>
internal sealed class LineEditor : IEntrySource, IDisposable
{
    private readonly Prompt _prompt;
    private StreamEntries _submitted = new(Stream.Null);

    /// <param name="scope">The names to complete.</param>
    public LineEditor(Func<Scope> scope)
    {
        var keys = new KeyBindings(
            commitCompletion: new KeyPressPatterns(
                new KeyPressPattern(ConsoleKey.Enter), new KeyPressPattern(ConsoleKey.Tab)),
            triggerCompletionList: new KeyPressPatterns(EditorCallbacks.CompletionKey),
            newLine: new KeyPressPatterns(
                new KeyPressPattern(ConsoleModifiers.Shift, ConsoleKey.Enter),
                new KeyPressPattern(ConsoleModifiers.Alt, ConsoleKey.Enter)),
            submitPrompt: new KeyPressPatterns(new KeyPressPattern(ConsoleKey.Enter)));
        var configuration = new PromptConfiguration(keys, prompt: "> ");
        var history = HistoryFile.Prepare(Environment.GetEnvironmentVariable);
        _prompt = new Prompt(history, new EditorCallbacks(scope), configuration: configuration);
    }

    /// <summary>The editor draws with cursor movements, and needs a window to draw in.</summary>
    public static bool IsSupported =>
        !Console.IsInputRedirected && !Console.IsOutputRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb" && Console.WindowWidth > 10 && Console.WindowHeight > 2;

    public string? Read()
    {
        string? entry;
        while ((entry = _submitted.Read()) is null)
        {
            var result = _prompt.ReadLineAsync().GetAwaiter().GetResult();
            if (result is KeyPressCallbackResult)
            {
                return null;
            }

            var text = result.IsSuccess ? result.Text : "";
            if (!SourceParser.ParseModule(new SourceText("", text)).HasErrors)
            {
                return text;
            }

            // Text that is not one entry may have been pasted, and be several.
            _submitted = new StreamEntries(new MemoryStream(Encoding.UTF8.GetBytes(text)));
        }

        return entry;
    }

    /// <summary>Waits for the history to be saved.</summary>
    public void Dispose() => _prompt.DisposeAsync().AsTask().GetAwaiter().GetResult();
}
