namespace Relational.Kernel;

/// <summary>What is said of some calls besides their results. Each includes the one before.</summary>
internal enum Promise
{
    None,

    /// <summary>They are never stuck.</summary>
    Safe,

    /// <summary>They return.</summary>
    Total,
}

/// <summary>A statement about sets of values that holds whatever its variables stand for.</summary>
internal abstract record Typing
{
    public sealed record Within(Term Lower, Term Upper) : Typing;

    /// <summary>Calling any of the callees on any of the arguments gives one of the results, if it returns.</summary>
    public sealed record Call(Term Callee, Term Argument, Term Result, Promise Promise) : Typing;
}

/// <summary>
/// How a counterexample to a typing leads to one for a premise, which says whether they may form a cycle.
/// </summary>
internal enum Link
{
    /// <summary>It lies within the run of the first, so it comes sooner. Any cycle through this is sound.</summary>
    Run,

    /// <summary>It is a part of the first value, or what that returns.</summary>
    Inward,

    /// <summary>It is the same value or call.</summary>
    Level,

    /// <summary>It is any other value, so only a <see cref="Run"/> makes a cycle through this sound.</summary>
    Aside,

    /// <summary>No cycle through this is sound.</summary>
    Apart,
}

/// <summary>A premise of a typing.</summary>
internal readonly record struct Dependency(Typing Typing, Link Link)
{
    public static Dependency On(Term lower, Term upper, Link link) => new(new Typing.Within(lower, upper), link);
}
