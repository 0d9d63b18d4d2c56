using Relational.Language;

namespace Relational.Evaluation;

/// <summary>Runs a primitive on two values, settling no more of their holes than its result depends on.</summary>
internal static class Operations
{
    private const int NodesPerStep = 4;

    /// <returns>Null if there is a result; otherwise how the run ends.</returns>
    public static Outcome? Run(OperationCode code, Value left, Value right, Meter meter, out Value result)
    {
        var primitive = code.Primitive;
        result = left;
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            return SetField(code, left, right, meter, ref result);
        }

        if (left is not IntegerValue || right is not IntegerValue)
        {
            if (primitive.Kind == PrimitiveKind.Same)
            {
                return Equate(primitive, left, right, meter, ref result);
            }

            if (primitive.IsEquality)
            {
                return RequireData(code, left, meter) ?? RequireData(code, right, meter)
                    ?? Equate(primitive, left, right, meter, ref result);
            }

            if ((RequireInteger(code, ref left) ?? RequireInteger(code, ref right)) is { } failure)
            {
                return failure;
            }
        }

        var (first, second) = (((IntegerValue)left).Number, ((IntegerValue)right).Number);
        var isSmall = left.Size + right.Size == 2;
        if (!meter.TrySpend(isSmall ? 1 : primitive.Cost(first, second)))
        {
            return new OutOfSteps();
        }

        if (primitive.IsComparison)
        {
            result = primitive.Compare(first, second) ? Values.True : Values.False;
            return null;
        }

        if (primitive.Calculate(first, second) is not { } number)
        {
            return new Stuck(StuckKind.DivisionByZero, code.Place, left);
        }

        result = Values.Integer(number);
        return isSmall || !Primitive.IsEnormous(number) ? null : new OutOfSteps(true) { EnormousNumber = code.Place };
    }

    private static Outcome? SetField(OperationCode code, Value record, Value field, Meter meter, ref Value result)
    {
        if (Hole.Settle(record, null) is not { } settled)
        {
            return new Blocked(record.Resolved as Hole, null);
        }

        if (Values.WithField(settled, code.Primitive.Label, field) is not { } updated)
        {
            return new Stuck(StuckKind.NotARecord, code.Place, record) { Label = code.Primitive.Label };
        }

        result = updated;
        var copied = (updated as RecordValue)?.Labels.Length ?? 0;
        return meter.TrySpend(1 + (copied / NodesPerStep)) ? null : new OutOfSteps();
    }

    private static Outcome? RequireInteger(OperationCode code, ref Value operand)
    {
        for (var part = operand; !part.IsGround;)
        {
            if (Hole.Settle(part, Head.Integer) is not { } settled)
            {
                return new Blocked(part.Resolved as Hole, Head.Integer);
            }

            if (settled is not TagValue { IsGround: false } tag
                || tag.Tag is not (Notation.Succ or Notation.Negative or Notation.Zero))
            {
                break;
            }

            part = tag.Body;
            if (tag.Tag == Notation.Zero)
            {
                return Hole.Settle(part, Head.Unit) is null
                    ? new Blocked(part.Resolved as Hole, Head.Unit)
                    : ReadInteger(code, ref operand);
            }
        }

        return ReadInteger(code, ref operand);
    }

    private static Stuck? ReadInteger(OperationCode code, ref Value operand)
    {
        if (Values.NumberOf(operand) is not { } number)
        {
            return new Stuck(StuckKind.NotAnInteger, code.Place, operand);
        }

        operand = Values.Integer(number);
        return null;
    }

    private static Outcome? RequireData(OperationCode code, Value operand, Meter meter)
    {
        List<Value> pending = [operand];
        while (pending is [.., var part])
        {
            pending.RemoveAt(pending.Count - 1);
            if (Hole.Settle(part, Head.WithFunction) is not { } settled)
            {
                return new Blocked(part.Resolved as Hole, Head.WithFunction);
            }

            if (settled.HoldsFunction)
            {
                return new Stuck(StuckKind.ComparesFunction, code.Place, operand);
            }

            if (!settled.IsGround)
            {
                if (!meter.TrySpend())
                {
                    return new OutOfSteps();
                }

                Values.AddPartsTo(pending, settled);
            }
        }

        return null;
    }

    /// <summary>A hole is asked for the head of the other side, so one constant is met without guessing it.</summary>
    private static Outcome? Equate(Primitive primitive, Value first, Value second, Meter meter, ref Value result)
    {
        var pending = new Stack<(Value, Value)>([(first, second)]);
        var areEqual = true;
        while (areEqual && pending.TryPop(out var next))
        {
            var (left, right) = (next.Item1.Resolved, next.Item2.Resolved);
            var work = 0L;
            if (left.IsGround && right.IsGround)
            {
                areEqual = ValueEquality.AreEqual(left, right, out work) == true;
            }
            else if (left != right && (left as Hole ?? right as Hole) is { } hole)
            {
                var other = hole == left ? right : left;
                var head = other is Hole ? null : Head.Of(other);
                if (hole.Inspect(head) is not { } settled)
                {
                    return new Blocked(hole, head);
                }

                areEqual = settled is not Hole;
                pending.Push((settled, other));
            }
            else
            {
                areEqual = left == right || ValueEquality.PushParts(left, right, pending);
            }

            if (!meter.TrySpend(1 + (work / NodesPerStep)))
            {
                return new OutOfSteps();
            }
        }

        result = areEqual != (primitive.Kind == PrimitiveKind.NotEqual) ? Values.True : Values.False;
        return null;
    }
}
