using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// Finds measures for the direct calls within one group of functions: the sizes of the parameter, of the captures, and
/// of their components through pairs and records.
/// </summary>
internal sealed class Termination
{
    private readonly Terms terms;
    private readonly Dictionary<(Function, int, string), Measure> measures = [];

    public Termination(Terms terms, IReadOnlyList<Function> members)
    {
        this.terms = terms;
        Calls = new RecursiveCalls(terms, members);
        foreach (var call in Calls.Calls.SelectMany(each => new[] { each.From, each.To }))
        {
            foreach (var (root, value) in call[0].Arguments.Append(call[1]).Index())
            {
                AddMeasures(new Measure(call.Callee!, root, []), value);
            }
        }

        var found = measures.Values.ToList();
        var areFew = found.CountBy(measure => measure.Function).All(each => each.Value <= Budgets.Measures);
        Ranking = areFew && Calls.End(found) ? new Ranking(members, found) : null;
    }

    public RecursiveCalls Calls { get; }

    /// <summary>Null if the calls are not seen to end.</summary>
    public Ranking? Ranking { get; }

    private void AddMeasures(Measure measure, Term value)
    {
        measures.TryAdd(
            (measure.Function, measure.Root, string.Join('.', measure.Path.Select(label => label.Text))),
            measure
        );
        if (measure.Path.Length == Budgets.MeasureDepth)
        {
            return;
        }

        ImmutableArray<Label> labels =
            value.Kind == Kind.Pair ? [terms.Left, terms.Right] : (value.Head as RecordSymbol)?.Labels ?? [];
        foreach (var (label, part) in labels.Zip(value.Arguments))
        {
            AddMeasures(measure with { Path = measure.Path.Add(label) }, part);
        }

        // An open record keeps the fields that were found later in its last argument.
        if (Congruence.IsOpenRecord(value))
        {
            AddMeasures(measure, value.Arguments[^1]);
        }
    }
}
