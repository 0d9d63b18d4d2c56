using CsCheck;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;
using Relational.Soundness;
using Relational.Soundness.Generation;
using Relational.Soundness.Projects;

namespace Relational.Tests.Soundness;

public class ProjectTrialTests
{
    private const string Edited = """
        // file x/m0.rel
        let n = 0
        let unused = 5
        // file x/spare.rel
        let other = 2
        // file x/main.rel
        import "m0"
        in n |> ($ 0 => @)
        // edit x/m0.rel
        let n = 1

        """;

    private static readonly Auditor Honest = Campaign.Tune(new Auditor(new Workspace(WorkspaceParser.Instance)));

    [Fact]
    public void AProjectIsReadBackFromItsText() => Assert.Equal(Edited, Project.Parse(Edited).Text);

    [Fact]
    public void GeneratedModulesAreWellFormed() => Gen.Int.SampleSeeded(
        number =>
        {
            var dice = new Dice(0, number);
            var state = new ProjectGenerator(dice, new SharingModules(dice)).Generate().States().Last();
            var workspace = Honest.Workspace with { Overlays = state };
            Assert.Empty(workspace.LoadUnchecked(ModuleInput.FromFile("x/main.rel")).Diagnostics.Errors());
        },
        count: 100);

    [Fact]
    public void AnEditThatIsRightlyRejectedIsNoFault() =>
        Assert.Null(ProjectAudit.Run(Honest, Project.Parse(Edited)).Fault);

    [Fact]
    public void AWrongAcceptanceAfterAnEditIsFoundAndShrunk()
    {
        var campaign = new Campaign(new FakeEngine().OnTrial(), [Edited]);
        var trial = new Trial(TrialKind.Project, Edited);
        var result = trial.Run(campaign.AuditorOf(1, trial.Kind));
        var shrunk = campaign.Shrink(new Specimen(1, trial, result));

        Assert.Equal(FaultKind.Stuck, result.Fault?.Kind);
        Assert.Contains("after 1 of the edits", result.Fault!.Message);
        Assert.DoesNotContain("spare", shrunk.Text);
        Assert.DoesNotContain("unused", shrunk.Text);
    }

    [Fact]
    public void AReportThatTheCacheKeepsWronglyIsFound()
    {
        var checks = 0;
        var fickle = new FakeEngine { Status = _ => checks++ == 0 ? Status.Accepted : Status.Unknown }.OnTrial();
        var project = Project.Parse("// file x/main.rel\nlet n = 0\n// edit x/spare.rel\nlet m = 0\n");

        Assert.Equal(FaultKind.StaleCache, ProjectAudit.Run(fickle, project).Fault?.Kind);
    }
}
