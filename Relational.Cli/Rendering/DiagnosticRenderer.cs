using System.Globalization;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Cli.Rendering;

/// <summary>Writes diagnostics for people: the sentence, the place, the source line and the notes.</summary>
internal sealed class DiagnosticRenderer(TextWriter writer, bool hasColour)
{
    /// <summary>Past this many in one batch, diagnostics are only counted.</summary>
    public const int MostShown = 100;

    /// <summary>How many characters of a long line are shown, and how many of them may come before the mark.</summary>
    private const int Window = 120;
    private const int Lead = 50;

    /// <summary>Writes diagnostics in order. If there are too many, errors get the room before warnings do.</summary>
    public void WriteAll(IEnumerable<Diagnostic> diagnostics, int room = MostShown)
    {
        var all = diagnostics.ToList();
        var roomForWarnings = room - all.Count(diagnostic => diagnostic.Severity == Severity.Error);
        var shown = all.Where(diagnostic => diagnostic.Severity == Severity.Error || roomForWarnings-- > 0);
        foreach (var diagnostic in shown.Take(room))
        {
            Write(diagnostic);
        }

        if (all.Count > room)
        {
            writer.WriteLine($"… and {all.Count - room} more; --json lists them all");
        }
    }

    public void Write(Diagnostic diagnostic)
    {
        var (word, paint) = diagnostic.Severity == Severity.Error ? ("error", Paint.Error) : ("warning", Paint.Warning);
        var message = Paint.Strong.On(Lines(diagnostic.Message, "  "), hasColour);
        writer.WriteLine($"{paint.On($"{word}[{diagnostic.Code}]", hasColour)}: {message}");

        var (source, path) = (diagnostic.Source, DisplayText.Escape(diagnostic.Source.Path));
        var (line, column) = source.PositionOf(diagnostic.Span.Start);
        var number = line.ToString(CultureInfo.InvariantCulture);
        var margin = new string(' ', number.Length);
        if (source.Text.Length == 0)
        {
            writer.WriteLine($"{Frame(margin, "┌─")} {path}");
        }
        else
        {
            var (before, marked, after) = Excerpt(source, line, diagnostic.Span);
            var marks = new string('^', Math.Max(1, DisplayText.Width(marked)));
            var label = diagnostic.Label is { } text ? $"{marks} {DisplayText.Escape(text)}" : marks;
            writer.WriteLine($"{Frame(margin, "┌─")} {path}:{line}:{column}");
            writer.WriteLine($"{Frame(number, "│")} {before}{marked}{after}".TrimEnd());
            writer.WriteLine(
                $"{Frame(margin, "│")} {new string(' ', DisplayText.Width(before))}{paint.On(label, hasColour)}");
        }

        foreach (var note in NotesOf(diagnostic))
        {
            writer.WriteLine($"{Frame(margin, "=")} {Lines(note, margin + "   ")}");
        }

        writer.WriteLine();
    }

    /// <summary>The notes, and the counterexample if none of them tells of it.</summary>
    public static IEnumerable<string> NotesOf(Diagnostic diagnostic) =>
        diagnostic.Counterexample is { } example
        && !diagnostic.Notes.Any(note => note.Contains(example, StringComparison.Ordinal))
            ? diagnostic.Notes.Prepend($"counterexample: {example}")
            : diagnostic.Notes;

    /// <summary>The first line of a span, in three parts, clipped to a window around the start of the span.</summary>
    private static (string Before, string Marked, string After) Excerpt(SourceText source, int line, TextSpan span)
    {
        var (text, whole) = (source.Text, source.LineSpan(line));
        var start = Math.Clamp(span.Start, whole.Start, whole.End);
        var from = Boundary(text, Math.Max(whole.Start, Math.Min(start - Lead, whole.End - Window)));
        var to = Boundary(text, Math.Min(whole.End, from + Window));
        var end = Math.Clamp(span.End, start, to);
        return (
            (from > whole.Start ? "…" : "") + DisplayText.Escape(text[from..start]),
            DisplayText.Escape(text[start..end]),
            DisplayText.Escape(text[end..to]) + (to < whole.End ? "…" : ""));
    }

    private static int Boundary(string text, int offset) =>
        offset > 0 && offset < text.Length && char.IsSurrogatePair(text[offset - 1], text[offset])
            ? offset + 1
            : offset;

    private static string Lines(string text, string indent) =>
        string.Join("\n" + indent, text.Split('\n').Select(DisplayText.Escape));

    private string Frame(string margin, string symbol) => Paint.Frame.On($"{margin} {symbol}", hasColour);
}
