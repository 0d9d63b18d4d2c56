using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Matches automata against patterns.</summary>
internal sealed class AutomatonMatcher(
    Terms terms,
    AutomatonStore store,
    AutomatonLattice lattice,
    AutomatonTypes types
) : IMatchDomain<Automaton>
{
    private Automaton[] filling = [];

    /// <summary>Holds the values of the automaton that match.</summary>
    public Automaton Select(Automaton automaton, Term pattern)
    {
        if (pattern.Kind is Kind.Slot or Kind.Top || automaton.IsEmpty)
        {
            return automaton;
        }

        if (pattern.Kind == Kind.Intersection)
        {
            return pattern.Arguments.Aggregate(automaton, Select);
        }

        if (pattern.IsLargeNumber)
        {
            return types.Meet(automaton, types.AutomatonOf(pattern));
        }

        automaton = types.Expose(automaton);
        if (automaton.IsAny)
        {
            var head =
                pattern.Kind == Kind.Field ? terms.RecordHead([(Label)pattern.Head], isOpen: true) : pattern.Head;
            return store.Of(head, Array.ConvertAll(pattern.Arguments, part => Select(store.Any, part)));
        }

        if (pattern.Kind is Kind.Unit or Kind.Tag)
        {
            return automaton.PartsUnder(pattern.Head) is { } parts
                ? store.Of(pattern.Head, [.. parts.Zip(pattern.Arguments, Select)])
                : store.Empty;
        }

        return lattice.Join(
            automaton.Alternatives.Select(alternative =>
                pattern.Kind == Kind.Pair ? SelectPairs(alternative, pattern) : SelectByField(alternative, pattern)
            )
        );
    }

    /// <summary>Fills the pattern's slots from an automaton that <see cref="Select"/> gave for it.</summary>
    public void Bind(Automaton selected, Term pattern, Automaton[] frame)
    {
        filling = frame;
        this.Match(selected, pattern);
    }

    Opening IMatchDomain<Automaton>.Open(Automaton value, Term form, out Automaton opened)
    {
        opened = value;
        return form.Has(Contents.Slot) ? Opening.Opened : Opening.Settled;
    }

    Automaton IMatchDomain<Automaton>.PartOf(Automaton opened, Term form, int index) =>
        form.Kind == Kind.Field ? FieldOf(opened, form.Head) : opened.PartsUnder(form.Head)?[index] ?? store.Any;

    void IMatchDomain<Automaton>.Bind(Automaton value, Term leaf) => filling[leaf.Index] = value;

    /// <summary>
    /// Automata that hold the values that do not match. They are kept apart so that a pair's halves stay related.
    /// </summary>
    public IEnumerable<Automaton> Reject(Automaton automaton, Term pattern)
    {
        if (pattern.Kind is Kind.Slot or Kind.Top)
        {
            return [];
        }

        if (pattern.Kind == Kind.Intersection)
        {
            return pattern.Arguments.SelectMany(field => Reject(automaton, field));
        }

        if (pattern.IsLargeNumber)
        {
            return types.AutomatonOf(terms.Difference(types.TypeOf(automaton), pattern)) is { IsEmpty: false } left
                ? [left]
                : [];
        }

        automaton = types.Expose(automaton);
        if (automaton.IsAny)
        {
            return [automaton];
        }

        var byInspection = automaton.Alternatives.ToLookup(alternative =>
            pattern.Kind == Kind.Field
                ? terms.FieldIndex(alternative.Head, pattern.Head) >= 0
                : alternative.Head == pattern.Head
        );
        return byInspection[true]
            .SelectMany(alternative => RejectParts(alternative, pattern))
            .Prepend(store.Of(byInspection[false]))
            .Where(rest => !rest.IsEmpty);
    }

    private static Automaton[] With(Automaton[] parts, int index, Automaton part) =>
        parts[index] == part ? parts : [.. parts.AsSpan(..index), part, .. parts.AsSpan((index + 1)..)];

    private IEnumerable<Automaton> RejectParts(Alternative alternative, Term pattern)
    {
        var parts = alternative.Parts;
        foreach (var (position, subpattern) in pattern.Arguments.Index())
        {
            var index = pattern.Kind == Kind.Field ? terms.FieldIndex(alternative.Head, pattern.Head) : position;
            foreach (var rest in Reject(parts[index], subpattern))
            {
                yield return store.Of(alternative.Head, With(parts, index, rest));
            }

            parts =
                position + 1 < pattern.Arguments.Length ? With(parts, index, Select(parts[index], subpattern)) : parts;
        }
    }

    private Automaton FieldOf(Automaton records, Symbol label) =>
        records.IsAny
            ? records
            : lattice.Join(
                records.Alternatives.Select(alternative =>
                    terms.FieldIndex(alternative.Head, label) is >= 0 and var index
                        ? alternative.Parts[index]
                        : store.Any
                )
            );

    private Automaton SelectPairs(Alternative alternative, Term pattern)
    {
        if (
            alternative.Head != Symbol.Pair
            && !(
                alternative.Head is RecordSymbol { IsOpen: true } open
                && open.Labels.All(label => label == terms.Left || label == terms.Right)
            )
        )
        {
            return store.Empty;
        }

        var parts =
            alternative.Head == Symbol.Pair
                ? alternative.Parts
                : [FieldOf(store.Of([alternative]), terms.Left), FieldOf(store.Of([alternative]), terms.Right)];
        return store.Of(Symbol.Pair, Select(parts[0], pattern[0]), Select(parts[1], pattern[1]));
    }

    private Automaton SelectByField(Alternative alternative, Term pattern)
    {
        if (terms.FieldIndex(alternative.Head, pattern.Head) is >= 0 and var index)
        {
            return store.Of(
                alternative.Head,
                With(alternative.Parts, index, Select(alternative.Parts[index], pattern[0]))
            );
        }

        if (alternative.Head is not RecordSymbol { IsOpen: true } open)
        {
            return store.Empty;
        }

        var fields = open
            .Labels.Zip(alternative.Parts)
            .Append(((Label)pattern.Head, Select(store.Any, pattern[0])))
            .OrderBy(field => field.Item1.Text, StringComparer.Ordinal)
            .ToList();
        return store.Of(
            terms.RecordHead([.. fields.Select(field => field.Item1)], isOpen: true),
            [.. fields.Select(field => field.Item2)]
        );
    }
}
