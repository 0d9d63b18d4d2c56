using System.Text.RegularExpressions;

namespace Relational.Soundness;

/// <summary>
/// A rough split of source text that never fails. Programs under test are kept as text, because a mutant or a
/// half-shrunk program need not parse.
/// </summary>
internal static partial class Tokens
{
    /// <summary>The tokens outside comments.</summary>
    public static IEnumerable<Match> Of(string text) =>
        Token().Matches(text).Where(token => !token.Value.StartsWith("//", StringComparison.Ordinal));

    /// <summary>The names and keywords outside comments.</summary>
    public static IEnumerable<string> Words(string text) => Of(text).Select(token => token.Value).Where(IsWord);

    public static bool IsWord(string token) => char.IsLetter(token[0]) || token[0] == '_';

    public static bool IsTag(string token) => token is ['<', _, .., '>'];

    public static bool IsKeyword(string token) => token is "let" or "in" or "type" or "assume" or "import" or "if"
        or "then" or "else" or "loop" or "ALL" or "EXI" or "LFP" or "GFP" or "TOP" or "BOT" or "_";

    /// <summary>Rewrites each token outside comments, and keeps the layout.</summary>
    public static string Replace(string text, Func<string, string> rewrite) => Token().Replace(
        text, token => token.Value.StartsWith("//", StringComparison.Ordinal) ? token.Value : rewrite(token.Value));

    [GeneratedRegex(@"//.*|""(\\.|[^""\\\n])*""|<[\w']+>|[\w']+|=>|->|<:|\|>|[<>=!]=|&&|\|\||\+\+|::|\.\.|\S")]
    private static partial Regex Token();
}
