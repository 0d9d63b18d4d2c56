using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;

namespace Relational.Evaluation;

internal enum HeadKind
{
    Unit,
    Tag,
    Pair,
    Record,
    Function,

    /// <summary>One given integer.</summary>
    Numeral,

    /// <summary>Any integer. A hole is never known to lack this: to ask for it is to have the hole filled.</summary>
    Integer,

    /// <summary>A function at any depth. A hole that lacks this can be compared.</summary>
    WithFunction,
}

/// <summary>The outermost form that a pattern, projection or call asks of a value.</summary>
/// <param name="Labels">For a record, the fields that it must have.</param>
internal sealed record Head(HeadKind Kind, string Tag = "", ImmutableArray<string> Labels = default)
{
    public BigInteger Numeral { get; private init; }

    public static Head Unit { get; } = new(HeadKind.Unit);

    public static Head Pair { get; } = new(HeadKind.Pair);

    public static Head Function { get; } = new(HeadKind.Function);

    public static Head Integer { get; } = new(HeadKind.Integer);

    public static Head WithFunction { get; } = new(HeadKind.WithFunction);

    public static Head OfNumeral(BigInteger number) =>
        new(HeadKind.Numeral, IntegerValue.TagOf(number)) { Numeral = number };

    public static Head OfTag(string tag) => new(HeadKind.Tag, tag);

    public static Head OfRecord(ImmutableArray<string> labels) => new(HeadKind.Record, Labels: labels);

    /// <summary>The head of a value that is no hole. The empty record has none: every value has its fields.</summary>
    public static Head? Of(Value value) => value switch
    {
        UnitValue => Unit,
        IntegerValue integer => OfNumeral(integer.Number),
        TagValue tagged => OfTag(tagged.Tag),
        PairValue => Pair,
        RecordValue record => record.Labels.IsEmpty ? null : OfRecord(record.Labels),
        _ => Function,
    };

    /// <summary>Whether every value with that head has this one.</summary>
    public bool Covers(Head other) => Kind switch
    {
        HeadKind.Tag => other.Kind is HeadKind.Tag or HeadKind.Numeral && Tag == other.Tag,
        HeadKind.Record => other.Kind == Kind && Labels.All(other.Labels.Contains),
        _ => other.Kind == Kind && Numeral == other.Numeral,
    };

    /// <summary>For a numeral, the head that the body of its outermost tag has.</summary>
    public Head Untagged() => Of(Values.Integer(Numeral).Body)!;

    /// <summary>For a value that is no hole. Of the last three kinds, it judges only values with no hole.</summary>
    public bool Fits(Value value) => Kind switch
    {
        HeadKind.Unit => value is UnitValue,
        HeadKind.Tag => value is TagValue tagged && tagged.Tag == Tag,
        HeadKind.Pair => value is PairValue,
        HeadKind.Record => Labels.All(label => value.FindField(label) is not null),
        HeadKind.Function => value is FunctionValue,
        HeadKind.Numeral => value is IntegerValue integer && integer.Number == Numeral,
        HeadKind.Integer => value is IntegerValue,
        HeadKind.WithFunction => value.HoldsFunction,
        _ => throw new UnreachableException(),
    };
}

/// <summary>A part of an input that is chosen only when a run looks at it. Programs never make one.</summary>
internal abstract class Hole() : Value(0)
{
    public Value? Filling { get; set; }

    /// <summary>Settles whether this empty hole has the given head or, if none is given, which head it has.</summary>
    /// <returns>
    /// Its filling; or an empty hole that will never have that head; or null if that cannot be settled now.
    /// </returns>
    public abstract Value? Inspect(Head? head);

    /// <summary>The value, or what <see cref="Inspect"/> makes of it if it is an empty hole.</summary>
    public static Value? Settle(Value value, Head? head) =>
        value.IsGround ? value : value.Resolved is Hole hole ? hole.Inspect(head) : value.Resolved;
}

/// <summary>
/// A function whose answers come from outside the program, such as an argument that a search makes up.
/// </summary>
internal abstract class ExternalFunction : FunctionValue
{
    /// <summary>Answers a call. A null outcome means that no path matches.</summary>
    public abstract Outcome? Answer(Value argument);
}
