using Relational.Diagnostics;

namespace Relational.Cli.Rendering;

/// <summary>The colours of the tool's output, as ANSI escape sequences.</summary>
internal sealed record Paint(string Code)
{
    public static Paint Error { get; } = new("1;31");

    public static Paint Warning { get; } = new("1;33");

    public static Paint Success { get; } = new("1;32");

    public static Paint Frame { get; } = new("34");

    public static Paint Strong { get; } = new("1");

    public static Paint Faint { get; } = new("2");

    public static Paint Of(Status status) => status switch
    {
        Status.Accepted => Success,
        Status.Unknown => Warning,
        _ => Error,
    };

    public string On(string text, bool hasColour) => hasColour ? $"\e[{Code}m{text}\e[0m" : text;
}
