using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Repl;

/// <summary>What Tab offers: commands, and the words that fit in an entry or in a command's argument.</summary>
internal static class ReplCompletions
{
    /// <returns>Where the word being typed starts, and the words that it could become.</returns>
    public static (int Start, IEnumerable<string> Words) At(string text, int caret, Scope scope)
    {
        var start = 0;
        if (EntryText.IsCommand(text) && ColonCommand.Read(text) is var line)
        {
            if (caret <= line.Name.End)
            {
                var colon = Math.Min(caret, line.Name.Start);
                return (colon, Matching(ColonCommand.All.Select(command => command.Name), text[colon..caret]));
            }

            // The colon of `:sub` makes what follows read as an annotation, which is a type.
            start = line.Command?.Kind == CommandKind.Sub ? 0 : line.Name.End;
        }

        var cursor = new CursorContext(text, start, caret);
        var words = Suggestions.For(cursor, scope, cursor.LocalNames, text).Select(suggestion => suggestion.Text);
        return (cursor.Word.Start, Matching(words, text[cursor.Word.Start..caret]));
    }

    private static IEnumerable<string> Matching(IEnumerable<string> words, string typed) =>
        words.Where(word => word.StartsWith(typed, StringComparison.Ordinal));
}
