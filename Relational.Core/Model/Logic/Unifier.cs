using Relational.Evaluation;

namespace Relational.Model;

/// <summary>Makes two values equal by filling the store's own holes. Other holes are inspected, never filled.</summary>
internal static class Unifier
{
    private const int NodesPerStep = 8;
    private const int DearestComparison = 1 << 12;

    public static bool Unify(Store store, Value first, Value second)
    {
        Stack<(Value, Value)>? pending = null;
        var (visited, next) = (0, (first, second));
        do
        {
            if (++visited % NodesPerStep == 0 && !store.Context.Meter.TrySpend())
            {
                return store.Doubt();
            }

            if (!UnifyHeads(store, next.first.Resolved, next.second.Resolved, ref pending))
            {
                return false;
            }
        }
        while (pending?.TryPop(out next) == true);

        return true;
    }

    private static bool UnifyHeads(Store store, Value first, Value second, ref Stack<(Value, Value)>? pending)
    {
        if (first == second)
        {
            return true;
        }

        if (first.IsGround && second.IsGround)
        {
            return first.Size == second.Size && AreGroundValuesEqual(store, first, second);
        }

        // Of two own holes, filling one that nothing waits on wakes no goal.
        if (store.Owns(second) && (!store.Owns(first) || ((LogicHole)second).Watchers is null))
        {
            return Fill(store, (LogicHole)second, first);
        }

        if (store.Owns(first))
        {
            return Fill(store, (LogicHole)first, second);
        }

        pending ??= [];
        return first is Hole left ? InspectForeign(store, left, second, pending)
            : second is Hole right ? InspectForeign(store, right, first, pending)
            : ValueEquality.PushParts(first, second, pending);
    }

    private static bool AreGroundValuesEqual(Store store, Value first, Value second)
    {
        store.Context.Meter.Charge(Math.Min(first.Size / NodesPerStep, DearestComparison));
        return FormBounds.AreIdentical(first, second) || (ValueEquality.AreEqual(first, second) ?? store.Doubt());
    }

    private static bool InspectForeign(Store store, Hole hole, Value other, Stack<(Value, Value)> pending)
    {
        var head = other is Hole ? null : Head.Of(other);
        if (hole.Inspect(head) is not { } settled)
        {
            return store.Doubt(new Blocked(hole, head));
        }

        pending.Push((settled, other));
        return settled is not Hole;
    }

    private static bool Fill(Store store, LogicHole hole, Value value)
    {
        var occurs = hole.IsEmbedded && value is not (Hole or { IsGround: true }) ? Occurs(store, hole, value) : false;
        if (occurs is null)
        {
            return store.Doubt();
        }

        if (occurs == false)
        {
            store.Fill(hole, value);
        }

        return occurs == false;
    }

    // Values are finite, so no hole can be filled with something that holds it.
    private static bool? Occurs(Store store, LogicHole hole, Value value)
    {
        List<Value> pending = [value];
        for (var visited = 1; pending.Count > 0; visited++)
        {
            var next = pending[^1].Resolved;
            pending.RemoveAt(pending.Count - 1);
            if (next == hole)
            {
                return true;
            }

            if (visited % NodesPerStep == 0 && !store.Context.Meter.TrySpend())
            {
                return null;
            }

            if (!next.IsGround)
            {
                Values.AddPartsTo(pending, next);
            }
        }

        return false;
    }
}
