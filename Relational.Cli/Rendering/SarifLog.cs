using System.Text.Json;
using Relational.Diagnostics;
using Relational.Modules;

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
        var guides = CodeGuide.ReadAll();
        Dictionary<(string Path, string Hash), int> seen = [];
        json.WriteObject("tool", () => json.WriteObject("driver", () =>
        {
            json.WriteString("name", "relational");
            json.WriteString("version", typeof(SarifLog).Assembly.GetName().Version?.ToString(3));
            json.WriteObjects("rules", codes, code => WriteRule(json, code, guides[code]));
        }));
        json.WriteString("columnKind", "utf16CodeUnits");
        json.WriteObjects("results", diagnostics, diagnostic =>
        {
            var text = string.Join('\n', DiagnosticRenderer.NotesOf(diagnostic).Prepend(diagnostic.Message));
            json.WriteString("ruleId", diagnostic.Code);
            json.WriteNumber("ruleIndex", codes.IndexOf(diagnostic.Code));
            json.WriteString("level", JsonOutput.NameOf(diagnostic.Severity));
            WriteMessage(json, "message", WithoutLinks(text));
            json.WriteObject("partialFingerprints", () =>
                json.WriteString("primaryLocationLineHash", FingerprintOf(diagnostic, seen)));
            json.WriteObjects("locations", [diagnostic], place => json.WriteObject("physicalLocation", () =>
            {
                json.WriteObject("artifactLocation", () => json.WriteString("uri", UriOf(place.Source.Path)));
                json.WriteObject("region", () => json.WriteRange(place, "startLine", "startColumn"));
            }));
        });
    }

    private static void WriteRule(Utf8JsonWriter json, string code, CodeGuide guide)
    {
        json.WriteString("id", code);
        WriteMessage(json, "shortDescription", guide.Summary);
        WriteMessage(json, "fullDescription", guide.Cause);
        WriteMessage(json, "help", guide.Remedy);
    }

    /// <summary>A single brace would start a placeholder (section 3.11.5 of the standard).</summary>
    private static void WriteMessage(Utf8JsonWriter json, string name, string text) =>
        json.WriteObject(name, () => json.WriteString("text", Escape(text, "{}", mark => mark)));

    /// <summary>
    /// <c>[1](0)</c> would be a link (section 3.11.6). Not every viewer removes escapes, so other texts get none.
    /// </summary>
    private static string WithoutLinks(string text) =>
        text.Contains("](", StringComparison.Ordinal) ? Escape(text, @"\[]", _ => '\\') : text;

    private static string Escape(string text, string marks, Func<char, char> prefix) =>
        string.Concat(text.Select(next => marks.Contains(next) ? $"{prefix(next)}{next}" : $"{next}"));

    /// <summary>
    /// What a service knows a result by from one run to the next: the code and the text of the line, without its
    /// spaces or its number, and a count that tells equal ones apart.
    /// </summary>
    private static string FingerprintOf(Diagnostic diagnostic, Dictionary<(string Path, string Hash), int> seen)
    {
        const int LongestPart = 200;
        var source = diagnostic.Source;
        var line = source.LineSpan(source.PositionOf(diagnostic.Span.Start).Line);
        var part = source.Text.Substring(line.Start, Math.Min(line.End - line.Start, LongestPart));
        var words = string.Concat(part.Where(next => !char.IsWhiteSpace(next)));
        var key = (source.Path, Hash: Fingerprint.Of($"{diagnostic.Code} {words}").ToString()[..16]);
        seen[key] = seen.GetValueOrDefault(key) + 1;
        return $"{key.Hash}:{seen[key]}";
    }

    /// <summary>A relative path stays relative, so that a service can match it to a file of the repository.</summary>
    private static string UriOf(string path)
    {
        var escaped = string.Join('/', path.Split('/', Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        return Path.IsPathRooted(path) ? "file:///" + escaped.TrimStart('/') : escaped;
    }
}
