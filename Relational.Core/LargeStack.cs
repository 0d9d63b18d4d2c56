using System.Runtime.ExceptionServices;

namespace Relational;

/// <summary>
/// Runs work on a stack that holds any recursion over input within the <see cref="Syntax.Limits"/>. .NET cannot catch
/// an overflow, and an ordinary thread's stack is far too small.
/// </summary>
internal static class LargeStack
{
    /// <summary>Only address space: a page costs memory once it is touched.</summary>
    private const int Bytes = 1 << 30;

    [ThreadStatic]
    private static bool _isLarge;

    /// <summary>Runs the work and waits for it. On a thread that is already large, this is a plain call.</summary>
    public static T Run<T>(Func<T> work)
    {
        if (_isLarge)
        {
            return work();
        }

        T result = default!;
        ExceptionDispatchInfo? failure = null;
        Start(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }).Join();
        failure?.Throw();
        return result;
    }

    public static void Run(Action work) => Run(() =>
    {
        work();
        return true;
    });

    /// <summary>Starts a background thread with a large stack. The work must catch its own exceptions.</summary>
    public static Thread Start(Action work)
    {
        var thread = new Thread(
            () =>
            {
                _isLarge = true;
                work();
            },
            Bytes)
        { IsBackground = true };
        thread.Start();
        return thread;
    }
}
