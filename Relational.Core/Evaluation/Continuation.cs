using Relational.Language;

namespace Relational.Evaluation;

/// <summary>What a frame does with the value that is returned to it.</summary>
internal enum Awaiting
{
    /// <summary>The first operand of its code.</summary>
    Operand,

    /// <summary>The second operand of a pair, a call or a primitive; the first is held.</summary>
    SecondOperand,

    /// <summary>One part of a record or list; the parts so far are held.</summary>
    Part,

    /// <summary>The guard of the path with the frame's index; a <see cref="GuardedMatch"/> is held.</summary>
    Guard,

    /// <summary>The result of a call, whose argument is held. The frame exists only to be reported.</summary>
    Result,

    /// <summary>The value of the held top-level definition, to be remembered.</summary>
    Definition,
}

/// <summary>A match that waits for a guard.</summary>
/// <param name="Bound">The locals with the names of the path's pattern.</param>
/// <param name="Site">The call or match; null for a call from outside.</param>
internal sealed record GuardedMatch(Value Argument, Locals? Bound, StepCode? Site);

internal readonly record struct Frame(Awaiting Awaiting, Code Code, Locals? Locals, object? Held = null, int Index = 0);

/// <summary>The evaluator's stack. It lives on the heap, so a deep recursion cannot overflow the thread's.</summary>
internal sealed class Continuation
{
    private const int InnermostCallsKept = 12;
    private const int OutermostCallsKept = 4;

    private Frame[] frames = new Frame[32];

    public int Depth { get; private set; }

    public void Push(Frame frame)
    {
        if (Depth == frames.Length)
        {
            Array.Resize(ref frames, Depth * 2);
        }

        frames[Depth++] = frame;
    }

    public Frame Pop() => frames[--Depth];

    public void Truncate(int depth) => Depth = depth;

    /// <summary>
    /// Notes a call. A third tail call in a row replaces the second, so a loop runs in constant space.
    /// </summary>
    public void PushCall(CallCode call, Value argument, int floor)
    {
        if (Depth - floor >= 2 && frames[Depth - 1].Awaiting == Awaiting.Result
            && frames[Depth - 2].Awaiting == Awaiting.Result)
        {
            Depth--;
        }

        Push(new Frame(Awaiting.Result, call, null, argument));
    }

    /// <summary>The latest call above <paramref name="floor"/> that has not returned.</summary>
    public PendingCall? InnermostCall(int floor)
    {
        for (var index = Depth - 1; index >= floor; index--)
        {
            if (frames[index] is { Awaiting: Awaiting.Result, Code: CallCode call, Held: Value argument })
            {
                return new PendingCall(call.Place, argument);
            }
        }

        return null;
    }

    /// <summary>Adds the calls and the definition that are pending above <paramref name="floor"/>.</summary>
    public Stuck WithCalls(Stuck stuck, int floor)
    {
        if (Prelude.Owning(stuck.Place?.Source) is not null)
        {
            var entry = InnermostCall(floor);
            stuck = stuck with { Place = entry?.Place, Offender = entry?.Argument ?? stuck.Offender };
        }

        var pending = Enumerable.Range(floor, Depth - floor)
            .Where(index => frames[index].Awaiting == Awaiting.Result)
            .Reverse()
            .ToList();
        var omitted = Math.Max(0, pending.Count - InnermostCallsKept - OutermostCallsKept);
        pending.RemoveRange(Math.Min(pending.Count, InnermostCallsKept), omitted);
        var calls = pending.Select(index => frames[index])
            .Select(frame => new PendingCall(((CallCode)frame.Code).Place, (Value)frame.Held!));
        var during = frames.Take(floor..Depth).LastOrDefault(frame => frame.Awaiting == Awaiting.Definition).Held;
        return stuck with { Calls = [.. calls], OmittedCalls = omitted, During = (Global?)during };
    }
}
