using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Guesses the tightest bounds of the unknown types in an inclusion.</summary>
internal sealed class UnknownBounds(Engine engine, List<Term> unknowns)
{
    private readonly Terms terms = engine.Terms;
    private readonly List<Bound> found = [];
    private readonly HashSet<Bound> seen = [];

    /// <summary>Choices for the unknowns, the tightest first.</summary>
    public IEnumerable<Dictionary<Term, Term>> Guesses(Bound query)
    {
        Decompose(query.Lower, query.Upper);
        var sides = SidesOf(query);
        var route = new Route([.. unknowns], [], [query.Upper], terms.Top);
        var written = unknowns.ToDictionary(unknown => unknown, unknown => Written(unknown, sides[unknown]));

        // What flows to an unknown through a relation or a polymorphic function is found on automata.
        var upper = written
            .Where(entry => sides[entry.Key] == Polarity.Negative)
            .ToDictionary(entry => entry.Key, entry => entry.Value ?? terms.Top);
        var flowed = Instantiations.ByAutomata(
            engine,
            route with
            {
                Domains = [terms.Replace(query.Upper, upper)],
            },
            [engine.Automata.AutomatonOf(terms.Replace(query.Lower, upper))]
        );
        Term Fallback(Term unknown) =>
            upper.GetValueOrDefault(unknown)
            ?? (flowed[unknown].Has(Contents.TypeVariable) ? terms.Top : flowed[unknown]);
        yield return unknowns.ToDictionary(unknown => unknown, unknown => written[unknown] ?? Fallback(unknown));
        yield return unknowns.ToDictionary(unknown => unknown, Fallback);
        if (Easiest(query) is { } easiest)
        {
            yield return easiest;
        }
    }

    /// <summary>The choice that works if any does; null if some unknown is on both sides.</summary>
    public Dictionary<Term, Term>? Easiest(Bound query) =>
        SidesOf(query) is var sides && sides.ContainsValue(Polarity.Both)
            ? null
            : sides.ToDictionary(
                entry => entry.Key,
                entry => entry.Value == Polarity.Negative ? terms.Bottom : terms.Top
            );

    private Term? Written(Term unknown, Polarity side)
    {
        var usable = found.FindAll(bound =>
            !unknowns.Exists((bound.Lower == unknown ? bound.Upper : bound.Lower).Contains)
        );
        var (below, above) = (
            usable.FindAll(bound => bound.Upper == unknown),
            usable.FindAll(bound => bound.Lower == unknown)
        );
        return below.Count > 0 && side != Polarity.Negative ? terms.Union(below.Select(bound => bound.Lower))
            : above.Count > 0 ? terms.Intersection(above.Select(bound => bound.Upper))
            : null;
    }

    // Positive where a larger choice makes the inclusion easier.
    private Dictionary<Term, Polarity> SidesOf(Bound query) =>
        unknowns.ToDictionary(
            unknown => unknown,
            unknown => terms.PolarityOf(unknown, terms.Arrow(query.Lower, query.Upper))
        );

    private void Decompose(Term lower, Term upper)
    {
        var bound = new Bound(lower, upper);
        if (!unknowns.Exists(bound.Contains) || !seen.Add(bound))
        {
            return;
        }

        if (unknowns.Contains(lower) || unknowns.Contains(upper))
        {
            found.Add(bound);
            return;
        }

        IEnumerable<(Term, Term)> parts = (lower.Kind, upper.Kind) switch
        {
            (Kind.Arrow, Kind.Arrow) => [(upper[0], lower[0]), (lower[1], upper[1])],
            (Kind.Union, _) => lower.Arguments.Select(member => (member, upper)),
            (_, Kind.Intersection) => upper.Arguments.Select(member => (lower, member)),
            (Kind.Named, _) => [(terms.UnfoldGuarded(lower), upper)],
            (_, Kind.Named) => [(lower, terms.UnfoldGuarded(upper))],
            (_, Kind.Union) when !engine.Regular.IsSubtype(lower, upper) => upper.Arguments.Select(member =>
                (lower, member)
            ),
            (Kind.Intersection, _) => lower.Arguments.Select(member => (member, upper)),
            (Kind.Pair, Kind.Field) when terms.FieldIndex(lower.Head, upper.Head) is >= 0 and var index =>
            [
                (lower[index], upper[0]),
            ],
            (Kind.Tag or Kind.Pair or Kind.Field, _) when lower.Head == upper.Head => lower.Arguments.Zip(
                upper.Arguments
            ),
            _ => [],
        };
        foreach (var (below, above) in parts)
        {
            Decompose(below, above);
        }
    }
}
