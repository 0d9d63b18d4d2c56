using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>A span in a file.</summary>
internal sealed record Place(SourceText Source, TextSpan Span);

/// <summary>A call that had not returned.</summary>
/// <param name="Body">For an observer, the code that it entered.</param>
/// <param name="Locals">For an observer, the values that this code sees.</param>
internal sealed record PendingCall(Place Place, Value Argument, Code? Body = null, Locals? Locals = null);

internal enum StuckKind
{
    NotAFunction,
    NoPathMatches,
    MissingField,
    BadLoop,
    NotAnInteger,
    DivisionByZero,
    ComparesFunction,
    NotARecord,
    GuardNotBoolean,
}

/// <summary>How a run ended.</summary>
internal abstract record Outcome;

internal sealed record Returned(Value Value) : Outcome;

/// <summary>The run went wrong.</summary>
/// <param name="Place">The expression that has no next step; null for a call made from outside.</param>
/// <param name="Offender">The value that was applied, matched, projected, looped or operated on.</param>
internal sealed record Stuck(StuckKind Kind, Place? Place, Value Offender) : Outcome
{
    /// <summary>The field that is missing.</summary>
    public string? Label { get; init; }

    /// <summary>The member of the <see cref="Prelude"/> that has no path for the offender, if it is one.</summary>
    public Global? Inside { get; init; }

    /// <summary>The function, <c>if</c> or <c>let</c> pattern that has no path for the offender.</summary>
    public Place? Paths { get; init; }

    /// <summary>
    /// The calls that led here, innermost first. Of a run of tail calls, the first and the last are kept.
    /// </summary>
    public ImmutableArray<PendingCall> Calls { get; init; } = [];

    /// <summary>How many calls between the first and the last few were left out of <see cref="Calls"/>.</summary>
    public int OmittedCalls { get; init; }

    /// <summary>The innermost top-level definition whose own value was being computed, if any.</summary>
    public Global? During { get; init; }

    /// <summary>What went wrong, as a clause such as "no path matches 1".</summary>
    public string Describe(bool plain = false)
    {
        var offender = ValuePrinter.Print(Offender, plain, ValuePrinter.MessageLength);
        return Kind switch
        {
            StuckKind.NotAFunction => $"{offender} is not a function",
            StuckKind.NoPathMatches when Inside is not null => DescribePrelude(offender, plain),
            StuckKind.NoPathMatches => $"no path matches {offender}",
            StuckKind.MissingField => $"{offender} has no field {Label}",
            StuckKind.BadLoop => $"loop needs a function of one path with a variable pattern, and got {offender}",
            StuckKind.NotAnInteger => $"{offender} is not an integer",
            StuckKind.DivisionByZero => $"{offender} is divided by zero",
            StuckKind.ComparesFunction when Offender.Resolved is FunctionValue => "functions cannot be compared",
            StuckKind.ComparesFunction => $"{offender} holds a function, so it cannot be compared",
            StuckKind.NotARecord => $"{offender} is not a record, so its field {Label} cannot be set",
            StuckKind.GuardNotBoolean => $"a guard gives {offender}, which is neither true nor false",
            _ => throw new UnreachableException(),
        };
    }

    private string DescribePrelude(string offender, bool plain)
    {
        if (Inside == Prelude.Assert)
        {
            return ValueEquality.AreEqual(Offender, Values.False) == true
                ? "an assertion fails"
                : $"assert is given {offender}, which is neither true nor false";
        }

        if (Inside == Prelude.Unreachable)
        {
            return "unreachable is reached" + (Offender.Resolved is UnitValue ? "" : $" with {offender}");
        }

        string Side(string label) =>
            ValuePrinter.Print(Offender.FindField(label) ?? Offender, plain, ValuePrinter.MessageLength);
        return $"++ joins two texts, or a list to what follows it, and got {Side(Notation.Left)} "
            + $"and {Side(Notation.Right)}";
    }
}

/// <summary>The run called <c>fail</c>. It has not gone wrong, and it has no value.</summary>
/// <param name="Place">That call; null if it was made from outside.</param>
internal sealed record Stopped(Value Reason, Place? Place) : Outcome
{
    private const int LongestReason = 20_000;

    public string Describe(bool plain = false) =>
        $"the program failed with {ValuePrinter.Print(Reason, plain, LongestReason)}";
}

/// <summary>The run was stopped; it might have gone on for ever.</summary>
/// <param name="TooLarge">It was stopped by the limit on depth or size, and not by the limit on steps.</param>
internal sealed record OutOfSteps(bool TooLarge = false) : Outcome
{
    /// <summary>The operation whose result was past the limit on integers, if that is what stopped it.</summary>
    public Place? EnormousNumber { get; init; }
}

/// <summary>The run needed a name that has no body: an <c>assume</c>, or a definition with an error.</summary>
internal sealed record Undefined(string Name, Place Place) : Outcome;

/// <summary>The run needed a <see cref="Evaluation.Hole"/> that could not be settled.</summary>
/// <param name="Head">What the run asked of the hole, if it asked for a particular head.</param>
internal sealed record Blocked(Hole? Hole, Head? Head) : Outcome;
