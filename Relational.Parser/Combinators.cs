using System.Collections.Immutable;
using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>
/// What the grammar needs beyond Sprache's own combinators: spans, limits, and choice and repetition by the next token.
/// Sprache's <c>XOr</c> and <c>XChainOperator</c> build a failure for each alternative that does not fit, and its
/// <c>XMany</c> reads a faulty item twice, which is exponential in the nesting.
/// </summary>
internal static class Combinators
{
    /// <summary>Runs the branch for the next token, which the branch has still to read.</summary>
    public static Parser<T> Predict<T>(Parser<T> otherwise, params (TokenKind First, Parser<T> Branch)[] branches)
    {
        var table = new Parser<T>[Terminals.KindCount];
        Array.Fill(table, otherwise);
        foreach (var (first, branch) in branches)
        {
            table[(int)first] = branch;
        }

        return input => table[(int)((TokenInput)input).Kind](input);
    }

    /// <summary>Chooses a branch where one token is not enough to tell them apart.</summary>
    public static Parser<T> When<T>(Func<TokenInput, bool> test, Parser<T> branch, Parser<T> otherwise) =>
        input => test((TokenInput)input) ? branch(input) : otherwise(input);

    /// <summary>Gives the node that a rule has built the span of the tokens that the rule has read.</summary>
    public static Parser<T> Located<T>(this Parser<T> rule)
        where T : SyntaxNode => input =>
    {
        var result = rule(input);
        if (Success.EndOf(result) is { } end)
        {
            result.Value.Locate(((TokenInput)input).SpanTo(end));
        }

        return result;
    };

    /// <summary>Shows each value that is read to an action, with the positions before and after it.</summary>
    public static Parser<T> Inspect<T>(this Parser<T> parser, Action<T, TokenInput, TokenInput> action) => input =>
    {
        var result = parser(input);
        if (Success.EndOf(result) is { } end)
        {
            action(result.Value, (TokenInput)input, end);
        }

        return result;
    };

    /// <summary><c>item*</c>, for as long as the next token is of the given kind.</summary>
    public static Parser<ImmutableArray<T>> While<T>(TokenKind first, Parser<T> item) =>
        While(at => at.Kind == first, item);

    public static Parser<ImmutableArray<T>> While<T>(Func<TokenInput, bool> continues, Parser<T> item) => input =>
    {
        var at = (TokenInput)input;
        ImmutableArray<T>.Builder? items = null;
        while (continues(at))
        {
            var next = item(at);
            if (Success.EndOf(next) is not { } end)
            {
                return QuerySyntax.Fail<T, ImmutableArray<T>>(next);
            }

            (items ??= ImmutableArray.CreateBuilder<T>(2)).Add(next.Value);
            at = end;
        }

        return Success.Of(items?.DrainToImmutable() ?? [], at);
    };

    /// <summary>
    /// <c>operand suffix*</c>, nested to the left. An operand with no suffix, which is the usual case at most levels
    /// of precedence, costs one test.
    /// </summary>
    public static Parser<T> Suffixed<T, TSuffix>(
        this Parser<T> operand,
        Func<TokenInput, bool> continues,
        Parser<TSuffix> suffix,
        Func<T, TSuffix, T> combine,
        bool repeats = true)
        where T : SyntaxNode => input =>
    {
        var result = operand(input);
        for (var length = 0; (repeats || length == 0) && Success.EndOf(result) is { } at && continues(at); length++)
        {
            var next = length < Limits.Nesting ? suffix(at) : Failures.TooDeep<TSuffix>(at);
            if (Success.EndOf(next) is not { } end)
            {
                return QuerySyntax.Fail<TSuffix, T>(next);
            }

            var node = combine(result.Value, next.Value);
            node.Locate(((TokenInput)input).SpanTo(end));
            result = Success.Of(node, end);
        }

        return result;
    };

    /// <summary><c>operand (separator operand)*</c>, joined only if there are several.</summary>
    public static Parser<T> Joined<T>(this Parser<T> operand, TokenKind separator, Func<ImmutableArray<T>, T> join)
        where T : SyntaxNode => operand.Suffixed(
            at => at.Kind == separator,
            While(separator, Terminals.After(separator, operand)),
            (first, rest) => join(rest.Insert(0, first)));

    /// <summary><c>operand (separator operand)*</c>, nested to the right.</summary>
    public static Parser<T> ChainRight<T>(this Parser<T> operand, TokenKind separator, Func<T, T, T> combine)
        where T : SyntaxNode
    {
        Parser<T> chain = null!;
        var tail = Terminals.After(separator, Nested(input => chain(input)));
        return chain = operand.Suffixed(at => at.Kind == separator, tail, combine);
    }

    /// <summary><c>open rule close</c>. Parentheses leave no node in the tree, so they are counted here.</summary>
    public static Parser<T> Enclosed<T>(TokenKind open, Parser<T> rule, TokenKind close)
    {
        var (opened, closing) = (Terminals.After(open, rule), Terminals.Token(close));
        return input =>
        {
            var stream = ((TokenInput)input).Stream;
            var result = ++stream.OpenBrackets <= Limits.Nesting ? opened(input) : Failures.TooDeep<T>(input);
            stream.OpenBrackets--;
            if (Success.EndOf(result) is not { } end)
            {
                return result;
            }

            return end.Kind == close ? Success.Of(result.Value, end.Next()) : QuerySyntax.Fail<Token, T>(closing(end));
        };
    }

    /// <summary>
    /// Bounds the recursion of a rule; every cycle in a grammar passes through one. A level can take up to three
    /// rules (a tag, a parenthesis and a comma), so the exact limit is checked on the finished tree.
    /// </summary>
    public static Parser<T> Nested<T>(Parser<T> rule) => input =>
    {
        var stream = ((TokenInput)input).Stream;
        var result = ++stream.OpenRules <= (3 * Limits.Nesting) + 3 ? rule(input) : Failures.TooDeep<T>(input);
        stream.OpenRules--;
        return result;
    };
}
