using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Highlighting;
using Relational.Cli.Inspection;
using Relational.Parsing;
using Relational.Syntax;
using EditorSpan = PrettyPrompt.Documents.TextSpan;

namespace Relational.Cli.Repl;

/// <summary>Teaches the line editor the language: when Enter submits, what Tab offers, and what to colour.</summary>
internal sealed class EditorCallbacks(Func<Scope> scope) : PromptCallbacks
{
    public static KeyPressPattern CompletionKey { get; } = new(ConsoleModifiers.Control, ConsoleKey.Spacebar);

    private bool _isMenuOpen;

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks()
    {
        yield return (new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D), EndIfEmpty);

        static Task<KeyPressCallbackResult?> EndIfEmpty(string text, int caret, CancellationToken cancellation) =>
            Task.FromResult(text is "" ? new KeyPressCallbackResult(text, output: null) : null);
    }

    protected override Task<KeyPress> TransformKeyPressAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
        Task.FromResult((keyPress.ConsoleKeyInfo.Key, keyPress.ConsoleKeyInfo.Modifiers) switch
        {
            _ when _isMenuOpen => keyPress,
            (ConsoleKey.Enter, ConsoleModifiers.None) when EntryText.IsUnfinished(text) =>
                new KeyPress(new ConsoleKeyInfo('\n', ConsoleKey.Enter, shift: true, alt: false, control: false)),
            (ConsoleKey.Tab, ConsoleModifiers.None) when caret > 0 && !char.IsWhiteSpace(text[caret - 1]) =>
                Complete(text, caret),
            _ => keyPress,
        });

    /// <summary>A menu that opened by itself would take the Enter that was meant to submit.</summary>
    protected override Task<bool> ShouldOpenCompletionWindowAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) => Task.FromResult(false);

    protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isMenuOpen = true);

    protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isMenuOpen = false);

    protected override Task<EditorSpan> GetSpanToReplaceByCompletionAsync(
        string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(EditorSpan.FromBounds(ReplCompletions.At(text, caret, scope()).Start, caret));

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text, int caret, EditorSpan spanToBeReplaced, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<CompletionItem>>(
            [.. ReplCompletions.At(text, caret, scope()).Words.Select(word => new CompletionItem(word))]);

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(
        string text, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyCollection<FormatSpan>>(
        [
            .. from token in EntryText.IsCommand(text) ? [] : Lexer.Tokenize(text, Vocabulary.Relational)
               let colour = ColourOf(TokenStyles.Of(token.Kind))
               where colour is not null
               select new FormatSpan(token.Start, token.End - token.Start, colour.Value),
        ]);

    /// <summary>The editor has no way to complete without a menu, so the rest of an only match is pasted.</summary>
    private KeyPress Complete(string text, int caret)
    {
        var (start, words) = ReplCompletions.At(text, caret, scope());
        if (words.Take(2).ToList() is not [var only])
        {
            return new KeyPress(new ConsoleKeyInfo('\0', ConsoleKey.Spacebar, shift: false, alt: false, control: true));
        }

        var paste = new ConsoleKeyInfo('\0', ConsoleKey.Insert, shift: true, alt: false, control: false);
        return new KeyPress(paste, pastedText: only[(caret - start)..]);
    }

    private static AnsiColor? ColourOf(TokenStyle style) => style switch
    {
        TokenStyle.Keyword => AnsiColor.Magenta,
        TokenStyle.Tag => AnsiColor.Green,
        TokenStyle.Literal => AnsiColor.Cyan,
        _ => null,
    };
}
