using Relational.Modules;

namespace Relational.Soundness;

/// <summary>Shares numbered jobs among threads with large stacks.</summary>
internal static class SideBySide
{
    public static void For(int count, Auditor auditor, Action<int> work)
    {
        var next = -1L;
        var threads = auditor.Workspace.Parallelism;
        int[] workers = [.. Enumerable.Range(0, Math.Min(count, threads))];
        using var schedule = new Schedule<int>(workers, _ => [], (_, stop) =>
        {
            while (!stop.IsCancellationRequested && Interlocked.Increment(ref next) is var number && number < count)
            {
                work((int)number);
            }
        }, threads, auditor.Cancellation);
        Array.ForEach(workers, schedule.WaitFor);
        auditor.Cancellation.ThrowIfCancellationRequested();
    }
}
