namespace Relational;

/// <summary>What an analysis may spend. Budgets count steps, so answers are the same on every machine.</summary>
public sealed record CheckOptions
{
    /// <summary>Scales every search budget; 1 is the default.</summary>
    public double Budget { get; init; } = 1;

    /// <summary>
    /// An annotated binding must also be proved to return, on every input that its annotation allows.
    /// </summary>
    public bool Total { get; init; }

    /// <summary>Off only to test the prover, which otherwise never sees the false claims that a run refutes.</summary>
    internal bool SeeksCounterexamples { get; init; } = true;

    /// <summary>
    /// Below 1 only to test the prover: each attempt keeps its budget, and a claim gets fewer attempts.
    /// </summary>
    internal double ClaimShare { get; init; } = 1;
}
