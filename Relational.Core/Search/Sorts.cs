using Relational.Shapes;
using Relational.Types;

namespace Relational.Search;

/// <summary>
/// The sorts of a theory: shapes made coarse enough to be like datatypes, so that one function's results fit another's
/// arguments. They only guide which conjectures are made.
/// </summary>
internal sealed class Sorts
{
    private readonly ShapeAnalysis analysis;
    private readonly List<Shape> all = [];

    /// <param name="given">The shapes of the goal's variables.</param>
    public Sorts(ShapeAnalysis analysis, IEnumerable<Shape> given)
    {
        this.analysis = analysis;
        Gather(given);
    }

    public IReadOnlyList<Shape> All => all;

    /// <summary>The parts of a tuple, less those that have only one value.</summary>
    public static IEnumerable<Shape> ComponentsOf(Shape shape) => shape.Alternatives switch
    {
        [{ Head.Kind: Kind.Pair } only] => only.Parts.SelectMany(ComponentsOf),
        [{ Head.Kind: Kind.Unit or Kind.Closure }] => [],
        _ => shape.IsEmpty ? [] : [shape],
    };

    public Shape? Find(Shape shape) => all.Find(sort => sort.IsAny == shape.IsAny && analysis.Lattice.IsWithin(shape, sort));

    public Shape Of(Shape shape)
    {
        if (Find(shape) is not { } sort)
        {
            all.Add(sort = Uniform(analysis, shape));
        }

        return sort;
    }

    /// <summary>Makes sure that each shape has a sort, widening a sort that is like it where there is one.</summary>
    public void Gather(IEnumerable<Shape> shapes)
    {
        var settled = all.Count;
        var components = shapes.SelectMany(shape => shape.Reachable().Where(part => part == shape || part.Cycle.Length > 0)).SelectMany(ComponentsOf);
        foreach (var shape in components.Distinct().OrderByDescending(shape => shape.Cycle.Length > 0).ThenByDescending(shape => shape.Reachable().Count))
        {
            if (Find(shape) is null && all.FindIndex(settled, sort => AreAlike(sort, shape, 2)) is >= 0 and var index)
            {
                all[index] = Uniform(analysis, analysis.Lattice.Join(all[index], shape));
            }

            Of(shape);
        }
    }

    private static bool SharesTag(Shape first, Shape second) =>
        Array.Exists(first.Alternatives, alternative => alternative.Head.Kind == Kind.Tag && second.PartsUnder(alternative.Head) is not null);

    private static bool AreAlike(Shape first, Shape second, int depth) => first == second || (SharesTag(first, second) && (depth == 0
        || Array.TrueForAll(first.Alternatives, alternative => second.PartsUnder(alternative.Head) is not [var payload]
            || ComponentsOf(alternative.Parts[0]).Take(1).Zip(ComponentsOf(payload)).All(pair => AreAlike(pair.First, pair.Second, depth - 1)))));

    // Where a datatype may recur: the whole of a tag's body, the second of its two parts, or any of more.
    private static IEnumerable<Shape> Tails(Shape shape) => shape.Alternatives
        .Where(alternative => alternative.Head.Kind == Kind.Tag)
        .SelectMany(alternative => ComponentsOf(alternative.Parts[0]).ToList() is var parts && parts.Count == 2 ? parts[1..] : parts);

    /// <summary>A list that is never empty, or whose first element is special, belongs to the sort of all such lists.</summary>
    public static Shape Uniform(ShapeAnalysis analysis, Shape shape)
    {
        var (spine, whole) = (new List<Shape> { shape }, shape);
        for (var index = 0; index < spine.Count; index++)
        {
            foreach (var tail in Tails(spine[index]).Where(tail => !spine.Contains(tail) && SharesTag(tail, whole)).ToList())
            {
                spine.Add(tail);
                whole = analysis.Lattice.Join(whole, tail);
            }
        }

        var tails = Tails(whole).Where(tail => SharesTag(tail, whole)).ToHashSet();
        var uniform = spine.Count == 1 ? shape : analysis.Store.Build(
            whole,
            state => state == whole || state.Alternatives is [{ Head.Kind: Kind.Pair }] ? null : state,
            state => state.Alternatives.Select(alternative => (alternative.Head, Array.ConvertAll(alternative.Parts, part => tails.Contains(part) ? whole : part))));
        return analysis.Lattice.IsWithin(shape, uniform) ? uniform : shape;
    }
}
