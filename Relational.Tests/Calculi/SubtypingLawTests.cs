using CsCheck;
using Relational.Calculi;
using Relational.Calculi.Intersection;
using Relational.Syntax;

namespace Relational.Tests.Calculi;

/// <summary>The results of Laurent's two papers about subtyping.</summary>
public class SubtypingLawTests
{
    private const int Samples = 500;

    public static TheoryData<string> Systems { get; } = ["Simple", "Bcd", "BcdEta"];

    public static TheoryData<string> SystemsWithMeets { get; } = ["Bcd", "BcdEta"];

    [Theory]
    [MemberData(nameof(Systems))]
    public void TheAxiomsAreDerivable(string system)
    {
        var (types, subtyper) = Of(system);
        types.Inclusion(3).SampleSeeded(pair => Assert.True(subtyper.Holds(pair.Lower, pair.Upper)), Samples);
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void SubtypingIsAPreorder(string system)
    {
        var (types, subtyper) = Of(system);
        var chains = 0;
        types.Query(2)
            .SelectMany(pair => Gen.Bool.SelectMany(up => types.Move(pair.Upper, up))
                .Select(last => (pair.Lower, pair.Upper, last)))
            .SampleSeeded(
                chain =>
                {
                    Assert.True(subtyper.Holds(chain.Lower, chain.Lower));
                    if (subtyper.Holds(chain.Lower, chain.Upper) && subtyper.Holds(chain.Upper, chain.last))
                    {
                        chains++;
                        Assert.True(subtyper.Holds(chain.Lower, chain.last));
                    }
                },
                Samples);
        Assert.InRange(chains, Samples / 4, Samples);
    }

    [Theory]
    [MemberData(nameof(SystemsWithMeets))]
    public void IntersectionIsTheGreatestLowerBound(string system)
    {
        var (types, subtyper) = Of(system);
        types.Query(2).Select(types.Type(0)).SampleSeeded(
            sample =>
            {
                var ((lower, left), right) = sample;
                var meet = IscType.MeetOf([left, right]);
                Assert.True(
                    subtyper.Holds(meet, left) && subtyper.Holds(meet, right) && subtyper.Holds(lower, IscType.Top));
                Assert.Equal(subtyper.Holds(lower, left) && subtyper.Holds(lower, right), subtyper.Holds(lower, meet));
            },
            Samples);
    }

    /// <summary>Many goals at once take another path through the procedure than one does.</summary>
    [Theory]
    [MemberData(nameof(SystemsWithMeets))]
    public void AWideIntersectionHoldsWhenEachMemberDoes(string system)
    {
        var (types, subtyper) = Of(system);
        types.Inclusion(2).Array[20].Select(types.Type(1)).SampleSeeded(
            sample =>
            {
                var (pairs, extra) = sample;
                var lower = IscType.MeetOf(pairs.Select(pair => pair.Lower));
                var upper = IscType.MeetOf([.. pairs.Select(pair => pair.Upper), extra]);
                Assert.Equal(subtyper.Holds(lower, extra), subtyper.Holds(lower, upper));
            },
            Samples / 5);
    }

    /// <summary>Lemmas 10 to 12, both ways: some subset of the hypotheses meets the premises of (constr).</summary>
    [Theory]
    [MemberData(nameof(SystemsWithMeets))]
    public void ConstructorsInvert(string system)
    {
        var (types, subtyper) = Of(system);
        var held = 0;
        var sequents =
            from head in Gen.OneOf(
                Constructor.Arrow, Constructor.Product, types.Signature.Named("K"), types.Signature.Named("L"))
            from arguments in types.Type(1).Array[head.Arity]
            let near =
                TypeGenerators.Each(arguments.Select(argument => Gen.Bool.SelectMany(up => types.Move(argument, up))))
            from hypotheses in near.Select(moved => new Constructed(head, moved)).Array[0, 3]
            select (Hypotheses: hypotheses, Goal: new Constructed(head, arguments));
        sequents.SampleSeeded(
            sequent =>
            {
                var inverts =
                    Subsets(sequent.Hypotheses).Any(kept => MeetsPremises(kept, sequent.Goal, subtyper.Holds));
                Assert.Equal(inverts, subtyper.Holds(IscType.MeetOf(sequent.Hypotheses), sequent.Goal));
                held += inverts ? 1 : 0;
            },
            Samples);
        Assert.InRange(held, Samples / 5, Samples * 4 / 5);
    }

    [Theory]
    [InlineData("Simple")]
    [InlineData("Bcd")]
    public void TheGreedyProcedureAgreesWithAnExhaustiveSearch(string system)
    {
        var (types, subtyper) = Of(system);
        types.Query(2).SampleSeeded(
            pair => Assert.Equal(Search(pair.Lower, pair.Upper), subtyper.Holds(pair.Lower, pair.Upper)), Samples);

        bool Search(IscType lower, IscType upper) => upper.Parts.All(goal =>
            Subsets(Array.FindAll(lower.Parts, part => types.Signature.IsBelow(part.Head, goal.Head)))
                .Any(kept => MeetsPremises(kept, goal, Search)));
    }

    [Theory]
    [MemberData(nameof(Systems))]
    public void EachInclusionHasADerivationAndEachFailureAnObstacle(string system)
    {
        var (types, subtyper) = Of(system);
        var proofs = new SubtypingProofs(types.Signature);
        types.Query(3).SampleSeeded(
            pair =>
            {
                if (subtyper.Holds(pair.Lower, pair.Upper))
                {
                    CalculusJudgement claim = system == "Simple"
                        ? new Inequality(pair.Lower, pair.Upper)
                        : new IscSequent([pair.Lower], pair.Upper);
                    new DerivationJudge(types.Signature).AssertProves(claim, proofs.Prove(pair.Lower, pair.Upper));
                }
                else
                {
                    var obstacle = proofs.Obstacle(pair.Lower, pair.Upper);
                    Assert.False(subtyper.Holds(IscType.MeetOf(obstacle.Hypotheses), obstacle.Goal));
                }
            },
            Samples);
    }

    [Fact]
    public void PrintedTypesReadBack()
    {
        var types = TypeGenerators.Ordered(TypeSystem.Bcd);
        types.Type(3).SampleSeeded(
            type => Assert.Equal(
                type, new IntersectionParser(new SourceText("type", type.ToString()), types.Signature).ReadType()),
            Samples);
    }

    private static (TypeGenerators, Subtyper) Of(string system)
    {
        var types = TypeGenerators.Ordered(Enum.Parse<TypeSystem>(system));
        return (types, new Subtyper(types.Signature));
    }

    private static IEnumerable<Constructed[]> Subsets(Constructed[] types) =>
        Enumerable.Range(0, 1 << types.Length).Select(set => types.Where((_, i) => ((set >> i) & 1) == 1).ToArray());

    private static bool MeetsPremises(Constructed[] kept, Constructed goal, Func<IscType, IscType, bool> isBelow) =>
        goal.Head.Epsilon <= kept.Length
        && goal.Arguments.Index().All(argument => argument.Index < goal.Head.ContravariantArity
            ? kept.All(hypothesis => isBelow(argument.Item, hypothesis.Arguments[argument.Index]))
            : isBelow(IscType.MeetOf(kept.Select(hypothesis => hypothesis.Arguments[argument.Index])), argument.Item));
}
