using System.Collections.Concurrent;

namespace Relational.Modules;

/// <summary>
/// Repeats a check whenever a file that it read changes. It polls: that needs no handle for each folder, and it works
/// on network and container mounts, for files that do not exist yet, and for editors that save by renaming.
/// </summary>
/// <param name="listInputs">The files to check, which change as a folder gains and loses them.</param>
internal sealed class Watcher(Workspace workspace, Func<IEnumerable<string>> listInputs)
{
    public TimeSpan Interval { get; init; } = TimeSpan.FromMilliseconds(150);

    /// <summary>
    /// Runs until stopped. The token that the check gets is cancelled as soon as its inputs are stale.
    /// </summary>
    public void Run(Action<Workspace, CancellationToken> check, CancellationToken stop = default)
    {
        var cached = workspace with { Cache = workspace.Cache ?? new MemoryCacheStore() };
        while (!stop.IsCancellationRequested)
        {
            // Each stamp is taken before its file is read, so no change falls between the two.
            var stamps = new ConcurrentDictionary<string, Stamp>();
            var inputs = RealInputs();
            using var stale = CancellationTokenSource.CreateLinkedTokenSource(stop);
            var poller = Task.Factory.StartNew(() => Poll(inputs, stamps, stale), TaskCreationOptions.LongRunning);
            try
            {
                check(cached with { BeforeReading = path => stamps.TryAdd(path, Stamp.Of(path)) }, stale.Token);
                poller.Wait(stale.Token);
            }
            catch (OperationCanceledException) when (stale.IsCancellationRequested)
            {
                // The next round starts from the files as they are now.
            }
            finally
            {
                stale.Cancel();
                poller.GetAwaiter().GetResult();
            }
        }
    }

    private List<string> RealInputs() => [.. listInputs().Select(new ModulePaths().RealPath)];

    private void Poll(List<string> inputs, ConcurrentDictionary<string, Stamp> stamps, CancellationTokenSource stale)
    {
        while (!stale.Token.WaitHandle.WaitOne(Interval))
        {
            if (stamps.Any(file => Stamp.Of(file.Key) != file.Value) || !RealInputs().SequenceEqual(inputs))
            {
                stale.Cancel();
            }
        }
    }

    /// <summary>The default stands for a file that is not there.</summary>
    private readonly record struct Stamp(DateTime Written, long Length)
    {
        public static Stamp Of(string path) => File.Exists(path) && new FileInfo(path) is { Exists: true } file
            ? new(file.LastWriteTimeUtc, file.Length)
            : default;
    }
}
