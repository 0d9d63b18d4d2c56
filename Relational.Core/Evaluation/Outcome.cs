using System.Collections.Immutable;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>A span in a file.</summary>
internal sealed record Place(SourceText Source, TextSpan Span);

/// <summary>A call that had not returned.</summary>
internal sealed record PendingCall(Place Place, Value Argument);

internal enum StuckKind
{
    NotAFunction,
    NoPathMatches,
    MissingField,
    BadLoop,
}

/// <summary>How a run ended.</summary>
internal abstract record Outcome;

internal sealed record Returned(Value Value) : Outcome;

/// <summary>The run went wrong.</summary>
/// <param name="Place">The call, projection or loop that has no next step; null for a call made from outside.</param>
/// <param name="Offender">The value that was applied, matched, projected or looped.</param>
internal sealed record Stuck(StuckKind Kind, Place? Place, Value Offender) : Outcome
{
    /// <summary>The field that is missing.</summary>
    public string? Label { get; init; }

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
            StuckKind.NoPathMatches => $"no path matches {offender}",
            StuckKind.MissingField => $"{offender} has no field {Label}",
            _ => $"loop needs a function of one path with a variable pattern, and got {offender}",
        };
    }
}

/// <summary>The run was stopped; it might have gone on for ever.</summary>
/// <param name="TooLarge">It was stopped by the limit on depth or size, and not by the limit on steps.</param>
internal sealed record OutOfSteps(bool TooLarge = false) : Outcome;

/// <summary>The run needed a name that has no body: an <c>assume</c>, or a definition with an error.</summary>
internal sealed record Undefined(string Name, Place Place) : Outcome;

/// <summary>The run needed a <see cref="Evaluation.Hole"/> that could not be settled.</summary>
/// <param name="Head">What the run asked of the hole, if it asked for a particular head.</param>
internal sealed record Blocked(Hole? Hole, Head? Head) : Outcome;
