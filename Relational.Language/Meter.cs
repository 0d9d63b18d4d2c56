using System.Runtime.CompilerServices;

namespace Relational;

/// <summary>
/// Thrown by <see cref="Meter.Spend"/>, and caught by the <see cref="Meter.Within{T}"/> that set the limit.
/// </summary>
internal sealed class OutOfBudgetException : Exception;

/// <summary>Counts the steps of one analysis, and ends any part of it that goes past its allowance.</summary>
internal sealed class Meter(CancellationToken cancellation)
{
    private const int StepsBetweenChecks = 256;

    private long limit = long.MaxValue;
    private long outerLimit = long.MaxValue;
    private long nextCheck;

    public long Steps { get; private set; }

    public void Spend(int steps = 1)
    {
        Steps += steps;
        if (Steps > limit)
        {
            throw new OutOfBudgetException();
        }

        if (Steps >= nextCheck)
        {
            nextCheck = Steps + StepsBetweenChecks;
            cancellation.ThrowIfCancellationRequested();
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
    }

    /// <summary>For work that has limits of its own and spends no steps.</summary>
    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    /// <summary>Adds to the innermost allowance, as far as the one around it allows.</summary>
    public void Extend(int steps) => limit += Math.Min(steps, outerLimit - limit);

    /// <summary>
    /// Runs <paramref name="work"/>, and gives <paramref name="otherwise"/> if it needs more than its allowance.
    /// </summary>
    public T Within<T>(long allowance, Func<T> work, T otherwise)
    {
        var (outer, outermost) = (limit, outerLimit);
        outerLimit = outer;
        limit = Math.Min(outer, Steps + Math.Min(allowance, long.MaxValue / 2));
        try
        {
            return work();
        }
        catch (Exception exception)
            when (exception is OutOfBudgetException or InsufficientExecutionStackException && Steps <= outer)
        {
            return otherwise;
        }
        finally
        {
            (limit, outerLimit) = (outer, outermost);
        }
    }
}
