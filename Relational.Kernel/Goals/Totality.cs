namespace Relational.Kernel;

/// <summary>
/// When an unknown function may be supposed to return on all of its domain. If a goal is false for some function, it is
/// false for the one that agrees with it and gives any value of the result type where it runs for ever: the calls that
/// return and the runs that fail are the same. That holds only if nothing else in the goal can tell the two apart.
/// </summary>
internal static class Totality
{
    public static bool MayBeAssumed(Context context, Goal goal, Fact typed)
    {
        var (function, arrow) = typed.Bound;
        if (function.Kind is not (Kind.Closed or Kind.Opaque) || arrow.Kind != Kind.Arrow)
        {
            return false;
        }

        if (function.DeclaredType is { } declared && declared != context.Terms.WithoutTotality(arrow))
        {
            return false;
        }

        return arrow[1].IsRegular
            && !MayHold(arrow, function)
            && goal.Facts.All(fact => fact == typed || IsBlindTo(function, fact.Bound))
            && goal.Claims.All(CannotBeGained)
            && context.Regular.IsInhabited(arrow[1])
            && (function.Kind == Kind.Closed || !IsSpecified(context, function));
    }

    // The declared type of another value may say where this one runs for ever, and is believed in every goal.
    private static bool IsSpecified(Context context, Term function)
    {
        var (seen, pending) = (new HashSet<object>(), new Stack<Term>(context.Terms.Specifications));
        while (pending.TryPop(out var next))
        {
            if (next.Has(Contents.Closure | Contents.Opaque) && seen.Add(next))
            {
                context.Meter.Spend();
                foreach (var part in seen.Add(next.Head) ? next.Arguments.Concat(PartsOf(next.Head)) : next.Arguments)
                {
                    pending.Push(part);
                }
            }
        }

        return seen.Contains(function);
    }

    private static IEnumerable<Term> PartsOf(Symbol head) => head switch
    {
        Function function => function.Templates(),
        TypeDefinition definition => [definition.Body],
        Quantification binder => binder.Parts(),
        _ => [],
    };

    // A declared value may also lie in the body of a function.
    private static bool MayHold(Term term, Term function) =>
        term.Contains(function) || (function.Kind == Kind.Opaque && term.Has(Contents.Closure | Contents.Call));

    // A regular type never looks into a function, and never compares two.
    private static bool IsBlindTo(Term function, Bound fact) =>
        fact.Upper.IsRegular || !(MayHold(fact.Lower, function) || MayHold(fact.Upper, function));

    // The other function is in fewer arrows, and equal to fewer values, so it must not help to be outside of them.
    private static bool CannotBeGained(Bound claim) =>
        claim.Lower.IsValue
        && (claim.Upper.IsRegular
            || claim.Upper.Kind == Kind.Safe
            || !claim.Upper.Has(Contents.Arrow | Contents.All | Contents.Negation));
}
