using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>Cheap, bounded looks at values and types that fill no hole.</summary>
internal static class FormBounds
{
    private const int NodesLookedAt = 48;

    /// <summary>False only if the value is outside the type however its holes are filled.</summary>
    public static bool MayContain(Meaning type, Value value)
    {
        var nodes = NodesLookedAt;
        return MayContain(type, value, ref nodes);
    }

    /// <summary>True only if the values are equal however their holes are filled.</summary>
    public static bool AreIdentical(Value first, Value second)
    {
        var nodes = NodesLookedAt / 2;
        return Compare(first, second, ref nodes) == true;
    }

    /// <summary>The one value of a type that is written as a singleton; otherwise null.</summary>
    public static Value? OnlyValueOf(Meaning type, Meter meter)
    {
        type = type.SkipNames(meter);
        return type.Form switch
        {
            ExactForm exact => exact.Value,
            TagForm tag when OnlyValueOf(type.Part(tag.Body), meter) is { } body =>
                Values.Tag(tag.Head.Tag, LogicHole.Embed(body)),
            PairForm pair when OnlyValueOf(type.Part(pair.Left), meter) is { } left
                && OnlyValueOf(type.Part(pair.Right), meter) is { } right =>
                new PairValue(LogicHole.Embed(left), LogicHole.Embed(right)),
            FieldsForm { IsExact: true } record => OnlyRecordOf(type, record, meter),
            UpdateForm update when OnlyValueOf(type.Part(update.Subject), meter) is { } subject
                && OnlyValueOf(type.Part(update.Field), meter) is { } field =>
                Values.WithField(subject.Resolved, update.Label, LogicHole.Embed(field)),
            _ => null,
        };
    }

    /// <summary>True only if no value of the type holds a function.</summary>
    public static bool IsData(Meaning type) => IsData(type, []);

    // A type that is met again is being looked at already, and values are finite.
    private static bool IsData(Meaning type, HashSet<Meaning> seen)
    {
        if (!seen.Add(type) || seen.Count > 2 * NodesLookedAt)
        {
            return seen.Count <= 2 * NodesLookedAt;
        }

        bool Part(SetForm part) => IsData(type.Part(part), seen);

        return type.Form switch
        {
            BottomForm or RangeForm or DataForm => true,
            ExactForm exact => exact.Value.Resolved is { IsGround: true, HoldsFunction: false },
            TagForm tag => Part(tag.Body),
            PairForm pair => Part(pair.Left) && Part(pair.Right),
            FieldsForm record => record.IsExact && record.Fields.All(Part),
            UnionForm union => union.Members.All(Part),
            DifferenceForm difference => Part(difference.Kept),
            QuantifiedForm { IsUniversal: false } exists => IsData(Widen(type, exists), seen),
            _ => type.IsFolded && IsData(type.Unfold(), seen),
        };
    }

    /// <summary>The body of an <c>EXI</c>, with an upper bound in the place of each variable.</summary>
    private static Meaning Widen(Meaning type, QuantifiedForm exists)
    {
        var bindings = type.Bindings;
        foreach (var variable in exists.Variables)
        {
            var upper = exists.Bounds.FirstOrDefault(bound => bound.Lower is VariableForm use
                && use.Variable == variable && !bound.Upper.Free.Any(exists.Variables.Contains)).Upper;
            bindings = new Binding(variable, type.Part(upper ?? new TopForm()), bindings);
        }

        return new Meaning(exists.Body, bindings);
    }

    private static Value? OnlyRecordOf(Meaning type, FieldsForm record, Meter meter)
    {
        var fields = record.Fields.Select(field => OnlyValueOf(type.Part(field), meter)).ToList();
        return fields.Contains(null)
            ? null
            : RecordValue.Create(record.Head.Labels, [.. fields.Select(field => LogicHole.Embed(field!))]);
    }

    private static bool MayContain(Meaning type, Value value, ref int nodes)
    {
        if ((value = value.Resolved) is Hole || --nodes < 0)
        {
            return true;
        }

        switch (type.Form)
        {
            case BottomForm:
                return false;
            case ExactForm exact:
                return Compare(exact.Value, value, ref nodes) != false;
            case TagForm tag:
                return tag.Head.Fits(value) && MayContain(type.Part(tag.Body), ((TagValue)value).Body, ref nodes);
            case PairForm pair:
                return value is PairValue halves && MayContain(type.Part(pair.Left), halves.Left, ref nodes)
                    && MayContain(type.Part(pair.Right), halves.Right, ref nodes);
            case FieldsForm record:
                return (!record.IsExact || record.Fits(value)) && MayContainFields(type, record, value, ref nodes);
            case RangeForm range:
                return value is IntegerValue integer
                    ? range.Range.Contains(integer.Number)
                    : value is TagValue { IsGround: false, Tag: Notation.Succ or Notation.Zero or Notation.Negative };
            case DataForm:
                return !value.HoldsFunction;
            case UpdateForm update:
                return value.FindField(update.Label) is not null;
            case UnionForm union:
                return HasMember(type, union.Members.AsSpan(), value, true, ref nodes);
            case IntersectionForm intersection:
                return !HasMember(type, intersection.Members.AsSpan(), value, false, ref nodes);
            case DifferenceForm difference:
                return MayContain(type.Part(difference.Kept), value, ref nodes);
            case ArrowForm:
                return value is FunctionValue;
            case QuantifiedForm { IsUniversal: false } exists:
                return MayContain(type.Part(exists.Body), value, ref nodes);
            default:
                return !type.IsFolded || type.IsRecursion || MayContain(type.Unfold(), value, ref nodes);
        }
    }

    private static bool HasMember(
        Meaning type, ReadOnlySpan<SetForm> members, Value value, bool mayContain, ref int nodes)
    {
        foreach (var member in members)
        {
            if (MayContain(type.Part(member), value, ref nodes) == mayContain)
            {
                return true;
            }
        }

        return false;
    }

    private static bool MayContainFields(Meaning type, FieldsForm record, Value value, ref int nodes)
    {
        for (var index = 0; index < record.Fields.Length; index++)
        {
            if (value.FindField(record.Head.Labels[index]) is not { } field
                || !MayContain(type.Part(record.Fields[index]), field, ref nodes))
            {
                return false;
            }
        }

        return true;
    }

    private static bool? Compare(Value first, Value second, ref int nodes)
    {
        (first, second) = (first.Resolved, second.Resolved);
        if (first == second)
        {
            return true;
        }

        if (first.IsGround && second.IsGround && first.Size != second.Size)
        {
            return false;
        }

        return --nodes < 0 ? null : (first, second) switch
        {
            (Hole, _) or (_, Hole) or (FunctionValue, FunctionValue) or (RecordValue, RecordValue) => null,
            (IntegerValue left, IntegerValue right) => left.Number == right.Number,
            (TagValue left, TagValue right) =>
                left.Tag == right.Tag ? Compare(left.Body, right.Body, ref nodes) : false,
            (PairValue left, PairValue right) =>
                Compare(left.Left, right.Left, ref nodes) & Compare(left.Right, right.Right, ref nodes),
            _ => false,
        };
    }
}
