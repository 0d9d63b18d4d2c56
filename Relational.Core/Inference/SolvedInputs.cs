using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;

namespace Relational.Inference;

/// <summary>Turns what the solver guessed into values that can be run.</summary>
internal static class SolvedInputs
{
    /// <summary>A part that is not data is left for the model to choose.</summary>
    public static Value ValueOf(Term term) => term.Head switch
    {
        _ when term.Number is { } number => IntegerValue.Of(number),
        { Kind: Kind.Unit } => UnitValue.Instance,
        { Kind: Kind.Pair } => new PairValue(ValueOf(term[0]), ValueOf(term[1])),
        Label { Kind: Kind.Tag } tag => TagValue.Create(tag.Text, ValueOf(term[0])),
        RecordSymbol { IsOpen: false } record =>
            RecordValue.Create([.. record.Labels.Select(label => label.Text)], [.. term.Arguments.Select(ValueOf)]),
        _ => OpenPart.Instance,
    };
}
