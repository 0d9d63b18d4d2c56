namespace Relational.Kernel;

/// <summary>One pass over the body of a function, with the types of its slots given.</summary>
/// <param name="group">The functions among which its direct calls are known to end, if there are any.</param>
internal sealed class BodyTyping(
    Context context,
    Typing.Call calls,
    Func<Block, BlockTyping?> typingOf,
    RecursiveCalls? group)
{
    private readonly Terms terms = context.Terms;
    private readonly Function function = (Function)calls.Callee.Head;
    private readonly List<Dependency> premises = [];

    /// <summary>What must hold for the types to be right, or null if some are missing.</summary>
    public List<Dependency>? Premises() =>
        typingOf(function.Body) is { } typing
        && Visit(function.Body, typing, function.NewFrame(calls.Callee.Arguments, calls.Argument))
            ? premises
            : null;

    private void Need(Term lower, Term upper)
    {
        if (lower != upper)
        {
            premises.Add(Dependency.On(lower, upper, Link.Run));
        }
    }

    private bool Visit(Block block, BlockTyping typing, Term[] frame)
    {
        context.Meter.Spend(2 + block.Calls.Length);
        for (var index = 0; index < Math.Min(block.Calls.Length, typing.Results.Length); index++)
        {
            var (step, result) = (block.Calls[index], typing.Results[index]);
            var (callee, argument) = (terms.Fill(step.Callee, frame), terms.Fill(step.Argument, frame));
            var mayRecur = calls.Promise != Promise.Total || group?.Holds(function, step) == true;
            var call = new Typing.Call(callee, argument, result, calls.Promise);
            premises.Add(new Dependency(call, mayRecur ? Link.Run : Link.Apart));
            if (result.Kind == Kind.Bottom)
            {
                return true;
            }

            frame[step.Result] = result;
        }

        if (typing.Results.Length < block.Calls.Length)
        {
            return false;
        }

        var value = terms.Fill(block.Value, frame);
        if (block.Returns)
        {
            Need(value, calls.Result);
            return true;
        }

        return VisitArms(block, value, frame);
    }

    private bool VisitArms(Block block, Term subject, Term[] frame)
    {
        var rest = subject;
        foreach (var arm in block.ArmsFor(subject.Head))
        {
            var pattern = terms.PatternType(arm.Pattern);
            var taken = terms.Intersection(rest, pattern);
            if (typingOf(arm.Body) is not { } typing)
            {
                Need(taken, terms.Bottom);
                continue;
            }

            var slots = Patterns.SlotsOf(arm.Pattern);
            if (slots.Count != typing.Variables.Length)
            {
                return false;
            }

            if (block.Value.Kind == Kind.Slot)
            {
                Need(taken, frame[block.Value.Index] = typing.Subject);
            }

            for (var index = 0; index < slots.Count; index++)
            {
                frame[slots[index].Index] = typing.Variables[index];
            }

            Need(taken, terms.Fill(arm.Pattern, frame));
            Need(terms.Difference(rest, pattern), typing.Rest);
            rest = typing.Rest;
            if (!Visit(arm.Body, typing, frame))
            {
                return false;
            }
        }

        if (block.Value.Kind == Kind.Slot)
        {
            frame[block.Value.Index] = subject;
        }

        if (calls.Promise != Promise.None)
        {
            Need(rest, terms.Bottom);
        }

        return true;
    }
}
