using Relational.Diagnostics;
using Relational.Modules;
using static Relational.Tests.Modules.TestProject;

namespace Relational.Tests.Modules;

public class WorkspaceTests
{
    /// <summary>Only ends a test that would otherwise hang.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public void AReportListsEachLetAndTheResult()
    {
        using var project =
            new TestProject(("main.rel", "assume a : 1\nlet b = a\nlet c : 0 = 1\nlet d = oops\nin b, b"));

        var report = project.Check("main.rel", ReportDetail.Types);

        Assert.Equal(Status.Invalid, report.Status);
        Assert.Equal(
            [("b", Status.Accepted, "1"), ("c", Status.Rejected, "0"), ("d", Status.Invalid, "")],
            report.Bindings.Select(each => (each.Name, each.Status, Print(each.Type))));
        Assert.Equal("(1, 1)", Print(report.Result?.Type));
        Assert.Equal(["main.rel:3 annotation-refuted", "main.rel:4 unbound-name"], project.Places(report.Diagnostics));
    }

    [Fact]
    public void VerdictsAloneCostNoTypes()
    {
        using var project = new TestProject(("main.rel", "let a = 1 in a"));
        List<string> questions = [];
        project.OnQuestion = (method, _) => questions.Add(method);

        project.Check("main.rel");

        Assert.Equal(["Check", "Check"], questions);
    }

    [Theory]
    [InlineData("Check")]
    [InlineData("TypeOf")]
    [InlineData("ShapeOf")]
    public void AnExceptionInTheEngineMakesOneBindingUnknown(string failing)
    {
        using var project = new TestProject(("main.rel", "let a = 1\nlet b = 2\nlet c = 3"));
        project.OnQuestion = (method, name) => FailIf(method == failing && name == "b");

        var report = project.Check("main.rel", ReportDetail.Types);

        Assert.Equal(Status.Unknown, report.Status);
        Assert.Equal([Status.Accepted, Status.Unknown, Status.Accepted], report.Bindings.Select(each => each.Status));
        Assert.Equal(["main.rel:2 internal-error"], project.Places(report.Diagnostics));
    }

    [Fact]
    public void ACancellationThatNobodyAskedForIsAFault()
    {
        using var project = new TestProject(("main.rel", "let a = 1"));
        project.OnQuestion = (_, _) => throw new OperationCanceledException();

        Assert.Equal(Status.Unknown, project.Check("main.rel").Status);
    }

    [Theory]
    [InlineData("Check")]
    [InlineData("Export")]
    public void AnExceptionInAnImportMakesItsImporterUnknown(string failing)
    {
        using var project = new TestProject(("lib.rel", "let a = 1"), ("main.rel", "import \"lib.rel\"\nlet b = a"));
        project.OnQuestion = (method, name) => FailIf(method == failing && name == "a");

        var report = project.Check("main.rel");

        Assert.Equal(Status.Unknown, report.Status);
        Assert.Equal(["lib.rel:1 internal-error", "main.rel:1 import-failed"], project.Places(report.Diagnostics));
    }

    [Fact]
    public void CancellingStopsTheRun()
    {
        using var project = new TestProject(("main.rel", "let a = 1\nlet b = 2"));
        using var cancellation = new CancellationTokenSource();
        List<string> asked = [];
        project.OnQuestion = (_, name) =>
        {
            asked.Add(name);
            cancellation.Cancel();
        };

        Assert.ThrowsAny<OperationCanceledException>(
            () => project.Workspace.Check(project.Input("main.rel"), ReportDetail.Verdicts, cancellation.Token));
        Assert.Equal(["a"], asked);
    }

    [Fact]
    public void IndependentFilesAreCheckedAtTheSameTime()
    {
        using var project = new TestProject(("a.rel", "let a = 1"), ("b.rel", "let b = 2"));
        using var meeting = new Barrier(2);
        project.Workspace = project.Workspace with { Parallelism = 2 };
        project.OnQuestion = (_, _) => FailIf(!meeting.SignalAndWait(Patience));

        var reports = project.CheckAll(ReportDetail.Verdicts, "a.rel", "b.rel");

        Assert.Equal([Status.Accepted, Status.Accepted], reports.Select(report => report.Status));
    }

    [Fact]
    public void AReportComesBeforeLaterFilesAreDone()
    {
        using var project = new TestProject(("a.rel", "let a = 1"), ("b.rel", "let b = 2"));
        using var firstSeen = new ManualResetEventSlim();
        project.OnQuestion = (_, name) => FailIf(name == "b" && !firstSeen.Wait(Patience));

        ModuleInput[] inputs = [project.Input("a.rel"), project.Input("b.rel")];
        foreach (var report in project.Workspace.Check(inputs, ReportDetail.Verdicts))
        {
            Assert.Equal(Status.Accepted, report.Status);
            firstSeen.Set();
        }
    }

    [Fact]
    public void ParallelAndSerialRunsAgree()
    {
        var files = Enumerable.Range(0, 24).Select(at => ($"m{at}.rel", at switch
        {
            0 => Nat + TestProject.Double + "let f = double",
            13 => "let f : 0 = 1",
            _ => $"import \"m{at / 3}.rel\"\nlet g = f\nimport \"m{at / 2}.rel\"\nlet f = $ n => <m{at}>(f(n), g)",
        })).ToArray();
        using var project = new TestProject(files);

        Assert.Equal(Run(parallelism: 1), Run(parallelism: 8));

        IEnumerable<string> Run(int parallelism)
        {
            project.Workspace = project.Workspace with { Parallelism = parallelism };
            return project.CheckAll(ReportDetail.Types, files.Reverse().Select(file => file.Item1)).Select(Describe);
        }
    }

    private static void FailIf(bool condition)
    {
        if (condition)
        {
            throw new InvalidOperationException("made to fail");
        }
    }
}
