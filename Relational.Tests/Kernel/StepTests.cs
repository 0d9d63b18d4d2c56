using Relational.Kernel;

namespace Relational.Tests.KernelRules;

/// <summary>
/// Each false goal stands beside a true one. The search proves whatever it can of the goals that are left.
/// </summary>
public class StepTests
{
    private readonly Forge forge = new();

    [Theory]
    [InlineData("#X in 0 and #X in Nat and 1 in Nat", true)]
    [InlineData("#X in 0 and #X in 1", false)]
    public void Separate(string goal, bool holds) => Check(goal, new Step.Separate(), holds);

    [Theory]
    [InlineData("0..5000 in Nat", true)]
    [InlineData("Nat in 0..5000", false)]
    [InlineData("#N in ALL[V ; (V, V) <: (0, 1)] BOT", true)]
    [InlineData("#N in ALL[V ; (V, V) <: TOP] V", false)]
    [InlineData("#N in 0..4999 |- #N in <not> 5000..", true)]
    [InlineData("#N in 0..5000 |- #N in <not> 5000..", false)]
    [InlineData("#pred in 1.. -> Nat", true)]
    [InlineData("#pred in 0.. -> Nat", false)]
    [InlineData("#pred in 1.. -> 0..5000", false)]
    [InlineData("#never in <total>(Nat, Nat)", false)]
    [InlineData("#id in (EXI[V ; (V, V) <: (0, 1)] V) -> 0", true)]
    [InlineData("@ in (EXI[V ; (V, V) <: (0, 1)] V) -> 0", false)]
    [InlineData("@ in (1.. & <succ> (EXI[V ; (V, V) <: (0, 1)] V)) -> 0", false)]
    [InlineData("(#zero, #N) in <returns> 0", true)]
    [InlineData("(#never, #N) in <returns> 0", false)]
    [InlineData("(0 | 1) in #X", false)]
    public void Introduce(string goal, bool holds) => Check(goal, new Step.Introduce(), holds);

    [Theory]
    [InlineData("#N in 5000 |- #N in @ | Nat", true)]
    [InlineData("#N in 5000 |- #N in @ & Nat", false)]
    public void Choose(string goal, bool holds) => Check(goal, new Step.Choose(0, holds ? 1 : 0), holds);

    [Theory]
    [InlineData("#N in 0..4999 |- #N in 0..4999 | @", "#N", "TOP", true)]
    [InlineData("#N in 0..5000 |- #N in 0..4999 | @", "#N", "TOP", false)]
    [InlineData("#N in 0..4999 |- #N in 0..4998", "#N", "0..4998", false)]
    [InlineData("@ in BOT", "<call>(#never, 0)", "TOP", false)]
    [InlineData("0 | 10 in 0", "0 | 10", "TOP", false)]
    public void Split(string goal, string value, string noted, bool holds) =>
        Check(goal, new Step.Split(forge[value], [forge["0..9"], forge["10..4999"]], true, forge[noted]), holds);

    [Theory]
    [InlineData("#N in 0 | 5000 |- #N in Nat", true)]
    [InlineData("#N in 0 | 5000 |- #N in 0", false)]
    [InlineData("Nat in 0 | <succ> Nat |- @ in BOT", false)]
    public void Unfold(string goal, bool holds) => Check(goal, new Step.Unfold(0), holds);

    [Theory]
    [InlineData("(#drain, 70) in #Safe", true)]
    [InlineData("(#drain, <succ> @) in #Safe", false)]
    [InlineData("(#pred, 0) in #Safe", false)]
    [InlineData("(#pred, #N) in #Safe", false)]
    [InlineData("(#N, 0) in #Safe", false)]
    [InlineData("(#drain, 70) in <returns> TOP", true)]
    [InlineData("(#drain, 70) in <returns> 1", false)]
    [InlineData("#N in 1.. |- (<Divide> @, 1, #N) in #Safe", true)]
    [InlineData("#N in 0.. |- (<Divide> @, 1, #N) in #Safe", false)]
    public void Enter(string goal, bool holds) => Check(goal, new Step.Enter(null), holds);

    [Fact]
    public void TheCallsInABodyCannotEachChooseAnOpenVariable()
    {
        var goal = forge.Goal("(#both, #X) in #Safe");

        Assert.Null(new Sequent(forge.Context, goal).RunClaim);
        Assert.NotNull(new Sequent(forge.Context, forge.Goal("(#both, #N) in #Safe")).RunClaim);
    }

    [Theory]
    [InlineData("#Safe", true)]
    [InlineData("<returns> TOP", false)]
    public void ACircleOfCallsIsSafeButDoesNotReturn(string claimed, bool holds)
    {
        var again = forge.By(new Step.Repeat(forge.Cite(null, ("#N", "#N"))));

        Assert.Equal(holds, forge.Accepts($"(#never, #N) in {claimed}", forge.By(new Step.Enter(null), again)));
    }

    [Theory]
    [InlineData("(#opaque, 5000) in #Safe", "Nat -> Nat", true)]
    [InlineData("(#opaque, -1) in #Safe", "Nat -> Nat", false)]
    [InlineData("(#opaque, -1) in #Safe", "TOP -> Nat", false)]
    [InlineData("(#opaque, 5000) in <returns> TOP", "Nat -> Nat", false)]
    public void ApplyForSafety(string goal, string type, bool holds) =>
        Check(goal, new Step.Apply(null, 1, forge[type], 0, []), holds);

    [Theory]
    [InlineData("<call>(#poly, 5000) in Nat", "Nat", true)]
    [InlineData("<call>(#poly, 5000) in 0", "0", false)]
    [InlineData("@ in BOT", "BOT", false)]
    public void ApplyForAResult(string goal, string type, bool holds) =>
        Check(goal, new Step.Apply(forge["<call>(#poly, 5000)"], 1, forge["ALL[T] T -> T"], 0, [forge[type]]), holds);

    [Theory]
    [InlineData("#N in 1.. |- (#pred, #N) in #Safe", "Nat", true)]
    [InlineData("#N in 0.. |- (#pred, #N) in #Safe", "Nat", false)]
    [InlineData("#N in 0.. |- (#pred, #N) in #Safe", "TOP", false)]
    public void Complete(string goal, string results, bool holds) =>
        Check(goal, new Step.Complete(new Completion(forge.Terms, forge.FunctionOf("pred")), forge[results]), holds);

    [Theory]
    [InlineData("#copy", "Nat -> Nat", true)]
    [InlineData("#copy", "Nat -> 0..5000", false)]
    [InlineData("#never", "Nat -> BOT", true)]
    [InlineData("#never", "BOT", false)]
    [InlineData("#never", "<total>(Nat, Nat)", false)]
    public void Recurse(string function, string signature, bool holds)
    {
        var claim = $"{function} in {signature}";
        var induction = FixpointInduction.Of(
            forge.Terms, [forge.Bound(claim)], [((Function)forge[function].Head, forge[signature])], []);

        Assert.Equal(holds, induction is not null && forge.Accepts(claim, forge.By(new Step.Recurse(induction))));
        Assert.False(induction is not null && forge.Accepts(Forge.Falsehood, forge.By(new Step.Recurse(induction))));
    }

    [Theory]
    [InlineData("@ -> <not> 0", true)]
    [InlineData("@ -> <not> #itself", false)]
    [InlineData("@ -> Same", true)]
    [InlineData(@"@ -> TOP \ Same", false)]
    [InlineData(@"(TOP \ Same) -> 0", true)]
    [InlineData("@ -> (n : Nat if n > 0)", true)]
    [InlineData("@ -> EXI[V W] (V, W) & ALL[U ; (U, U) <: (V, W)] BOT", false)]
    public void ASignatureCannotSayThatAResultDiffersFromAFunction(string signature, bool isAdmitted) => Assert.Equal(
        isAdmitted,
        FixpointInduction.Of(forge.Terms, [], [(forge.FunctionOf("itself"), forge[signature])], []) is not null);

    [Theory]
    [InlineData("#N in 5000 |- #N in Nat", true)]
    [InlineData("#N in 5000 |- #N in 0..4999", false)]
    public void Cut(string goal, bool holds) => Check(goal, new Step.Cut(forge.Goal(goal).Claims[0]), holds);

    [Theory]
    [InlineData("#X in 0", "#X", true)]
    [InlineData("5000 in 0", "5000", false)]
    public void ACitedOpenVariableIsOnlyRenamed(string goal, string value, bool holds) =>
        Check(goal, new Step.Repeat(forge.Cite(forge.Lemma("#X in 0", forge.Honest), ("#X", value))), holds);

    [Theory]
    [InlineData("#N in 0..5000 |- <a> #N in <a> Nat", "#N", true)]
    [InlineData("#N in -1..5000 |- <a> #N in <a> Nat", "#N", false)]
    [InlineData("@ in BOT", "BOT", false)]
    public void Use(string goal, string value, bool holds)
    {
        var lemma = forge.Lemma("#M in 0.. |- <a> #M in <a> Nat", forge.Honest);
        Check(goal, new Step.Use([forge.Cite(lemma, ("#M", value))]), holds);
    }

    [Theory]
    [InlineData("(<call>(#id, #N), #M) in (#N, #M)", "(#N, #M)", true)]
    [InlineData("(<call>(#id, #N), #M) in (#N, #N)", "(#N, #N)", false)]
    public void Rewrite(string goal, string result, bool holds)
    {
        var citation = forge.Cite(forge.Lemma("<call>(#id, #N) in #N", forge.Honest), ("#N", "#N"));
        Check(goal, new Step.Rewrite([new Rewriting(citation, IsUpper: false, forge[result])]), holds);
    }

    [Fact]
    public void ALemmaCountsOnlyWithATheoremOfItsOwn()
    {
        var borrowed =
            new Lemma(forge.Goal(Forge.Falsehood)) { Theorem = forge.Lemma("0 in Nat", forge.Honest).Theorem };
        Check(Forge.Falsehood, new Step.Repeat(forge.Cite(borrowed)), holds: false);
    }

    private void Check(string goal, Step step, bool holds) => Assert.Equal(holds, forge.Accepts(goal, forge.By(step)));
}
