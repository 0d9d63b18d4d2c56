using System.Globalization;
using System.Text;

namespace Relational.Language;

/// <summary>The tags and labels that integers, text, lists, pairs and <c>if</c> are short for.</summary>
internal static class Notation
{
    public const string Zero = "zero";
    public const string Succ = "succ";
    public const string Negative = "negative";
    public const string Text = "text";
    public const string Nil = "nil";
    public const string Cons = "cons";
    public const string True = "true";
    public const string False = "false";
    public const string Left = "left";
    public const string Right = "right";

    public static string Truth(bool truth) => truth ? True : False;

    /// <summary>Text as it is written in a program. Characters that cannot be seen are escaped.</summary>
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var rune in text.EnumerateRunes())
        {
            quoted.Append(rune.Value switch
            {
                '"' => "\\\"",
                '\\' => @"\\",
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ when IsInvisible(rune) => string.Concat(rune.ToString().Select(unit => $@"\u{(int)unit:x4}")),
                _ => rune.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }

    private static bool IsInvisible(Rune rune) => rune == Rune.ReplacementChar || Rune.GetUnicodeCategory(rune)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
