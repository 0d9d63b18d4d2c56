using System.Globalization;
using System.Text;

namespace Relational.Parsing;

/// <summary>Splits text into tokens. It never fails: a stray character is a token that no parser accepts.</summary>
internal sealed class Lexer(string text, Vocabulary vocabulary)
{
    /// <summary>The tokens without spaces and comments. The last is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Tokenize(string text, Vocabulary vocabulary)
    {
        var lexer = new Lexer(text, vocabulary);
        var tokens = new List<Token>((text.Length / 2) + 1);
        var token = default(Token);
        do
        {
            token = lexer.Read(lexer.SkipTrivia(token.End), token.Kind);
            tokens.Add(token);
        }
        while (token.Kind != TokenKind.End);
        return tokens;
    }

    private int SkipTrivia(int at)
    {
        while (at < text.Length)
        {
            var next = text[at];
            if (next == ' ' || (next is < ' ' or > '~' && IsSpace(next)))
            {
                at++;
            }
            else if (next == '/' && text.AsSpan(at).StartsWith("//"))
            {
                at = text.AsSpan(at).IndexOfAny('\r', '\n') is var length and >= 0 ? at + length : text.Length;
            }
            else
            {
                break;
            }
        }

        return at;
    }

    private Token Read(int start, TokenKind previous)
    {
        if (start == text.Length)
        {
            return new Token(TokenKind.End, start, start);
        }

        var rest = text.AsSpan(start);
        if (char.IsAsciiDigit(rest[0]))
        {
            var digits = rest.IndexOfAnyExceptInRange('0', '9');
            return new Token(TokenKind.Numeral, start, digits < 0 ? text.Length : start + digits);
        }

        if (MayStartName(rest[0]) && EndOfName(start) is var end && end > start)
        {
            return new Token(vocabulary.KindOfWord(rest[..(end - start)]), start, end);
        }

        if (rest[0] == '<' && vocabulary.ReadsTags && EndOfName(start + 1) is var close
            && close > start + 1 && close < text.Length && text[close] == '>')
        {
            return new Token(TokenKind.Tag, start, close + 1);
        }

        if (rest[0] == '"')
        {
            return ReadQuoted(start, hasEscapes: previous != TokenKind.Import);
        }

        var (kind, width) = vocabulary.MatchPrefix(rest);
        return new Token(kind, start, start + (width > 0 ? width : char.IsSurrogatePair(text, start) ? 2 : 1));
    }

    private Token ReadQuoted(int start, bool hasEscapes)
    {
        var (at, isEscaped) = (start + 1, false);
        for (; at < text.Length && text[at] is not ('\r' or '\n'); at++)
        {
            if (text[at] == '"' && !isEscaped)
            {
                return new Token(TokenKind.Quoted, start, at + 1);
            }

            isEscaped = hasEscapes && !isEscaped && text[at] == '\\';
        }

        return new Token(TokenKind.UnclosedQuote, start, at);
    }

    private int EndOfName(int start)
    {
        var at = start;
        while (at < text.Length)
        {
            var next = text[at];
            if (char.IsAsciiLetter(next) || next is '_' or '\'' || (char.IsAsciiDigit(next) && at > start))
            {
                at++;
            }
            else if (!char.IsAscii(next) && Rune.TryGetRuneAt(text, at, out var rune) && IsInName(rune, at == start)
                && vocabulary.MatchPrefix(text.AsSpan(at)).Length == 0)
            {
                at += rune.Utf16SequenceLength;
            }
            else
            {
                break;
            }
        }

        return at;
    }

    /// <summary>Joining files leaves byte-order marks inside, and old editors end a file with Ctrl-Z.</summary>
    private static bool IsSpace(char next) => char.IsWhiteSpace(next) || next is '\uFEFF' or '\u001A';

    private static bool MayStartName(char first) => char.IsAsciiLetter(first) || first is '_' or '\'' or > '\x7F';

    /// <summary>Many scripts cannot spell their words without combining marks and joiners.</summary>
    private static bool IsInName(Rune rune, bool isFirst) => Rune.GetUnicodeCategory(rune) switch
    {
        <= UnicodeCategory.OtherLetter or UnicodeCategory.LetterNumber => true,
        UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => !isFirst,
        UnicodeCategory.DecimalDigitNumber or UnicodeCategory.OtherNumber => !isFirst,
        _ => rune.Value is 0x200C or 0x200D && !isFirst,
    };
}
