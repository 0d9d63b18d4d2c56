using System.Collections.Immutable;
using System.Numerics;
using System.Text;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>Builds the values that integers and lists are short for, and takes values apart.</summary>
internal static class Values
{
    public static TagValue Nil { get; } = Tag(Notation.Nil, UnitValue.Instance);

    public static TagValue True { get; } = Tag(Notation.True, UnitValue.Instance);

    public static TagValue False { get; } = Tag(Notation.False, UnitValue.Instance);

    public static TagValue Tag(string tag, Value body) => TagValue.Create(tag, body);

    public static IntegerValue Integer(BigInteger number) => IntegerValue.Of(number);

    /// <summary>The integer that a value spells, seen through filled holes; null if it spells none.</summary>
    public static BigInteger? NumberOf(Value value)
    {
        var isNegative = value.Resolved is TagValue { IsGround: false, Tag: Notation.Negative };
        value = isNegative ? ((TagValue)value.Resolved).Body : value;
        var successors = 0;
        for (; value.Resolved is TagValue { IsGround: false, Tag: Notation.Succ } successor; successors++)
        {
            value = successor.Body;
        }

        var isBare = !isNegative && successors == 0;
        BigInteger? size = value.Resolved switch
        {
            IntegerValue rest when isBare || rest.Number.Sign >= 0 => rest.Number + successors,
            TagValue { Tag: Notation.Zero, IsGround: false, Body.Resolved: UnitValue } => successors,
            _ => null,
        };
        if (!isNegative)
        {
            return size;
        }

        return size > 0 ? -size : null;
    }

    /// <summary>The text that a value spells, seen through filled holes; null if it spells none.</summary>
    public static string? TextOf(Value value)
    {
        if (value.Resolved is not TagValue { Tag: Notation.Text, Body: var rest })
        {
            return null;
        }

        var text = new StringBuilder();
        for (; rest.Resolved is TagValue { Tag: Notation.Cons, Body.Resolved: PairValue cell }; rest = cell.Right)
        {
            if (NumberOf(cell.Left) is not { Sign: >= 0 } code || code > int.MaxValue || !Rune.IsValid((int)code))
            {
                return null;
            }

            text.Append(char.ConvertFromUtf32((int)code));
        }

        return rest.Resolved is TagValue { Tag: Notation.Nil, Body.Resolved: UnitValue } ? text.ToString() : null;
    }

    /// <summary>The labels of a record or a pair; null for any other value.</summary>
    public static ImmutableArray<string>? LabelsOf(Value value) => value switch
    {
        PairValue => [Notation.Left, Notation.Right],
        RecordValue record => record.Labels,
        _ => null,
    };

    /// <summary>A record with a field set, added or, if it is null, removed. Null if the value is no record.</summary>
    public static Value? WithField(Value record, string label, Value? field)
    {
        if (LabelsOf(record) is not { } labels)
        {
            return null;
        }

        var fields = record is PairValue pair ? [pair.Left, pair.Right] : ((RecordValue)record).Fields;
        return (labels.IndexOf(label), field) switch
        {
            ( < 0, null) => record,
            ( < 0, _) => RecordValue.Create(labels.Add(label), fields.Add(field)),
            (var at, null) => RecordValue.Create(labels.RemoveAt(at), fields.RemoveAt(at)),
            (var at, _) => RecordValue.Create(labels, fields.SetItem(at, field)),
        };
    }

    public static Value List(ReadOnlySpan<Value> items)
    {
        Value list = Nil;
        for (var index = items.Length - 1; index >= 0; index--)
        {
            list = Tag(Notation.Cons, new PairValue(items[index], list));
        }

        return list;
    }

    /// <summary>A value with the same head and other parts, given in the order of <see cref="AddPartsTo"/>.</summary>
    public static Value WithParts(Value whole, List<Value> parts) => whole switch
    {
        IntegerValue => whole,
        TagValue tagged => Tag(tagged.Tag, parts[0]),
        PairValue => new PairValue(parts[0], parts[1]),
        RecordValue record => RecordValue.Create(record.Labels, [.. parts]),
        _ => whole,
    };

    /// <summary>Adds the values that are directly inside a tag, a pair or a record. An integer has none.</summary>
    public static void AddPartsTo(List<Value> parts, Value whole)
    {
        switch (whole)
        {
            case TagValue tagged and not IntegerValue:
                parts.Add(tagged.Body);
                break;
            case PairValue pair:
                parts.Add(pair.Left);
                parts.Add(pair.Right);
                break;
            case RecordValue record:
                parts.AddRange(record.Fields.AsSpan());
                break;
        }
    }
}
