using System.Runtime.ExceptionServices;

namespace Relational.Modules;

/// <summary>
/// Works through items on threads with large stacks, each after those it needs. Of the items that are ready the
/// earliest goes first, so results can be shown in order as they come. Disposing stops the work that is left.
/// </summary>
internal sealed class Schedule<T> : IDisposable
    where T : notnull
{
    private readonly object _gate = new();
    private readonly Dictionary<T, Job> _jobs = [];
    private readonly PriorityQueue<Job, int> _ready = new();
    private readonly Func<T, CancellationToken, Action?> _begin;
    private readonly CancellationTokenSource _stop;
    private readonly CancellationTokenRegistration _wakeOnStop;
    private readonly Thread[] _workers;
    private ExceptionDispatchInfo? _failure;
    private int _unfinished;

    /// <param name="items">Distinct, and each after those it needs.</param>
    public Schedule(
        IReadOnlyList<T> items,
        Func<T, IEnumerable<T>> needs,
        Action<T, CancellationToken> work,
        int parallelism,
        CancellationToken cancellation)
        : this(items, needs, AtOnce(work), parallelism, cancellation)
    {
    }

    /// <param name="begin">Does an item's work, or gives the slow rest of it, to wait for all that can begin.</param>
    public Schedule(
        IReadOnlyList<T> items,
        Func<T, IEnumerable<T>> needs,
        Func<T, CancellationToken, Action?> begin,
        int parallelism,
        CancellationToken cancellation)
    {
        foreach (var item in items)
        {
            Add(item, needs(item));
        }

        (_begin, _unfinished) = (begin, items.Count);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _wakeOnStop = _stop.Token.Register(() => Announce(() => { }));

        // A lone item is left to whoever waits for it, since starting a thread is a good part of a short run.
        _workers = new Thread[items.Count == 1 ? 0 : Math.Min(parallelism, items.Count)];
        for (var at = 0; at < _workers.Length; at++)
        {
            _workers[at] = LargeStack.Start(Serve);
        }
    }

    /// <summary>Returns once the item is done. Throws if any work threw, or on cancellation.</summary>
    public void WaitFor(T item)
    {
        if (_workers.Length == 0)
        {
            LargeStack.Run(Serve);
        }

        lock (_gate)
        {
            while (!_jobs[item].IsDone)
            {
                _stop.Token.ThrowIfCancellationRequested();
                _failure?.Throw();
                Monitor.Wait(_gate);
            }
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        foreach (var worker in _workers)
        {
            worker.Join();
        }

        _wakeOnStop.Dispose();
        _stop.Dispose();
    }

    private static Func<T, CancellationToken, Action?> AtOnce(Action<T, CancellationToken> work) => (item, stop) =>
    {
        work(item, stop);
        return null;
    };

    private void Add(T item, IEnumerable<T> needs)
    {
        var job = new Job(item, _jobs.Count);
        foreach (var needed in needs)
        {
            _jobs[needed].Dependents.Add(job);
            job.Awaited++;
        }

        _jobs.Add(item, job);
        OfferIfReady(job);
    }

    private void OfferIfReady(Job job)
    {
        if (job.Awaited == 0)
        {
            _ready.Enqueue(job, job.Rank);
        }
    }

    private void Serve()
    {
        try
        {
            while (Take() is { } job)
            {
                job.Rest?.Invoke();
                job.Rest = job.Rest is null ? _begin(job.Item, _stop.Token) : null;
                Announce(() => Advance(job));
            }
        }
        catch (Exception failure)
        {
            Announce(() => _failure ??= ExceptionDispatchInfo.Capture(failure));
        }
    }

    private Job? Take()
    {
        lock (_gate)
        {
            while (_unfinished > 0 && _failure is null && !_stop.IsCancellationRequested)
            {
                if (_ready.TryDequeue(out var job, out _))
                {
                    return job;
                }

                Monitor.Wait(_gate);
            }

            return null;
        }
    }

    private void Advance(Job job)
    {
        if (job.Rest is not null)
        {
            _ready.Enqueue(job, _jobs.Count + job.Rank);
            return;
        }

        _unfinished--;
        job.IsDone = true;
        foreach (var dependent in job.Dependents)
        {
            dependent.Awaited--;
            OfferIfReady(dependent);
        }
    }

    private void Announce(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.PulseAll(_gate);
        }
    }

    private sealed class Job(T item, int rank)
    {
        public T Item { get; } = item;

        public int Rank { get; } = rank;

        public List<Job> Dependents { get; } = [];

        public int Awaited { get; set; }

        public Action? Rest { get; set; }

        public bool IsDone { get; set; }
    }
}
