using System.Threading.Channels;

namespace Relational.Cli.Lsp;

/// <summary>
/// Runs jobs in order on one thread with a large stack, as an analyser needs. The thread starts with the first job.
/// Once the token is cancelled, so are the jobs that have not started, and the thread ends.
/// </summary>
internal sealed class Worker
{
    private readonly Channel<Action> _jobs = Channel.CreateUnbounded<Action>();
    private readonly CancellationToken _cancellation;
    private readonly Lazy<Thread> _thread;

    public Worker(CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _thread = new(() => LargeStack.Start(Serve));
        cancellation.Register(() => _jobs.Writer.TryComplete());
    }

    /// <summary>Runs one job on a thread of its own.</summary>
    public static Task RunAloneAsync(Action work, CancellationToken cancellation)
    {
        var job = new Task(work, cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        LargeStack.Start(() => RunUnlessCancelled(job));
        return job;
    }

    public Task<T> RunAsync<T>(Func<T> work)
    {
        var job = new Task<T>(work, _cancellation, TaskCreationOptions.RunContinuationsAsynchronously);
        if (_jobs.Writer.TryWrite(() => RunUnlessCancelled(job)))
        {
            _ = _thread.Value;
        }

        return job;
    }

    private static void RunUnlessCancelled(Task job)
    {
        try
        {
            job.RunSynchronously(TaskScheduler.Default);
        }
        catch (InvalidOperationException) when (job.IsCanceled)
        {
            // Whoever waits for the job has been told.
        }
    }

    private void Serve()
    {
        while (_jobs.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
        {
            while (_jobs.Reader.TryRead(out var job))
            {
                job();
            }
        }
    }
}
