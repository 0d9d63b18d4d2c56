using System.Globalization;
using System.Text;
using Relational.Diagnostics;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>Words the failure of a parser.</summary>
internal static class SyntaxErrors
{
    /// <summary>What is expected in the place of text that has a fault inside it.</summary>
    public const string SoundText = "text without a fault";

    private const int LongestQuotation = 40;

    /// <summary>Says what was expected and what was found, in any dialect.</summary>
    public static Diagnostic Describe<T>(IResult<T> failure)
    {
        var at = (TokenInput)failure.Remainder;
        var (stream, token) = (at.Stream, at.Token);
        if (!failure.Expectations.Any())
        {
            return Diagnostic.Error(DiagnosticCodes.OverLimit, failure.Message, stream.Source, token.Span);
        }

        if (BadBytesAt(at) is { } bytes)
        {
            return BadBytes(stream.Source, bytes);
        }

        var expected = string.Join(" or ", failure.Expectations);
        if (failure.Message != "")
        {
            return Plain(failure.Message, expected, stream.Source, token.Span);
        }

        if (expected == SoundText)
        {
            return FaultInText(stream.Source, token);
        }

        if (at.Kind == TokenKind.UnclosedQuote && stream[at.Position - 1].Kind != TokenKind.Import)
        {
            const string Help = "end it with `\"`; inside text, a line break is written `\\n` and a quote `\\\"`";
            return Plain("this text is not closed on its line", Help, stream.Source, token.Span);
        }

        if (!at.AtEnd)
        {
            var message = $"expected {expected}, but found {Quote(stream, token)}";
            return Diagnostic.Error(DiagnosticCodes.Syntax, message, stream.Source, token.Span);
        }

        // What is missing belongs after the last token, not past the blank lines and comments that follow it.
        var end = at.Position == 0 ? 0 : stream[at.Position - 1].End;
        var what = token.Kind == TokenKind.End ? "the input" : "the declaration";
        return Diagnostic.Error(
            DiagnosticCodes.Syntax,
            $"expected {expected}, but {what} ends here",
            stream.Source,
            new TextSpan(end, end));
    }

    /// <summary>
    /// Describes a failure in the text that begins at token <paramref name="start"/>, with help if there is any.
    /// </summary>
    public static Diagnostic Explain<T>(IResult<T> failure, int start)
    {
        var error = Describe(failure);
        return error is { Code: DiagnosticCodes.Syntax, Notes: [] }
            && SyntaxHelp.For((TokenInput)failure.Remainder, failure.Expectations.Last(), start) is { } help
                ? error with { Notes = [help] }
                : error;
    }

    private static Diagnostic FaultInText(SourceText source, Token token)
    {
        TextLiteral.Read(source.Text, token, out var fault);
        var written = source.Text[fault.Start..fault.End];
        var (message, help) = written switch
        {
            @"\u" => (@"`\u` needs four hexadecimal digits", @"`\u00e9` is `é`"),
            ['\\', 'u', ..] =>
                ($"`{written}` is half of a surrogate pair", "write both halves, or the character itself"),
            _ => (
                $"`{written}` is not an escape",
                @"the escapes are `\""`, `\\`, `\/`, `\b`, `\f`, `\n`, `\r`, `\t` and `\u00e9`"),
        };
        return written[0] == '\\' ? Plain(message, help, source, fault) : BadBytes(source, fault);
    }

    private static Diagnostic Plain(string message, string help, SourceText source, TextSpan span) =>
        Diagnostic.Error(DiagnosticCodes.Syntax, message, source, span) with { Notes = [help] };

    private static Diagnostic BadBytes(SourceText source, TextSpan span) =>
        Diagnostic.Error(DiagnosticCodes.BadEncoding, "these bytes are not UTF-8", source, span) with
        {
            Notes = ["save the file as UTF-8"],
        };

    /// <summary>Bad bytes inside a tag break it up, so that the parser fails already at its <c>&lt;</c>.</summary>
    private static TextSpan? BadBytesAt(TokenInput at)
    {
        for (var ahead = 0; at.Kind is TokenKind.Unknown or TokenKind.Less && ahead <= 2; ahead++)
        {
            var token = at.Stream[at.Position + ahead];
            if (at.Stream.TextOf(token) is "\uFFFD")
            {
                return token.Span;
            }
        }

        return null;
    }

    private static string Quote(TokenStream stream, Token token)
    {
        var text = stream.TextOf(token);
        Rune.DecodeFromUtf16(text, out var first, out _);
        return token.Kind switch
        {
            TokenKind.UnclosedQuote => "a `\"` that is not closed on its line",
            TokenKind.Unknown when Rune.IsControl(first) || Rune.GetUnicodeCategory(first) == UnicodeCategory.Format =>
                $"the invisible character U+{first.Value:X4}",
            >= TokenKind.Let and <= TokenKind.Bottom => $"the keyword `{text}`",
            _ when text.Length > LongestQuotation => stream.Vocabulary.Describe(token.Kind),
            _ => $"`{text}`",
        };
    }
}
