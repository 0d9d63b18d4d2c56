using Sprache;

namespace Relational.Parsing;

/// <summary>A successful result. There is one for every node, and Sprache's own also has room for a failure.</summary>
internal sealed class Success<T>(T value, IInput remainder) : IResult<T>
{
    public T Value => value;

    public IInput Remainder => remainder;

    public bool WasSuccessful => true;

    public string? Message => null;

    public IEnumerable<string> Expectations => [];
}
