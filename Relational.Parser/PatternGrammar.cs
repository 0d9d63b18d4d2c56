using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of patterns.</summary>
internal static class PatternGrammar
{
    /// <summary><c>tagpat</c>: a pattern with no comma outside brackets.</summary>
    public static Parser<Pattern> Tagged { get; } =
        Nested(BuildTagged(input => Tagged!(input), input => Whole!(input)));

    /// <summary><c>pattern ::= tagpat (',' pattern)?</c></summary>
    public static Parser<Pattern> Whole { get; } =
        Tagged.ChainRight(TokenKind.Comma, (left, right, span) => new PairPattern(left, right) { Span = span });

    private static Parser<Pattern> BuildTagged(Parser<Pattern> tagged, Parser<Pattern> whole) => Predict(
        Word<Pattern>(
            IsValueName,
            "a pattern",
            (name, span) => name == "_" ? new WildcardPattern { Span = span } : new NamePattern(name) { Span = span }),
        (TokenKind.Tag, Sequence(Tag, tagged, (tag, body, span) => new TagPattern(tag, body) { Span = span })),
        (TokenKind.At, Expect(TokenKind.At).Map((_, span) => new UnitPattern { Span = span })),
        (TokenKind.Numeral, Numeral.Map((value, span) => new NumeralPattern(value) { Span = span })),
        (TokenKind.OpenBracket, Items(tagged).Map((items, span) => new ListPattern(items) { Span = span })),
        (TokenKind.OpenBrace, Fields(TokenKind.Equal, tagged)
            .Map((fields, span) => new RecordPattern(fields) { Span = span })),
        (TokenKind.OpenParen, InParentheses(whole)));
}
