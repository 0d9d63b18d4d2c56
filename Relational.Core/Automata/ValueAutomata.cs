using Relational.Kernel;

namespace Relational.Automata;

/// <summary>The automaton of each value of a goal, given its facts and that its calls return.</summary>
internal sealed class ValueAutomata(AutomatonAnalysis analysis, Sequent sequent)
{
    private readonly Terms terms = sequent.Terms;
    private readonly Dictionary<Term, Automaton> known = [];
    private readonly HashSet<Term> withFieldsUnderWay = [];
    private ILookup<Term, (Bound Fact, Automaton Column)>? columns;

    /// <summary>
    /// Factoring (Rule 4.3.6): each unknown in a fact lies in the matching column of the fact's type.
    /// </summary>
    private ILookup<Term, (Bound Fact, Automaton Column)> Columns =>
        columns ??= (
            from fact in sequent.Goal.Facts
            where fact.Lower.IsValue && !fact.Upper.IsValue && fact.Upper.Kind is not (Kind.Safe or Kind.Returns)
            from column in analysis.Types.ColumnsOf(fact.Lower, analysis.AutomatonOf(fact.Upper))
            select (column.Part, fact.Bound, column.Automaton)
        ).ToLookup(each => each.Part, each => (each.Bound, each.Automaton));

    public Automaton Of(Term value)
    {
        if (known.TryGetValue(value, out var automaton))
        {
            return automaton;
        }

        if (AutomatonTypes.IsLeftWhole(value))
        {
            return analysis.AutomatonOf(value);
        }

        automaton = HasOwnAutomaton(value)
            ? analysis.Combine(value, Array.ConvertAll(value.Arguments, Of))
            : analysis.Store.Any;
        automaton = Columns[value].Select(each => each.Column).Aggregate(automaton, analysis.Types.Meet);
        if (sequent.Congruence.Fields.TryGetValue(value, out var fields) && withFieldsUnderWay.Add(value))
        {
            var sorted = fields.OrderBy(field => ((Label)field.Key).Text, StringComparer.Ordinal).ToList();
            var head = terms.RecordHead([.. sorted.Select(field => (Label)field.Key)], isOpen: true);
            automaton = analysis.Types.Meet(
                automaton,
                analysis.Store.Of(head, [.. sorted.Select(field => Of(field.Value))])
            );
            withFieldsUnderWay.Remove(value);
        }

        return known[value] = automaton;
    }

    /// <summary>A value that the automata show to be in no type, if there is one.</summary>
    public Term? FindImpossible()
    {
        var values = sequent.Goal.Bounds.Select(bound => bound.Lower).Where(value => value.IsValue);
        return values.FirstOrDefault(value => !value.Has(Contents.Open) && analysis.Types.Expose(Of(value)).IsEmpty)
            ?? sequent.Goal.Facts.FirstOrDefault(Contradicts).Lower;
    }

    /// <summary>
    /// The type of a value's automaton. The reasons for its being in that type are added, except those that need no
    /// facts.
    /// </summary>
    public Term Justify(Term value, Dictionary<Bound, Reason?> reasons)
    {
        var type = analysis.Types.TypeOf(Of(value));
        if (type == value || !reasons.TryAdd(new Bound(value, type), null))
        {
            return type;
        }

        var sources = new List<Term>();
        void Note(Term source, Reason? reason)
        {
            sources.Add(source);
            if (reason is not null && reasons.GetValueOrDefault(new Bound(value, source)) is null)
            {
                reasons[new Bound(value, source)] = reason;
            }
        }

        if (value.Arguments.Length > 0)
        {
            var parts = Array.ConvertAll(value.Arguments, part => Justify(part, reasons));
            foreach (var form in analysis.Types.FormsOver(value, parts).Where(form => form != value))
            {
                Note(form, new Reason.Parts());
            }
        }
        else if (HasOwnAutomaton(value) && value.DeclaredType is { } declared)
        {
            Note(declared, null);
        }

        foreach (var (fact, column) in Columns[value])
        {
            var factored = analysis.Types.FactoredType(fact.Lower, analysis.AutomatonOf(fact.Upper));
            var skeleton = InclusionRules.Skeleton(terms, fact.Lower);
            reasons.TryAdd(fact with { Upper = skeleton }, new Reason.Evident());
            if (factored != skeleton)
            {
                // It must not rest on the parts, whose types are about to rest on it.
                reasons[fact with { Upper = factored }] = new Reason.Via(fact.Upper, skeleton);
            }

            var isWhole = fact.Lower == value;
            Note(
                isWhole ? fact.Upper : analysis.Types.TypeOf(column),
                isWhole ? null : new Reason.Inside(fact.Lower, factored)
            );
        }

        foreach (var (label, field) in sequent.Congruence.Fields.GetValueOrDefault(value) ?? [])
        {
            Note(terms.Make(label, Justify(field, reasons)), new Reason.Parts());
        }

        if (sources.Count > 0 && !sources.Contains(type))
        {
            reasons[new Bound(value, type)] = new Reason.Via([.. sources]);
        }

        return type;
    }

    // Once an opaque function is taken to be total, that fact says all that its declared type does.
    private bool HasOwnAutomaton(Term value) =>
        value.Kind != Kind.Opaque || !Columns[value].Any(each => each.Fact.Upper.Head == Symbol.TotalArrow);

    private bool Contradicts(Fact fact) =>
        fact.Lower.IsValue
        && !fact.Bound.Has(Contents.Closure | Contents.Arrow)
        && analysis
            .Types.Meet(Of(fact.Lower), fact.Upper.IsValue ? Of(fact.Upper) : analysis.AutomatonOf(fact.Upper))
            .IsEmpty;
}
