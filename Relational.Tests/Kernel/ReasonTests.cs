using Relational.Kernel;

namespace Relational.Tests.KernelRules;

/// <summary>
/// The reasons that hold in a goal. Each false claim stands beside a true one with the same evidence.
/// </summary>
public class ReasonTests
{
    private readonly Forge forge = new();

    [Theory]
    [InlineData("#N in 0..5000 |- <a> #N in <a> Nat", true)]
    [InlineData("#N in 0..5000 |- <a> #N in <a> 0..4999", false)]
    [InlineData("#N in Data |- (#N, 0) in Data", true)]
    [InlineData("(#N, 0) in Data", false)]
    [InlineData("#id in <not> 0", true)]
    [InlineData("#id in <not> #copy", false)]
    [InlineData("(#pred, <succ> #N) in #Safe", true)]
    [InlineData("(#pred, #N) in #Safe", false)]
    [InlineData("(#never, 0) in <returns> TOP", false)]
    [InlineData("(#id, 0) in <returns> 1", false)]
    [InlineData("<call>(#opaque, #N) in TOP |- (#opaque, #N) in <returns> TOP", true)]
    [InlineData("<call>(#opaque, #N) in TOP |- (#opaque, #M) in <returns> TOP", false)]
    [InlineData("#N in 1.. |- (<Divide> @, 7, #N) in #Safe", true)]
    [InlineData("#N in 0.. |- (<Divide> @, 7, #N) in #Safe", false)]
    [InlineData("#N in Data |- (<Equal> @, #N, #N) in #Safe", true)]
    [InlineData("(<Equal> @, #N, #N) in #Safe", false)]
    [InlineData("#N in .. |- (<Multiply> @, 0, #N) in #Safe", true)]
    [InlineData("(<Multiply> @, 0, #N) in #Safe", false)]
    [InlineData("#N in {b: #M} |- (<SetField> @, #N, 0) in #Safe", true)]
    [InlineData("(<SetField> @, #N, 0) in #Safe", false)]
    public void Evident(string goal, bool holds) => Check(goal, holds, new Reason.Evident());

    [Fact]
    public void WhatOneGoalsFactsShowOfACallIsNotKeptForAnother()
    {
        var checker = new Checker(forge.Terms, new Meter(limit: 100_000));
        bool IsSafe(string facts)
        {
            var goal = forge.Goal($"{facts} |- (<Add> @, #N, 1) in #Safe");
            return checker.Accepts(goal, forge.Because(new Reason.Evident())(goal, []));
        }

        Assert.True(IsSafe("#N in Nat"));
        Assert.False(IsSafe(""));
    }

    [Theory]
    [InlineData("(#N, #N) in EXI[V] (V, V)", "#N", true)]
    [InlineData("(#N, #M) in EXI[V] (V, V)", "#N", false)]
    [InlineData("(#N, #M) in EXI[V] (V, V)", "TOP", false)]
    [InlineData("@ in EXI[V ; (V, V) <: (0, 0)] @", "0", true)]
    [InlineData("@ in EXI[V ; (V, V) <: (0, 1)] @", "0", false)]
    [InlineData("@ in EXI[V ; (V, V) <: (0, 1)] @", "BOT", false)]
    public void Witnesses(string goal, string witness, bool holds) =>
        Check(goal, holds, new Reason.Witnesses([forge[witness]]));

    [Theory]
    [InlineData("#M", true)]
    [InlineData("<call>(#never, 0)", false)]
    public void AValueThatDoesNotExistShowsNothing(string value, bool exists)
    {
        // A call that never returns is in every type, so the premise is granted to both.
        var goal = forge.Goal("#N in 0");
        bool Accepts(Reason reason, string premise) => forge.Prove(
            exists ? goal.Assuming(forge.Bound(premise)) : goal,
            forge.Because(reason, new Reason.Proved(new Certificate([new Deduction.EvaluateClaims()])))) is not null;

        Assert.Equal(exists, Accepts(new Reason.Contradiction(forge[value]), $"{value} in BOT"));
        Assert.Equal(
            exists, Accepts(new Reason.Inside(forge[$"(#N, {value})"], forge["(0, 1)"]), $"(#N, {value}) in (0, 1)"));
    }

    [Theory]
    [InlineData("#N in 0", true)]
    [InlineData("#N in 1", false)]
    public void APartIsInTheTypeAtItsOwnPlace(string claim, bool holds) =>
        Check($"(#N, #M) in (0, 1) |- {claim}", holds, new Reason.Inside(forge["(#N, #M)"], forge["(0, 1)"]));

    [Theory]
    [InlineData("#N in {a: #M} and #M in Nat |- #N in {a: Nat}", true)]
    [InlineData("#N in {b: #M} and #M in Nat |- #N in {a: Nat}", false)]
    [InlineData("#N in #M |- <call>(#opaque, #N) in <call>(#opaque, #M)", true)]
    [InlineData("#N in #M |- <call>(#opaque, #N) in <call>(#id, #M)", false)]
    public void Parts(string goal, bool holds) => Check(goal, holds, new Reason.Parts());

    [Theory]
    [InlineData("#N in #M |- <Equal>(#N, #M) in <true> @", true)]
    [InlineData("#N in #M |- <NotEqual>(#N, #M) in <true> @", false)]
    [InlineData("#N in #M |- <Less>(#N, #M) in <true> @", false)]
    [InlineData("(<Remainder> @, 5000, 7) in <returns> TOP", true)]
    [InlineData("(<Remainder> @, 5000, 0) in <returns> TOP", false)]
    [InlineData("(#pred, #N) in <returns> TOP |- (#pred, #N) in <returns> <call>(#pred, #N)", true)]
    [InlineData("(#pred, #N) in <returns> <call>(#opaque, #N)", false)]
    [InlineData("(#never, #N) in <returns> BOT", false)]
    public void Computed(string goal, bool holds) => Check(goal, holds, new Reason.Computed());

    [Theory]
    [InlineData("#N in 0..4999 |- <Add>(#N, 1) in 0..5000", true)]
    [InlineData("#N in 0..5000 |- <Add>(#N, 1) in 0..5000", false)]
    [InlineData("#N in .. and <Less>(#N, 5000) in <false> @ |- #N in 5000..", true)]
    [InlineData("#N in .. and <Less>(#N, 5000) in <false> @ |- #N in 5001..", false)]
    [InlineData("#N in .. and #M in 1..5000 |- <Remainder>(#N, #M) in 0..4999", true)]
    [InlineData("#N in .. and #M in -5001..5000 |- <Remainder>(#N, #M) in 0..4999", false)]
    [InlineData("#N in 0.. and #M in 1.. |- <LessOrEqual>(<Divide>(#N, #M), #N) in <true> @", true)]
    [InlineData("#N in -1.. and #M in <not> 0 |- <LessOrEqual>(<Divide>(#N, #M), #N) in <true> @", false)]
    [InlineData("#N in 0.. |- <succ> #N in 1..", true)]
    [InlineData("#N in -1.. |- <succ> #N in 0..", false)]
    [InlineData("#N in 0.. |- <negative> #N in ..0", false)]
    [InlineData("#N in .. and <NotEqual>(#N, 0) in <true> @ |- <Multiply>(#N, #N) in 1..", true)]
    [InlineData("<NotEqual>(<negative> 0, 0) in <true> @ |- @ in BOT", false)]
    public void ArithmeticThatTheSearchFinds(string goal, bool holds) =>
        Assert.Equal(holds, forge.Accepts(goal, forge.Honest));

    // Read as numbers alone, each of these is refuted by the same proof.
    [Theory]
    [InlineData("#N in .. |- <Add>(#N, 1) in <Add>(1, #N)", true)]
    [InlineData("#N in 0.. |- <succ> #N in <Add>(1, #N)", true)]
    [InlineData("#N in .. |- <succ> #N in <Add>(1, #N)", false)]
    [InlineData("<negative> <negative> 5000 in 5000", false)]
    public void ValuesWithOneNumberAreEqualOnlyIfTheyAreIntegers(string goal, bool holds)
    {
        var absurd = new ArithmeticProof.Absurd(new Consequence.Assumed(Comparison.AtLeast(0, 1)));
        var arithmetic = new Reason.Arithmetic([], new ArithmeticProof.Cases(0, [absurd, absurd]));
        var (facts, claim) = (forge.Goal(goal), forge.Goal(goal).Claims[0]);
        Reason IsInteger(Term value) => new Reason.Proved(
            forge.Honest(facts.Afresh(new Bound(value, forge.Terms.Integers)), []));

        Check(goal, holds, arithmetic, IsInteger(claim.Lower), IsInteger(claim.Upper));
    }

    [Theory]
    [InlineData("#N in 5000 |- #N in 5000..", true)]
    [InlineData("#N in .. |- #N in 5000..", false)]
    public void ArithmeticUsesOnlyFactsThatHold(string goal, bool holds)
    {
        var n = Polynomial.Unknown(forge["#N"].Id);
        var sum = new Consequence.Sum(
        [
            (1, new Consequence.Assumed(Comparison.Equal(n, 5000))),
            (1, new Consequence.Assumed(Comparison.AtLeast(4999, n))),
        ]);
        var arithmetic = new Reason.Arithmetic([forge.Bound("#N in 5000")], new ArithmeticProof.Absurd(sum));

        Check(goal, holds, arithmetic, new Reason.Via(forge["5000"]));
    }

    [Theory]
    [InlineData("#N in 0 |- #N in Nat", true)]
    [InlineData("#N in Nat", false)]
    public void AClaimDoesNotRestOnItself(string goal, bool holds) =>
        Check(goal, holds, new Reason.Via(forge[holds ? "0" : "Nat"]));

    [Theory]
    [InlineData("#N in 0 |- #N in Nat", true)]
    [InlineData("#M in 0 |- #N in Nat", false)]
    public void AProofOfItsOwnHasOnlyTheGoalsFacts(string goal, bool holds) =>
        Check(goal, holds, new Reason.Proved(forge.Honest(forge.Goal("#N in 0 |- #N in Nat"), [])));

    [Theory]
    [InlineData("0", true)]
    [InlineData("BOT", false)]
    public void AnOpenVariableStandsForOneValue(string witness, bool holds)
    {
        var witnesses = new Dictionary<Term, Term> { [forge["#X"]] = forge[witness] };
        var derived = new Derived(witnesses, _ => new Reason.Decided());

        Assert.Equal(holds, forge.Accepts(
            $"#X in 0 and #X in {(holds ? "Nat" : "1")}",
            (goal, _) => new Certificate([]) { Simplified = goal.Claiming(), Sufficiency = derived }));
    }

    private void Check(string goal, bool holds, params Reason[] reasons) =>
        Assert.Equal(holds, forge.Accepts(goal, forge.Because(reasons)));
}
