using Relational.Syntax;
using Sprache;

namespace Relational.Parsing;

/// <summary>
/// The three ways in which a rule fails, in the two fields that Sprache passes on. The grammar never backtracks, so a
/// failure stands exactly at the fault.
/// </summary>
internal static class Failures
{
    /// <summary>No message, and what would have fitted.</summary>
    public static IResult<T> Expected<T>(IInput at, params string[] expected) => Result.Failure<T>(at, "", expected);

    /// <summary>A message, and help in the place of the expectations.</summary>
    public static IResult<T> Refused<T>(IInput at, string message, string help) =>
        Result.Failure<T>(at, message, [help]);

    /// <summary>A message that names a limit, and no expectations.</summary>
    public static IResult<T> OverLimit<T>(IInput at, string message) => Result.Failure<T>(at, message, []);

    public static IResult<T> TooDeep<T>(IInput at) => OverLimit<T>(at, Limits.NestingMessage);
}
