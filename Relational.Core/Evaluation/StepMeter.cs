namespace Relational.Evaluation;

/// <summary>Counts steps against a limit, and looks for cancellation every so often.</summary>
internal sealed class StepMeter(long limit, CancellationToken cancellation = default)
{
    private const int StepsBetweenChecks = 4096;

    private long nextCheck;

    public long Used { get; private set; }

    public long Limit { get; private set; } = limit;

    public long Remaining => Math.Max(0, Limit - Used);

    public bool IsExhausted => Used > Limit;

    /// <summary>False once the limit is passed.</summary>
    public bool Spend(int steps = 1)
    {
        Used += steps;
        if (Used >= nextCheck)
        {
            nextCheck = Used + StepsBetweenChecks;
            cancellation.ThrowIfCancellationRequested();
        }

        return Used <= Limit;
    }

    /// <summary>Allows at most this many more steps until the result is disposed.</summary>
    public Allowance Allow(long steps)
    {
        var allowance = new Allowance(this, Limit);
        if (steps < Remaining)
        {
            Limit = Used + steps;
        }

        return allowance;
    }

    public readonly struct Allowance(StepMeter meter, long outerLimit) : IDisposable
    {
        public void Dispose() => meter.Limit = outerLimit;
    }
}
