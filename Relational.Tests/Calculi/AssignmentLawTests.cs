using CsCheck;
using Relational.Calculi;
using Relational.Calculi.Intersection;
using Relational.Inference;
using Relational.Syntax;

namespace Relational.Tests.Calculi;

/// <summary>The results of Laurent's two papers about typing and reduction.</summary>
public class AssignmentLawTests
{
    private const int Samples = 300;
    private const ReductionRules Computation = ReductionRules.Beta | ReductionRules.Projection;

    [Theory]
    [MemberData(nameof(SubtypingLawTests.Systems), MemberType = typeof(SubtypingLawTests))]
    public void WellTypedTermsGetValidDerivations(string system)
    {
        var types = TypesOf(system);
        TermGenerators.WellTyped(types, 4).SampleSeeded(
            goal => new DerivationJudge(types.Signature).AssertProves(goal, Check(types, goal).RuleTree), Samples);
    }

    [Theory]
    [MemberData(nameof(SubtypingLawTests.Systems), MemberType = typeof(SubtypingLawTests))]
    public void WhateverHoldsHasAValidDerivation(string system)
    {
        var types = TypesOf(system);
        var held = 0;
        Goals(types).SampleSeeded(
            goal =>
            {
                if (Check(types, goal) is { Status: Inclusion.Holds } answer)
                {
                    held++;
                    new DerivationJudge(types.Signature).AssertProves(goal, answer.RuleTree);
                }
            },
            Samples);
        Assert.InRange(held, Samples / 10, Samples * 9 / 10);
    }

    [Theory]
    [MemberData(nameof(SubtypingLawTests.Systems), MemberType = typeof(SubtypingLawTests))]
    public void ReductionKeepsTypes(string system)
    {
        var types = TypesOf(system);
        var steps = 0;
        TermGenerators.WellTyped(types, 4).SampleSeeded(
            goal => Assert.All(Reducts(goal, Computation | ReductionRules.Eta), reduct =>
            {
                steps++;
                Assert.Equal(Inclusion.Holds, Check(types, reduct).Status);
            }),
            Samples);
        Assert.True(steps > Samples / 4, $"only {steps} steps");
    }

    [Theory]
    [MemberData(nameof(SubtypingLawTests.SystemsWithMeets), MemberType = typeof(SubtypingLawTests))]
    public void ExpansionKeepsTypes(string system)
    {
        var types = TypesOf(system);
        var held = 0;
        Goals(types).SampleSeeded(
            goal =>
            {
                foreach (var _ in
                    Reducts(goal, Computation).Where(reduct => Check(types, reduct).Status == Inclusion.Holds))
                {
                    held++;
                    Assert.Equal(Inclusion.Holds, Check(types, goal).Status);
                }
            },
            Samples);
        Assert.True(held > Samples / 10, $"only {held} typed reducts");
    }

    /// <summary>Theorems 4 and 7: a type of <c>\x. t x</c> is a type of <c>t</c>.</summary>
    [Theory]
    [MemberData(nameof(SubtypingLawTests.Systems), MemberType = typeof(SubtypingLawTests))]
    public void EtaReductionKeepsTypes(string system)
    {
        var types = TypesOf(system);
        var held = 0;
        Goals(types).SampleSeeded(
            goal =>
            {
                if (Check(types, EtaExpanded(goal)).Status == Inclusion.Holds)
                {
                    held++;
                    Assert.Equal(Inclusion.Holds, Check(types, goal).Status);
                }
            },
            Samples);
        Assert.True(held > Samples / 50, $"only {held} typed expansions");
    }

    /// <summary>Theorem 9, which is about types built from arrows.</summary>
    [Fact]
    public void EtaExpansionKeepsTypesWithTheEtaRules()
    {
        var types = new TypeGenerators(new ConstructorTable(TypeSystem.BcdEta), Constructor.Arrow);
        TermGenerators.WellTyped(types, 3).SampleSeeded(
            goal => Assert.Equal(Inclusion.Holds, Check(types, EtaExpanded(goal)).Status), Samples);
    }

    [Theory]
    [InlineData("Simple", "a")]
    [InlineData("Bcd", "a")]
    [InlineData("BcdEta", "a * a")]
    public void EtaExpansionLosesATypeThatIsNoArrow(string system, string type)
    {
        var question = new Question(Enum.Parse<TypeSystem>(system)) { Given = [$"f : {type}"] };
        Assert.Equal(Inclusion.Holds, question.Check("f", type).Status);
        Assert.Equal(Inclusion.Fails, question.Check(@"\x. f x", type).Status);
    }

    [Fact]
    public void ExpansionLosesSimpleTypes()
    {
        var question = new Question(TypeSystem.Simple);
        Assert.Equal(Inclusion.Holds, question.Check(@"\y. y", "a -> a").Status);
        Assert.Equal(Inclusion.Fails, question.Check(@"(\x. \y. y) (\x. x x)", "a -> a").Status);
    }

    [Fact]
    public void ASimpleTypeIsAnIntersectionType()
    {
        var types = TypeGenerators.Plain(TypeSystem.Simple);
        Goals(types).SampleSeeded(
            goal => Assert.True(
                Check(types, goal).Status == Inclusion.Fails
                || new TypeAssignment(new ConstructorTable(TypeSystem.Bcd), new Meter(100_000)).Check(goal)
                    .Status == Inclusion.Holds),
            Samples);
    }

    [Fact]
    public void PrintedTermsReadBack() => TermGenerators.Arbitrary(TypesOf("Bcd")).SampleSeeded(
        goal =>
        {
            var text = goal.Term.ToString();
            var read = new IntersectionParser(new SourceText("term", text), new ConstructorTable(TypeSystem.Bcd))
                .ReadTerm(goal.Basis.Declares);
            Assert.Equal((text, goal.Term.Size), (read.ToString(), read.Size));
        },
        Samples);

    internal static IEnumerable<IscTyping> Reducts(IscTyping goal, ReductionRules rules) =>
        new Reducer(new Meter(long.MaxValue)).Steps(goal.Term, rules)
            .Select(step => goal with { Term = step.Result });

    private static TypeGenerators TypesOf(string system) => TypeGenerators.Ordered(Enum.Parse<TypeSystem>(system));

    /// <summary>Arbitrary questions, and well-typed terms asked about a type near their own.</summary>
    private static Gen<IscTyping> Goals(TypeGenerators types) => Gen.OneOf(
        TermGenerators.Arbitrary(types),
        TermGenerators.WellTyped(types, 4)
            .SelectMany(goal => types.Move(goal.Type, up: false).Select(type => goal with { Type = type })));

    private static IscTyping EtaExpanded(IscTyping goal) =>
        goal with { Term = new Lambda("y", new Applied(goal.Term, new Indexed(0))) };

    private static Answer Check(TypeGenerators types, IscTyping goal) => types.Signature.System == TypeSystem.Simple
        ? new SimpleAssignment(types.Signature, new Meter(100_000)).Check(goal)
        : new TypeAssignment(types.Signature, new Meter(100_000)).Check(goal);
}
