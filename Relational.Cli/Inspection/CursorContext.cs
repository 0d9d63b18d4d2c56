using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Cli.Inspection;

/// <summary>The kind of word that belongs at a place.</summary>
internal enum Expected
{
    /// <summary>A comment, or a name that is being introduced.</summary>
    Nothing,
    Value,
    Type,
    Tag,
    Label,
    Module,
}

/// <summary>What is being typed at a cursor. It reads only tokens, so the text need not parse.</summary>
internal sealed class CursorContext
{
    private readonly TokenBinders _binders;

    /// <param name="start">Where the declaration that holds the cursor starts.</param>
    public CursorContext(string text, int start, int cursor)
    {
        var lineEnd = text.AsSpan(cursor).IndexOfAny('\r', '\n') is var length and >= 0 ? cursor + length : text.Length;
        var tokens = Lexer.Tokenize(text[start..lineEnd], Vocabulary.Relational)
            .Select(token => new Token(token.Kind, start + token.Start, start + token.End))
            .Where(token => token.Start <= cursor && token.Kind != TokenKind.End)
            .ToList();
        var at = tokens.FindIndex(token => IsWordAt(token, text, cursor));
        var word = at >= 0 ? tokens[at] : new Token(TokenKind.Name, cursor, cursor);
        var before = tokens.Where(token => token.End <= word.Start).ToList();
        var previous = before.Count > 0 ? before[^1] : new Token(TokenKind.End, start, start);
        _binders = new TokenBinders(before, text);
        var opensTag = word.Start > 0 && text[word.Start - 1] == '<';
        var isQuoted = word.Kind is TokenKind.Quoted or TokenKind.UnclosedQuote;

        Word = word.Span with { Start = word.Start + (isQuoted ? 1 : opensTag ? -1 : 0) };
        Expected = previous.Kind switch
        {
            _ when IsInComment(text.AsSpan(previous.End, word.Start - previous.End)) => Expected.Nothing,
            TokenKind.Import when isQuoted => Expected.Module,
            _ when isQuoted => Expected.Nothing,
            _ when opensTag || word.Kind == TokenKind.Tag => Expected.Tag,
            TokenKind.Let or TokenKind.Type or TokenKind.Assume or TokenKind.Import => Expected.Nothing,
            TokenKind.Dot => Expected.Label,
            _ => _binders.EndsInType ? Expected.Type : Expected.Value,
        };
    }

    /// <summary>The word that the cursor is in or just after; empty if there is none.</summary>
    public TextSpan Word { get; }

    public Expected Expected { get; }

    /// <summary>
    /// The expected kind's names that are introduced before the cursor, latest first. Some may be out of scope.
    /// </summary>
    public IEnumerable<string> LocalNames =>
        Enumerable.Reverse(Expected == Expected.Type ? _binders.TypeVariables : _binders.Values);

    private static bool IsWordAt(Token token, string text, int cursor) => token.Kind switch
    {
        TokenKind.Tag or TokenKind.Quoted => token.Start < cursor && cursor < token.End,
        TokenKind.UnclosedQuote => token.Start < cursor,
        TokenKind.Name => cursor <= token.End,
        _ => cursor <= token.End && char.IsAsciiLetter(text[token.Start]),
    };

    private static bool IsInComment(ReadOnlySpan<char> trivia) =>
        trivia[(trivia.LastIndexOfAny('\r', '\n') + 1)..].Contains("//", StringComparison.Ordinal);
}
