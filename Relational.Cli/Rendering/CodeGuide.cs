using System.Text.RegularExpressions;

namespace Relational.Cli.Rendering;

/// <summary>What the manual says of one diagnostic code, as plain text.</summary>
internal sealed partial record CodeGuide(string Cause, string Remedy)
{
    /// <summary>The first sentence of the cause.</summary>
    public string Summary => SentenceEnd().Split(Cause, 2)[0];

    /// <summary>Reads the tables of the manual's page, which is embedded so that each text has one home.</summary>
    public static Dictionary<string, CodeGuide> ReadAll()
    {
        using var page = new StreamReader(typeof(CodeGuide).Assembly.GetManifestResourceStream("diagnostics.md")!);
        return Row().Matches(page.ReadToEnd()).ToDictionary(
            row => row.Groups[1].Value,
            row => new CodeGuide(PlainText(row.Groups[2].Value), PlainText(row.Groups[3].Value)));
    }

    private static string PlainText(string cell) =>
        Link().Replace(cell, "$1").Replace("\\|", "|", StringComparison.Ordinal);

    [GeneratedRegex(@"^\| `([a-z0-9-]+)` \| (.+?) \| (.+) \|\r?$", RegexOptions.Multiline)]
    private static partial Regex Row();

    [GeneratedRegex(@"\[([^\]]+)\]\([^)]*(?:\.md|#)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<=\.) (?=[A-Z])")]
    private static partial Regex SentenceEnd();
}
