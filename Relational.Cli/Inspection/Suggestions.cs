using Relational.Language;
using Relational.Modules;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Inspection;

internal enum SuggestionKind
{
    Local,
    Value,
    Type,
    Tag,
    Label,
    Module,
    Keyword,
}

internal sealed record Suggestion(string Text, SuggestionKind Kind);

/// <summary>The words that fit at a cursor, for the language server and the REPL.</summary>
internal static class Suggestions
{
    private static readonly string[] ExpressionKeywords =
        ["let", "rec", "and", "with", "as", "in", "if", "then", "else", "loop", "type", "assume", "import"];
    private static readonly string[] TypeKeywords = ["ALL", "EXI", "LFP", "GFP", "TOP", "BOT", "let", "type", "assume"];

    private static readonly string[] NotationTags =
        [Notation.Zero, Notation.Succ, Notation.Nil, Notation.Cons, Notation.True, Notation.False];

    /// <summary>Each word once, the nearest first.</summary>
    /// <param name="text">
    /// The file being written. Tags and labels are not declared, so those that it uses are offered.
    /// </param>
    public static IEnumerable<Suggestion> For(
        CursorContext cursor, Scope scope, IEnumerable<string> locals, string text)
    {
        IEnumerable<Suggestion> all = cursor.Expected switch
        {
            Expected.Value =>
            [
                .. As(SuggestionKind.Local, locals),
                .. As(SuggestionKind.Value, scope.Values.Reverse().Select(value => value.Name.Text)),
                .. As(SuggestionKind.Value, Predeclared.ValueNames),
                .. As(SuggestionKind.Keyword, ExpressionKeywords),
            ],
            Expected.Type =>
            [
                .. As(SuggestionKind.Local, locals),
                .. As(SuggestionKind.Type, scope.Types.Reverse().Select(alias => alias.Declaration.Name.Text)),
                .. As(SuggestionKind.Type, Predeclared.TypeNames),
                .. As(SuggestionKind.Keyword, TypeKeywords),
            ],
            Expected.Tag => As(SuggestionKind.Tag, Tags(text, scope)),
            Expected.Label =>
                As(SuggestionKind.Label, Labels(text, cursor.Word).Concat([Notation.Left, Notation.Right])),
            Expected.Module => As(SuggestionKind.Module, StandardLibrary.Names),
            _ => [],
        };
        return all.DistinctBy(suggestion => suggestion.Text);
    }

    private static IEnumerable<Suggestion> As(SuggestionKind kind, IEnumerable<string> words) =>
        words.Select(word => new Suggestion(word, kind));

    private static IEnumerable<string> Tags(string text, Scope scope) =>
        Lexer.Tokenize(text, Vocabulary.Relational)
            .Where(token => token.Kind == TokenKind.Tag)
            .Select(token => text[(token.Start + 1)..(token.End - 1)])
            .Concat(scope.Types.SelectMany(alias => alias.Declaration.Descendants())
                .OfType<TagType>()
                .Select(type => type.Tag))
            .Concat(NotationTags)
            .Select(tag => $"<{tag}>");

    private static IEnumerable<string> Labels(string text, TextSpan beingTyped)
    {
        var tokens = Lexer.Tokenize(text, Vocabulary.Relational);
        return tokens.Zip(tokens.Skip(1), tokens.Skip(2))
            .Where(run => run.Second.Kind == TokenKind.Name && run.Second.Span != beingTyped)
            .Where(run => (run.First.Kind, run.Third.Kind)
                is (TokenKind.Dot, _) or (TokenKind.OpenBrace or TokenKind.Comma, TokenKind.Equal or TokenKind.Colon))
            .Select(run => text[run.Second.Start..run.Second.End]);
    }
}
