using System.Collections.Immutable;

namespace Relational.Evaluation;

internal enum HeadKind
{
    Unit,
    Tag,
    Pair,
    Record,
    Function,
}

/// <summary>The outermost form that a pattern, projection or call asks of a value.</summary>
/// <param name="Labels">For a record, the fields that it must have.</param>
internal sealed record Head(HeadKind Kind, string Tag = "", ImmutableArray<string> Labels = default)
{
    /// <summary>
    /// If the pattern that asks is a positive numeral, its number: a hint on what to fill a hole with.
    /// </summary>
    public int Numeral { get; init; }

    public static Head Unit { get; } = new(HeadKind.Unit);

    public static Head Pair { get; } = new(HeadKind.Pair);

    public static Head Function { get; } = new(HeadKind.Function);

    public static Head OfTag(string tag) => new(HeadKind.Tag, tag);

    public static Head OfRecord(ImmutableArray<string> labels) => new(HeadKind.Record, Labels: labels);

    /// <summary>The head of a value that is no hole. The empty record has none: every value has its fields.</summary>
    public static Head? Of(Value value) => value switch
    {
        UnitValue => Unit,
        TagValue tagged => OfTag(tagged.Tag),
        PairValue => Pair,
        RecordValue record => record.Labels.IsEmpty ? null : OfRecord(record.Labels),
        _ => Function,
    };

    /// <summary>Whether every value with that head has this one.</summary>
    public bool Covers(Head other) =>
        Kind == other.Kind && Tag == other.Tag && (Kind != HeadKind.Record || Labels.All(other.Labels.Contains));

    public bool Fits(Value value) => Kind switch
    {
        HeadKind.Unit => value is UnitValue,
        HeadKind.Tag => value is TagValue tagged && tagged.Tag == Tag,
        HeadKind.Pair => value is PairValue,
        HeadKind.Record => Labels.All(label => value.FindField(label) is not null),
        _ => value is FunctionValue,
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
