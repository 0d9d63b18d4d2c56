using System.Collections.Immutable;
using System.Numerics;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>What an expression evaluates to. Values are immutable and share their parts.</summary>
internal abstract class Value(int size, bool holdsFunction = false)
{
    /// <summary>
    /// The number of nodes of the value as a tree, at most <see cref="int.MaxValue"/>. A function counts one, and
    /// an integer one for each machine word. It is zero if a <see cref="Hole"/>, filled or not, is among the nodes.
    /// </summary>
    public int Size { get; } = size;

    public bool IsGround => Size > 0;

    /// <summary>A function is among its nodes. What fills a hole is not looked at.</summary>
    public bool HoldsFunction { get; } = holdsFunction;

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

/// <summary>A tag around a value. If it spells an integer with no hole, it is an <see cref="IntegerValue"/>.</summary>
internal class TagValue : Value
{
    private readonly Value? body;

    protected TagValue(string tag, int size) : base(size) => Tag = tag;

    private TagValue(string tag, Value body) : base(AddSizes(1, body.Size), body.HoldsFunction)
    {
        Tag = tag;
        this.body = body;
    }

    public string Tag { get; }

    public Value Body => body ?? ((IntegerValue)this).Untagged();

    public static TagValue Create(string tag, Value body) => body switch
    {
        IntegerValue { Number.Sign: >= 0 } natural when tag == Notation.Succ => IntegerValue.Of(natural.Number + 1),
        IntegerValue { Number.Sign: > 0 } size when tag == Notation.Negative => IntegerValue.Of(-size.Number),
        UnitValue when tag == Notation.Zero => IntegerValue.Of(0),
        _ => new TagValue(tag, body),
    };
}

/// <summary>An integer, stored by its digits. Its tags are made only as far as they are looked at.</summary>
internal sealed class IntegerValue : TagValue
{
    private const int SharedCount = 2048;

    // Threads that race here store equal values.
    private static readonly IntegerValue?[] Shared = new IntegerValue?[SharedCount];

    private IntegerValue(BigInteger number) : base(TagOf(number), 1 + Primitive.ExtraWords(number)) => Number = number;

    public BigInteger Number { get; }

    public static IntegerValue Of(BigInteger number) =>
        number.Sign >= 0 && number < SharedCount ? Shared[(int)number] ??= new(number) : new(number);

    /// <summary>The outermost tag of an integer.</summary>
    public static string TagOf(BigInteger number) => number.Sign switch
    {
        0 => Notation.Zero,
        > 0 => Notation.Succ,
        _ => Notation.Negative,
    };

    public Value Untagged() => Number.Sign switch
    {
        0 => UnitValue.Instance,
        > 0 => Of(Number - 1),
        _ => Of(-Number),
    };
}

/// <summary>A record with exactly the fields <c>left</c> and <c>right</c>.</summary>
internal sealed class PairValue(Value left, Value right)
    : Value(AddSizes(1, AddSizes(left.Size, right.Size)), left.HoldsFunction || right.HoldsFunction)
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
        : base(fields.Aggregate(1, (size, field) => AddSizes(size, field.Size)), fields.Any(it => it.HoldsFunction))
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

internal abstract class FunctionValue() : Value(1, holdsFunction: true);

internal sealed class Closure(FunctionCode code, Locals? locals) : FunctionValue
{
    public FunctionCode Code { get; } = code;

    public Locals? Locals { get; } = locals;
}
