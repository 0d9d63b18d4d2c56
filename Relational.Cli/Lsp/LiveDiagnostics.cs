using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;

namespace Relational.Cli.Lsp;

/// <summary>When diagnostics are worked out and shown. Neither time changes what they are.</summary>
/// <param name="Pause">How long after an edit its analysis starts, so that fast typing starts none.</param>
/// <param name="Interim">
/// How often a slow analysis shows what it has. A quick one shows only its end, without flicker.
/// </param>
internal sealed record Pacing(TimeSpan Pause, TimeSpan Interim)
{
    public static Pacing Default { get; } = new(TimeSpan.FromMilliseconds(80), TimeSpan.FromMilliseconds(500));
}

/// <summary>Publishes the diagnostics of one version of a document as its proofs end.</summary>
internal static class LiveDiagnostics
{
    /// <summary>Editors slow down long before anyone could read this many.</summary>
    private const int MostShown = 1000;

    public static async Task RunAsync(Document document, Pacing pacing, bool isEdit, Action<LspDiagnostic[]> publish)
    {
        var found = document.Diagnostics;
        try
        {
            await Task.Delay(isEdit ? pacing.Pause : TimeSpan.Zero, document.Superseded);
            var proofs = Worker.RunAloneAsync(() => document.Prove(Collect), document.Superseded);

            // After an edit even an empty list is news, since it clears the marks on the old text.
            var shown = isEdit ? -1 : 0;
            while (await Task.WhenAny(proofs, Task.Delay(pacing.Interim)) != proofs)
            {
                if (found.Count != shown)
                {
                    shown = found.Count;
                    publish(Convert(document, found));
                }
            }

            await proofs;
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, document.Superseded))
        {
            found.Enqueue(InternalError.At(document.Source, default, "checking this file", failure));
        }
        catch (OperationCanceledException)
        {
            return;
        }

        publish(Convert(document, found));

        // The errors of an imported file are summed up by one at its import.
        void Collect(IEnumerable<Diagnostic> diagnostics)
        {
            foreach (var diagnostic in diagnostics.Where(each => each.Source == document.Source))
            {
                found.Enqueue(diagnostic);
            }
        }
    }

    public static LspDiagnostic Convert(Document document, Diagnostic diagnostic)
    {
        var range = diagnostic.Source.ToRange(diagnostic.Span);
        if (IsOutOfReach(document, diagnostic))
        {
            const string Message = "this document is not a file, so it can import only open documents and the "
                + "standard library; what needs this import is not checked";
            return new LspDiagnostic(range, DiagnosticSeverity.Information, diagnostic.Code, Message);
        }

        return new LspDiagnostic(
            range,
            diagnostic.Severity == Severity.Error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            diagnostic.Code,
            string.Join('\n', DiagnosticRenderer.NotesOf(diagnostic).Prepend(diagnostic.Message)));
    }

    private static LspDiagnostic[] Convert(Document document, IEnumerable<Diagnostic> diagnostics) =>
    [
        .. diagnostics.OrderBy(each => each.Severity).Take(MostShown).OrderBy(each => each.Span.Start)
            .Select(each => Convert(document, each)),
    ];

    /// <summary>The imported file may well exist, in a place that only the editor can read.</summary>
    private static bool IsOutOfReach(Document document, Diagnostic diagnostic) =>
        diagnostic.Code == DiagnosticCodes.UnresolvedImport
        && !FileUris.IsFile(document.Uri)
        && !diagnostic.Source.Text[diagnostic.Span.Start..diagnostic.Span.End]
            .Contains($"\"{StandardLibrary.Prefix}", StringComparison.Ordinal);
}
