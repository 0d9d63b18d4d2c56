using Relational.Types;

namespace Relational.Shapes;

/// <summary>Widens shapes towards the datatypes that they look like parts of.</summary>
internal sealed class Datatypes(ShapeStore store, ShapeLattice lattice, Meter meter)
{
    private readonly Dictionary<Shape, int> depths = [];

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
    /// The shape with each component made uniform that spells out more tags than this above its recursion.
    /// </summary>
    public Shape Coarsen(Shape shape, int depth) =>
        DepthOf(shape) <= depth ? shape
        : Array.Exists(shape.Alternatives, alternative => alternative.Head.Kind == Kind.Tag)
        && Uniform(shape) is var uniform
        && uniform != shape
            ? uniform
        : store.Of(
            shape.Alternatives.Select(alternative =>
                alternative with
                {
                    Parts = Array.ConvertAll(alternative.Parts, part => Coarsen(part, depth)),
                }
            )
        );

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
