using System.Collections.Immutable;
using System.Globalization;
using Relational.Syntax;
using Sprache;
using static Relational.Parsing.Combinators;

namespace Relational.Parsing;

/// <summary>The small rules that expressions, patterns and types share.</summary>
internal static class Terminals
{
    private static readonly Parser<Identifier> AnyWord =
        Word(kind => kind is TokenKind.Name or (>= TokenKind.Let and <= TokenKind.Bottom), "a label", Identify);

    public static Parser<Identifier> ValueName { get; } = Word(IsValueName, "a name", Identify);

    public static Parser<Identifier> TypeName { get; } = Word(kind => kind == TokenKind.Name, "a name", Identify);

    /// <summary>
    /// A label may be a keyword. But in half-written code, <c>r.</c> and then <c>let x</c> has no label.
    /// </summary>
    public static Parser<Identifier> Label { get; } = input =>
        (TokenInput)input is var at && !IsValueName(at.Kind) && at.Stream[at.Position + 1].Kind == TokenKind.Name
            ? Expected<Identifier>(at, "a label")
            : AnyWord(at);

    public static Parser<string> Tag { get; } = Word(kind => kind == TokenKind.Tag, "a tag", (name, _) => name);

    public static Parser<string> QuotedPath { get; } =
        Word(kind => kind == TokenKind.Quoted, "a path in double quotes", (path, _) => path);

    public static Parser<int> Numeral { get; } = input =>
        (TokenInput)input is var at
        && int.TryParse(at.Stream.TextOf(at.Token), NumberStyles.None, CultureInfo.InvariantCulture, out var value)
        && value <= Limits.Numeral
            ? Result.Success(value, at.Next())
            : OverLimit<int>(at, Limits.NumeralMessage);

    /// <summary>Values and types have separate names, so the keywords of types are free for values.</summary>
    public static bool IsValueName(TokenKind kind) =>
        kind is TokenKind.Name or (>= TokenKind.All and <= TokenKind.Bottom);

    public static Parser<T> InParentheses<T>(Parser<T> parser) =>
        Enclosed(TokenKind.OpenParen, parser, TokenKind.CloseParen);

    public static Parser<ImmutableArray<T>> Items<T>(Parser<T> item) =>
        ListOf(TokenKind.OpenBracket, item, TokenKind.CloseBracket);

    /// <summary><c>'{' (name separator value),* '}'</c></summary>
    public static Parser<ImmutableArray<Field<T>>> Fields<T>(TokenKind separator, Parser<T> value) => ListOf(
        TokenKind.OpenBrace,
        Sequence(Label, After(separator, value), (label, content, _) => new Field<T>(label, content)),
        TokenKind.CloseBrace);

    /// <summary><c>('(' item,+ ')')?</c></summary>
    public static Parser<ImmutableArray<T>> OptionalArguments<T>(Parser<T> item) => Predict(
        Parse.Return(ImmutableArray<T>.Empty),
        (TokenKind.OpenParen, InParentheses(Sequence(
            item, While(TokenKind.Comma, After(TokenKind.Comma, item)), (first, rest, _) => rest.Insert(0, first)))));

    private static Identifier Identify(string name, TextSpan span) => new(name) { Span = span };
}
