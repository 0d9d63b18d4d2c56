using System.Text.RegularExpressions;

namespace Relational.Tests.Documentation;

/// <summary>
/// Compares output with a page's. There, a line <c>...</c> stands for any lines, and <c>…</c> for any text in one.
/// </summary>
internal static class ExpectedOutput
{
    public static bool Matches(IEnumerable<string> expected, IEnumerable<string> actual)
    {
        var pattern = Trim(expected).Select(line => line.Trim() == "..."
            ? @"(?:.*\n)*"
            : string.Join(".*", line.Split('…').Select(Regex.Escape)) + @"\n");
        return Regex.IsMatch(string.Concat(Trim(actual).Select(line => line + "\n")), $@"\A{string.Concat(pattern)}\z");
    }

    /// <summary>
    /// Spaces at the end of a line and blank lines at the end of the output cannot be seen on a page.
    /// </summary>
    public static IEnumerable<string> Trim(IEnumerable<string> lines) =>
        lines.Select(line => line.TrimEnd()).Reverse().SkipWhile(line => line is "").Reverse();
}
