using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>The rules for ranges, <c>Data</c> and conditions.</summary>
internal static class ValueRules
{
    // A range offers too many cases to branch on, so a hole stays empty and collects its ranges.
    public static bool ReduceRange(Store store, Value value, IntegerRange range)
    {
        while (!range.IsEmpty)
        {
            if (!store.Context.Meter.TrySpend())
            {
                return store.Doubt();
            }

            switch (value.Resolved)
            {
                case IntegerValue integer:
                    return range.Contains(integer.Number);
                case LogicHole { Range: { } known } when range.Contains(known):
                    return true;
                case LogicHole hole when store.Owns(hole):
                    return Confine(store, hole, range);
                case Hole foreign:
                    if (LogicRules.Inspect(store, foreign, Head.Integer) is not { } settled)
                    {
                        return true;
                    }

                    value = settled;
                    break;
                case TagValue { Tag: Notation.Succ } successor:
                    (value, range) = (successor.Body, range.UnderSuccessor);
                    break;
                case TagValue { Tag: Notation.Negative } negative:
                    (value, range) = (negative.Body, range.UnderNegative);
                    break;
                case TagValue { Tag: Notation.Zero } zero:
                    return range.Contains(0) && Unifier.Unify(store, zero.Body, UnitValue.Instance);
                default:
                    return false;
            }
        }

        return false;
    }

    public static bool ReduceData(Store store, Value value, Meaning type)
    {
        if (store.Owns(value))
        {
            store.Wake((LogicHole)value, Wait.Blocked);
            return store.Suspend(new Suspension(new Member(value, type), Wait.Residue) { Hole = (LogicHole)value });
        }

        var settled = LogicRules.Inspect(store, value, Head.WithFunction);
        if (settled is { IsGround: false, HoldsFunction: false })
        {
            List<Value> parts = [];
            Values.AddPartsTo(parts, settled);
            parts.ForEach(part => store.Post(new Member(part, type)));
        }

        return settled is not { HoldsFunction: true };
    }

    /// <summary>Runs the test. If it needs a hole of this store, the goal waits for that hole.</summary>
    public static bool ReduceCondition(Store store, Member goal, ConditionForm condition)
    {
        var arguments = new Value[condition.Free.Length];
        for (var index = 0; index < arguments.Length; index++)
        {
            if (goal.Type.Bindings?.Find(condition.Free[index])?.Type.Form is not ExactForm bound)
            {
                return store.Doubt();
            }

            arguments[index] = bound.Value;
        }

        var meter = store.Context.Meter;
        using var half = meter.Allow(meter.Remaining / 2);
        return store.Context.Evaluator.Apply(condition.Test, Values.List(arguments)) switch
        {
            Returned returned => Unifier.Unify(store, returned.Value, Values.True),
            Stuck { During: null } or Stopped => false,
            var other => store.AcceptOrWait(goal, new Finding(ModelAnswer.Unknown, other as Blocked)),
        };
    }

    private static bool Confine(Store store, LogicHole hole, IntegerRange range)
    {
        var common = range.Intersect(hole.Range ?? IntegerRange.All);
        if (common.Count == 1)
        {
            store.Fill(hole, Values.Integer(common.Low!.Value));
            return true;
        }

        // A goal that waited to know whether the hole holds a function now has its answer.
        store.Wake(hole, Wait.Blocked);
        var goal = new Member(hole, new Meaning(new RangeForm(range)));
        return !common.IsEmpty && store.Suspend(new Suspension(goal, Wait.Residue) { Hole = hole });
    }
}
