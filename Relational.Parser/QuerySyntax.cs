using Sprache;

namespace Relational.Parsing;

/// <summary>
/// What <c>from</c> and <c>select</c> compile to. These mean what Sprache's methods of the same names do, but those
/// build several closures at each step of each parse, which is slow; docs/performance.md has the figures.
/// </summary>
internal static class QuerySyntax
{
    public static Parser<TResult> Select<T, TResult>(this Parser<T> parser, Func<T, TResult> build) => input =>
    {
        var result = parser(input);
        return Success.EndOf(result) is { } end ? Success.Of(build(result.Value), end) : Fail<T, TResult>(result);
    };

    public static Parser<TResult> SelectMany<T, TNext, TResult>(
        this Parser<T> parser, Func<T, Parser<TNext>> next, Func<T, TNext, TResult> build) => input =>
    {
        var first = parser(input);
        if (Success.EndOf(first) is not { } middle)
        {
            return Fail<T, TResult>(first);
        }

        var value = first.Value;
        var second = next(value)(middle);
        return Success.EndOf(second) is { } end
            ? Success.Of(build(value, second.Value), end)
            : Fail<TNext, TResult>(second);
    };

    public static IResult<TResult> Fail<T, TResult>(IResult<T> failure) =>
        Result.Failure<TResult>(failure.Remainder, failure.Message, failure.Expectations);
}
