using Relational.Benchmarks;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Parsing;

namespace Relational.Tests.Modules;

/// <summary>The benchmark's programs, measured in steps and characters, which do not depend on the machine.</summary>
public class WorkloadTests
{
    public static TheoryData<string> Families => [.. Workloads.Families.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void EachFamilyIsAcceptedAndItsSearchAndTypesGrowLinearly(string family)
    {
        const int Size = 4;
        const int Factor = 10;
        const int MostGrowth = 15;

        var (small, large) = (Infer(family, Size), Infer(family, Size * Factor));

        Assert.Equal((Status.Accepted, Status.Accepted), (small.Status, large.Status));
        Assert.InRange(Steps(large), 0, MostGrowth * (Steps(small) + Size));
        Assert.InRange(TestProject.Describe(large).Length, 0, MostGrowth * TestProject.Describe(small).Length);

        static long Steps(FileReport report) => report.Bindings.Sum(binding => binding.Steps);
    }

    [Fact]
    public void TheProjectIsAccepted()
    {
        using var project = new TestProject([.. Workloads.Project(modules: 5, groupsEach: 2)]);

        Assert.Equal(Status.Accepted, project.Check("m4.rel").Status);
    }

    private static FileReport Infer(string family, int size) => new Workspace(WorkspaceParser.Instance)
        .Check(ModuleInput.FromText(family, Workloads.Families[family](size).Relational), ReportDetail.Types);
}
