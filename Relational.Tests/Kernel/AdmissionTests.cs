using Relational.Kernel;

namespace Relational.Tests.KernelRules;

/// <summary>Terms and symbols that evidence brings in, and from which the rules would draw a contradiction.</summary>
public class AdmissionTests
{
    private readonly Forge forge = new();

    private Terms Terms => forge.Terms;

    [Theory]
    [InlineData("@ | 0", true)]
    [InlineData("@ | <call>(#never, 0)", false)]
    [InlineData("@ | #N", false)]
    public void ATypeHidesNoCallOrVariable(string body, bool isAdmitted)
    {
        var alias = Terms.Make(Terms.Define([], Terms.Temporary(Kind.TypeVariable), forge[body]));

        Assert.Equal(isAdmitted, MayBeCut(alias));
    }

    [Theory]
    [InlineData("@ | (#N, #N)", true)]
    [InlineData("@ | <call>(#never, #N)", false)]
    public void ABinderHidesNoCall(string body, bool isAdmitted) =>
        Assert.Equal(isAdmitted, MayBeCut(Terms.Quantify(Kind.Exists, [(forge["#N"], "V")], [], forge[body])));

    [Fact]
    public void ATypeDoesNotPassForRegular()
    {
        var liar = new TypeDefinition(0, Contents.None, isRecursive: false) { Body = forge["@ | (@ -> @)"] };

        Assert.False(MayBeCut(Terms.Make(liar)));
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void AFixedPointMentionsItselfOnlyPositively(bool isNegated, bool isAdmitted)
    {
        var (self, value) = (forge["#A"], forge["#N"]);
        var constraint = new Bound(value, isNegated ? Terms.Not(self) : self);
        var clause = Terms.Quantify(Kind.Exists, [(value, "V")], [constraint], value);

        Assert.Equal(isAdmitted, MayBeCut(Terms.LeastFixedPoint(self, Terms.Union(Terms.Unit, clause))));
    }

    [Theory]
    [InlineData("#copy", true)]
    [InlineData("#N", false)]
    [InlineData("<call>(#never, 0)", false)]
    [InlineData("Nat", false)]
    public void AFunctionOfTheSearchReturnsOnlyClosedValues(string result, bool isAdmitted)
    {
        var body = new Block([], forge[result], [], default);
        var function = new Function("f") { CaptureSlots = [], SlotNames = [null], Body = body };

        Assert.Equal(isAdmitted, MayBeCut(Terms.Union(Terms.Unit, Terms.Make(function))));
    }

    [Theory]
    [InlineData("<Subtract>(#N, #N) in 0", true)]
    [InlineData("<Subtract>(Nat, Nat) in 0", false)]
    [InlineData("<call>(#never, #X) in 0", false)]
    [InlineData("<Subtract>(#New, #New) in 0", false)]
    public void AGoalsCallsAreOfValuesThatAreGiven(string claim, bool isAdmitted) => Assert.Equal(
        isAdmitted,
        forge.Accepts(claim, (goal, _) => new Certificate([new Deduction.EvaluateClaims()])
        {
            Simplified = goal.Claiming(),
            Sufficiency = new Derived(new Dictionary<Term, Term>(), _ => null),
        }));

    // The value would seem to be outside the type, whose outline holds that very variable.
    [Fact]
    public void AGoalDoesNotMentionThePlaceholderOfABinder()
    {
        var type = forge[@"EXI[V] (TOP \ V, @)"];
        var fact = new Fact(Terms.Pair(Terms.FreeVariables(Terms.Outline(type)).Single(), Terms.Unit), type);

        Assert.Null(forge.Prove(
            forge.Goal(Forge.Falsehood) with { Facts = [fact] }, Forge.Deducing(new Deduction.Refute(fact))));
    }

    [Fact]
    public void AFunctionCannotBeChanged()
    {
        var function = forge.FunctionOf("id");

        Assert.Throws<InvalidOperationException>(() => function.Body = forge.FunctionOf("zero").Body);
        Assert.Throws<InvalidOperationException>(() => function.CaptureSlots = [0]);
    }

    // The claim that is cut is true, so only its terms can be refused.
    private bool MayBeCut(Term type) => forge.Accepts("0 in Nat", forge.By(new Step.Cut(new Bound(Terms.Unit, type))));
}
