using Relational.Diagnostics;
using Relational.Inference;

namespace Relational.Tests.EngineParts;

public class SearchTests
{
    private const double SmallBudget = 0.002;

    private const string Arithmetic = """
        let add = loop($ self => $ 0, m => m $ <succ> n, m => <succ> self(n, m))
        let mul = loop($ self => $ 0, m => 0 $ <succ> n, m => add(m, self(n, m)))
        let mulInto = loop($ self => $ 0, _, total => total $ <succ> n, m, total => self(n, m, add(m, total)))

        """;

    private const string Claim = "let agree : (Nat, Nat) -> Same = $ a, b => mulInto(a, b, 0), mul(a, b)";

    private const string Lemma =
        "let general : (Nat, Nat, Nat) -> Same = $ a, b, c => mulInto(a, b, c), add(mul(a, b), c)\n";

    [Fact]
    public void AnUnknownVerdictShowsTheGoalThatIsLeft()
    {
        var verdict = Check(Claim, SmallBudget);

        var diagnostic = Assert.Single(verdict.Diagnostics);
        Assert.Equal((Status.Unknown, DiagnosticCodes.AnnotationUnproved), (verdict.Status, diagnostic.Code));
        Assert.Null(diagnostic.Counterexample);
        Assert.StartsWith("left to show: ", diagnostic.Notes[0]);
        Assert.Contains("mulInto(a, b, 0)", diagnostic.Notes[0]);
        Assert.Contains("mul(a, b)", diagnostic.Notes[0]);
    }

    // Which budget tells the two apart depends on the tuning of the search.
    [Fact]
    public void AnEarlierAnnotationIsALemmaForALaterOne() => Assert.Contains(
        Enumerable.Range(0, 8).Select(doublings => SmallBudget * (1 << doublings)),
        budget => Check(Lemma + Claim, budget).Status == Status.Accepted
            && Check(Claim, budget).Status == Status.Unknown);

    [Fact]
    public void AFalseAnnotationIsNoLemma()
    {
        const string Wrong = "(Nat, Nat) -> Same = $ a, b => mulInto(a, b, 1), mul(a, b)\n";
        var options = new CheckOptions { Budget = SmallBudget, SeeksCounterexamples = false };

        var verdict = new Workbench($"{Arithmetic}let first : {Wrong}let second : {Wrong}").CheckAll(options);

        Assert.NotEqual(Status.Accepted, verdict.Status);
    }

    [Fact]
    public void AClaimThatRestsOnACallWhoseResultIsDroppedIsNotRejected()
    {
        const string Guarded = """
            assume onlyZero : (0 -> @) & (<succ> Nat -> BOT)
            let guarded : Nat -> 0 = $ n => let _ = onlyZero(n) in n
            """;

        Assert.NotEqual(Status.Rejected, Check(Guarded, budget: 0.05).Status);
    }

    [Fact]
    public void TheSearchEndsWhereACallWaitsForItself()
    {
        const string Program = """
            let map = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
            let knot = loop($ self =>
                $ [], ys => <cons>(2, ys)
                $ <cons>(_, xs), _ => self(xs, xs) |> ($ [] => xs $ <cons>(_, rest) => self(xs, rest)))
            let claim : (<cons>(<succ> Nat, List(Nat)), [] | [Nat]) -> Same = $ x => map($ _ => 4)([@, @]), knot(x)
            """;

        var verdict = new Workbench(Program).CheckAll(new CheckOptions { Budget = 0.16, SeeksCounterexamples = false });

        Assert.NotEqual(Status.Accepted, verdict.Status);
    }

    [Fact]
    public void ALargerBudgetSearchesFurther()
    {
        var (small, larger) = (Check(Claim, SmallBudget), Check(Claim, 5 * SmallBudget));

        Assert.Equal(Status.Unknown, small.Status);
        Assert.InRange(larger.Steps, 2 * small.Steps, long.MaxValue);
        Assert.Equal(Status.Accepted, Check(Claim, budget: 1).Status);
    }

    [Fact]
    public void TheSameBudgetTakesTheSameSteps() =>
        Assert.Equal(Check(Claim, SmallBudget).Steps, Check(Claim, SmallBudget).Steps);

    private static Verdict Check(string claims, double budget) =>
        new Workbench(Arithmetic + claims).CheckAll(new CheckOptions { Budget = budget });
}
