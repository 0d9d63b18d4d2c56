using Relational.Types;

namespace Relational.Shapes;

/// <summary>Widens shapes towards the datatypes that they look like parts of.</summary>
internal sealed class Datatypes(ShapeStore store, ShapeLattice lattice, Meter meter)
{
    private readonly Dictionary<Shape, int> depths = [];
    private readonly Dictionary<(Shape, int, int), Shape> coarsened = [];

    /// <summary>The parts of a tuple, less those that have only one value.</summary>
    public static IEnumerable<Shape> ComponentsOf(Shape shape) =>
        shape.Alternatives switch
        {
            [{ Head.Kind: Kind.Pair } only] => only.Parts.SelectMany(ComponentsOf),
            [{ Head.Kind: Kind.Unit or Kind.Closure }] => [],
            _ => shape.IsEmpty ? [] : [shape],
        };

    public static bool SharesTag(Shape first, Shape second) =>
        Array.Exists(first.Alternatives, alternative =>
            alternative.Head.Kind == Kind.Tag && second.PartsUnder(alternative.Head) is not null
        );

    // Where a datatype may recur: the whole of a tag's body, the second of its two parts, or any of more.
    private static IEnumerable<Shape> Tails(Shape shape) =>
        shape
            .Alternatives.Where(alternative => alternative.Head.Kind == Kind.Tag)
            .SelectMany(alternative =>
                ComponentsOf(alternative.Parts[0]).ToList() is var parts && parts.Count == 2 ? parts[1..] : parts
            );

    /// <summary>
    /// A list that is never empty, or whose first element is special, belongs to the sort of all such lists.
    /// </summary>
    public Shape Uniform(Shape shape)
    {
        var (spine, whole) = (new List<Shape> { shape }, shape);
        for (var index = 0; index < spine.Count; index++)
        {
            meter.Spend(1 + (spine.Count / 16));
            foreach (
                var tail in Tails(spine[index]).Where(tail => !spine.Contains(tail) && SharesTag(tail, whole)).ToList()
            )
            {
                spine.Add(tail);
                whole = lattice.Join(whole, tail);
            }
        }

        // The forms that end the recursion have no tag in common with the rest, and stand beside them only now.
        whole = lattice.Join(Tails(whole).Where(tail => SharesTag(tail, whole)).Append(whole));
        var tails = Tails(whole).Where(tail => SharesTag(tail, whole)).ToHashSet();
        var uniform =
            spine.Count == 1
                ? shape
                : store.Build(
                    whole,
                    state => state == whole || state.Alternatives is [{ Head.Kind: Kind.Pair }] ? null : state,
                    state =>
                        state.Alternatives.Select(alternative =>
                            (
                                alternative.Head,
                                Array.ConvertAll(alternative.Parts, part => tails.Contains(part) ? whole : part)
                            )
                        )
                );
        return lattice.IsWithin(shape, uniform) ? uniform : shape;
    }

    /// <summary>
    /// Where the shape spells out more tags than this above its recursion, all but its first few are made uniform.
    /// </summary>
    public Shape Coarsen(Shape shape, int depth) => Coarsen(shape, depth, Cutoffs.KeptDepth);

    private Shape Coarsen(Shape shape, int depth, int kept)
    {
        if (DepthOf(shape) <= depth || coarsened.ContainsKey((shape, depth, kept)))
        {
            return coarsened.GetValueOrDefault((shape, depth, kept), shape);
        }

        var step = Array.Exists(shape.Alternatives, alternative => alternative.Head.Kind == Kind.Tag) ? 1 : 0;
        Shape Below(Shape part) => Coarsen(part, Math.Max(depth - step, 0), Math.Max(kept - step, 0));
        return coarsened[(shape, depth, kept)] =
            kept == 0 && step > 0 && Uniform(shape) is var uniform && uniform != shape
                ? uniform
                : store.Of(shape.Alternatives.Select(way => way with { Parts = Array.ConvertAll(way.Parts, Below) }));
    }

    private int DepthOf(Shape shape) =>
        shape.Cycle.Length > 0 ? 0
        : depths.TryGetValue(shape, out var depth) ? depth
        : depths[shape] = shape
            .Alternatives.Select(alternative =>
                (alternative.Head.Kind == Kind.Tag ? 1 : 0) + alternative.Parts.Select(DepthOf).DefaultIfEmpty().Max()
            )
            .DefaultIfEmpty()
            .Max();
}
