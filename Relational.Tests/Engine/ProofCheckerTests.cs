using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Relational.Kernel;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Tests.EngineParts;

/// <summary>Proofs are written out here, so that each faulty one stands beside the sound one that it spoils.</summary>
public class ProofCheckerTests
{
    private readonly Workbench bench = new("""
        let copy = loop($ self => $ 0 => 0 $ <succ> n => <succ> self(n))
        let offByOne = loop($ self => $ 0 => 1 $ <succ> n => <succ> self(n))
        let spin = loop($ self => $ n => self(<succ> n))
        let never = loop($ self => $ n => self(n))
        """);

    private Terms Terms => bench.Terms;

    private Term N => Terms.Variable(Kind.Closed, 1);

    private Term Zero => bench.Type("<zero> TOP");

    private Term Successor => bench.Type("<succ> TOP");

    private Goal Falsehood => ForEveryNat(Terms.Unit, Terms.Bottom);

    private FoundLemma CopyLemma => new(IsIdentity("copy"), Induction(IsIdentity("copy"), [Zero, Successor]));

    [Fact]
    public void AnInductionIsAccepted() => Assert.True(Accepts(CopyLemma.Statement, CopyLemma.Proof));

    [Fact]
    public void AGoalThatNeedsInductionIsNotSimplyDerived()
    {
        var goal = IsIdentity("copy");

        Assert.False(Accepts(goal, null));
        Assert.False(Accepts(goal, new Proof(goal, new Step.Derive(), [])));
    }

    [Fact]
    public void TheGoalThatAProofRecordsIsNotTrusted() =>
        Assert.False(Accepts(IsIdentity("offByOne"), CopyLemma.Proof));

    [Theory]
    [InlineData("copy")]
    [InlineData("offByOne")]
    public void ARepeatWithNoProgressIsRejected(string function)
    {
        var goal = IsIdentity(function);
        var repeat = Repeat(goal, null, N);
        var world = World.Of(bench.Engine, goal)!;

        // The rule itself applies, so only the check of the cycle can object.
        Assert.Empty(world.Apply(repeat.Step, [world.Goal], [])!);
        Assert.False(Accepts(goal, new Proof(goal, new Step.Use([]), [repeat])));
    }

    [Fact]
    public void AGoalCannotCiteItself() => Assert.False(Accepts(Falsehood, Repeat(Falsehood, null, N)));

    [Fact]
    public void AHypothesisAboutALargerValueIsRejected()
    {
        var goal = IsIdentity("offByOne");
        var use = new Step.Use([Cite(null, Terms.Tag("succ", N))]);

        Assert.False(Accepts(goal, new Proof(goal, new Step.Use([]), [new Proof(goal, use, [null])])));
    }

    [Fact]
    public void ACaseWithoutAProofIsRejected()
    {
        var (goal, proof) = (CopyLemma.Statement, CopyLemma.Proof);

        Assert.False(Accepts(goal, proof with { Children = [proof.Children[0]] }));
        Assert.False(Accepts(goal, proof with { Children = [proof.Children[0], null] }));
    }

    [Fact]
    public void ASplitCannotLeaveOutTheFormOnWhichTheGoalIsFalse()
    {
        var goal = IsIdentity("offByOne");
        var proof = Induction(goal, [Successor]);

        Assert.Equal(2, proof.Children.Length);
        Assert.False(Accepts(goal, proof));
        Assert.False(Accepts(goal, proof with { Children = [proof.Children[0]] }));
    }

    [Fact]
    public void ALemmaProvesOnlyTheInstanceThatIsCited()
    {
        var goal = IsIdentity("copy");

        Assert.True(Accepts(goal, Repeat(goal, CopyLemma, N)));
        Assert.False(Accepts(goal, Repeat(goal, CopyLemma, Terms.Numeral(0))));
        Assert.False(Accepts(goal, new Proof(goal, new Step.Repeat(new Citation(CopyLemma, 0, [])), [])));
    }

    [Fact]
    public void AnInstanceMustMeetTheLemmasPremises()
    {
        var unguarded = IsIdentity("copy") with { Facts = [] };

        Assert.False(Accepts(unguarded, Repeat(unguarded, CopyLemma, N)));
    }

    [Fact]
    public void ACitedLemmaIsReplayedToo()
    {
        var goal = IsIdentity("offByOne");

        Assert.False(Accepts(goal, Repeat(goal, new FoundLemma(goal, CopyLemma.Proof), N)));
    }

    [Fact]
    public void ALemmaThatCitesItselfIsRejected()
    {
        var (goal, children) = (IsIdentity("copy"), new Proof?[1]);
        var proof = new Proof(goal, new Step.Use([]), ImmutableCollectionsMarshal.AsImmutableArray(children));

        children[0] = Repeat(goal, CopyLemma, N);
        Assert.True(Accepts(goal, proof));

        children[0] = Repeat(goal, new FoundLemma(goal, proof), N);
        Assert.False(Accepts(goal, proof));
    }

    [Fact]
    public void ALemmaMayBringInACallThatSurelyReturns()
    {
        var goal = IsIdentity("copy");
        var use = new Step.Use([Cite(CopyLemma, Terms.Tag("succ", N))]);

        Assert.True(Accepts(goal, new Proof(goal, use, [null])));
    }

    [Theory]
    [InlineData("spin")]
    [InlineData("never")]
    public void ALemmaMayNotBringInACallThatNeverReturns(string function)
    {
        var vacuous = ForEveryNat(Terms.Call(bench.Value(function), N), Terms.Unit);
        var derive = new Proof(vacuous, new Step.Derive(), []);
        var lemma = new FoundLemma(vacuous, derive);

        Assert.True(Accepts(lemma.Statement, lemma.Proof));
        Assert.False(Accepts(Falsehood, new Proof(Falsehood, new Step.Use([Cite(lemma, N)]), [derive])));
    }

    [Fact]
    public void ACutIsProvedBeforeItIsAssumed()
    {
        Proof Cutting(Goal goal) => new(goal, new Step.Cut(goal.Claims[0]), [Repeat(goal, CopyLemma, N), null]);

        Assert.True(Accepts(IsIdentity("copy"), Cutting(IsIdentity("copy"))));
        Assert.False(Accepts(IsIdentity("offByOne"), Cutting(IsIdentity("offByOne"))));
    }

    [Theory]
    [InlineData("copy", true)]
    [InlineData("spin", false)]
    [InlineData("never", false)]
    public void ACutMayBringInOnlyCallsThatReturn(string function, bool applies) =>
        Assert.Equal(applies, CutApplies(Terms.Call(bench.Value(function), N)));

    [Fact]
    public void ACutMayBringInNoUnknown()
    {
        Assert.True(CutApplies(N));
        Assert.False(CutApplies(Terms.Variable(Kind.Closed, 2)));
        Assert.False(CutApplies(Terms.Variable(Kind.Open, 2)));
    }

    private bool CutApplies(Term value) =>
        World.Of(bench.Engine, Falsehood)!.Apply(new Step.Cut(new Bound(value, Terms.Unit)), [], []) is not null;

    private bool Accepts(Goal goal, Proof? proof) =>
        LargeStack.Run(() => new Certifier(bench.Engine).Check(goal, proof) is not null);

    private Goal ForEveryNat(Term value, Term type) =>
        new([new Fact(N, bench.Type("Nat"))], [new Bound(value, type)]) { NextNumber = 2 };

    private Goal IsIdentity(string function) => ForEveryNat(Terms.Call(bench.Value(function), N), N);

    // Without a lemma, the root of the proof is cited.
    private Citation Cite(Lemma? lemma, Term value) =>
        new(lemma, 0, ImmutableDictionary<Term, Term>.Empty.Add(N, value));

    private Proof Repeat(Goal goal, Lemma? lemma, Term value) => new(goal, new Step.Repeat(Cite(lemma, value)), []);

    // Cases on N. Each that simplifying leaves is claimed to be the root again, for the value on its right side.
    private Proof Induction(Goal goal, ImmutableArray<Term> forms)
    {
        var split = new Step.Split(N, forms, IsExhaustive: false, Terms.Top);
        var cases = World.Of(bench.Engine, goal)!.Apply(split, [], [])!
            .Select(each => World.Of(bench.Engine, each)?.Goal);
        return new Proof(
            goal, split, [.. cases.Select(left => left is null ? null : Repeat(left, null, left.Claims[0].Upper))]);
    }
}
