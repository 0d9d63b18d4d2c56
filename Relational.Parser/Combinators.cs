using System.Collections.Immutable;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>
/// Sprache parsers over <see cref="TokenInput"/>. They choose by the next token and never backtrack, so a parse is
/// linear and fails exactly at the fault. Unlike query syntax, they allocate no closures while they run.
/// A failure's expectations say what would have fitted; one that has none has passed the limit in its message.
/// </summary>
internal static class Combinators
{
    private static readonly int KindCount = Enum.GetValuesAsUnderlyingType<TokenKind>().Length;

    public static Parser<Token> Expect(TokenKind kind, string? expected = null) => input =>
        (TokenInput)input is var at && at.Kind == kind
            ? at.Next()
            : Expected<Token>(at, expected ?? at.Stream.Vocabulary.Describe(kind));

    /// <summary>Reads one token of a kind that fits, and builds a value from its text.</summary>
    public static Parser<T> Word<T>(Func<TokenKind, bool> fits, string expected, Func<string, TextSpan, T> build) =>
        input => (TokenInput)input is var at && fits(at.Kind)
            ? new Success<T>(build(at.Stream.NameOf(at.Token), at.Token.Span), at.Next())
            : Expected<T>(at, expected);

    /// <summary>Runs the branch for the next token, which the branch has still to read.</summary>
    public static Parser<T> Predict<T>(Parser<T> otherwise, params (TokenKind First, Parser<T> Branch)[] branches)
    {
        var table = new Parser<T>[KindCount];
        Array.Fill(table, otherwise);
        foreach (var (first, branch) in branches)
        {
            table[(int)first] = branch;
        }

        return input => table[(int)((TokenInput)input).Kind](input);
    }

    public static Parser<T> Fail<T>(string expected) => input => Expected<T>(input, expected);

    public static Parser<T> Map<TA, T>(this Parser<TA> parser, Func<TA, TextSpan, T> build) => input =>
        parser(input) is var a && a.WasSuccessful
            ? new Success<T>(build(a.Value, ((TokenInput)input).SpanTo(a.Remainder)), a.Remainder)
            : a.Failed<TA, T>();

    public static Parser<T> Sequence<TA, TB, T>(Parser<TA> first, Parser<TB> second, Func<TA, TB, TextSpan, T> build) =>
        input => first(input) is var a && a.WasSuccessful
            ? Combine(input, a, second(a.Remainder), build)
            : a.Failed<TA, T>();

    public static Parser<T> Sequence<TA, TB, TC, T>(
        Parser<TA> first, Parser<TB> second, Parser<TC> third, Func<TA, TB, TC, TextSpan, T> build) =>
        input => first(input) is var a && !a.WasSuccessful ? a.Failed<TA, T>()
            : second(a.Remainder) is var b && !b.WasSuccessful ? b.Failed<TB, T>()
            : third(b.Remainder) is var c && !c.WasSuccessful ? c.Failed<TC, T>()
            : new Success<T>(build(a.Value, b.Value, c.Value, ((TokenInput)input).SpanTo(c.Remainder)), c.Remainder);

    /// <summary><c>kind parser</c></summary>
    public static Parser<T> After<T>(TokenKind kind, Parser<T> parser) => input =>
        (TokenInput)input is var at && at.Kind == kind
            ? parser(at.Next())
            : Expected<T>(at, at.Stream.Vocabulary.Describe(kind));

    /// <summary><c>(kind parser)?</c></summary>
    public static Parser<T?> OptionalAfter<T>(TokenKind kind, Parser<T> parser)
        where T : class => input =>
        (TokenInput)input is var at && at.Kind != kind ? new Success<T?>(null, at) : (IResult<T?>)parser(at.Next());

    /// <summary><c>parser*</c>, for as long as the next token is of the given kind.</summary>
    public static Parser<ImmutableArray<T>> While<T>(TokenKind first, Parser<T> parser) => input =>
    {
        var items = ImmutableArray.CreateBuilder<T>(2);
        while (((TokenInput)input).Kind == first)
        {
            var item = parser(input);
            if (!item.WasSuccessful)
            {
                return item.Failed<T, ImmutableArray<T>>();
            }

            items.Add(item.Value);
            input = item.Remainder;
        }

        return new Success<ImmutableArray<T>>(items.DrainToImmutable(), input);
    };

    /// <summary><c>operand (separator operand)*</c>, joined only if there are several.</summary>
    public static Parser<T> Joined<T>(
        this Parser<T> operand, TokenKind separator, Func<ImmutableArray<T>, TextSpan, T> join)
    {
        var others = While(separator, After(separator, operand));
        Func<T, ImmutableArray<T>, TextSpan, T> joinAll = (first, rest, span) => join([first, .. rest], span);
        return input => operand(input) is var first && first.WasSuccessful && first.NextKind() == separator
            ? Combine(input, first, others(first.Remainder), joinAll)
            : first;
    }

    /// <summary><c>operand (separator operand)*</c>, nested to the right.</summary>
    public static Parser<T> ChainRight<T>(this Parser<T> operand, TokenKind separator, Func<T, T, TextSpan, T> combine)
    {
        Parser<T> chain = null!;
        var tail = After(separator, Nested(input => chain(input)));
        return chain = input => operand(input) is var left && left.WasSuccessful && left.NextKind() == separator
            ? Combine(input, left, tail(left.Remainder), combine)
            : left;
    }

    /// <summary><c>operand suffix*</c>, nested to the left. Each suffix is known by its first token.</summary>
    public static Parser<T> ChainLeft<T, TSuffix>(
        this Parser<T> operand,
        Func<TokenKind, bool> continues,
        Parser<TSuffix> suffix,
        Func<T, TSuffix, TextSpan, T> combine) =>
        input =>
        {
            var left = operand(input);
            for (var length = 0; left.WasSuccessful && continues(left.NextKind()); length++)
            {
                var right = length < Limits.Nesting ? suffix(left.Remainder) : TooDeep<TSuffix>(left.Remainder);
                left = Combine(input, left, right, combine);
            }

            return left;
        };

    /// <summary><c>open parser close</c></summary>
    public static Parser<T> Enclosed<T>(TokenKind open, Parser<T> parser, TokenKind close)
    {
        var opened = After(open, parser);
        return input =>
        {
            var stream = ((TokenInput)input).Stream;
            var inner = ++stream.OpenBrackets <= Limits.Nesting ? opened(input) : TooDeep<T>(input);
            stream.OpenBrackets--;
            return !inner.WasSuccessful ? inner
                : inner.NextKind() == close ? new Success<T>(inner.Value, inner.Remainder.Advance())
                : Expected<T>(inner.Remainder, stream.Vocabulary.Describe(close));
        };
    }

    /// <summary><c>open item,* close</c>, with or without a trailing comma.</summary>
    public static Parser<ImmutableArray<T>> ListOf<T>(TokenKind open, Parser<T> item, TokenKind close) => Enclosed(
        open,
        input =>
        {
            var (at, items) = ((TokenInput)input, ImmutableArray.CreateBuilder<T>(0));
            while (at.Kind != close)
            {
                var next = item(at);
                if (!next.WasSuccessful)
                {
                    return next.Failed<T, ImmutableArray<T>>();
                }

                items.Add(next.Value);
                at = (TokenInput)next.Remainder;
                if (at.Kind != close && at.Kind != TokenKind.Comma)
                {
                    return Result.Failure<ImmutableArray<T>>(at, "", ["`,`", at.Stream.Vocabulary.Describe(close)]);
                }

                at = at.Kind == close ? at : at.Next();
            }

            return new Success<ImmutableArray<T>>(items.DrainToImmutable(), at);
        },
        close);

    /// <summary>
    /// Bounds the recursion of a rule; every cycle in a grammar passes through one. A level can take up to three
    /// rules (a tag, a parenthesis and a comma), so the exact limit is checked on the finished tree.
    /// </summary>
    public static Parser<T> Nested<T>(Parser<T> rule) => input =>
    {
        var stream = ((TokenInput)input).Stream;
        var result = ++stream.OpenRules <= (3 * Limits.Nesting) + 3 ? rule(input) : TooDeep<T>(input);
        stream.OpenRules--;
        return result;
    };

    /// <summary>
    /// Shows each value that is read, with the positions before and after it, to a check that may warn.
    /// </summary>
    public static Parser<T> Inspect<T>(this Parser<T> parser, Action<T, TokenInput, TokenInput> check) => input =>
    {
        var result = parser(input);
        if (result.WasSuccessful)
        {
            check(result.Value, (TokenInput)input, (TokenInput)result.Remainder);
        }

        return result;
    };

    public static IResult<T> Expected<T>(IInput at, string expected) => Result.Failure<T>(at, "", [expected]);

    public static IResult<T> OverLimit<T>(IInput at, string message) => Result.Failure<T>(at, message, []);

    /// <summary>Builds one value from a success and from whatever came of reading on after it.</summary>
    private static IResult<T> Combine<TA, TB, T>(
        IInput start, IResult<TA> a, IResult<TB> b, Func<TA, TB, TextSpan, T> build) => b.WasSuccessful
            ? new Success<T>(build(a.Value, b.Value, ((TokenInput)start).SpanTo(b.Remainder)), b.Remainder)
            : b.Failed<TB, T>();

    private static IResult<T> TooDeep<T>(IInput at) => OverLimit<T>(at, Limits.NestingMessage);

    private static TokenKind NextKind<T>(this IResult<T> result) => ((TokenInput)result.Remainder).Kind;

    private static IResult<TTo> Failed<TFrom, TTo>(this IResult<TFrom> failure) =>
        Result.Failure<TTo>(failure.Remainder, failure.Message, failure.Expectations);
}
