using Relational.Types;

namespace Relational.Shapes;

/// <summary>Union, inclusion and widening of shapes.</summary>
internal sealed class ShapeLattice(ShapeStore store, Meter meter)
{
    private readonly Dictionary<(Shape, Shape), Shape> joins = [];
    private readonly Dictionary<(Shape, Shape), bool> inclusions = [];

    public Shape Join(IEnumerable<Shape> shapes)
    {
        var all = shapes.Where(shape => !shape.IsEmpty).Distinct().ToList();

        // Grouping by head keeps the union of many small shapes linear.
        return all.Count <= 2 ? all.Aggregate(store.Empty, Join)
            : all.Exists(shape => shape.IsAny) ? store.Any
            : store.Of(
                all.SelectMany(shape => shape.Alternatives)
                    .GroupBy(alternative => alternative.Head)
                    .Select(same =>
                        same.Aggregate(
                            (first, second) => first with { Parts = [.. first.Parts.Zip(second.Parts, Join)] }
                        )
                    )
            );
    }

    /// <summary>The least shape that holds both. It is larger than their union where both have the same head.</summary>
    public Shape Join(Shape first, Shape second) =>
        KnownJoin((first, second))
        ?? (joins[(first, second)] = store.Build((first, second), KnownJoin, JoinedAlternatives));

    /// <summary>Inclusion head by head, which takes atoms and records of other labels to be unrelated.</summary>
    public bool IsWithin(Shape small, Shape large) =>
        inclusions.TryGetValue((small, large), out var known)
            ? known
            : inclusions[(small, large)] = IsWithin(small, large, []);

    /// <summary>
    /// A shape that holds both, and in which what has grown since <paramref name="old"/> is tied back to a like place
    /// above it (after Van Hentenryck, Cortesi and Le Charlier). Later rounds are bolder, and the last gives up.
    /// </summary>
    /// <param name="source">
    /// A shape whose recursive parts are likely limits of the growth, such as a function's input.
    /// </param>
    public Shape Widen(Shape old, Shape next, int round, Shape? source = null)
    {
        var grown = Join(old, next);
        if (grown == old || old.IsEmpty || round >= Cutoffs.WideningRounds)
        {
            return grown == old || old.IsEmpty ? grown : store.Any;
        }

        var limits =
            round >= Cutoffs.CautiousRounds ? source?.Reachable().FindAll(part => part.Cycle.Length > 0) : null;
        var root = Compare(old, grown, new Widening(limits ?? [], round / Cutoffs.CautiousRounds));
        return store.Build<(Place? Place, Shape Extra)>(
            root,
            state => state.Place is null || state.Extra.IsAny ? state.Extra : null,
            state => FoldedAlternatives(state.Place!, Join(state.Extra, state.Place!.Merged))
        );
    }

    private static bool HasHeadsOf(Shape large, Shape small) =>
        Array.TrueForAll(small.Alternatives, alternative => large.PartsUnder(alternative.Head) is not null);

    private static bool HaveSameHeads(Shape first, Shape second) =>
        first.Alternatives.Length == second.Alternatives.Length && HasHeadsOf(first, second);

    private static IEnumerable<(Symbol, (Shape, Shape)[])> JoinedAlternatives((Shape First, Shape Second) pair) =>
        pair
            .First.Alternatives.Concat(pair.Second.Alternatives)
            .GroupBy(alternative => alternative.Head)
            .Select(same => (same.Key, same.First().Parts.Zip(same.Last().Parts).ToArray()));

    private Shape? KnownJoin((Shape First, Shape Second) pair) =>
        pair.First == pair.Second || pair.Second.IsEmpty || pair.First.IsAny ? pair.First
        : pair.First.IsEmpty || pair.Second.IsAny ? pair.Second
        : joins.GetValueOrDefault(pair);

    private bool IsWithin(Shape small, Shape large, HashSet<(Shape, Shape)> assumed)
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

    private (Place?, Shape) Compare(Shape old, Shape grown, Widening widening)
    {
        meter.Spend(2);
        var (above, places) = (widening.Above, widening.Places);
        if (old == grown || grown.IsAny)
        {
            return (null, grown);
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
                (widening.Boldness > 0 || HaveSameHeads(grown, other.Shape)) && IsWithin(grown, other.Shape)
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
                widening.Boldness > 2 ? HasHeadsOf(other.Shape, grown) : HaveSameHeads(other.Shape, grown)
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

    private IEnumerable<(Symbol, (Place?, Shape)[])> FoldedAlternatives(Place place, Shape extra) =>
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

    private sealed record Widening(List<Shape> Limits, int Boldness)
    {
        public List<Place> Above { get; } = [];

        public Dictionary<(Shape, Shape), Place> Places { get; } = [];
    }

    /// <summary>A place in the grown shape that differs from the old one.</summary>
    private sealed class Place(Shape shape, Shape merged)
    {
        public Shape Shape { get; } = shape;

        /// <summary>What lower places have been merged into this one.</summary>
        public Shape Merged { get; set; } = merged;

        public Dictionary<Symbol, (Place? Place, Shape Extra)[]> Edges { get; } = [];
    }
}
