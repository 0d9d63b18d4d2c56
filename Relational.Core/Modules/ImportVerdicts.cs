using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A file is no better than what it imports: its proofs assume the types that its imports promise.</summary>
internal static class ImportVerdicts
{
    /// <summary>Adds an error at each import that is not accepted, and puts the diagnostics in order.</summary>
    public static FileReport AddTo(FileReport report, SourceModule module)
    {
        List<Diagnostic> diagnostics = [.. report.Diagnostics];
        var status = report.Status;
        foreach (var import in module.Imports)
        {
            if (FaultOf(import, module.Source) is var (importStatus, fault))
            {
                status = Statuses.Worst(status, importStatus);
                diagnostics.Add(fault);
            }
        }

        return report with { Status = status, Diagnostics = [.. diagnostics.OrderBy(each => each.Span.Start)] };
    }

    private static (Status, Diagnostic)? FaultOf(Import import, SourceText importer)
    {
        if (import.Target is not { Report: { } imported })
        {
            return (Status.Invalid, import.Fault!);
        }

        var (path, span) = (import.Declaration.Path, import.Declaration.Span);
        if (imported.Status == Status.Accepted)
        {
            return null;
        }

        var verdict = imported.Status switch
        {
            Status.Unknown => "is not proved",
            Status.Rejected => "is rejected",
            _ => "is invalid",
        };
        var fault =
            Diagnostic.Error(DiagnosticCodes.ImportFailed, $"the imported file \"{path}\" {verdict}", importer, span);
        return (imported.Status, fault with { Notes = [.. imported.Diagnostics.Errors().Take(1).SelectMany(Cause)] });
    }

    /// <summary>Names the error at the end of a chain of failed imports.</summary>
    private static IEnumerable<string> Cause(Diagnostic error)
    {
        var (line, column) = error.Source.PositionOf(error.Span.Start);
        return error.Code == DiagnosticCodes.ImportFailed
            ? error.Notes
            : [$"{error.Source.Path}:{line}:{column}: {error.Message}"];
    }
}
