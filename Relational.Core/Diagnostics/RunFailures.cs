using System.Globalization;
using Relational.Evaluation;
using Relational.Syntax;

namespace Relational.Diagnostics;

/// <summary>Words a run that gave no value.</summary>
internal static class RunFailures
{
    /// <param name="whole">What was being run, for a failure that has no place of its own.</param>
    public static (Status Status, Diagnostic Diagnostic) Describe(Outcome outcome, Place whole, long maxSteps, bool plain) =>
        outcome switch
        {
            Stuck stuck => (Status.Rejected, Describe(stuck, stuck.Place ?? whole, plain)),
            Undefined(var name, var place) => (Status.Invalid, Diagnostic.Error(
                DiagnosticCodes.NoDefinition, $"`{name}` is only assumed, so it cannot be run", place.Source, place.Span)),
            OutOfSteps(TooLarge: true) => (Status.Unknown, Diagnostic.Error(
                DiagnosticCodes.OutOfSteps, "the run was stopped: it grew too deep or too large", whole.Source, whole.Span)),
            _ => (Status.Unknown, Diagnostic.Error(
                DiagnosticCodes.OutOfSteps,
                string.Create(CultureInfo.InvariantCulture, $"the run did not end within {maxSteps:N0} steps"),
                whole.Source,
                whole.Span)),
        };

    private static Diagnostic Describe(Stuck stuck, Place place, bool plain)
    {
        var paths = stuck.Paths is { } function ? $"the patterns that were tried start at {Where(function)}" : null;
        var spelling = stuck is { Label: { } label, Offender: RecordValue record } ? Spelling.DidYouMean(label, record.Labels) : null;
        var calls = stuck.Calls.Where(call => call.Place != place).Select(call =>
            $"inside the call at {Where(call.Place)}, on {ValuePrinter.Print(call.Argument, plain, ValuePrinter.MessageLength)}");
        var omitted = stuck.OmittedCalls > 0 ? $"{stuck.OmittedCalls} calls among these are not shown" : null;
        return Diagnostic.Error(DiagnosticCodes.Stuck, stuck.Describe(plain), place.Source, place.Span) with
        {
            Label = "stuck here",
            Notes = [.. new[] { spelling, paths }.Concat(calls).Append(omitted).OfType<string>()],
        };
    }

    private static string Where(Place place)
    {
        var (line, column) = place.Source.PositionOf(place.Span.Start);
        return $"{place.Source.Path}:{line}:{column}";
    }
}
