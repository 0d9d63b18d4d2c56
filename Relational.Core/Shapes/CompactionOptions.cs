namespace Relational.Shapes;

/// <summary>
/// What to make of two uses of one value that take different forms. Often a test sends each form to the use that takes
/// it, as in <c>if isEmpty(xs) then 0 else head(xs)</c>, so the bolder choices are worth trying first.
/// </summary>
internal enum Optimism
{
    /// <summary>Keep the doubts, for callers to add to.</summary>
    Undecided,

    /// <summary>Take only the forms that every use takes.</summary>
    None,

    /// <summary>Take each form that some use mentions.</summary>
    Mentioned,

    /// <summary>Take any form that some use takes.</summary>
    Full,
}

/// <summary>How an automaton is read off a flow graph.</summary>
internal readonly record struct CompactionOptions(Optimism Optimism, int MostStates = Budgets.ShapeStates)
{
    /// <summary>A function that is called twice gets one arrow for both calls.</summary>
    public bool MergesArrows { get; init; }

    /// <summary>Variables that meet anywhere become one, as they would in ML.</summary>
    public bool JoinsVariables { get; init; }

    /// <summary>The graph describes a declared type, so parameters are outputs too.</summary>
    public bool IsDescription { get; init; }
}
