using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>
/// The meaning of each type (the paper's Definition 5.1), as a rule that reduces a goal. A rule returns false only if
/// its goal has no solution. Otherwise it has proved it, replaced it by others, set it waiting, or cast doubt.
/// </summary>
internal static class LogicRules
{
    public const int MembersPerStep = 2;

    public static bool Reduce(Store store, LogicGoal goal) => goal switch
    {
        Member member => ReduceMember(store, member.Value, member.Type, member.Ancestor),
        Included included => ReduceInclusion(store, included),
        Equal equal => Unifier.Unify(store, equal.First, equal.Second),
        NonMember outside => ReduceNonMember(store, outside),
        Lacks lacks => ReduceLacks(store, lacks),
        HasField field => RecordRules.ReduceHasField(store, field),
        Updated updated => RecordRules.ReduceUpdated(store, updated),
        HasRow row => FunctionRules.AddRow(store, row),
        Obeys obeys => FunctionRules.ReduceObeys(store, obeys),
        _ => throw new UnreachableException(),
    };

    public static bool ReduceMember(Store store, Value value, Meaning type, Ancestor? ancestor)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        type = type.SkipNames(store.Context.Meter);
        if (!store.Context.Meter.TrySpend())
        {
            return store.Doubt();
        }

        value = value.Resolved;
        return type.Form switch
        {
            TopForm => true,
            BottomForm => false,
            ExactForm exact => Unifier.Unify(store, value, exact.Value),
            _ when value is LogicHole hole && hole.IsKnownToBeIn(type) => true,
            TagForm tag => ReduceTag(store, value, type, tag, ancestor),
            PairForm pair => ReducePair(store, value, type, pair, ancestor),
            VariableForm => ReduceRecursion(store, value, type.Unfold(), ancestor),
            UnionForm union => ReduceUnion(store, value, type, union, ancestor),
            FieldsForm record => RecordRules.ReduceFields(store, value, type, record, ancestor),
            UpdateForm update => RecordRules.ReduceUpdate(store, new Member(value, type, ancestor), update),
            RangeForm range => ValueRules.ReduceRange(store, value, range.Range),
            DataForm => ValueRules.ReduceData(store, value, type),
            ConditionForm condition => ValueRules.ReduceCondition(store, new Member(value, type), condition),
            IntersectionForm intersection => ReduceIntersection(store, value, type, intersection, ancestor),
            DifferenceForm difference => ReduceDifference(store, value, type, difference, ancestor),
            QuantifiedForm { IsUniversal: false } exists => ReduceExistential(store, value, type, exists, ancestor),
            ArrowForm or QuantifiedForm => FunctionRules.ReduceBehaviour(store, new Member(value, type)),
            _ => store.Doubt(),
        };
    }

    private static bool ReduceTag(Store store, Value value, Meaning type, TagForm tag, Ancestor? ancestor) =>
        Impose(store, value, tag.Head) is not { } settled
        || (tag.Head.Fits(settled) && ReduceMember(store, ((TagValue)settled).Body, type.Part(tag.Body), ancestor));

    private static bool ReducePair(Store store, Value value, Meaning type, PairForm pair, Ancestor? ancestor) =>
        Impose(store, value, Head.Pair) is not { } settled
        || (settled is PairValue halves
            && ReduceMember(store, halves.Left, type.Part(pair.Left), ancestor)
            && ReduceMember(store, halves.Right, type.Part(pair.Right), ancestor));

    /// <summary>
    /// Gives an own hole this head, and inspects any other. Null, with doubt cast, if that is not possible.
    /// </summary>
    private static Value? Impose(Store store, Value value, Head head)
    {
        if (!store.Owns(value))
        {
            return Inspect(store, value, head);
        }

        store.Fill((LogicHole)value, Guesses.Skeleton(store, head));
        return value.Resolved;
    }

    /// <summary>
    /// Settles the head of a value that is no own hole. Null, with doubt cast, if that is not possible.
    /// </summary>
    public static Value? Inspect(Store store, Value value, Head head)
    {
        var settled = Hole.Settle(value, head);
        if (settled is null)
        {
            store.Doubt(new Blocked(value.Resolved as Hole, head));
        }

        return settled;
    }

    // An unfolding goes to the back of the agenda, so no rule recurses deeper than the text of its type.
    private static bool ReduceRecursion(Store store, Value value, Meaning body, Ancestor? parent)
    {
        var ancestor = new Ancestor(value, body, parent);
        if (ancestor.RepeatsAnEarlierGoal())
        {
            return false;
        }

        var unfolded = new Member(value, body, ancestor);
        if (store.Owns(value) && body.Form is not UnionForm { Members.Length: > 1 })
        {
            // With nothing known of the value and no choice to stop at, unfolding might never end.
            return store.Suspend(new Suspension(unfolded, Wait.Choice) { Alternatives = [unfolded] });
        }

        store.Post(unfolded);
        return true;
    }

    private static bool ReduceUnion(Store store, Value value, Meaning type, UnionForm union, Ancestor? ancestor)
    {
        store.Context.Meter.Charge(union.Members.Length / MembersPerStep);
        if (union.Members.Length > 1 && value is LogicHole foreign && !store.Owns(foreign) && foreign.HasChoice)
        {
            // Its head is settled by one choice, which is cheaper than a search that asks about each member's head.
            value = foreign.Inspect(null) ?? value;
        }

        SetForm? first = null;
        List<LogicGoal>? alternatives = null;
        foreach (var member in union.Members)
        {
            if (!FormBounds.MayContain(type.Part(member), value))
            {
                RecordRules.NoteMissedLabel(store, member, value);
            }
            else if (first is null)
            {
                first = member;
            }
            else
            {
                alternatives ??= [new Member(value, type.Part(first), ancestor)];
                alternatives.Add(new Member(value, type.Part(member), ancestor));
            }
        }

        return alternatives is null
            ? first is not null && ReduceMember(store, value, type.Part(first), ancestor)
            : store.Suspend(
                new Suspension(new Member(value, type, ancestor), Wait.Choice) { Alternatives = alternatives });
    }

    private static bool ReduceIntersection(
        Store store, Value value, Meaning type, IntersectionForm intersection, Ancestor? ancestor) =>
        intersection.Members.All(member => ReduceMember(store, value, type.Part(member), ancestor));

    private static bool ReduceDifference(
        Store store, Value value, Meaning type, DifferenceForm difference, Ancestor? ancestor)
    {
        store.Post(new NonMember(value, type.Part(difference.Removed)));
        return ReduceMember(store, value, type.Part(difference.Kept), ancestor);
    }

    // The body goes first: it fills most of the variables, so the constraints start from known values.
    private static bool ReduceExistential(
        Store store, Value value, Meaning type, QuantifiedForm exists, Ancestor? ancestor)
    {
        var bindings = type.Bindings;
        foreach (var variable in exists.Variables)
        {
            bindings = Binding.OfValue(variable, store.NewHole(), bindings);
        }

        foreach (var (lower, upper) in exists.Bounds)
        {
            store.Post(new Included(new Meaning(lower, bindings), new Meaning(upper, bindings), ancestor));
        }

        return ReduceMember(store, value, new Meaning(exists.Body, bindings), ancestor);
    }

    private static bool ReduceInclusion(Store store, Included goal)
    {
        if (FormBounds.OnlyValueOf(goal.Lower, store.Context.Meter) is { } value)
        {
            return ReduceMember(store, value, goal.Upper, goal.Ancestor);
        }

        var lower = goal.Lower.Expose();
        if (lower.Form is BottomForm || goal.Upper.Expose().Form is TopForm || lower.IsSameAs(goal.Upper))
        {
            return true;
        }

        // A recursive union would be split for ever.
        if (lower.Form is not UnionForm union || union.Free.Any(variable => variable.Sort == VariableSort.Recursion))
        {
            return store.Suspend(new Suspension(goal, Wait.Test));
        }

        foreach (var member in union.Members)
        {
            store.Post(goal with { Lower = lower.Part(member) });
        }

        return true;
    }

    // Negation is not failure to prove: the inner search may not fill this store's holes, and must end with a firm no.
    private static bool ReduceNonMember(Store store, NonMember goal)
    {
        var inside = Solver.Decide(store.Context, new Member(goal.Value, goal.Type));
        return inside.Answer switch
        {
            ModelAnswer.No => true,
            ModelAnswer.Yes => false,
            _ => store.AcceptOrWait(goal, inside with { Answer = ModelAnswer.Unknown }),
        };
    }

    private static bool ReduceLacks(Store store, Lacks goal)
    {
        var value = goal.Value.Resolved;
        if (!store.Owns(value))
        {
            var settled = Inspect(store, value, goal.Head);
            if (goal.Head.Kind == HeadKind.Numeral && settled is TagValue { IsGround: false } tagged)
            {
                return tagged.Tag != goal.Head.Tag || ReduceLacks(store, new Lacks(tagged.Body, goal.Head.Untagged()));
            }

            return settled is null || !goal.Head.Fits(settled);
        }

        // The hole stays empty, but a goal that asked about this head now has its answer.
        store.Wake((LogicHole)value, Wait.Blocked);
        return store.Suspend(new Suspension(goal, Wait.Residue) { Hole = (LogicHole)value });
    }
}
