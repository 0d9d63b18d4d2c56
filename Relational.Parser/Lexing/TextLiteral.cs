using System.Globalization;
using System.Text;
using Relational.Syntax;

namespace Relational.Parsing;

/// <summary>Reads the text between two quotes, with JSON's escapes.</summary>
internal static class TextLiteral
{
    private const string Escapes = "\"\\/bfnrt";
    private const string Escaped = "\"\\/\b\f\n\r\t";
    private const int UnitEscapeLength = 6;

    /// <summary>The text that a token stands for; null if it has a fault, which lies at the given span.</summary>
    public static string? Read(string source, Token token, out TextSpan fault)
    {
        var text = new StringBuilder();
        for (var at = token.Start + 1; at < token.End - 1; at = fault.End)
        {
            var rest = source.AsSpan(at, token.End - 1 - at);
            var rune = rest[0] == '\\' ? ReadEscape(rest, out var length) : ReadCharacter(rest, out length);
            fault = new TextSpan(at, at + length);
            if (rune is null)
            {
                return null;
            }

            text.Append(rune.Value.ToString());
        }

        fault = default;
        return text.ToString();
    }

    /// <summary>The replacement character is what bytes that are not UTF-8 were decoded to.</summary>
    private static Rune? ReadCharacter(ReadOnlySpan<char> rest, out int length)
    {
        Rune.DecodeFromUtf16(rest, out var rune, out length);
        return rune == Rune.ReplacementChar ? null : rune;
    }

    private static Rune? ReadEscape(ReadOnlySpan<char> rest, out int length)
    {
        if (ReadUnit(rest) is not { } unit)
        {
            Rune.DecodeFromUtf16(rest[1..], out _, out length);
            length++;
            return Escapes.IndexOf(rest[1]) is var index and >= 0 ? new Rune(Escaped[index]) : null;
        }

        length = UnitEscapeLength;
        if (ReadUnit(rest[length..]) is { } low && char.IsSurrogatePair(unit, low))
        {
            length += UnitEscapeLength;
            return new Rune(unit, low);
        }

        return char.IsSurrogate(unit) ? null : new Rune(unit);
    }

    private static char? ReadUnit(ReadOnlySpan<char> rest) =>
        rest is ['\\', 'u', _, _, _, _, ..]
        && ushort.TryParse(rest[2..UnitEscapeLength], NumberStyles.AllowHexSpecifier, null, out var unit)
            ? (char)unit
            : null;
}
