using System.Runtime.CompilerServices;

namespace Relational;

/// <summary>
/// Thrown by <see cref="Meter.Spend"/>, and caught by whoever set the limit, as <see cref="Meter.Within{T}"/> does.
/// </summary>
internal sealed class OutOfBudgetException : Exception;

/// <summary>
/// Counts steps against a limit. Work is counted in steps, not in time, so that an answer is the same on every machine.
/// </summary>
internal sealed class Meter(long limit, CancellationToken cancellation = default)
{
    private const int StepsBetweenChecks = 256;

    private long outerLimit = long.MaxValue;
    private long nextCheck;

    /// <summary>A meter whose only limits are those that <see cref="Within{T}"/> sets.</summary>
    public Meter(CancellationToken cancellation) : this(long.MaxValue, cancellation) { }

    public long Steps { get; private set; }

    public long Limit { get; private set; } = limit;

    public long Remaining => Math.Max(0, Limit - Steps);

    public bool IsExhausted => Steps > Limit;

    /// <summary>For recursive work, which an exception ends when the steps or the stack run out.</summary>
    public void Spend(long steps = 1)
    {
        if (!TrySpend(steps) || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new OutOfBudgetException();
        }
    }

    /// <summary>For work that stops by itself. False once the limit is passed.</summary>
    public bool TrySpend(long steps = 1)
    {
        Charge(steps);
        return !IsExhausted;
    }

    /// <summary>Counts steps, and leaves it to a later call to notice the limit.</summary>
    public void Charge(long steps)
    {
        Steps += steps;
        if (Steps >= nextCheck)
        {
            nextCheck = Steps + StepsBetweenChecks;
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>For work that has limits of its own and spends no steps.</summary>
    public void ThrowIfCancelled() => cancellation.ThrowIfCancellationRequested();

    /// <summary>Adds to the innermost allowance, as far as the one around it allows.</summary>
    public void Extend(int steps) => Limit += Math.Min(steps, outerLimit - Limit);

    /// <summary>Allows at most this many more steps until the result is disposed.</summary>
    public Restriction Allow(long steps)
    {
        var restriction = new Restriction(this, Limit, outerLimit);
        outerLimit = Limit;
        Limit = Math.Min(Limit, Steps + Math.Min(steps, long.MaxValue / 2));
        return restriction;
    }

    /// <summary>
    /// Runs <paramref name="work"/>, and gives <paramref name="otherwise"/> if it needs more than its allowance.
    /// </summary>
    public T Within<T>(long allowance, Func<T> work, T otherwise)
    {
        var outer = Limit;
        using var restriction = Allow(allowance);
        try
        {
            return work();
        }
        catch (Exception exception)
            when (exception is OutOfBudgetException or InsufficientExecutionStackException && Steps <= outer)
        {
            return otherwise;
        }
    }

    public readonly struct Restriction(Meter meter, long outer, long outermost) : IDisposable
    {
        public void Dispose() => (meter.Limit, meter.outerLimit) = (outer, outermost);
    }
}
