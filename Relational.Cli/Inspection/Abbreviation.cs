namespace Relational.Cli.Inspection;

internal static class Abbreviation
{
    /// <summary>Cuts a long text at a space, so that no name or character is split.</summary>
    public static string Of(string text, int length) =>
        text.Length > length && text.LastIndexOf(' ', length) is var cut and > 0 ? $"{text[..cut]} …" : text;
}
