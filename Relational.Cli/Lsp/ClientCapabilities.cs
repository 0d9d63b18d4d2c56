using System.Text.Json;

namespace Relational.Cli.Lsp;

/// <summary>What the editor said that it can do. Any member may be missing, or of the wrong kind.</summary>
internal sealed class ClientCapabilities(JsonElement declared)
{
    public bool ShowsMarkdown =>
        Find("textDocument", "hover", "contentFormat") is not { ValueKind: JsonValueKind.Array } formats
        || formats.EnumerateArray().Any(format => format.ToString() == "markdown");

    public bool Has(params string[] path) => Find(path).ValueKind == JsonValueKind.True;

    private JsonElement Find(params string[] path) => path.Aggregate(
        declared,
        (parent, name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default);
}
