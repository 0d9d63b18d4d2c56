using CsCheck;
using Relational.Cli.Corpus;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;

namespace Relational.Tests.Soundness;

/// <summary>
/// A small campaign against the real engine. <c>relational soundness</c> runs the same trials at length.
/// </summary>
public class SoundnessProperties
{
    private static readonly Campaign Campaign =
        new(Campaign.Tune(new Auditor(new Workspace(WorkspaceParser.Instance))), CorpusFolder.TrueClaims());

    [Fact]
    public void TypedProgramsAreInTheirPrintedTypes() => FindsNothing(TrialKind.Typed, count: 60);

    [Fact]
    public void AcceptedProgramsAreNeverStuck() => FindsNothing(TrialKind.Partial, count: 80);

    [Fact]
    public void AcceptedAnnotationsAreTrue() => FindsNothing(TrialKind.Claims, count: 60);

    [Fact]
    public void AcceptedMutantsOfTypedProgramsAreSafe() => FindsNothing(TrialKind.TypedMutant, count: 40);

    [Fact]
    public void AcceptedMutantsOfTrueClaimsAreTrue() => FindsNothing(TrialKind.CorpusMutant, count: 40);

    [Fact]
    public void DecidableInclusionsAreDecidedAndEachFailureHasAWitness() =>
        FindsNothing(TrialKind.DecidableInclusion, count: 200);

    [Fact]
    public void InclusionsThatHoldHaveNoWitnessAndPrintingKeepsMeaning() =>
        FindsNothing(TrialKind.Inclusion, count: 100);

    [Fact]
    public void AcceptedProjectsAreSafeAndTheCacheChangesNoReport() => FindsNothing(TrialKind.Project, count: 25);

    [Fact]
    public void AcceptedClaimsAboutLargeValuesAreTrue() => FindsNothing(TrialKind.LargeValues, count: 40);

    [Fact]
    public void AcceptedClaimsAboutDivergingFunctionsAreTrue() => FindsNothing(TrialKind.Diverging, count: 20);

    [Fact]
    public void AcceptedClaimsAboutRecursiveTypesAreTrue() => FindsNothing(TrialKind.RecursiveTypes, count: 100);

    [Fact]
    public void AcceptedClaimsAboutIntegerLoopsAreTrue() => FindsNothing(TrialKind.IntegerLoops, count: 30);

    [Fact]
    public void ClaimsWithConditionsGetNoWrongVerdict() => FindsNothing(TrialKind.Conditions, count: 100);

    private static void FindsNothing(TrialKind kind, int count) => Gen.Int.SampleSeeded(
        number =>
        {
            var trial = (Campaign with { Only = kind }).Generate(number);
            if (trial.Run(Campaign.AuditorOf(number, kind)) is { Fault: not null } result)
            {
                Assert.Fail(Campaign.Shrink(new Specimen(number, trial, result)).File);
            }
        },
        count);
}
