using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Values that the type variables of a polymorphic function must hold, in every instance that takes some arguments.
/// A result made of these is allowed by all those instances, which is not so of a result in one guessed instance.
/// </summary>
internal sealed class ForcedInstance(SampleWorld sample, IEnumerable<Term> variables)
{
    private readonly Terms terms = sample.Engine.Terms;
    private readonly Dictionary<Term, List<Term>> members = variables.ToDictionary(each => each, _ => new List<Term>());
    private readonly HashSet<Bound> met = [];
    private int depth;

    /// <summary>Gathers what the premises force. False if no instance meets them.</summary>
    public bool MayMeet(Bound[] premises)
    {
        var known = -1;
        for (var round = 0; round < Budgets.SampleInstanceRounds && known < Count(); round++)
        {
            known = Count();
            met.Clear();
            if (!Array.TrueForAll(premises, MayHold))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A part of the type that all instances have in common, or null if none is found.</summary>
    public Term? LeastOf(Term type) => type.Has(Contents.Open) ? null : Extreme(type, Polarity.Positive);

    private int Count() => members.Values.Sum(values => values.Count);

    // Each variable is what it must hold where the whole grows with it, and TOP where the whole shrinks.
    private Term? Extreme(Term type, Polarity sign)
    {
        var isPlainForm = type.Kind is Kind.Arrow or Kind.Tag or Kind.Pair or Kind.Field or Kind.Intersection;
        if (isPlainForm && type.Has(Contents.TypeVariable))
        {
            var parts = type.Arguments
                .Select((part, index) => Extreme(part, type.Kind == Kind.Arrow && index == 0 ? sign.Opposite() : sign))
                .OfType<Term>()
                .ToArray();
            return parts.Length == type.Arguments.Length ? terms.Build(type.Head, parts) : null;
        }

        var choice = new Dictionary<Term, Term>();
        foreach (var (variable, values) in members)
        {
            var polarity = terms.PolarityOf(variable, type);
            if (polarity == Polarity.Both)
            {
                return null;
            }

            choice[variable] = polarity == sign ? terms.Union(values) : terms.Top;
        }

        return terms.Replace(type, choice);
    }

    private bool MayHold(Bound premise)
    {
        if (premise.Lower.IsValue)
        {
            return premise.Lower.Has(Contents.Open) || MayBeIn(premise.Lower, premise.Upper);
        }

        return SomeOf(premise.Lower).TrueForAll(value => MayBeIn(value, premise.Upper));
    }

    private List<Term> SomeOf(Term type)
    {
        if (members.TryGetValue(type, out var values))
        {
            return [.. values];
        }

        return LeastOf(type) is { } least && sample.Invent(least) is { } value ? [value] : [];
    }

    private bool MayBeIn(Term value, Term type)
    {
        sample.Engine.Meter.Spend();
        if (!type.Has(Contents.Variable))
        {
            return sample.Check([new Bound(value, type)]) != Truth.No;
        }

        if (members.TryGetValue(type, out var values))
        {
            values.AddRange(values.Contains(value) ? [] : [value]);
            return true;
        }

        if (!met.Add(new Bound(value, type)))
        {
            return true;
        }

        switch (type.Kind)
        {
            case Kind.Tag or Kind.Pair when value.Head == type.Head:
                return value.Arguments.Zip(type.Arguments).All(pair => MayBeIn(pair.First, pair.Second));
            case Kind.Field when sample.Congruence.FieldOf(value, type.Head) is { } field:
                return MayBeIn(field, type[0]);
            case Kind.Intersection:
                return Array.TrueForAll(type.Arguments, member => MayBeIn(value, member));
            case Kind.Named:
                return MayBeIn(value, terms.UnfoldGuarded(type));
            case Kind.Union when sample.Congruence.Viable(value, type) is [var only]:
                return MayBeIn(value, only);
            case Kind.Arrow when sample.Congruence.Test(value, type) != Truth.No:
                return MayMap(value, type);
            case Kind.All when type.Head is Quantification { Constraints: [] }:
                // Any choice will do, and a value that is like no other shows where it flows.
                return MayBeIn(value, terms.Open(type, _ => terms.Tag("?", terms.Unit)).Body);
            default:
                return sample.Congruence.Test(value, type) != Truth.No;
        }
    }

    private bool MayMap(Term function, Term arrow)
    {
        if (depth >= Budgets.SampleCallDepth)
        {
            return true;
        }

        depth++;
        var mayMap = SomeOf(arrow[0]).Select(argument => terms.Call(function, argument)).All(call =>
            sample.Evaluate(call) is { } result ? MayBeIn(result, arrow[1]) : !sample.IsStuck(call));
        depth--;
        return mayMap;
    }
}
