using Relational.Evaluation;

namespace Relational.Refutation;

/// <summary>
/// Notices a call that comes round to itself: it has not returned, and the same code is entered with the same values.
/// One open call is remembered at a time, and replaced at doubling intervals, as in Brent's search for a cycle.
/// </summary>
internal sealed class RepeatWatcher : ICallObserver
{
    private (PendingCall Call, int Depth)? anchor;
    private long calls;

    public PendingCall? Repeated { get; private set; }

    public void Entered(PendingCall call, int depth)
    {
        if (
            Repeated is null
            && anchor?.Call is { } earlier
            && earlier.Body == call.Body
            && AreSame(earlier.Locals, call.Locals)
        )
        {
            Repeated = call;
        }

        if (long.IsPow2(++calls) || anchor is null)
        {
            anchor = (call, depth);
        }
    }

    public void Returned(Value value, int depth) => anchor = anchor?.Depth >= depth ? null : anchor;

    private static bool AreSame(Locals? first, Locals? second)
    {
        for (; first != second; (first, second) = (first.Outer, second.Outer))
        {
            // Comparing takes no steps, so large values count only if they are the very same.
            if (
                first is null
                || second is null
                || (
                    first.Value != second.Value
                    && (
                        first.Value.Size > Budgets.WatchedSize
                        || ValueEquality.AreEqual(first.Value, second.Value) != true
                    )
                )
            )
            {
                return false;
            }
        }

        return true;
    }
}
