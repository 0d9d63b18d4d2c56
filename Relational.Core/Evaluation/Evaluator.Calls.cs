using Relational.Language;

namespace Relational.Evaluation;

// Calls, and the choice of a path.
internal sealed partial class Evaluator
{
    private static readonly Matcher IsTrue = new(Head.OfTag(Notation.True), [Matcher.Unit]);
    private static readonly Matcher IsFalse = new(Head.OfTag(Notation.False), [Matcher.Unit]);

    private Outcome? Call(Value function, Value argument, CallCode? call, ref Control control)
    {
        switch (Hole.Settle(function, Head.Function))
        {
            case Closure closure:
                return Match(closure.Code, closure.Locals, argument, call, ref control);
            case ExternalFunction external:
                var answer = Step() ?? external.Answer(argument);
                return answer is Returned returned
                    ? control.Return(returned.Value)
                    : answer ?? new Stuck(StuckKind.NoPathMatches, call?.Place, argument);
            case null:
                return new Blocked(function.Resolved as Hole, Head.Function);
            default:
                return new Stuck(StuckKind.NotAFunction, call?.Place, function);
        }
    }

    /// <param name="first">The first path to try; the guard of the one before it was false.</param>
    private Outcome? Match(
        FunctionCode function, Locals? locals, Value argument, StepCode? site, ref Control control, int first = 0)
    {
        var state = default(MatchState);
        for (var index = first; index < function.Paths.Length; index++)
        {
            var path = function.Paths[index];
            state.Locals = locals;
            if (path.Pattern.Matches(argument, ref state))
            {
                if (Step(1 + (state.Work / PatternNodesPerStep)) is { } end)
                {
                    return end;
                }

                if (path.Guard is null)
                {
                    return TakePath(path, state.Locals, argument, site, ref control);
                }

                var waiting = new GuardedMatch(argument, state.Locals, site);
                stack.Push(new Frame(Awaiting.Guard, function, locals, waiting, index));
                return control.Enter(path.Guard, state.Locals);
            }

            if (state.Blocked is not null)
            {
                return state.Blocked;
            }

            if (state.MissedLabel is not null)
            {
                LastMissedLabel = state.MissedLabel;
            }
        }

        var inside = Prelude.Owning(function.Place.Source);
        var paths = inside is null ? function.Place : null;
        return new Stuck(StuckKind.NoPathMatches, site?.Place ?? paths, argument) { Paths = paths, Inside = inside };
    }

    private Outcome? UseGuard(in Frame frame, Value verdict, ref Control control)
    {
        var (function, (argument, bound, site)) = ((FunctionCode)frame.Code, (GuardedMatch)frame.Held!);
        var state = default(MatchState);
        if (IsTrue.Matches(verdict, ref state))
        {
            return TakePath(function.Paths[frame.Index], bound, argument, site, ref control);
        }

        if (state.Blocked is null && IsFalse.Matches(verdict, ref state))
        {
            return Match(function, frame.Locals, argument, site, ref control, frame.Index + 1);
        }

        var place = function.Paths[frame.Index].GuardPlace;
        return (Outcome?)state.Blocked ?? new Stuck(StuckKind.GuardNotBoolean, place, verdict);
    }

    private Outcome? TakePath(in PathCode path, Locals? bound, Value argument, StepCode? site, ref Control control)
    {
        if (site is CallCode { IsReported: true } call)
        {
            stack.PushCall(call, argument, control.Floor);
            Observer?.Entered(new PendingCall(call.Place, argument, path.Body, bound), stack.Depth);
        }

        return control.Enter(path.Body, bound);
    }
}
