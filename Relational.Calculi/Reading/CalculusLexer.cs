using Relational.Diagnostics;
using Relational.Parsing;
using Relational.Syntax;

namespace Relational.Calculi.Reading;

/// <param name="Text">The usual ASCII spelling, where another was written.</param>
internal readonly record struct Lexeme(TokenKind Kind, string Text, TextSpan Span);

/// <summary>The main language's lexer with the calculi's symbols. Each grammar has keywords of its own.</summary>
internal static class CalculusLexer
{
    private static readonly (TokenKind Kind, string[] Spellings)[] Symbols =
    [
        (TokenKind.Backslash, ["\\", "λ"]),
        (TokenKind.Ampersand, ["&", "∩"]),
        (TokenKind.Star, ["*", "×"]),
        (TokenKind.Arrow, ["->", "→"]),
        (TokenKind.FatArrow, ["=>", "⇒"]),
        (TokenKind.Equal, ["=", "=="]),
        (TokenKind.NotEqual, ["!=", "<>", "≠"]),
        (TokenKind.LessOrEqual, ["<=", "≤"]),
        (TokenKind.GreaterOrEqual, [">=", "≥"]),
        (TokenKind.DoubleAmpersand, ["&&", "∧"]),
        (TokenKind.DoubleBar, ["||", "∨"]),
        (TokenKind.Bang, ["!", "¬"]),
        (TokenKind.Minus, ["-", "−"]),
        (TokenKind.Plus, ["+"]),
        (TokenKind.Less, ["<"]),
        (TokenKind.Greater, [">"]),
        (TokenKind.Bar, ["|"]),
        (TokenKind.Dot, ["."]),
        (TokenKind.Comma, [","]),
        (TokenKind.Colon, [":"]),
        (TokenKind.Semicolon, [";"]),
        (TokenKind.OpenParen, ["("]),
        (TokenKind.CloseParen, [")"]),
        (TokenKind.OpenBracket, ["["]),
        (TokenKind.CloseBracket, ["]"]),
        (TokenKind.OpenBrace, ["{"]),
        (TokenKind.CloseBrace, ["}"]),
    ];

    private static readonly Vocabulary Vocabulary =
        new(readsTags: false, [.. Symbols.SelectMany(symbol => symbol.Spellings.Select(text => (text, symbol.Kind)))]);

    private static readonly Dictionary<TokenKind, string> Usual =
        Symbols.ToDictionary(s => s.Kind, s => s.Spellings[0]);

    /// <summary>
    /// The last lexeme is the end, placed just after the last token so that a message points at a line.
    /// </summary>
    public static List<Lexeme> Read(SourceText source)
    {
        var lexemes = Lexer.Tokenize(source.Text, Vocabulary).ConvertAll(token => Spell(token, source));
        var end = lexemes is [.., var last, _] ? last.Span.End : 0;
        lexemes[^1] = lexemes[^1] with { Span = new TextSpan(end, end) };
        return lexemes;
    }

    private static Lexeme Spell(Token token, SourceText source)
    {
        var text = Usual.GetValueOrDefault(token.Kind) ?? source.Text[token.Start..token.End];
        return token.Kind is TokenKind.Unknown or TokenKind.Quoted or TokenKind.UnclosedQuote
            ? throw new CalculusException(DiagnosticCodes.Syntax, $"`{text}` has no meaning here", source, token.Span)
            : new Lexeme(
                token.Kind, text switch { "Ω" or "\u2126" or "ω" => "TOP", "ν" => "v", _ => text }, token.Span);
    }
}
