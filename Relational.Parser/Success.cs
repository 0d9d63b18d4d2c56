using Sprache;

namespace Relational.Parsing;

/// <summary>
/// A successful result. Every rule asks where the one before it ended, and to ask through Sprache's interface, which
/// has a different implementation for each kind of node, costs more than the rule itself.
/// </summary>
internal abstract class Success(TokenInput end)
{
    private readonly TokenInput _end = end;

    public IInput Remainder => _end;

    public static IResult<T> Of<T>(T value, TokenInput end) => new Success<T>(value, end);

    /// <summary>The position after a result; null if it is a failure.</summary>
    public static TokenInput? EndOf<T>(IResult<T> result) => result switch
    {
        TokenInput token => token,
        Success success => success._end,
        _ => result.WasSuccessful ? (TokenInput)result.Remainder : null,
    };
}

internal sealed class Success<T>(T value, TokenInput end) : Success(end), IResult<T>
{
    public T Value => value;

    public bool WasSuccessful => true;

    public string? Message => null;

    public IEnumerable<string> Expectations => [];
}
