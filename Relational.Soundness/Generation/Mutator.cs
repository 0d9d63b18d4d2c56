using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Relational.Soundness.Generation;

/// <summary>
/// Changes one token of a program. A mutant of a true claim is most often false and yet has nearly the same proof, so
/// it finds a rule that is a little too generous.
/// </summary>
internal static class Mutator
{
    /// <summary>
    /// How far away, in tokens, a name's replacement is looked for; a near one is likely to be in scope.
    /// </summary>
    private const int Reach = 14;

    private const int Attempts = 50;

    /// <summary>A mutant, which need not be well formed; or the text itself if no token can be changed.</summary>
    public static string Mutate(string text, Dice dice)
    {
        List<Match> tokens = [.. Tokens.Of(text)];
        for (var attempt = 0; attempt < Attempts && tokens.Count > 0; attempt++)
        {
            // The claim comes last, so later tokens are favoured.
            var index = Math.Max(dice.Below(tokens.Count), dice.Below(tokens.Count));
            var token = tokens[index];
            if (Replacement(tokens, index, dice) is var replacement && replacement != token.Value)
            {
                return text[..token.Index] + replacement + text[(token.Index + token.Length)..];
            }
        }

        return text;
    }

    /// <summary>The text with one numeral or one operator changed to its neighbour.</summary>
    public static string Nudge(string text, Dice dice)
    {
        var (token, replacement) = dice.Pick(
        [
            .. Tokens.Of(text)
                .Select(each => (Token: each, Replacement: Neighbour(each.Value, dice)))
                .Where(each => each.Replacement != each.Token.Value),
        ]);
        return text[..token.Index] + replacement + text[(token.Index + token.Length)..];
    }

    private static string Neighbour(string token, Dice dice) => token switch
    {
        "<" or ">" => token + "=",
        "<=" or ">=" => token[..1],
        "==" => dice.OneOf("!=", "<="),
        "!=" => "==",
        "+" => "-",
        "*" => "+",
        "/" => "%",
        "%" => "/",
        "&&" => "||",
        "||" => "&&",
        _ when BigInteger.TryParse(token, NumberStyles.None, CultureInfo.InvariantCulture, out var number) =>
            $"{(number > 0 && dice.Percent(50) ? number - 1 : number + 1)}",
        _ => token,
    };

    private static string Replacement(List<Match> tokens, int index, Dice dice)
    {
        string Another(IEnumerable<Match> among, Func<string, bool> isAlike) =>
            dice.Pick([.. among.Select(token => token.Value).Where(isAlike)]);

        var token = tokens[index].Value;
        return token switch
        {
            "<true>" => "<false>",
            "<false>" => "<true>",
            "<succ>" => dice.OneOf("", "<succ> <succ>"),
            "|" => "&",
            "&" or "\\" => "|",
            "TOP" => dice.OneOf("BOT", "@"),
            "BOT" or "@" => dice.OneOf("0", token == "@" ? "@" : "TOP"),
            "ALL" => "EXI",
            "EXI" => "ALL",
            _ when Tokens.IsTag(token) => Another(tokens, Tokens.IsTag),
            _ when index > 0 && tokens[index - 1].Value is "let" or "rec" or "type" or "assume" => token,
            _ when IsName(token) => Another(
                dice.Percent(75) ? tokens.Take(Math.Max(0, index - Reach)..(index + Reach)) : tokens,
                other => IsName(other) && char.IsUpper(other[0]) == char.IsUpper(token[0])),
            _ => Neighbour(token, dice),
        };
    }

    private static bool IsName(string token) => Tokens.IsWord(token) && !Tokens.IsKeyword(token);
}
