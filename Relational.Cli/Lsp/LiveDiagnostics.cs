using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;

namespace Relational.Cli.Lsp;

/// <summary>When diagnostics are worked out and shown. Neither time changes what they are.</summary>
/// <param name="Pause">How long after an edit its analysis starts, so that fast typing starts none.</param>
/// <param name="Interim">
/// How often a slow analysis shows what it has. A quick one shows only its end.
/// </param>
internal sealed record Pacing(TimeSpan Pause, TimeSpan Interim)
{
    public static Pacing Default { get; } = new(TimeSpan.FromMilliseconds(80), TimeSpan.FromMilliseconds(100));
}

/// <summary>Publishes the diagnostics of one version of a document as its proofs end.</summary>
internal static class LiveDiagnostics
{
    /// <summary>Editors slow down long before anyone could read this many.</summary>
    private const int MostShown = 1000;

    /// <summary>Progress is shown from this interim on, so that it does not flash with every keystroke.</summary>
    private const int FirstWithProgress = 3;

    /// <param name="progress">Null if the editor cannot show any.</param>
    public static async Task RunAsync(
        Document document, Pacing pacing, bool isEdit, Action<LspDiagnostic[]> publish, WorkProgress? progress)
    {
        var findings = document.Findings;
        try
        {
            await Task.Delay(isEdit ? pacing.Pause : TimeSpan.Zero, document.Superseded);
            var proofs = Worker.RunAloneAsync(document.Prove, document.Superseded);

            // After an edit even an empty list is news, since it clears the marks on the old text.
            List<Diagnostic>? shown = isEdit ? null : [];
            for (var interim = 1; await Task.WhenAny(proofs, Task.Delay(pacing.Interim)) != proofs; interim++)
            {
                var now = findings.Shown;
                if (shown is null || !now.SequenceEqual(shown))
                {
                    shown = now;
                    publish(Convert(document, now));
                }

                if (interim >= FirstWithProgress)
                {
                    var (activity, percentage) = findings.Progress;
                    progress?.Report(activity, percentage);
                }
            }

            await proofs;
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, document.Superseded))
        {
            findings.End([InternalError.At(document.Source, default, "checking this file", failure)]);
        }
        catch (OperationCanceledException)
        {
            return;
        }
        finally
        {
            progress?.End();
        }

        publish(Convert(document, findings.Current));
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
