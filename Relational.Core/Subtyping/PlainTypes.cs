using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The type of a value that is built from the plain types of its unknown parts. Unlike an automaton it keeps their
/// unions apart, so the decision procedure can tell which members of a union of pairs or records they fall in.
/// </summary>
internal sealed class PlainTypes(World world)
{
    private readonly Terms terms = world.Terms;

    /// <param name="reasons">Gets the reasons for the value's being in its type, if it is within the other.</param>
    public bool IsWithin(Term value, Term type, Dictionary<Bound, Reason?>? reasons = null)
    {
        var hasParts = value.Kind is Kind.Tag or Kind.Pair or Kind.Record || world.Congruence.Fields.ContainsKey(value);
        if (
            !hasParts
            || type.IsValue
            || !Congruence.IsPlain(type)
            || value.Size > Budgets.UnsharedValue
            || !world.Engine.Regular.IsSubtype(TypeOf(value, [], null), type)
        )
        {
            return false;
        }

        if (reasons is not null && TypeOf(value, [], reasons) is var own && own != type)
        {
            reasons[new Bound(value, type)] = new Reason.Via(own);
        }

        return true;
    }

    private Term TypeOf(Term value, HashSet<Term> above, Dictionary<Bound, Reason?>? reasons)
    {
        var sources = new List<Term>();
        void Note(Term source, Reason? reason)
        {
            sources.Add(source);
            if (
                reasons is not null
                && reason is not null
                && reasons.GetValueOrDefault(new Bound(value, source)) is null
            )
            {
                reasons[new Bound(value, source)] = reason;
            }
        }

        if (value.IsRegular || !above.Add(value))
        {
            return value.IsRegular ? value : terms.Top;
        }

        if (value.Kind is Kind.Tag or Kind.Pair or Kind.Record && !Congruence.IsOpenRecord(value))
        {
            Note(terms.Map(value, part => TypeOf(part, above, reasons)), new Reason.Parts());
        }
        else if (
            value.Kind == Kind.Call
            && world.Engine.Automata.Types.TypeOf(world.AutomatonOf(value)) is var result
            && Congruence.IsPlain(result)
        )
        {
            Note(reasons is null ? result : world.Automata.Justify(value, reasons), null);
        }

        if (world.Congruence.Types.TryGetValue(value, out var known))
        {
            Note(known, null);
        }

        foreach (var (label, field) in world.Congruence.Fields.GetValueOrDefault(value) ?? [])
        {
            Note(terms.Make(label, TypeOf(field, above, reasons)), new Reason.Parts());
        }

        above.Remove(value);
        var whole = terms.Intersection(sources);
        if (reasons is not null && !sources.Contains(whole))
        {
            reasons.TryAdd(new Bound(value, whole), new Reason.Via([.. sources]));
        }

        return whole;
    }
}
