using System.Globalization;
using System.Text;
using Relational.Diagnostics;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>Words the failure of a parser.</summary>
internal static class SyntaxErrors
{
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
            const string Message = "these bytes are not UTF-8";
            return Diagnostic.Error(DiagnosticCodes.BadEncoding, Message, stream.Source, bytes) with
            {
                Notes = ["save the file as UTF-8"],
            };
        }

        var expected = string.Join(" or ", failure.Expectations);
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
        return error.Code == DiagnosticCodes.Syntax
            && SyntaxHelp.For((TokenInput)failure.Remainder, failure.Expectations.Last(), start) is { } help
                ? error with { Notes = [help] }
                : error;
    }

    /// <summary>Bad bytes inside a tag break it up, so that the parser fails already at its <c>&lt;</c>.</summary>
    private static TextSpan? BadBytesAt(TokenInput at)
    {
        for (var ahead = 0; at.Kind == TokenKind.Unknown && ahead <= 2; ahead++)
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
