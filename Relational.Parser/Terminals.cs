using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;
using static Relational.Parsing.Failures;

namespace Relational.Parsing;

/// <summary>Single tokens, and the small rules that expressions, patterns and types share.</summary>
internal static class Terminals
{
    public const int KindCount = (int)TokenKind.DoubleDot + 1;

    private static readonly Parser<Token>?[] Tokens = new Parser<Token>?[KindCount];

    private static readonly Parser<Identifier> AnyWord = Word(IsLabel, "a label", Identify);

    public static Parser<Identifier> ValueName { get; } = Word(IsValueName, "a name", Identify);

    public static Parser<Identifier> TypeName { get; } = Word(kind => kind == TokenKind.Name, "a name", Identify);

    /// <summary>A label may be a keyword. But in half-written code, <c>r.</c> and then <c>let x</c> has none.</summary>
    public static Parser<Identifier> Label { get; } = When(
        at => !IsValueName(at.Kind) && at.SecondKind == TokenKind.Name && !IsContextual(at.Next()),
        Fail<Identifier>("a label"),
        AnyWord);

    public static Parser<string> Tag { get; } = Word(kind => kind == TokenKind.Tag, "a tag", (name, _) => name);

    public static Parser<string> QuotedPath { get; } =
        Word(kind => kind == TokenKind.Quoted, "a path in double quotes", (path, _) => path);

    public static Parser<Token> AnyToken { get; } = input => ((TokenInput)input).Next();

    public static Parser<BigInteger> Numeral { get; } = input =>
    {
        var at = (TokenInput)input;
        if (at.Kind != TokenKind.Numeral)
        {
            return Expected<BigInteger>(at, "a numeral");
        }

        var digits = at.Stream.TextOf(at.Token).TrimStart('0');
        if (digits.Length > Limits.Digits)
        {
            return OverLimit<BigInteger>(at, Limits.DigitsMessage);
        }

        var value = digits.IsEmpty ? 0 : BigInteger.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);
        return Success.Of(value, at.Next());
    };

    /// <summary><c>integer ::= '-'? numeral</c></summary>
    public static Parser<BigInteger> Integer { get; } =
        Predict(Numeral, (TokenKind.Minus, from minus in AnyToken from size in Numeral select -size));

    /// <summary>Text in quotes. <see cref="SyntaxErrors"/> finds the place of a fault in it.</summary>
    public static Parser<string> Text { get; } = input =>
    {
        var at = (TokenInput)input;
        return TextLiteral.Read(at.Stream.Source.Text, at.Token, out _) is { } text
            ? Success.Of(text, at.Next())
            : Expected<string>(at, SyntaxErrors.SoundText);
    };

    public static Parser<Token> Token(TokenKind kind) => Tokens[(int)kind] ??= Expect(kind);

    /// <summary><c>kind rule</c></summary>
    public static Parser<T> After<T>(TokenKind kind, Parser<T> rule) => input =>
    {
        var at = (TokenInput)input;
        return at.Kind == kind ? rule(at.Next()) : Expected<T>(at, at.Stream.Vocabulary.Describe(kind));
    };

    /// <summary>A name that acts as a keyword in this place.</summary>
    public static Parser<Token> Keyword(string word) =>
        When(at => at.IsWord(word), AnyToken, Fail<Token>($"`{word}`"));

    /// <summary>Reads no token.</summary>
    public static Parser<T> Nothing<T>(T value) => input => Success.Of(value, (TokenInput)input);

    public static Parser<T> Fail<T>(string expected) => input => Expected<T>(input, expected);

    /// <summary>Reads one token of a kind that fits, and builds a value from its text.</summary>
    public static Parser<T> Word<T>(Func<TokenKind, bool> fits, string expected, Func<string, TextSpan, T> build) =>
        input =>
        {
            var at = (TokenInput)input;
            return fits(at.Kind)
                ? Success.Of(build(at.Stream.NameOf(at.Token), at.Token.Span), at.Next())
                : Expected<T>(at, expected);
        };

    /// <summary>Values and types have separate names, so the keywords of types are free for values.</summary>
    public static bool IsValueName(TokenKind kind) =>
        kind is TokenKind.Name or (>= TokenKind.All and <= TokenKind.Bottom);

    public static bool IsLabel(TokenKind kind) => kind is TokenKind.Name or (>= TokenKind.Let and <= TokenKind.Bottom);

    /// <summary>Whether an integer is held by the nodes for numerals.</summary>
    public static bool IsSmallNumeral(BigInteger value) => value.Sign >= 0 && value <= int.MaxValue;

    public static Parser<T> InParentheses<T>(Parser<T> rule) =>
        Enclosed(TokenKind.OpenParen, rule, TokenKind.CloseParen);

    public static Parser<T> InBrackets<T>(Parser<T> rule) =>
        Enclosed(TokenKind.OpenBracket, rule, TokenKind.CloseBracket);

    public static Parser<T> InBraces<T>(Parser<T> rule) => Enclosed(TokenKind.OpenBrace, rule, TokenKind.CloseBrace);

    /// <summary><c>'[' item,* ']'</c></summary>
    public static Parser<ImmutableArray<T>> Items<T>(Parser<T> item) =>
        InBrackets(ListUntil(TokenKind.CloseBracket, item));

    /// <summary><c>(label separator value),*</c> before a closing brace.</summary>
    public static Parser<ImmutableArray<Field<T>>> Fields<T>(TokenKind separator, Parser<T> value) => ListUntil(
        TokenKind.CloseBrace,
        from label in Label
        from sign in Token(separator)
        from content in value
        select new Field<T>(label, content));

    /// <summary><c>record 'with' (label separator value),+</c>, where it is plain that no field comes first.</summary>
    /// <param name="fields">The rule for the fields, whose error is the likelier for text such as <c>{a}</c>.</param>
    public static Parser<T> Update<T>(
        Parser<T> record, Parser<ImmutableArray<Field<T>>> fields, Func<T, ImmutableArray<Field<T>>, T> build)
        where T : SyntaxNode
    {
        var someFields = Predict(fields, (TokenKind.CloseBrace, Fail<ImmutableArray<Field<T>>>("a label")));
        var changes = Keyword("with").Then(_ => someFields);
        return input =>
        {
            var updated = record(input);
            var after = (TokenInput)updated.Remainder;
            if (updated.WasSuccessful && after.IsWord("with"))
            {
                return changes.Select(changed => build(updated.Value, changed))(after);
            }

            var isFaultInside = !updated.WasSuccessful
                && (after.Position > input.Position + 1 || !updated.Expectations.Any());
            return isFaultInside ? updated : fields.Then(_ => Fail<T>("`with`"))(input);
        };
    }

    /// <summary><c>item,+</c></summary>
    public static Parser<ImmutableArray<T>> Several<T>(Parser<T> item)
    {
        var others = While(TokenKind.Comma, After(TokenKind.Comma, item));
        return from first in item from rest in others select rest.Insert(0, first);
    }

    /// <summary><c>('(' item,+ ')')?</c></summary>
    public static Parser<ImmutableArray<T>> OptionalArguments<T>(Parser<T> item) =>
        Predict(Nothing(ImmutableArray<T>.Empty), (TokenKind.OpenParen, InParentheses(Several(item))));

    /// <summary><c>(keyword rule)?</c></summary>
    public static Parser<T?> OptionalAfter<T>(TokenKind keyword, Parser<T> rule)
        where T : class => Predict(Nothing<T?>(null), (keyword, After(keyword, rule)));

    /// <summary><c>item,*</c> before a closing token, with or without a trailing comma.</summary>
    private static Parser<ImmutableArray<T>> ListUntil<T>(TokenKind close, Parser<T> item)
    {
        var separator = Predict(
            input => Expected<Token>(input, "`,`", Vocabulary.Relational.Describe(close)),
            (TokenKind.Comma, AnyToken),
            (close, Nothing(default(Token))));
        return While(at => at.Kind != close, from value in item from comma in separator select value);
    }

    private static Parser<Token> Expect(TokenKind kind)
    {
        string[]? expected = null;
        return input => ((TokenInput)input).Kind == kind
            ? ((TokenInput)input).Next()
            : Expected<Token>(input, expected ??= [Vocabulary.Relational.Describe(kind)]);
    }

    /// <summary>The names that may follow an expression.</summary>
    private static bool IsContextual(TokenInput at) =>
        (at.IsWord("with") || at.IsWord("and")) && IsLabel(at.SecondKind);

    private static Identifier Identify(string name, TextSpan span) => new(name) { Span = span };
}
