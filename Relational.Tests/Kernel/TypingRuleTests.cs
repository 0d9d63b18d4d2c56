using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Tests.KernelRules;

/// <summary>The rules that use no facts. Each false typing stands beside a true one with the same evidence.</summary>
public class TypingRuleTests : ITypingEvidence
{
    private readonly Forge forge = new();
    private readonly Dictionary<Bound, Reason> reasons = [];
    private Func<Typing.Call, CallReason?> callReasons = _ => null;

    Reason? ITypingEvidence.ReasonFor(Bound inclusion) => reasons.GetValueOrDefault(inclusion, new Reason.Decided());

    CallReason? ITypingEvidence.ReasonFor(Typing.Call calls) => callReasons(calls);

    [Theory]
    [InlineData("0..5000 in Nat", "0..", true)]
    [InlineData("-1..5000 in Nat", "0..", false)]
    [InlineData("0..5000 in 0..4999", "0..", false)]
    public void Via(string typing, string type, bool holds) => Check(typing, new Reason.Via(forge[type]), holds);

    [Theory]
    [InlineData("0..5000 in 0..5000 | @", true)]
    [InlineData("0..5001 in 0..5000 | @", false)]
    [InlineData("0..4999 in 0..4998", false)]
    public void Cases(string typing, bool holds) =>
        Check(typing, new Reason.Cases([forge["0..9"], forge["10..5000"]]), holds);

    [Theory]
    [InlineData("@ in LFP[R] R | @", true)]
    [InlineData("0 in LFP[R] R | @", false)]
    public void Unfold(string typing, bool holds) => Check(typing, new Reason.Unfold(), holds);

    [Theory]
    [InlineData("(0, 1) in {left: 0}", true)]
    [InlineData("(0, 1) in {right: 0}", false)]
    [InlineData("<image>(#id, 0) in <image>(#id, Nat)", true)]
    [InlineData("<image>(#id, 0) in <call>(#id, 1)", false)]
    [InlineData("0 -> 0 in Nat -> 0", false)]
    [InlineData("<not> 0 in <not> Nat", false)]
    public void Parts(string typing, bool holds) => Check(typing, new Reason.Parts(), holds);

    [Theory]
    [InlineData("0 in ALL[T] T | 0", true)]
    [InlineData("#A in ALL[T] T", false)]
    [InlineData("0 in ALL[T ; T <: BOT] T", false)]
    public void Generalise(string typing, bool holds) => Check(typing, new Reason.Generalise([forge["#A"]]), holds);

    [Theory]
    [InlineData("ALL[T] <a> T in <a> 0", true)]
    [InlineData("ALL[T ; 5000 <: T] <a> T in <a> 0", false)]
    [InlineData("ALL[V ; (V, V) <: (1, 1)] <a> V in <a> 0", false)]
    public void Instantiate(string typing, bool holds) => Check(typing, new Reason.Instantiate([forge["0"]]), holds);

    [Theory]
    [InlineData("ALL[T] (T -> T, 0) in ((ALL[T] T -> T), 0)", true)]
    [InlineData("ALL[T] (T -> 0) | (0 -> T) in (ALL[T] T -> 0) | (0 -> BOT)", false)]
    public void Distribute(string typing, bool holds) => Check(typing, new Reason.Distribute(), holds);

    [Theory]
    [InlineData("EXI[V W ; (V, W) <: (0, 1) | (2, 3)] V in 0 | 2", "(0 | 2, TOP)", true)]
    [InlineData("EXI[V W ; (V, W) <: (0, 1) | (2, 3)] V in 0", "(0, TOP)", false)]
    [InlineData("EXI[V ; (V, BOT) <: (0, TOP)] V in 0", "(0, TOP)", false)]
    public void Factor(string typing, string columns, bool holds) =>
        Check(typing, new Reason.Factor([forge[columns]]), holds);

    [Theory]
    [InlineData("#N", true)]
    [InlineData("<call>(#never, 0)", false)]
    public void AConstraintOnACallThatMayNotReturnSaysNothing(string beside, bool holds)
    {
        var (m, n) = (forge["#M"], forge["#N"]);
        var exists = forge.Terms.Quantify(Kind.Exists, [(m, "V")], [forge.Bound("(#M, #N) in (0, TOP)")], m);
        var typing = new Bound(forge.Terms.Replace(exists, n, forge[beside]), forge["0"]);
        reasons[typing] = new Reason.Factor([forge["(0, TOP)"]]);

        Assert.Equal(holds, Holds(new Typing.Within(typing.Lower, typing.Upper)));
    }

    [Theory]
    [InlineData("0..", true)]
    [InlineData("0..5000", false)]
    public void Induction(string bound, bool holds) => Check(
        $"Nat in {bound}", new Reason.Induction(ImmutableDictionary<Term, Term>.Empty.Add(forge["Nat"], forge[bound])),
            holds);

    [Fact]
    public void ATypingDoesNotRestOnItself()
    {
        reasons[forge.Bound("0 | 1 in 0")] = new Reason.Via(forge["1 | 0"]);
        Check("1 | 0 in 0", new Reason.Via(forge["0 | 1"]), holds: false);
    }

    [Theory]
    [InlineData("#pred in 1.. -> Nat", true)]
    [InlineData("#pred in 0.. -> Nat", false)]
    [InlineData("#pred in 1.. -> 0..5000", false)]
    [InlineData("#pred | @ in BOT -> Nat", false)]
    public void Called(string typing, bool holds)
    {
        callReasons = _ => Typed(["Nat"], [], "BOT");
        Check(typing, new Reason.Called(forge["Nat"]), holds);
    }

    [Theory]
    [InlineData("<image>(#opaque, Nat) in 0..", true)]
    [InlineData("<image>(#opaque, ..) in 0..", false)]
    [InlineData("<image>(#opaque, Nat) in 0..5000", false)]
    public void Image(string typing, bool holds)
    {
        callReasons = calls => calls.Callee == forge["#opaque"]
            ? new CallReason.Cases([forge["Nat -> Nat"]], [calls.Argument], calls.Result)
            : new CallReason.Declared(1, 0, []);
        Check(typing, new Reason.Image(), holds);
    }

    [Theory]
    [InlineData("Nat -> Nat", "5000", "Nat", "Safe", true)]
    [InlineData("Nat -> Nat", "5000", "Nat", "Total", false)]
    [InlineData("<total>(Nat, Nat)", "5000", "Nat", "Total", true)]
    [InlineData("Nat -> Nat", "-1", "Nat", "None", false)]
    [InlineData("(Nat -> Nat) | (@ -> @)", "0", "Nat", "None", false)]
    [InlineData("ALL[T] T -> T", "5000", "Nat", "Safe", true, "Nat")]
    [InlineData("ALL[T] T -> T", "5000", "BOT", "Safe", false, "BOT")]
    [InlineData("ALL[T ; T <: 0] T -> T", "5000", "Nat", "Safe", false, "Nat")]
    [InlineData("ALL[V ; (V, V) <: TOP] (V, V) -> 0", "(0, 1)", "0", "Safe", false, "Nat")]
    public void Declared(
        string callee, string argument, string result, string promise, bool holds, string? type = null) =>
        Check(Calls(callee, argument, result, promise),
            new CallReason.Declared(1, 0, type is null ? [] : [forge[type]]), holds);

    [Theory]
    [InlineData("Add", "0..2500", "1..2500", "1..5000", true)]
    [InlineData("Add", "0..2500", "1..2500", "1..4999", false)]
    [InlineData("Subtract", "0..", "..5000", "-5000..", true)]
    [InlineData("Subtract", "0..", "..5000", "-4999..", false)]
    [InlineData("Multiply", "0..100", "0..50", "0..5000", true)]
    [InlineData("Multiply", "-100..1", "-50..1", "-100..4999", false)]
    [InlineData("Divide", "0..5000", "2..", "0..2500", true)]
    [InlineData("Divide", "0..5000", "0..", "..", false)]
    [InlineData("Divide", "-1..5000", "2..", "0..", false)]
    [InlineData("Remainder", "..", "-5000..-1", "0..4999", true)]
    [InlineData("Remainder", "..", "-5000..-1", "0..4998", false)]
    [InlineData("Less", "..4999", "5000..", "<true> @", true)]
    [InlineData("Less", "..5000", "5000..", "<true> @", false)]
    [InlineData("Greater", "..5000", "5000..", "<false> @", true)]
    [InlineData("GreaterOrEqual", "..5000", "5000..", "<false> @", false)]
    [InlineData("Equal", "5000", "5000", "<true> @", true)]
    [InlineData("Equal", "0..5000", "0..5000", "<true> @", false)]
    [InlineData("Equal", "TOP", "0", "TOP", false)]
    [InlineData("SetField", "{a: 0, b: 0}", "1", "{a: 1, b: 0}", true)]
    [InlineData("SetField", "{a: 0, b: 0}", "1", "{a: 0}", false)]
    [InlineData("SetField", "(0, 0)", "1", "(TOP, TOP)", false)]
    [InlineData("SetField", "{b: 0} | 5000", "1", "TOP", false)]
    public void Operands(string kind, string left, string right, string result, bool holds) => Check(
        Calls($"<{kind}> @", $"({left}, {right})", result, "Total"), new CallReason.Operands(forge[left], forge[right]),
            holds);

    [Theory]
    [InlineData("Data", "None", true)]
    [InlineData("0", "Safe", false)]
    [InlineData("TOP", "None", false)]
    public void NoFunction(string callee, string promise, bool holds) =>
        Check(Calls(callee, "0", "BOT", promise), new CallReason.NoFunction(), holds);

    [Theory]
    [InlineData("0..5000", "Safe", true)]
    [InlineData("0..5001", "Safe", false)]
    [InlineData("0..5000", "Total", false)]
    public void CasesAndMeetsKeepThePromise(string argument, string promise, bool holds)
    {
        var root = Calls("0..5000 -> Nat", argument, "Nat & Data", promise);
        callReasons = calls =>
            calls == root ? new CallReason.Meet([forge["Nat"], forge["Data"]])
            : calls.Argument == root.Argument
                ? new CallReason.Cases([calls.Callee], [forge["0..9"], forge["10..5000"]], calls.Result)
            : new CallReason.Declared(1, 0, []);

        Assert.Equal(holds, Holds(root));
        Assert.False(Holds(Calls("0", "0", "TOP", "Safe"), new CallReason.Meet([])));
    }

    [Theory]
    [InlineData("0", "ALL[T] T | 0", true)]
    [InlineData("#A", "ALL[T] T", false)]
    public void GeneraliseAResult(string argument, string result, bool holds)
    {
        var root = Calls("#id", argument, result, "Safe");
        callReasons = calls => calls == root ? new CallReason.Generalise([forge["#A"]]) : Typed([argument], [], "BOT");

        Assert.Equal(holds, Holds(root));
    }

    [Theory]
    [InlineData("#never", "Safe", true)]
    [InlineData("#never", "Total", false)]
    [InlineData("#drain", "Total", true)]
    public void ARecursiveCallReturnsOnlyIfSomethingShrinks(string callee, string promise, bool holds)
    {
        var function = (Function)forge[callee].Head;
        var nat = forge["Nat"];
        BlockTyping Blocks(Block block)
        {
            var arm = function.Body.Arms.FirstOrDefault(each => each.Body == block);
            var rest = arm == function.Body.Arms[^1] ? forge["BOT"] : forge["<succ> Nat"];
            return new(nat, [.. Patterns.SlotsOf(arm?.Pattern ?? nat).Select(_ => nat)], rest, [nat]);
        }

        var body = new CallReason.Body(Blocks, new Ranking([function], [new Measure(function, 0, [])]));
        Check(Calls(callee, "Nat", "Nat", promise), body, holds);
    }

    [Theory]
    [InlineData("Safe", true)]
    [InlineData("Total", false)]
    public void AFunctionIsNotTakenToReturnInsideItsOwnRun(string promise, bool holds)
    {
        var (omega, top) = (forge["#omega"], forge.Terms.Top);
        var arrow = forge[promise == "Total" ? "<total>(#omega, TOP)" : "#omega -> TOP"];
        var function = forge.FunctionOf("omega");
        var choice = function.Blocks().Single(block => block.Arms.Length == 2);
        BlockTyping? Blocks(Block block) =>
            block == choice.Arms[0].Body
                ? null : new(omega, [forge.Terms.Intersection(omega, arrow)], forge["BOT"], [top]);

        reasons[new Bound(omega, arrow)] = new Reason.Called(top);
        foreach (var lower in new[] { omega, forge.Terms.Intersection(omega, arrow) })
        {
            reasons[new Bound(lower, forge.Terms.Intersection(omega, arrow))] = new Reason.Via(omega, arrow);
        }

        callReasons = calls =>
            calls.Callee == omega ? new CallReason.Body(Blocks, null) : new CallReason.Declared(1, 0, []);

        Assert.Equal(holds, Holds(Calls("#omega", "#omega", "TOP", promise)));
    }

    [Theory]
    [InlineData("#Safe", "1..", true)]
    [InlineData("#Safe", "0..", false)]
    [InlineData("<returns> 0..", "1..", true)]
    [InlineData("<returns> 0..5000", "1..", false)]
    public void RunsAndAlwaysBringTypingsIntoAGoal(string claimed, string fact, bool holds)
    {
        callReasons = _ => Typed(["Nat"], [], "BOT");
        var runs = new Reason.Runs(forge["#pred"], forge["1.."], this);

        Assert.Equal(holds,
            forge.Accepts($"#N in {fact} |- (#pred, #N) in {claimed}", forge.Because(runs, new Reason.Always(this))));
    }

    // Every block gets the same types.
    private CallReason.Body Typed(string[] variables, string[] results, string rest) => new(
        _ => new BlockTyping(
            forge.Terms.Top, [.. variables.Select(each => forge[each])], forge[rest],
                [.. results.Select(each => forge[each])]),
        null);

    private Typing.Call Calls(string callee, string argument, string result, string promise) =>
        new(forge[callee], forge[argument], forge[result], Enum.Parse<Promise>(promise));

    private void Check(string typing, Reason reason, bool holds)
    {
        var (lower, upper) = forge.Bound(typing);
        reasons[new Bound(lower, upper)] = reason;
        Assert.Equal(holds, Holds(new Typing.Within(lower, upper)));
    }

    private void Check(Typing.Call typing, CallReason reason, bool holds) => Assert.Equal(holds, Holds(typing, reason));

    private bool Holds(Typing typing, CallReason? reason = null)
    {
        callReasons = reason is null ? callReasons : _ => reason;
        return LargeStack.Run(() => new TypingChecker(forge.Context).Holds(typing, this));
    }
}
