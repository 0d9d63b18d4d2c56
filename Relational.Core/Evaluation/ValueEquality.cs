namespace Relational.Evaluation;

/// <summary>Compares values in time linear in their memory, however deep or shared they are.</summary>
internal static class ValueEquality
{
    // Below this size, walking a part again is cheaper than remembering it.
    private const int SmallestRemembered = 64;

    /// <summary>Null if the values differ at most in functions or empty holes, whose equality is not decided.</summary>
    public static bool? AreEqual(Value first, Value second) => AreEqual(first, second, out _);

    /// <param name="work">The nodes that were visited.</param>
    public static bool? AreEqual(Value first, Value second, out long work)
    {
        work = 0;
        bool? equal = true;
        HashSet<(Value, Value)>? seen = null;
        var pending = new Stack<(Value, Value)>();
        pending.Push((first, second));
        while (pending.TryPop(out var next))
        {
            var (left, right) = (next.Item1.Resolved, next.Item2.Resolved);
            work += left is IntegerValue ? left.Size : 1;
            if (left == right || (left is not TagValue && IsLarge(left) && !(seen ??= []).Add((left, right))))
            {
                continue;
            }

            if (left is Hole || right is Hole || (left is FunctionValue && right is FunctionValue))
            {
                equal = null;
            }
            else if ((left.IsGround && right.IsGround && left.Size != right.Size) || !PushParts(left, right, pending))
            {
                return false;
            }
        }

        return equal;
    }

    /// <summary>If two pieces of data have the same head, pushes their corresponding parts.</summary>
    public static bool PushParts(Value first, Value second, Stack<(Value, Value)> pending)
    {
        switch (first, second)
        {
            case (IntegerValue left, IntegerValue right):
                return left.Number == right.Number;
            case (TagValue left, TagValue right) when left.Tag == right.Tag:
                pending.Push((left.Body, right.Body));
                return true;
            case (PairValue left, PairValue right):
                pending.Push((left.Right, right.Right));
                pending.Push((left.Left, right.Left));
                return true;
            case (RecordValue left, RecordValue right) when left.Labels.Length == right.Labels.Length
                && left.Labels.All(label => right.FindField(label) is not null):
                for (var index = 0; index < left.Labels.Length; index++)
                {
                    pending.Push((left.Fields[index], right.FindField(left.Labels[index])!));
                }

                return true;
            default:
                return first is UnitValue && second is UnitValue;
        }
    }

    private static bool IsLarge(Value value) => !value.IsGround || value.Size >= SmallestRemembered;
}
