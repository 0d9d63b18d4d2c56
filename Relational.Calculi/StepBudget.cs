using System.Runtime.CompilerServices;

namespace Relational.Calculi;

/// <summary>Work is counted in steps, not in time, so that an answer is the same on every machine.</summary>
internal sealed class StepBudget(long limit)
{
    public const long DefaultLimit = 5_000_000;

    public long Limit { get; } = limit;

    public long Spent { get; private set; }

    /// <exception cref="OutOfStepsException">The limit is passed, or the search has used up the stack.</exception>
    public void Spend(long steps = 1)
    {
        Spent += steps;
        if (Spent > Limit || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new OutOfStepsException();
        }
    }
}

internal sealed class OutOfStepsException() : Exception("The steps ran out.");
