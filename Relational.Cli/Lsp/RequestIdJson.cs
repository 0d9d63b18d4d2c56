using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using StreamJsonRpc;

namespace Relational.Cli.Lsp;

/// <summary>
/// Reads the id in <c>$/cancelRequest</c>. The library's converter is internal, so no generated context can have it,
/// and without one a cancellation is dropped in silence.
/// </summary>
internal sealed class RequestIdJson : JsonConverter<RequestId>, IJsonTypeInfoResolver
{
    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
        type == typeof(RequestId) ? JsonMetadataServices.CreateValueInfo<RequestId>(options, this) : null;

    public override RequestId Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? new RequestId(reader.GetInt64()) : new RequestId(reader.GetString());

    public override void Write(Utf8JsonWriter writer, RequestId value, JsonSerializerOptions options)
    {
        if (value.Number is { } number)
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue(value.String);
        }
    }
}
