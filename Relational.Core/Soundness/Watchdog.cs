using Relational.Modules;

namespace Relational.Soundness;

/// <summary>Turns a crash or a hang of the engine into a <see cref="Fault"/>, so that a long run goes on.</summary>
internal sealed class Watchdog(CancellationToken cancellation) : IDisposable
{
    /// <summary>Far beyond what the step budgets allow, even on a busy machine.</summary>
    private const int PatienceInSeconds = 60;

    private readonly CancellationTokenSource _timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

    public CancellationToken Token => _timer.Token;

    /// <summary>The fault that the work returns, or else its own failure to end well.</summary>
    public Fault? Watch(Func<Fault?> work)
    {
        _timer.CancelAfter(TimeSpan.FromSeconds(PatienceInSeconds));
        try
        {
            return LargeStack.Run(work);
        }
        catch (Exception failure) when (InternalError.IsUnexpected(failure, cancellation))
        {
            return failure is OperationCanceledException
                ? new Fault(FaultKind.Hang, $"there is no answer after {PatienceInSeconds} seconds")
                : new Fault(FaultKind.Crash, $"{failure.GetType().Name}: {failure.Message}{Origin(failure)}");
        }
    }

    public void Dispose() => _timer.Dispose();

    private static string Origin(Exception failure) => failure.StackTrace?.Split('\n')
        .Where(frame => frame.Contains(nameof(Relational), StringComparison.Ordinal))
        .Select(frame => $" ({frame.Split('(')[0].Trim()})")
        .FirstOrDefault() ?? "";
}
