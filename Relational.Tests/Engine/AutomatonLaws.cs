using CsCheck;
using Relational.Automata;

namespace Relational.Tests.EngineParts;

/// <summary>Inclusion is judged by the decision procedure for types, which knows nothing of automata.</summary>
public class AutomatonLaws
{
    private const int Samples = 150;

    private static readonly Gen<string> Types = TypesOfDepth(3);

    private readonly Workbench bench = new();

    private AutomatonAnalysis Automata => bench.Engine.Automata;

    [Fact]
    public void ATypesAutomatonHoldsItsValues() => Types.SampleSeeded(
        type => Assert.True(bench.Engine.Regular.IsSubtype(bench.Type(type), Automata.Types.TypeOf(AutomatonOf(type)))),
        Samples);

    [Fact]
    public void OnlyAnEmptyTypeHasTheEmptyAutomaton() => Types.SampleSeeded(
        type => Assert.Equal(bench.Engine.Regular.IsEmpty(bench.Type(type)), AutomatonOf(type).IsEmpty), Samples);

    [Fact]
    public void AJoinIsAnUpperBoundInEitherOrder() => ForPairs((first, second) =>
    {
        var join = Automata.Lattice.Join(first, second);
        Assert.True(Includes(join, first) && Includes(join, second));
        Assert.Same(join, Automata.Lattice.Join(second, first));
        Assert.Same(join, Automata.Lattice.Join(join, first));
    });

    [Fact]
    public void AWideningIsAnUpperBoundInEveryRound() => ForPairs((old, next) => Assert.All(
        Enumerable.Range(0, Budgets.WideningRounds + 1).Select(round => Automata.Lattice.Widen(old, next, round, next)),
        widened => Assert.True(Includes(widened, old) && Includes(widened, next))));

    [Fact]
    public void AMeetHoldsWhatIsInBoth() => ForPairs((first, second) => Assert.True(bench.Engine.Regular.IsSubtype(
        bench.Terms.Intersection(Automata.Types.TypeOf(first), Automata.Types.TypeOf(second)),
        Automata.Types.TypeOf(Automata.Types.Meet(first, second)))));

    [Fact]
    public void TheLatticesOrderImpliesInclusion() => ForPairs((first, second) =>
        Assert.True(!Automata.Lattice.IsWithin(first, second) || Includes(second, first)));

    [Fact]
    public void WideningFindsTheLimitOfAGrowingChain()
    {
        var (automaton, zero, successor) = (Automata.Store.Empty, AutomatonOf("0"), bench.Terms.TagLabel("succ"));
        for (var round = 0; round < Budgets.WideningRounds; round++)
        {
            automaton = Automata.Lattice.Widen(automaton, Automata.Lattice.Join(zero, Automata.Store.Of(successor, automaton)), round);
        }

        Assert.Same(AutomatonOf("Nat"), automaton);
    }

    [Theory]
    [InlineData("Nat", "0 | 1 | <succ> <succ> Nat")]
    [InlineData("Nat", "LFP[R] 0 | 1 | <succ> <succ> R")]
    [InlineData("List(Nat)", "[] | <cons>(Nat, LFP[L] [] | <cons>(0 | <succ> Nat, L))")]
    [InlineData("BOT", "LFP[R] <succ> R")]
    [InlineData("{a: 0, b: 1}", "{b: 1} & {a: 0}")]
    [InlineData("(0 | 1, 0 | 1)", "(0, 1) | (1, 0)")]
    [InlineData("(Nat, TOP, TOP)", "Add")]
    public void EqualAutomataAreOneObject(string one, string other) => Assert.Same(AutomatonOf(one), AutomatonOf(other));

    [Fact]
    public void UnrollingARecursiveTypeKeepsItsAutomaton() => Types.SampleSeeded(
        item => Assert.Same(AutomatonOf($"List({item})"), AutomatonOf($"[] | <cons>({item}, List({item}))")), Samples);

    internal static Gen<string> TypesOfDepth(int depth)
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

    private Automaton AutomatonOf(string type) => Automata.Types.AutomatonOf(bench.Type(type));

    private bool Includes(Automaton large, Automaton small) =>
        bench.Engine.Regular.IsSubtype(Automata.Types.TypeOf(small), Automata.Types.TypeOf(large));

    private void ForPairs(Action<Automaton, Automaton> law) =>
        Gen.Select(Types, Types).SampleSeeded(pair => law(AutomatonOf(pair.Item1), AutomatonOf(pair.Item2)), Samples);
}
