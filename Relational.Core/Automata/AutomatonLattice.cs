using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Union, inclusion and widening of automata.</summary>
internal sealed class AutomatonLattice(AutomatonStore store, Meter meter)
{
    private readonly Dictionary<(Automaton, Automaton), Automaton> joins = [];
    private readonly Dictionary<(Automaton, Automaton), bool> inclusions = [];

    /// <summary>
    /// The integers, if the automaton is within them and not within the naturals. They are no datatype of their tags,
    /// so no part of them may be tied back to the whole.
    /// </summary>
    public Func<Automaton, Automaton?> IntegersAbove { get; set; } = _ => null;

    public Automaton Join(IEnumerable<Automaton> automata)
    {
        var all = automata.Where(automaton => !automaton.IsEmpty).Distinct().ToList();

        // Grouping by head keeps the union of many small automata linear.
        return all.Count <= 2 ? all.Aggregate(store.Empty, Join)
            : all.Exists(automaton => automaton.IsAny) ? store.Any
            : store.Of(
                all.SelectMany(automaton => automaton.Alternatives)
                    .GroupBy(alternative => alternative.Head)
                    .Select(same =>
                        same.Aggregate(
                            (first, second) => first with { Parts = [.. first.Parts.Zip(second.Parts, Join)] }
                        )
                    )
            );
    }

    /// <summary>
    /// The least automaton that holds both. It is larger than their union where both have the same head.
    /// </summary>
    public Automaton Join(Automaton first, Automaton second) =>
        KnownJoin((first, second))
        ?? (joins[(first, second)] = store.Build((first, second), KnownJoin, JoinedAlternatives));

    /// <summary>Inclusion head by head, which takes atoms and records of other labels to be unrelated.</summary>
    public bool IsWithin(Automaton small, Automaton large) =>
        inclusions.TryGetValue((small, large), out var known)
            ? known
            : inclusions[(small, large)] = IsWithin(small, large, []);

    /// <summary>
    /// An automaton that holds both, and in which what has grown since <paramref name="old"/> is tied back to a like place
    /// above it (after Van Hentenryck, Cortesi and Le Charlier). Later rounds are bolder, and the last gives up.
    /// </summary>
    /// <param name="source">
    /// An automaton whose recursive parts are likely limits of the growth, such as a function's input.
    /// </param>
    public Automaton Widen(Automaton old, Automaton next, int round, Automaton? source = null)
    {
        var grown = Join(old, next);
        if (grown == old || old.IsEmpty || round >= Budgets.WideningRounds)
        {
            return grown == old || old.IsEmpty ? grown : store.Any;
        }

        var limits =
            round >= Budgets.CautiousRounds ? source?.Reachable().FindAll(part => part.Cycle.Length > 0) : null;
        var root = Compare(old, grown, new Widening(limits ?? [], round / Budgets.CautiousRounds));
        return store.Build<(Place? Place, Automaton Extra)>(
            root,
            state => state.Place is null || state.Extra.IsAny ? state.Extra : null,
            state => FoldedAlternatives(state.Place!, Join(state.Extra, state.Place!.Merged))
        );
    }

    private static bool HasHeadsOf(Automaton large, Automaton small) =>
        Array.TrueForAll(small.Alternatives, alternative => large.PartsUnder(alternative.Head) is not null);

    private static bool HaveSameHeads(Automaton first, Automaton second) =>
        first.Alternatives.Length == second.Alternatives.Length && HasHeadsOf(first, second);

    private static IEnumerable<(Symbol, (Automaton, Automaton)[])> JoinedAlternatives((Automaton First, Automaton Second) pair) =>
        pair
            .First.Alternatives.Concat(pair.Second.Alternatives)
            .GroupBy(alternative => alternative.Head)
            .Select(same => (same.Key, same.First().Parts.Zip(same.Last().Parts).ToArray()));

    private Automaton? KnownJoin((Automaton First, Automaton Second) pair) =>
        pair.First == pair.Second || pair.Second.IsEmpty || pair.First.IsAny ? pair.First
        : pair.First.IsEmpty || pair.Second.IsAny ? pair.Second
        : joins.GetValueOrDefault(pair);

    private bool IsWithin(Automaton small, Automaton large, HashSet<(Automaton, Automaton)> assumed)
    {
        meter.Spend();
        return small == large
            || large.IsAny
            || !assumed.Add((small, large))
            || (
                !small.IsAny
                && Array.TrueForAll(small.Alternatives, alternative =>
                    large.PartsUnder(alternative.Head) is { } parts
                    && alternative.Parts.Zip(parts).All(pair => IsWithin(pair.First, pair.Second, assumed))
                )
            );
    }

    private (Place?, Automaton) Compare(Automaton old, Automaton grown, Widening widening)
    {
        meter.Spend(2);
        var (above, places) = (widening.Above, widening.Places);
        if (old == grown || grown.IsAny)
        {
            return (null, grown);
        }

        if (IntegersAbove(grown) is { } integers)
        {
            return (null, integers);
        }

        if (widening.Limits.Find(limit => HaveSameHeads(limit, grown) && IsWithin(grown, limit)) is { } reached)
        {
            return (null, reached);
        }

        if (places.TryGetValue((old, grown), out var place))
        {
            return (place, store.Empty);
        }

        if (
            !HaveSameHeads(old, grown)
            && above.FindLast(other =>
                (widening.Boldness > 0 || HaveSameHeads(grown, other.Automaton)) && IsWithin(grown, other.Automaton)
            )
                is { } covering
        )
        {
            return (covering, store.Empty);
        }

        // All pairs look alike, so they are never merged for that.
        if (
            widening.Boldness > 1
            && Array.Exists(grown.Alternatives, alternative => alternative.Head.Kind is not (Kind.Pair or Kind.Record))
            && above.FindLast(other =>
                widening.Boldness > 2 ? HasHeadsOf(other.Automaton, grown) : HaveSameHeads(other.Automaton, grown)
            )
                is { } alike
        )
        {
            alike.Merged = Join(alike.Merged, grown);
            return (alike, store.Empty);
        }

        places[(old, grown)] = place = new Place(grown, store.Empty);
        above.Add(place);
        foreach (var (head, parts) in grown.Alternatives)
        {
            place.Edges[head] = old.PartsUnder(head) is { } oldParts
                ? [.. oldParts.Zip(parts, (before, after) => Compare(before, after, widening))]
                : Array.ConvertAll(parts, part => ((Place?)null, part));
        }

        above.RemoveAt(above.Count - 1);
        return (place, store.Empty);
    }

    private IEnumerable<(Symbol, (Place?, Automaton)[])> FoldedAlternatives(Place place, Automaton extra) =>
        place
            .Edges.Select(edge =>
                (
                    edge.Key,
                    extra.PartsUnder(edge.Key) is { } parts
                        ? edge.Value.Zip(parts, (next, part) => (next.Place, Join(next.Extra, part))).ToArray()
                        : edge.Value
                )
            )
            .Concat(
                extra
                    .Alternatives.Where(alternative => !place.Edges.ContainsKey(alternative.Head))
                    .Select(alternative =>
                        (alternative.Head, Array.ConvertAll(alternative.Parts, part => ((Place?)null, part)))
                    )
            );

    private sealed record Widening(List<Automaton> Limits, int Boldness)
    {
        public List<Place> Above { get; } = [];

        public Dictionary<(Automaton, Automaton), Place> Places { get; } = [];
    }

    /// <summary>A place in the grown automaton that differs from the old one.</summary>
    private sealed class Place(Automaton automaton, Automaton merged)
    {
        public Automaton Automaton { get; } = automaton;

        /// <summary>What lower places have been merged into this one.</summary>
        public Automaton Merged { get; set; } = merged;

        public Dictionary<Symbol, (Place? Place, Automaton Extra)[]> Edges { get; } = [];
    }
}
