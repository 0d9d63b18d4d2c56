using Relational.Kernel;

namespace Relational.Tests.KernelRules;

/// <summary>Induction on the number of calls after which a claim fails.</summary>
public class DepthTests
{
    private readonly Forge forge = new();

    private Forgery Again => forge.By(new Step.Repeat(forge.Cite(null)));

    [Fact]
    public void AnArrowMayBeAPartOfTheClaimsOwnType() =>
        Assert.True(forge.Accepts("#itself in Endless", Circle("@ -> Endless", new Reason.Unfold())));

    // The function is outside the arrow, as the fact says, and it would be inside it if it were in BOT.
    [Fact]
    public void AClaimThatFailsAtOnceDoesNotRestOnOneThatFailsLater()
    {
        var via = new Reason.Via(forge["@ -> BOT"], forge["<not> (@ -> BOT)"]);

        Assert.False(forge.Accepts("#itself in <not> (@ -> BOT) |- #itself in BOT", Circle("@ -> BOT", via)));
    }

    // The second callee is stuck at once, and has its type only because the domain is empty.
    [Theory]
    [InlineData("#taker", "#giver", "@ -> TOP", true)]
    [InlineData("#stuck", "#passer", "(@ -> TOP) & #passer", false)]
    public void AnArgumentFailsSoonerOnlyInADomainThatNamesNoValue(
        string callee, string self, string domain, bool holds)
    {
        var arrow = forge.By(new Step.Introduce(), forge.Honest, forge.By(new Step.Enter(null), Again));
        var argument = forge.Granting([$"{self} in @ -> TOP"], arrow, new Reason.Via(forge["@ -> TOP"], forge[self]));
        var apply = new Step.Apply(null, 1, forge[$"({domain}) -> TOP"], 0, []);

        Assert.Equal(
            holds, forge.Accepts(
                $"{callee} in ({domain}) -> TOP |- ({callee}, {self}) in #Safe", forge.By(apply, argument)));
    }

    [Fact]
    public void AGoalCannotStartAtADepthThatALaterOneIsCountedFrom()
    {
        var goal = forge.Goal("(#never, 0) in <returns> TOP");
        var circle = forge.By(new Step.Enter(null), Again);

        Assert.Null(forge.Prove(goal with { Depth = (goal.NextNumber, -1) }, circle));
    }

    // For this reason the function need only be in the arrow, whose result is the first claim again.
    private Forgery Circle(string arrow, Reason reason)
    {
        Forgery Then(Forgery rest) => forge.Granting([$"#itself in {arrow}"], rest, reason);

        return Then(forge.By(new Step.Introduce(), Evaluated(Then(Again))));
    }

    // Works out the call in the claim, which gives the function itself.
    private Forgery Evaluated(Forgery rest) => (goal, above) =>
        rest(goal.Claiming(goal.Claims[0] with { Lower = forge["#itself"] }), above) with
        {
            Deductions = [new Deduction.EvaluateClaims()],
        };
}
