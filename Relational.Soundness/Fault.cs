namespace Relational.Soundness;

/// <summary>The ways in which the engine can be caught out, the gravest first.</summary>
internal enum FaultKind
{
    /// <summary>An accepted definition is stuck when it is run.</summary>
    Stuck,

    /// <summary>An accepted value is not in its annotation, its printed type or its shape.</summary>
    OutsideType,

    /// <summary>A check through the cache gives another report than a cold one.</summary>
    StaleCache,

    /// <summary>An inclusion is said to hold, and a value of the lower type is not in the upper one.</summary>
    FalseInclusion,

    /// <summary>A type, simplified and printed, does not parse or has other values.</summary>
    ChangedMeaning,

    /// <summary>An inclusion is said to fail, and it is certain to hold or its counterexample is none.</summary>
    FalseRefutation,

    /// <summary>A claim that is true by construction, or that the engine itself printed, is rejected.</summary>
    FalseRejection,

    /// <summary>A decidable inclusion is unknown, or fails with no counterexample.</summary>
    Undecided,

    Crash,
    Hang,
}

/// <summary>Something that the engine got wrong.</summary>
internal sealed record Fault(FaultKind Kind, string Message);
