using System.Globalization;
using System.Text;
using Spectre.Console;

namespace Relational.Cli.Rendering;

/// <summary>Makes users' text safe to put on a terminal, and measures it there.</summary>
internal static class DisplayText
{
    private const string Tab = "    ";

    /// <summary>Spells out the characters that would move the cursor, set a colour or reorder the line.</summary>
    public static string Escape(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var safe = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(rune.Value == '\t' ? Tab : IsInvisible(rune) ? $"<U+{rune.Value:X4}>" : rune.ToString());
        }

        return safe.ToString();
    }

    /// <summary>The cells that escaped text takes up: two for a Chinese character, none for an accent.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    /// <summary>The two joiners are let through, because they are part of how some scripts spell their words.</summary>
    private static bool IsInvisible(Rune rune) => rune.Value is not (0x200C or 0x200D)
        && Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
