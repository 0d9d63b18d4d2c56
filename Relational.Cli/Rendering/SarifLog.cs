using System.Text.Json;
using Relational.Diagnostics;

namespace Relational.Cli.Rendering;

/// <summary>Writes diagnostics as a SARIF 2.1.0 log, which CI services show beside the code.</summary>
internal static class SarifLog
{
    public static void Write(TextWriter output, IReadOnlyCollection<Diagnostic> diagnostics) => output.WriteJsonLine(
        json =>
        {
            json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
            json.WriteString("version", "2.1.0");
            json.WriteObjects("runs", [diagnostics], run => WriteRun(json, run));
        },
        indented: true);

    private static void WriteRun(Utf8JsonWriter json, IReadOnlyCollection<Diagnostic> diagnostics)
    {
        var codes = diagnostics.Select(diagnostic => diagnostic.Code).Distinct().ToList();
        json.WriteObject("tool", () => json.WriteObject("driver", () =>
        {
            json.WriteString("name", "relational");
            json.WriteString("version", typeof(SarifLog).Assembly.GetName().Version?.ToString(3));
            json.WriteObjects("rules", codes, code => json.WriteString("id", code));
        }));
        json.WriteString("columnKind", "utf16CodeUnits");
        json.WriteObjects("results", diagnostics, diagnostic =>
        {
            var text = string.Join('\n', DiagnosticRenderer.NotesOf(diagnostic).Prepend(diagnostic.Message));
            json.WriteString("ruleId", diagnostic.Code);
            json.WriteNumber("ruleIndex", codes.IndexOf(diagnostic.Code));
            json.WriteString("level", JsonOutput.NameOf(diagnostic.Severity));
            json.WriteObject("message", () => json.WriteString("text", text));
            json.WriteObjects("locations", [diagnostic], place => json.WriteObject("physicalLocation", () =>
            {
                json.WriteObject("artifactLocation", () => json.WriteString("uri", UriOf(place.Source.Path)));
                json.WriteObject("region", () => json.WriteRange(place, "startLine", "startColumn"));
            }));
        });
    }

    /// <summary>A relative path stays relative, so that a service can match it to a file of the repository.</summary>
    private static string UriOf(string path)
    {
        var escaped = string.Join('/', path.Split('/', Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return Path.IsPathRooted(path) ? "file:///" + escaped.TrimStart('/') : escaped;
    }
}
