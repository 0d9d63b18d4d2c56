using Relational.Calculi;
using Relational.Calculi.Intersection;
using Relational.Calculi.LambdaY;
using Relational.Inference;

namespace Relational.Tests.Calculi;

public class LambdaYTests
{
    private const int Samples = 400;

    private readonly ConstructorTable signature = new(TypeSystem.LambdaY);

    [Fact]
    public void ReductionAndExpansionKeepTypes() => TermGenerators.LambdaY(signature).SampleSeeded(
        goal => Assert.All(
            AssignmentLawTests.Reducts(goal, ReductionRules.Beta | ReductionRules.Unfolding),
            reduct => Assert.Equal(Holds(goal), Holds(reduct))),
        Samples);

    [Fact]
    public void WhateverHoldsHasAValidDerivation()
    {
        var usesOfY = 0;
        TermGenerators.LambdaY(signature).SampleSeeded(
            goal =>
            {
                if (Holds(goal))
                {
                    var budget = new Meter(Budgets.CalculusSteps);
                    var proof = new TypeAssignment(signature, budget, new FiniteModel(goal, budget).TypeOfY).Check(goal)
                        .RuleTree;
                    new DerivationJudge(signature).AssertProves(goal, proof);
                    usesOfY += proof!.Lines().Any(line => line.EndsWith("(Y)", StringComparison.Ordinal)) ? 1 : 0;
                }
            },
            Samples);
        Assert.True(usesOfY > Samples / 20, $"only {usesOfY} derivations use Y");
    }

    /// <summary>
    /// Rule (Y) taken literally: the constant has <c>(T -> T) -> T</c> for each of the 4 or 36 refinements.
    /// </summary>
    [Fact]
    public void TheModelAgreesWithTryingEveryInvariant()
    {
        Constructed[] names = [new(signature.Named("p")), new(signature.Named("q"))];
        var decided = 0;
        TermGenerators.LambdaY(signature).SampleSeeded(
            goal =>
            {
                var answer = new TypeAssignment(signature, new Meter(5_000), EveryInstance).Check(goal);
                Assert.True(answer.Status == Inclusion.Unknown || Holds(goal) == (answer.Status == Inclusion.Holds));
                decided += answer.Status == Inclusion.Unknown ? 0 : 1;
            },
            Samples);
        Assert.True(decided > Samples * 3 / 4, $"only {decided} were compared");

        IscType EveryInstance(Basis context, HeadForm form, Constructed goal)
        {
            var lattice = Lattice.Of(((Fixpoint)form.Head).Type, names, new Meter(Budgets.CalculusSteps));
            return IscType.MeetOf(
                lattice.Elements.Select(lattice.ToType).Select(type => IscType.Arrow(IscType.Arrow(type, type), type)));
        }
    }

    /// <summary>The monotone functions on the subsets of n names number the n-th power of Dedekind's number.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 3)]
    [InlineData(2, 36)]
    [InlineData(3, 8000)]
    public void AnArrowHasAsManyRefinementsAsThereAreMonotoneFunctions(int names, int count)
    {
        Constructed[] atoms = [.. Enumerable.Range(0, names).Select(i => new Constructed(signature.Named($"p{i}")))];
        var lattice = Lattice.Of(
            new SimpleType(SimpleType.Base, SimpleType.Base), atoms, new Meter(Budgets.CalculusSteps));
        Assert.Equal(count, lattice.Elements.Distinct().Count());
    }

    private static bool Holds(IscTyping goal) =>
        new FiniteModel(goal, new Meter(Budgets.CalculusSteps)).Holds(goal);
}
