using Sprache;

namespace Relational.Parsing;

/// <summary>
/// What <c>from</c> and <c>select</c> compile to. These mean what Sprache's methods of the same names do, but those
/// build several closures at each step of each parse, which more than doubles the time (docs/performance.md).
/// </summary>
internal static class QuerySyntax
{
    public static Parser<TResult> Select<T, TResult>(this Parser<T> parser, Func<T, TResult> build) => input =>
    {
        var result = parser(input);
        return result.WasSuccessful ? Result.Success(build(result.Value), result.Remainder) : Fail<T, TResult>(result);
    };

    public static Parser<TResult> SelectMany<T, TNext, TResult>(
        this Parser<T> parser, Func<T, Parser<TNext>> next, Func<T, TNext, TResult> build) => input =>
    {
        var first = parser(input);
        if (!first.WasSuccessful)
        {
            return Fail<T, TResult>(first);
        }

        var value = first.Value;
        var second = next(value)(first.Remainder);
        return second.WasSuccessful
            ? Result.Success(build(value, second.Value), second.Remainder)
            : Fail<TNext, TResult>(second);
    };

    public static IResult<TResult> Fail<T, TResult>(IResult<T> failure) =>
        Result.Failure<TResult>(failure.Remainder, failure.Message, failure.Expectations);
}
