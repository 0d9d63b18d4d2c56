using CsCheck;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Tests.EngineParts;

/// <summary>The short ways to a proof. They are judged by the search for a witness, which does not use them.</summary>
public class DirectTypingTests
{
    private const string Library = """
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let map = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
        let head = $ <cons>(x, _) => x
        let headOr = $ d, [] => d $ _, xs => head(xs)
        let count = $ r => {r with seen = r.seen + 1}
        let late = loop($ self => $ 100000 => <late> @ $ n => self(n + 1))
        let wide = $ 100000 => @
        assume each : ALL[A B] (A -> B) -> List(A) -> List(B)
        assume twice : Nat -> Nat
        let doubled = $ xs => each(twice)(xs)
        let sums = $ xs => head(xs) |> ($ a, b => twice(a))
        """;

    private static readonly Gen<string> Types = AutomatonLaws.TypesOfDepth(2);

    private static readonly Gen<string> Leaves =
        Gen.OneOf("Data", "Int", "3..", "..-2", "0..40", "99", "Char", "@ -> @");

    private readonly Workbench bench = new(Library);

    private RegularTypes Regular => bench.Engine.Regular;

    [Fact]
    public void AnInclusionThatIsSeenFormByFormHasNoWitness()
    {
        var shown = 0;
        ForPairs((first, second) =>
        {
            Term[] lowers = [first, bench.Terms.Intersection(first, second), bench.Terms.Difference(first, second)];
            foreach (var lower in lowers)
            {
                var isShown = Regular.Structure.Shows(lower, second);
                shown += isShown ? 1 : 0;
                Assert.True(!isShown || Regular.IsEmpty(bench.Terms.Difference(lower, second)));
            }
        });
        Assert.True(shown > 100);
    }

    [Fact]
    public void SplittingByAPatternKeepsEachValueOnItsSide() => ForPairs((type, pattern) =>
    {
        AssertEqual(bench.Terms.Intersection(type, pattern), Regular.Structure.Matching(type, pattern));
        AssertEqual(bench.Terms.Difference(type, pattern), Regular.Structure.Missing(type, pattern));
    });

    [Theory]
    [InlineData("add", "(Nat, Nat) -> Nat", true)]
    [InlineData("add", "(Nat, <succ> Nat) -> <succ> Nat", true)]
    [InlineData("map", "ALL[A B] (A -> B) -> List(A) -> List(B)", true)]
    [InlineData("headOr", "ALL[A] (A, List(A)) -> A", true)]
    [InlineData("count", "{seen: Nat} -> {seen: 1..}", true)]
    [InlineData("doubled", "List(Nat) -> List(Nat)", true)]
    [InlineData("sums", "[(Nat, TOP)] -> Nat", true)]
    [InlineData("add", "(Nat, Nat) -> 0..100000", false)]
    [InlineData("add", "(Nat, 0..100000) -> 0..100000", false)]
    [InlineData("map", "ALL[A B] (A -> B) -> List(A) -> List(A)", false)]
    [InlineData("head", "List(Nat) -> Nat", false)]
    [InlineData("late", "Nat -> BOT", false)]
    [InlineData("wide", "100000..100001 -> @", false)]
    [InlineData("doubled", "List(Int) -> List(Nat)", false)]
    public void OnePassProvesAnMLTypeAndNoFalseOne(string name, string type, bool holds) =>
        Assert.Equal(holds, new Certifier(bench.Engine).CheckDirectly(Claim(name, type)) is not null);

    [Fact]
    public void ASignatureThatIsOfferedIsNotBelieved()
    {
        var certifier = new Certifier(bench.Engine);
        certifier.OfferSignature(bench.Value("head"), bench.Type("TOP -> 0"));

        Assert.Null(certifier.CheckDirectly(Claim("headOr", "(0, List(Nat)) -> 0")));
    }

    private Goal Claim(string name, string type) => new([], [new Bound(bench.Value(name), bench.Type(type))]);

    private void AssertEqual(Term first, Term second) => Assert.True(
        Regular.IsEmpty(bench.Terms.Difference(first, second))
            && Regular.IsEmpty(bench.Terms.Difference(second, first)));

    private void ForPairs(Action<Term, Term> law)
    {
        var types =
            Gen.Select(Types, Leaves, (type, leaf) => type.Replace("[]", $"({leaf})", StringComparison.Ordinal));
        Gen.Select(types, types).SampleSeeded(pair => law(bench.Type(pair.Item1), bench.Type(pair.Item2)), 600);
    }
}
