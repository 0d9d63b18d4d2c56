using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Relational.Cli.Lsp;

/// <summary>
/// Reads a string that is not valid Unicode, as an editor's buffer may hold. The library refuses one, and a lost edit
/// would leave every later position wrong. A lone surrogate is kept, and a byte that is not UTF-8 becomes U+FFFD.
/// </summary>
internal sealed class LenientStringJson : JsonConverter<string>
{
    public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String)
        {
            throw new JsonException("a string is needed here");
        }

        var text = Encoding.UTF8.GetString(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan);
        return reader.ValueIsEscaped ? Unescape(text) : text;
    }

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);

    public override void WriteAsPropertyName(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value);

    /// <summary>The reader has already checked the form of each escape.</summary>
    private static string Unescape(ReadOnlySpan<char> rest)
    {
        var text = new StringBuilder(rest.Length);
        for (var at = rest.IndexOf('\\'); at >= 0; at = rest.IndexOf('\\'))
        {
            var letter = rest[at + 1];
            text.Append(rest[..at]).Append(letter switch
            {
                'u' => (char)ushort.Parse(rest.Slice(at + 2, 4), NumberStyles.HexNumber, CultureInfo.InvariantCulture),
                'b' => '\b',
                'f' => '\f',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                _ => letter,
            });
            rest = rest[(at + (letter == 'u' ? 6 : 2))..];
        }

        return text.Append(rest).ToString();
    }
}
