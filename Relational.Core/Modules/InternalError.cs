using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Words a fault of the checker itself. Whatever was being checked is then unknown.</summary>
internal static class InternalError
{
    public static Diagnostic At(SourceText source, TextSpan span, string activity, Exception failure) =>
        Diagnostic.Error(DiagnosticCodes.InternalError, $"the checker failed while {activity}", source, span) with
        {
            Notes =
            [
                $"{failure.GetType().Name}: {failure.Message}",
                "this is a fault in the checker, not in your program; please report it with this file",
            ],
        };

    /// <summary>Anything but the cancellation that was asked for.</summary>
    public static bool IsUnexpected(Exception failure, CancellationToken cancellation) =>
        !(failure is OperationCanceledException && cancellation.IsCancellationRequested);
}
