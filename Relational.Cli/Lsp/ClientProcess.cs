using System.ComponentModel;
using System.Diagnostics;

namespace Relational.Cli.Lsp;

/// <summary>
/// Notices the death of the editor. The input does not always end then, since its children may hold the pipe open.
/// </summary>
internal sealed class ClientProcess : IDisposable
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _session = new();

    public Task Ended => _ended.Task;

    public void Watch(int? id)
    {
        if (id > 0)
        {
            _ = WatchAsync(id.Value);
        }
    }

    public void Dispose()
    {
        _session.Cancel();
        _session.Dispose();
    }

    private async Task WatchAsync(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            await process.WaitForExitAsync(_session.Token);
            _ended.TrySetResult();
        }
        catch (Exception failure) when (
            failure is ArgumentException or InvalidOperationException or Win32Exception or OperationCanceledException)
        {
            // A process that was never in sight may be alive outside this container, so it is not taken for dead.
        }
    }
}
