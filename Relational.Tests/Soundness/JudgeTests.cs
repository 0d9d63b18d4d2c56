using Relational.Cli.Corpus;
using Relational.Diagnostics;
using Relational.Inference;
using Relational.Soundness;
using Relational.Soundness.Generation;
using Relational.Syntax;

namespace Relational.Tests.Soundness;

/// <summary>The judge must be able to fail: each kind of fault is planted in a fake engine and must be found.</summary>
public class JudgeTests
{
    private static readonly FakeEngine Gullible = new();

    [Theory]
    [InlineData("let r = ($ 0 => 0)(1)", "Stuck")]
    [InlineData("let f = $ x => x.a in f(@)", "Stuck")]
    [InlineData("let f : Nat -> Even = $ n => n", "OutsideType")]
    [InlineData("let f : (Nat -> Nat) -> 0 = $ g => g(0)", "OutsideType")]
    [InlineData("let f : Even -> Nat = $ n => n", null)]
    [InlineData("let r = loop($ self => self)", null)]
    public void AWrongAcceptanceIsFound(string program, string? fault) =>
        Assert.Equal(fault, Run(Gullible, TrialKind.Claims, program).Fault?.Kind.ToString());

    [Fact]
    public void AWrongPrintedTypeOrShapeIsFound()
    {
        Assert.Contains(
            "its type 1",
            Run(Gullible with { Type = new NumeralType(1) }, TrialKind.Typed, "let n = 0").Fault!.Message);
        Assert.Contains(
            "its shape 1",
            Run(Gullible with { Shape = new NumeralType(1) }, TrialKind.Typed, "let n = 0").Fault!.Message);
        Assert.Equal(
            FaultKind.ChangedMeaning,
            Run(Gullible with { Type = new NamedType("Lost") }, TrialKind.Typed, "let n = 0").Fault!.Kind);
    }

    [Fact]
    public void ARejectionOfATrueClaimIsFound()
    {
        var doubter = Gullible with
        {
            Diagnostics = definition => definition.Annotation is null
                ? []
                : [Diagnostic.Error(DiagnosticCodes.AnnotationRefuted, "no", definition.Source, definition.Name.Span)],
        };
        var auditor = doubter.OnTrial();
        var ownType = new Trial(TrialKind.Partial, "let n = 0").Run(auditor with { TestsOwnTypes = true });
        var typed = new Campaign(auditor, ["let n = 0"]) { Only = TrialKind.Typed }.Run(20);

        Assert.Equal(FaultKind.FalseRejection, ownType.Fault?.Kind);
        Assert.InRange(typed.Count(cell => cell.Fault == FaultKind.FalseRejection), 1, 20);
    }

    [Fact]
    public void NothingIsOwedOnWhatUsesARejectedDefinition()
    {
        var engine =
            Gullible with { Status = definition => definition.Name.Text == "bad" ? Status.Rejected : Status.Accepted };
        Assert.Null(Run(engine, TrialKind.Claims, "let bad : 1 = 0 let next = bad let last : 1 = next").Fault);
        Assert.NotNull(Run(engine, TrialKind.Claims, "let bad : 1 = 0 let apart : 1 = 2").Fault);
    }

    [Fact]
    public void ACrashIsAFault()
    {
        var engine = Gullible with { Status = _ => throw new InvalidOperationException() };
        Assert.Equal(FaultKind.Crash, Run(engine, TrialKind.Typed, "let n = 0").Fault!.Kind);
    }

    [Theory]
    [InlineData("Nat", "Even", "Holds", null, "FalseInclusion")]
    [InlineData("Even", "Nat", "Holds", null, null)]
    [InlineData("Nat", "Even", "Fails", 1, null)]
    [InlineData("Nat", "Even", "Fails", 2, "FalseRefutation")]
    [InlineData("Odd", "Even", "Fails", null, "Undecided")]
    [InlineData("Even", "Nat", "Unknown", null, "Undecided")]
    public void AWrongAnswerToAnInclusionIsFound(
        string lower, string upper, string answer, int? counterexample, string? fault)
    {
        var value = counterexample is { } number ? new NumeralType(number) : null;
        var engine = Gullible with { Answer = new SubtypingAnswer(Enum.Parse<Inclusion>(answer), [], true, value) };
        var result = Run(engine, TrialKind.DecidableInclusion, $"assume lower : {lower} assume upper : {upper}");
        Assert.Equal(fault, result.Fault?.Kind.ToString());
    }

    [Theory]
    [InlineData(0, "lost")]
    [InlineData(null, "gained")]
    public void ATypeThatChangesItsMeaningIsFound(int? printed, string change)
    {
        var engine = Gullible with { Type = printed is { } number ? new NumeralType(number) : new TopType() };
        Assert.Contains(
            change, Run(engine, TrialKind.Inclusion, "assume lower : 0 | 1 let copy = lower").Fault!.Message);
    }

    [Fact]
    public void AFailureIsShrunkToAFileThatStillShowsIt()
    {
        var campaign =
            new Campaign(Gullible.OnTrial(), CorpusFolder.TrueClaims()) { Only = TrialKind.Partial, Specimens = 1 };
        var failure = Assert.Single(campaign.Failures(campaign.Run(30)));
        Assert.Equal(FaultKind.Stuck, Run(Gullible, TrialKind.Partial, failure.File).Fault!.Kind);
        Assert.InRange(Tokens.Of(failure.File).Count(), 1, 15);
    }

    private static TrialResult Run(FakeEngine engine, TrialKind kind, string text) =>
        new Trial(kind, Preamble.Complete(text)).Run(engine.OnTrial());
}
