using System.Collections.Immutable;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>What an expression evaluates to. Values are immutable and share their parts.</summary>
internal abstract class Value(int size)
{
    /// <summary>
    /// The number of nodes of the value as a tree, at most <see cref="int.MaxValue"/>. A function counts one.
    /// It is zero if a <see cref="Hole"/>, filled or not, is among the nodes.
    /// </summary>
    public int Size { get; } = size;

    public bool IsGround => Size > 0;

    /// <summary>The value itself or, for a filled hole, what fills it.</summary>
    public Value Resolved
    {
        get
        {
            var value = this;
            while (value.Size == 0 && value is Hole { Filling: { } filling })
            {
                value = filling;
            }

            return value;
        }
    }

    /// <summary>The field of a record or pair; null if there is none.</summary>
    public virtual Value? FindField(string label) => null;

    public override string ToString() => ValuePrinter.Print(this, maxLength: ValuePrinter.MessageLength);

    protected static int AddSizes(int first, int second) =>
        first == 0 || second == 0 ? 0 : (int)Math.Min((long)first + second, int.MaxValue);
}

internal sealed class UnitValue : Value
{
    private UnitValue() : base(1) { }

    public static UnitValue Instance { get; } = new();
}

internal sealed class TagValue(string tag, Value body) : Value(AddSizes(1, body.Size))
{
    private readonly bool isNumeral = body is TagValue inner
        ? inner.isNumeral && tag == Notation.Succ
        : body is UnitValue && tag == Notation.Zero;

    public string Tag { get; } = tag;

    public Value Body { get; } = body;

    /// <summary>The number that this value spells, if it spells one.</summary>
    public int? Numeral => isNumeral ? Size - 2 : null;
}

/// <summary>A record with exactly the fields <c>left</c> and <c>right</c>.</summary>
internal sealed class PairValue(Value left, Value right) : Value(AddSizes(1, AddSizes(left.Size, right.Size)))
{
    public Value Left { get; } = left;

    public Value Right { get; } = right;

    public override Value? FindField(string label) => label switch
    {
        Notation.Left => Left,
        Notation.Right => Right,
        _ => null,
    };
}

/// <summary>A record that is not a pair. Its fields keep the order in which they were written.</summary>
internal sealed class RecordValue : Value
{
    private const int LongestScanned = 16;

    private Dictionary<string, Value>? byLabel;

    private RecordValue(ImmutableArray<string> labels, ImmutableArray<Value> fields)
        : base(fields.Aggregate(1, (size, field) => AddSizes(size, field.Size)))
    {
        Labels = labels;
        Fields = fields;
    }

    public ImmutableArray<string> Labels { get; }

    public ImmutableArray<Value> Fields { get; }

    /// <summary>The record with these fields, which is a <see cref="PairValue"/> if the labels say so.</summary>
    public static Value Create(ImmutableArray<string> labels, ImmutableArray<Value> fields) => labels switch
    {
        [Notation.Left, Notation.Right] => new PairValue(fields[0], fields[1]),
        [Notation.Right, Notation.Left] => new PairValue(fields[1], fields[0]),
        _ => new RecordValue(labels, fields),
    };

    public override Value? FindField(string label)
    {
        if (Labels.Length > LongestScanned)
        {
            byLabel ??= Labels.Zip(Fields).DistinctBy(field => field.First).ToDictionary();
            return byLabel.GetValueOrDefault(label);
        }

        var index = Labels.IndexOf(label);
        return index < 0 ? null : Fields[index];
    }
}

internal abstract class FunctionValue() : Value(1);

internal sealed class Closure(FunctionCode code, Locals? locals) : FunctionValue
{
    public FunctionCode Code { get; } = code;

    public Locals? Locals { get; } = locals;
}

/// <summary>Builds the values that numerals and lists are short for, and takes values apart.</summary>
internal static class Values
{
    public static TagValue Zero { get; } = new(Notation.Zero, UnitValue.Instance);

    public static TagValue Nil { get; } = new(Notation.Nil, UnitValue.Instance);

    // Shared, so that a file full of large numerals costs no more than its largest.
    private static readonly List<TagValue> Numerals = [Zero];

    public static TagValue Numeral(int number)
    {
        lock (Numerals)
        {
            while (Numerals.Count <= number)
            {
                Numerals.Add(new TagValue(Notation.Succ, Numerals[^1]));
            }

            return Numerals[number];
        }
    }

    /// <summary>The number that a value spells, seen through filled holes; null if it spells none.</summary>
    public static int? NumberOf(Value value)
    {
        var successors = 0;
        for (; value.Resolved is TagValue { IsGround: false, Tag: Notation.Succ } successor; successors++)
        {
            value = successor.Body;
        }

        return value.Resolved is TagValue { Tag: Notation.Zero, Body.Resolved: UnitValue }
            ? successors
            : successors + (value.Resolved as TagValue)?.Numeral;
    }

    public static Value List(ReadOnlySpan<Value> items)
    {
        Value list = Nil;
        for (var index = items.Length - 1; index >= 0; index--)
        {
            list = new TagValue(Notation.Cons, new PairValue(items[index], list));
        }

        return list;
    }

    /// <summary>A value with the same head and other parts, given in the order of <see cref="AddPartsTo"/>.</summary>
    public static Value WithParts(Value whole, List<Value> parts) => whole switch
    {
        TagValue tagged => new TagValue(tagged.Tag, parts[0]),
        PairValue => new PairValue(parts[0], parts[1]),
        RecordValue record => RecordValue.Create(record.Labels, [.. parts]),
        _ => whole,
    };

    /// <summary>Adds the values that are directly inside a tag, a pair or a record.</summary>
    public static void AddPartsTo(List<Value> parts, Value whole)
    {
        switch (whole)
        {
            case TagValue tagged:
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
