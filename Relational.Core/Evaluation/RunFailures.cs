using System.Globalization;
using Relational.Diagnostics;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>Words a run that gave no value.</summary>
internal static class RunFailures
{
    /// <param name="whole">What was being run, for a failure that has no place of its own.</param>
    public static (Status Status, Diagnostic Diagnostic) Describe(
        Outcome outcome, Place whole, long maxSteps, bool plain)
    {
        if (outcome is Stuck stuck)
        {
            return (Status.Rejected, Describe(stuck, stuck.Place ?? whole, plain));
        }

        if (outcome is Undefined(var name, var place))
        {
            var message = $"`{name}` is only assumed, so it cannot be run";
            return (Status.Invalid, Diagnostic.Error(DiagnosticCodes.NoDefinition, message, place.Source, place.Span));
        }

        if (outcome is Stopped stopped)
        {
            var (source, span) = stopped.Place ?? whole;
            return (Status.Rejected, Diagnostic.Error(DiagnosticCodes.Failed, stopped.Describe(plain), source, span));
        }

        if (outcome is OutOfSteps { EnormousNumber: { } operation })
        {
            var message = string.Create(
                CultureInfo.InvariantCulture,
                $"the run was stopped: this gives a number of more than {Budgets.IntegerBits:N0} bits");
            var (source, span) = operation;
            return (Status.Unknown, Diagnostic.Error(DiagnosticCodes.OutOfSteps, message, source, span));
        }

        var reason = outcome is OutOfSteps(TooLarge: true)
            ? "the run was stopped: it grew too deep or too large"
            : string.Create(CultureInfo.InvariantCulture, $"the run did not end within {maxSteps:N0} steps");
        return (Status.Unknown, Diagnostic.Error(DiagnosticCodes.OutOfSteps, reason, whole.Source, whole.Span));
    }

    private static Diagnostic Describe(Stuck stuck, Place place, bool plain) =>
        Diagnostic.Error(DiagnosticCodes.Stuck, stuck.Describe(plain), place.Source, place.Span) with
        {
            Label = "stuck here",
            Notes = [.. NotesOn(stuck, plain)],
        };

    private static IEnumerable<string> NotesOn(Stuck stuck, bool plain)
    {
        if (stuck is { Label: { } label, Offender: RecordValue record }
            && Spelling.DidYouMean(label, record.Labels) is { } hint)
        {
            yield return hint;
        }

        if (stuck is { Label: { } field, Offender: FunctionValue })
        {
            yield return $"`$` always starts a function; a record is written `{{{field} = …}}`";
        }

        if (stuck is { Kind: StuckKind.NotAnInteger, Offender: TagValue { Tag: Notation.Text } })
        {
            yield return "texts are joined with `++`, and only integers are ordered";
        }

        if (stuck.Paths is { } paths)
        {
            yield return $"the patterns that were tried start at {Where(paths)}";
        }

        foreach (var call in stuck.Calls.Where(call => call.Place != stuck.Place))
        {
            var argument = ValuePrinter.Print(call.Argument, plain, ValuePrinter.MessageLength);
            yield return $"inside the call at {Where(call.Place)}, on {argument}";
        }

        if (stuck.OmittedCalls > 0)
        {
            yield return $"{stuck.OmittedCalls} calls among these are not shown";
        }
    }

    private static string Where(Place place)
    {
        var (line, column) = place.Source.PositionOf(place.Span.Start);
        return $"{place.Source.Path}:{line}:{column}";
    }
}
