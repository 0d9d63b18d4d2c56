using Relational.Shapes;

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

    public Shape? Find(Shape shape) =>
        all.Find(sort => sort.IsAny == shape.IsAny && analysis.Lattice.IsWithin(shape, sort));

    public Shape Of(Shape shape)
    {
        if (Find(shape) is not { } sort)
        {
            all.Add(sort = analysis.Datatypes.Uniform(shape));
        }

        return sort;
    }

    /// <summary>Makes sure that each shape has a sort, widening a sort that is like it where there is one.</summary>
    public void Gather(IEnumerable<Shape> shapes)
    {
        var settled = all.Count;
        var components = shapes
            .SelectMany(shape => shape.Reachable().Where(part => part == shape || part.Cycle.Length > 0))
            .SelectMany(Datatypes.ComponentsOf);
        foreach (
            var shape in components
                .Distinct()
                .OrderByDescending(shape => shape.Cycle.Length > 0)
                .ThenByDescending(shape => shape.Reachable().Count)
        )
        {
            if (Find(shape) is null && all.FindIndex(settled, sort => AreAlike(sort, shape, 2)) is >= 0 and var index)
            {
                all[index] = analysis.Datatypes.Uniform(analysis.Lattice.Join(all[index], shape));
            }

            Of(shape);
        }
    }

    private static bool AreAlike(Shape first, Shape second, int depth) =>
        first == second
        || (
            Datatypes.SharesTag(first, second)
            && (
                depth == 0
                || Array.TrueForAll(first.Alternatives, alternative =>
                    second.PartsUnder(alternative.Head) is not [var payload]
                    || Datatypes
                        .ComponentsOf(alternative.Parts[0])
                        .Take(1)
                        .Zip(Datatypes.ComponentsOf(payload))
                        .All(pair => AreAlike(pair.First, pair.Second, depth - 1))
                )
            )
        );
}
