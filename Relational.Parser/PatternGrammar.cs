using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Terminals;

namespace Relational.Parsing;

/// <summary>The grammar of patterns.</summary>
internal static class PatternGrammar
{
    /// <summary><c>tagpat</c>: a pattern with no comma or operator outside brackets.</summary>
    public static Parser<Pattern> Tagged { get; } =
        Nested(BuildTagged(input => Either!(input), input => Whole!(input)));

    /// <summary>
    /// <c>either ::= conspat ('|' conspat)* ('as' name)?</c>, where <c>conspat ::= tagpat ('::' conspat)?</c>
    /// </summary>
    private static Parser<Pattern> Either { get; } = Tagged
        .ChainRight(TokenKind.DoubleColon, (head, tail) => new ConsPattern(head, tail))
        .Joined(TokenKind.Bar, alternatives => new OrPattern(alternatives))
        .Suffixed(
            at => at.IsWord("as"),
            Keyword("as").Then(_ => ValueName),
            (body, name) => new AsPattern(body, name),
            repeats: false);

    /// <summary><c>pattern ::= either (',' pattern)?</c></summary>
    public static Parser<Pattern> Whole { get; } =
        Either.ChainRight(TokenKind.Comma, (left, right) => new PairPattern(left, right));

    private static Parser<Pattern> BuildTagged(Parser<Pattern> either, Parser<Pattern> whole)
    {
        var variable = Word<Pattern>(
            IsValueName,
            "a pattern",
            (name, span) => name == "_" ? new WildcardPattern { Span = span } : new NamePattern(name) { Span = span });
        var tagged = from tag in Tag from body in Tagged select new TagPattern(tag, body);
        var unit = from at in AnyToken select new UnitPattern();
        var integer =
            from value in Integer
            select IsSmallNumeral(value) ? (Pattern)new NumeralPattern((int)value) : new IntegerPattern(value);
        var text = from value in Text select new TextPattern(value);
        var list = from items in Items(either) select new ListPattern(items);
        var record = from fields in InBraces(Fields(TokenKind.Equal, either)) select new RecordPattern(fields);
        return Predict(
            variable,
            (TokenKind.Tag, tagged.Located()),
            (TokenKind.At, unit.Located()),
            (TokenKind.Numeral, integer.Located()),
            (TokenKind.Minus, integer.Located()),
            (TokenKind.Quoted, text.Located()),
            (TokenKind.OpenBracket, list.Located()),
            (TokenKind.OpenBrace, record.Located()),
            (TokenKind.OpenParen, InParentheses(whole)));
    }
}
