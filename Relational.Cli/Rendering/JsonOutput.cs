using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Relational.Diagnostics;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Rendering;

/// <summary>The pieces that all the tool's JSON shares.</summary>
internal static class JsonOutput
{
    /// <summary>
    /// Writes one object and a line end, and flushes, so that a reader gets each as soon as it is done.
    /// </summary>
    public static void WriteJsonLine(this TextWriter output, Action<Utf8JsonWriter> writeMembers, bool indented = false)
    {
        var buffer = new ArrayBufferWriter<byte>();

        // The default encoder guards against HTML, which would turn every tag and arrow into \u003C escapes.
        var options = new JsonWriterOptions
        {
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Indented = indented,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
        output.Flush();
    }

    public static void WriteObject(this Utf8JsonWriter json, string name, Action writeMembers)
    {
        json.WriteStartObject(name);
        writeMembers();
        json.WriteEndObject();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void WriteSyntax(this Utf8JsonWriter json, string name, SyntaxNode? node, bool plain) =>
        json.WriteString(name, node is null ? null : SyntaxPrinter.Print(node, plain));

    public static void WriteDiagnostics(this Utf8JsonWriter json, IEnumerable<Diagnostic> diagnostics) =>
        json.WriteObjects("diagnostics", diagnostics, diagnostic =>
        {
            json.WriteString("severity", NameOf(diagnostic.Severity));
            json.WriteString("code", diagnostic.Code);
            json.WriteString("message", diagnostic.Message);
            json.WriteString("file", diagnostic.Source.Path);
            json.WriteRange(diagnostic, "line", "column");
            json.WriteStrings("notes", diagnostic.Notes);
            json.WriteString("counterexample", diagnostic.Counterexample);
        });

    /// <summary>Writes where a diagnostic starts, under the given names, and where it ends.</summary>
    public static void WriteRange(this Utf8JsonWriter json, Diagnostic diagnostic, string line, string column)
    {
        var start = diagnostic.Source.PositionOf(diagnostic.Span.Start);
        var end = diagnostic.Source.PositionOf(diagnostic.Span.End);
        json.WriteNumber(line, start.Line);
        json.WriteNumber(column, start.Column);
        json.WriteNumber("endLine", end.Line);
        json.WriteNumber("endColumn", end.Column);
    }

    public static string NameOf(Severity severity) => severity == Severity.Error ? "error" : "warning";

    public static string NameOf(Status status) => status switch
    {
        Status.Accepted => "accepted",
        Status.Rejected => "rejected",
        Status.Unknown => "unknown",
        _ => "invalid",
    };
}
