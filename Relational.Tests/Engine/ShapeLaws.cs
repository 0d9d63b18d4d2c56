using CsCheck;
using Relational.Shapes;

namespace Relational.Tests.EngineParts;

/// <summary>Inclusion is judged by the decision procedure for types, which knows nothing of shapes.</summary>
public class ShapeLaws
{
    private const int Samples = 150;

    private static readonly Gen<string> Types = TypesOfDepth(3);

    private readonly Workbench bench = new();

    private ShapeAnalysis Shapes => bench.Engine.Shapes;

    [Fact]
    public void ATypesShapeHoldsItsValues() => Types.SampleSeeded(
        type => Assert.True(bench.Engine.Regular.IsSubtype(bench.Type(type), Shapes.Types.TypeOf(ShapeOf(type)))),
        Samples);

    [Fact]
    public void OnlyAnEmptyTypeHasTheEmptyShape() => Types.SampleSeeded(
        type => Assert.Equal(bench.Engine.Regular.IsEmpty(bench.Type(type)), ShapeOf(type).IsEmpty), Samples);

    [Fact]
    public void AJoinIsAnUpperBoundInEitherOrder() => ForPairs((first, second) =>
    {
        var join = Shapes.Lattice.Join(first, second);
        Assert.True(Includes(join, first) && Includes(join, second));
        Assert.Same(join, Shapes.Lattice.Join(second, first));
        Assert.Same(join, Shapes.Lattice.Join(join, first));
    });

    [Fact]
    public void AWideningIsAnUpperBoundInEveryRound() => ForPairs((old, next) => Assert.All(
        Enumerable.Range(0, Cutoffs.WideningRounds + 1).Select(round => Shapes.Lattice.Widen(old, next, round, next)),
        widened => Assert.True(Includes(widened, old) && Includes(widened, next))));

    [Fact]
    public void AMeetHoldsWhatIsInBoth() => ForPairs((first, second) => Assert.True(bench.Engine.Regular.IsSubtype(
        bench.Terms.Intersection(Shapes.Types.TypeOf(first), Shapes.Types.TypeOf(second)),
        Shapes.Types.TypeOf(Shapes.Types.Meet(first, second)))));

    [Fact]
    public void TheLatticesOrderImpliesInclusion() => ForPairs((first, second) =>
        Assert.True(!Shapes.Lattice.IsWithin(first, second) || Includes(second, first)));

    [Fact]
    public void WideningFindsTheLimitOfAGrowingChain()
    {
        var (shape, zero, successor) = (Shapes.Store.Empty, ShapeOf("0"), bench.Terms.TagLabel("succ"));
        for (var round = 0; round < Cutoffs.WideningRounds; round++)
        {
            shape = Shapes.Lattice.Widen(shape, Shapes.Lattice.Join(zero, Shapes.Store.Of(successor, shape)), round);
        }

        Assert.Same(ShapeOf("Nat"), shape);
    }

    [Theory]
    [InlineData("Nat", "0 | 1 | <succ> <succ> Nat")]
    [InlineData("Nat", "LFP[R] 0 | 1 | <succ> <succ> R")]
    [InlineData("List(Nat)", "[] | <cons>(Nat, LFP[L] [] | <cons>(0 | <succ> Nat, L))")]
    [InlineData("BOT", "LFP[R] <succ> R")]
    [InlineData("{a: 0, b: 1}", "{b: 1} & {a: 0}")]
    [InlineData("(0 | 1, 0 | 1)", "(0, 1) | (1, 0)")]
    [InlineData("(Nat, TOP, TOP)", "Add")]
    public void EqualShapesAreOneObject(string one, string other) => Assert.Same(ShapeOf(one), ShapeOf(other));

    [Fact]
    public void UnrollingARecursiveTypeKeepsItsShape() => Types.SampleSeeded(
        item => Assert.Same(ShapeOf($"List({item})"), ShapeOf($"[] | <cons>({item}, List({item}))")), Samples);

    private static Gen<string> TypesOfDepth(int depth)
    {
        var leaves = Gen.OneOf("@", "0", "1", "[]", "Nat", "Nat", "TOP", "BOT");
        if (depth == 0)
        {
            return leaves;
        }

        var forms = Gen.OneOf(
            "#A", "<succ> #A", "<a> #A", "(#A, #B)", "{a: #A}", "{left: #A, b: #B}", "#A | #B", "#A | #B", "#A & #B",
            @"#A \ #B", "List(#A)", "LFP[R] #A | <a> (#B, R)");
        var parts = TypesOfDepth(depth - 1);
        return Gen.Select(forms, parts, parts, (form, first, second) => form
            .Replace("#A", $"({first})", StringComparison.Ordinal)
            .Replace("#B", $"({second})", StringComparison.Ordinal));
    }

    private Shape ShapeOf(string type) => Shapes.Types.ShapeOf(bench.Type(type));

    private bool Includes(Shape large, Shape small) =>
        bench.Engine.Regular.IsSubtype(Shapes.Types.TypeOf(small), Shapes.Types.TypeOf(large));

    private void ForPairs(Action<Shape, Shape> law) =>
        Gen.Select(Types, Types).SampleSeeded(pair => law(ShapeOf(pair.Item1), ShapeOf(pair.Item2)), Samples);
}
