using Relational.Modules;

namespace Relational.Soundness;

/// <summary>Turns a crash or a hang of the engine into a <see cref="Fault"/>, so that a long run goes on.</summary>
internal sealed class Watchdog(CancellationToken cancellation) : IDisposable
{
    /// <summary>Far beyond what the step budgets allow.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly Lock _gate = new();
    private bool _isDisposed;

    public CancellationToken Token => _stop.Token;

    /// <summary>The fault that the work returns, or else its own failure to end well.</summary>
    public Fault? Watch(Func<Fault?> work)
    {
        // The clock alone would take a busy machine for a hang, so the process must have had the time to use, too.
        var start = Environment.CpuUsage.TotalTime;
        void Look(object? state)
        {
            lock (_gate)
            {
                if (!_isDisposed && Environment.CpuUsage.TotalTime - start > Patience)
                {
                    _stop.Cancel();
                }
            }
        }

        using var timer = new Timer(Look, null, Patience, Patience / 10);
        try
        {
            return LargeStack.Run(work);
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            return failure is OperationCanceledException
                ? new Fault(FaultKind.Hang, $"there is no answer after a minute{Origin(failure)}")
                : new Fault(FaultKind.Crash, $"{failure.GetType().Name}: {failure.Message}{Origin(failure)}");
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _stop.Dispose();
        }
    }

    private static string Origin(Exception failure) => failure.StackTrace?.Split('\n')
        .Where(frame => frame.Contains(nameof(Relational), StringComparison.Ordinal))
        .Select(frame => $" ({frame.Split('(')[0].Trim()})")
        .FirstOrDefault() ?? "";
}
