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
    private readonly List<string> _values = [];
    private readonly List<string> _typeVariables = [];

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
        var isType = ReadBinders(before, text);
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
            _ => isType ? Expected.Type : Expected.Value,
        };
    }

    /// <summary>The word that the cursor is in or just after; empty if there is none.</summary>
    public TextSpan Word { get; }

    public Expected Expected { get; }

    /// <summary>
    /// The expected kind's names that are introduced before the cursor, latest first. Some may be out of scope.
    /// </summary>
    public IEnumerable<string> LocalNames => Enumerable.Reverse(Expected == Expected.Type ? _typeVariables : _values);

    private static bool IsWordAt(Token token, string text, int cursor) => token.Kind switch
    {
        TokenKind.Tag or TokenKind.Quoted => token.Start < cursor && cursor < token.End,
        TokenKind.UnclosedQuote => token.Start < cursor,
        TokenKind.Name => cursor <= token.End,
        _ => cursor <= token.End && char.IsAsciiLetter(text[token.Start]),
    };

    private static bool IsInComment(ReadOnlySpan<char> trivia) =>
        trivia[(trivia.LastIndexOfAny('\r', '\n') + 1)..].Contains("//", StringComparison.Ordinal);

    /// <summary>Collects the names that the tokens introduce, and returns whether they end inside a type.</summary>
    private bool ReadBinders(List<Token> tokens, string text)
    {
        var (isAlias, isType) = (false, false);
        List<string>? introducing = null;
        for (var at = 0; at < tokens.Count; at++)
        {
            var next = at + 1 < tokens.Count ? tokens[at + 1].Kind : TokenKind.End;
            switch (tokens[at].Kind)
            {
                case TokenKind.Type:
                    (isAlias, isType, introducing) = (true, true, _typeVariables);
                    break;
                case TokenKind.Let or TokenKind.Dollar or TokenKind.In:
                    var isLocal = tokens[at].Kind == TokenKind.Dollar || (tokens[at].Kind == TokenKind.Let && at > 0);
                    (isAlias, isType, introducing) = (false, false, isLocal ? _values : null);
                    break;
                case TokenKind.All or TokenKind.Exists or TokenKind.Least or TokenKind.Greatest:
                    introducing = _typeVariables;
                    break;
                case TokenKind.Colon:
                    (isType, introducing) = (true, null);
                    break;
                case TokenKind.Equal when introducing != _values || !IsLabel(at - 1):
                    (isType, introducing) = (isAlias, null);
                    break;
                case TokenKind.FatArrow or TokenKind.Semicolon:
                case TokenKind.CloseBracket when isType:
                    introducing = null;
                    break;
                case TokenKind.Name when !(next == TokenKind.Equal && IsLabel(at)):
                    introducing?.Add(text[tokens[at].Start..tokens[at].End]);
                    break;
            }
        }

        _values.RemoveAll(name => name == "_");
        return isType;

        bool IsLabel(int name) =>
            name > 0 && tokens[name].Kind == TokenKind.Name
                && tokens[name - 1].Kind is TokenKind.OpenBrace or TokenKind.Comma;
    }
}
