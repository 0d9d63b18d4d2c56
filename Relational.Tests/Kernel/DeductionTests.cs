using Relational.Kernel;
using static Relational.Tests.KernelRules.Forge;

namespace Relational.Tests.KernelRules;

/// <summary>Each false conclusion stands beside a true one that the same deduction gives.</summary>
public class DeductionTests
{
    private readonly Forge forge = new();

    [Theory]
    [InlineData("#N in Nat & Data |- #N in Nat", true)]
    [InlineData("#N in Nat | Data |- #N in Nat", false)]
    [InlineData("<a> #N in <a> Nat |- #N in Nat", true)]
    [InlineData("<a> #A in <a> Nat |- #A in Nat", false)]
    [InlineData("(#N, BOT) in (Nat, @) |- #N in Nat", false)]
    [InlineData("<a> #N in <a> Nat | <b> @ |- <a> #N in <a> Nat", true)]
    [InlineData("<a> #N in <a> Nat | <a> @ |- <a> #N in <a> Nat", false)]
    [InlineData("<a> #N in <not> <a> Nat |- <a> #N in <a> <not> Nat", true)]
    [InlineData("#N in <not> <a> Nat |- #N in <a> <not> Nat", false)]
    [InlineData("(#N, #M) in <not> (0, 0) |- (#N, #M) in (<not> 0, TOP) | (TOP, <not> 0)", true)]
    [InlineData("(#N, #M) in <not> (0, 0) |- (#N, #M) in (<not> 0, <not> 0)", false)]
    [InlineData("{a = #N} in <not> {a: 0} |- {a = #N} in {a: <not> 0}", true)]
    [InlineData("#N in <not> {a: 0} |- #N in {a: <not> 0}", false)]
    [InlineData("{a = #N, b = #M} in {a: Nat} |- #N in Nat", true)]
    [InlineData("{a = #N, b = #M} in {a: Nat} |- #M in Nat", false)]
    [InlineData("<Equal>(#N, #M) in <true> @ |- #N in #M", true)]
    [InlineData("<NotEqual>(#N, #M) in <true> @ |- #N in #M", false)]
    [InlineData("<Less>(#N, #M) in <false> @ |- #N in ..", true)]
    [InlineData("<Equal>(#N, #M) in <false> @ |- #N in ..", false)]
    [InlineData("(#N, 0) in (#M, 0) |- #N in #M", true)]
    [InlineData("<call>(#opaque, #N) in <call>(#opaque, #M) |- #N in #M", false)]
    [InlineData("(#opaque, #N) in <returns> 0 |- <call>(#opaque, #N) in 0", true)]
    [InlineData("(#never, #N) in #Safe |- <call>(#never, #N) in TOP", false)]
    [InlineData("(#N, #M) in #Data |- #N in #Data", true)]
    [InlineData("(#N, #M) in <not> #Data |- #N in <not> #Data", false)]
    [InlineData("#N in EXI[V] (V, V) |- #N in (#M, #M)", false)]
    [InlineData("(0, 1) in (#N, #N) |- 1 in #N", true)]
    [InlineData("#N in ALL[T] <a> T |- #N in <a> BOT", true)]
    [InlineData("#N in ALL[T] T -> T |- #N in TOP -> BOT", false)]
    [InlineData("#N in ALL[T ; 5000 <: T] <a> T |- #N in <a> BOT", false)]
    [InlineData("(#pred, 0) in #Safe |- @ in BOT", true)]
    [InlineData("(#pred, 5000) in #Safe |- @ in BOT", false)]
    [InlineData("(#never, 0) in #Safe |- @ in BOT", false)]
    [InlineData("#N in Nat |- #N in 0 | <succ> Nat", true)]
    [InlineData("#N in Nat |- #N in 0", false)]
    public void Eliminating(string goal, bool follows) =>
        Assert.Equal(follows, forge.Accepts(goal, Deducing(new Deduction.Eliminate(forge.Goal(goal).Facts[0]))));

    [Theory]
    [InlineData("#N in <a> #N", true)]
    [InlineData("#N in <call>(#opaque, #N)", false)]
    [InlineData("#N in <a> <call>(#opaque, #N)", false)]
    [InlineData("5001 in 0..5000", true)]
    [InlineData("5000 in 0..5000", false)]
    [InlineData("5001 in LFP[R] 0 | <succ> <succ> R", true)]
    [InlineData("5000 in LFP[R] 0 | <succ> <succ> R", false)]
    [InlineData("Nat in 0..5000", true)]
    [InlineData("#A in 0..5000", false)]
    [InlineData("#id in Data", true)]
    [InlineData("#id in #copy", false)]
    [InlineData("#N in LFP[R] <a> R", true)]
    [InlineData("#N in LFP[R] @ -> R", false)]
    public void Refuting(string fact, bool isFalse) => Assert.Equal(
        isFalse, forge.Accepts($"{fact} |- {Falsehood}", Deducing(new Deduction.Refute(forge.Fact(fact)))));

    [Theory]
    [InlineData("#N in <call>(#copy, 70) |- #N in 70", true)]
    [InlineData("#N in <call>(#copy, #M) |- #N in #M", false)]
    [InlineData("#N in <call>(#never, 0) |- @ in BOT", true)]
    [InlineData("#N in <call>(#drain, <succ> #M) |- @ in BOT", false)]
    [InlineData("#N in <Divide>(-7000, 0) |- @ in BOT", true)]
    [InlineData("#N in <Divide>(-7001, 2) |- #N in -3501", true)]
    [InlineData("#N in <Divide>(-7001, 2) |- #N in -3500", false)]
    [InlineData("#N in <Subtract>(<Add>(#M, 9), 9) |- #N in #M", true)]
    [InlineData("#N in <Multiply>(<Divide>(#M, 9), 9) |- #N in #M", false)]
    [InlineData("#N in <Less>(#M, <Add>(#M, 1)) |- #N in <true> @", true)]
    [InlineData("#N in <Less>(#M, <Add>(#M, #M)) |- #N in <true> @", false)]
    [InlineData("#N in <Same>(#id, #id) |- #N in <true> @", true)]
    [InlineData("#N in <Equal>(<a> #N, <a> #M) |- #N in <false> @", false)]
    public void Evaluating(string goal, bool follows) =>
        Assert.Equal(follows, forge.Accepts(goal, Deducing(new Deduction.Evaluate(forge.Goal(goal).Facts[0]))));

    [Theory]
    [InlineData("<call>(#never, 0) in BOT", true)]
    [InlineData("(#never, 0) in <returns> TOP", false)]
    [InlineData("<call>(#drain, 300) in BOT", false)]
    public void AClaimHoldsIfOneOfItsCallsNeverReturns(string claim, bool holds) =>
        Assert.Equal(holds, forge.Accepts(claim, Deducing(new Deduction.EvaluateClaims())));

    [Theory]
    [InlineData("#N in #M |- #M in #N", true)]
    [InlineData("#N in Nat |- Nat in #N", false)]
    public void OnlyAnEquationFlips(string goal, bool follows) =>
        Assert.Equal(follows, forge.Accepts(goal, Deducing(new Deduction.Flip(forge.Goal(goal).Facts[0]))));

    [Theory]
    [InlineData("#N", true)]
    [InlineData("#M", false)]
    public void OnlyTypesOfOneValueMeet(string other, bool follows)
    {
        var goal = forge.Goal($"#N in 0.. and {other} in ..5000 |- #N in 0.. & ..5000");

        Assert.Equal(
            follows, forge.Prove(goal, Deducing(new Deduction.Meet(goal.Facts[0], goal.Facts[1]))) is not null);
    }

    [Theory]
    [InlineData("#A in Nat", true)]
    [InlineData("5000 in Nat", false)]
    public void AFactWidensOnlyByAnInclusionOfItsType(string inclusion, bool follows) => Assert.Equal(
        follows,
        forge.Accepts(
            $"#N in #A and {inclusion} |- #N in Nat",
            Deducing(new Deduction.Widen(forge.Fact("#N in #A"), forge.Fact(inclusion)))));

    [Fact]
    public void ADeductionUsesOnlyFactsThatAreKnown()
    {
        var (unknown, known) = (forge.Fact("0 in 1"), forge.Fact("#N in 0"));
        Deduction[] forged =
        [
            new Deduction.Refute(unknown), new Deduction.Eliminate(unknown), new Deduction.Evaluate(unknown),
            new Deduction.Flip(forge.Fact("1 in 0")), new Deduction.Meet(unknown, unknown), new Deduction.Rank(unknown),
            new Deduction.Widen(known, unknown),
        ];

        Assert.All(forged, deduction => Assert.Empty(
            new Simplification(forge.Context, forge.Goal("#N in 0 |- @ in BOT")).Deduce(deduction)!));
    }

    [Theory]
    [InlineData("#N in 5000", false, true)]
    [InlineData("#N in 5000", true, false)]
    [InlineData("#N in Nat", false, false)]
    public void OnlyAKnownEquationIsLearned(string fact, bool isForgotten, bool follows) => Assert.Equal(
        follows,
        forge.Accepts(
            $"{fact} and #M in <a> #N |- #M in <a> 5000",
            Deducing(
                new Deduction.Learn(forge.Fact("#N in 5000")),
                new Deduction.Forget(forge[isForgotten ? "#N" : "#M"]),
                new Deduction.Evaluate(forge.Fact("#M in <a> #N")))));

    [Fact]
    public void EquationsThatGoRoundOnlyUseUpTheSteps()
    {
        var (one, other) = (forge.Fact("#N in #M"), forge.Fact("#M in #N"));
        var circle = Deducing(new Deduction.Learn(one), new Deduction.Learn(other), new Deduction.Evaluate(one));
        var goal = forge.Goal("#N in #M and #M in #N |- @ in BOT");

        Assert.Throws<OutOfBudgetException>(() =>
            new Checker(forge.Terms, new Meter(limit: 1000)).Accepts(goal, circle(goal, [])));
    }

    [Fact]
    public void OnlyAValueOfTheProgramIsInItsDeclaredType()
    {
        var madeUp = forge.Terms.MadeUp("none", forge.Terms.Bottom);
        var impossible = new Deduction.Refute(new Fact(madeUp, forge.Terms.Bottom));

        Assert.True(forge.Accepts("#opaque in Nat -> Nat", Deducing(new Deduction.Declare(forge["#opaque"]))));
        Assert.False(forge.Accepts(Falsehood, Deducing(new Deduction.Declare(madeUp), impossible)));
    }

    [Theory]
    [InlineData("#N in Nat -> Nat |- #M in Nat", true)]
    [InlineData("#N in Nat -> BOT |- #M in Nat", false)]
    [InlineData("#N in Nat -> Nat and #N in 5000 -> BOT |- #M in Nat", false)]
    [InlineData("#N in Nat -> Nat and #M in <a> #N |- #M in Nat", false)]
    [InlineData("#N in Nat -> Nat |- (#N, 0) in <returns> TOP", false)]
    [InlineData("#N in Nat -> Nat |- #N in <not> (Nat -> BOT)", false)]
    [InlineData("#opaque in Nat -> Nat |- #M in Nat", true)]
    [InlineData("#watched in Nat -> <true> @ |- #M in Nat", false)]
    public void AFunctionIsTakenAsTotalOnlyIfNothingCanTell(string text, bool mayBe)
    {
        _ = forge["#watcher"];
        var goal = forge.Goal(text);
        var (function, arrow) = goal.Facts[0].Bound;
        var total = new Fact(function, forge.Terms.Make(Symbol.TotalArrow, arrow.Arguments));

        Assert.Equal(mayBe, new Simplification(forge.Context, goal).Finish(goal.Facts.SetItem(0, total)) is not null);
    }
}
