using Relational.Diagnostics;
using Relational.Modules;

namespace Relational.Tests.Modules;

public class WatcherTests
{
    [Fact]
    public void EachKindOfChangeBringsANewCheck()
    {
        using var project = new TestProject(("src/main.rel", "import \"../lib.rel\"\nlet y : 0 = x"));
        var edits = new Queue<Action>(
        [
            () => Save("lib.rel", "let x = 10"),
            () => Save("lib.rel", "let x = 0"),
            () => Save("src/new.rel", "let z = oops"),
            () => File.Delete(project.PathOf("src/new.rel")),
        ]);
        List<Status> seen = [];

        // The delay only ends a test that would otherwise hang.
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        new Watcher(project.Workspace, Sources) { Interval = TimeSpan.FromMilliseconds(2) }.Run(
            (workspace, stale) =>
            {
                var reports =
                    workspace.Check([.. Sources().Select(ModuleInput.FromFile)], ReportDetail.Verdicts, stale);
                seen.Add(reports.Select(report => report.Status).Worst());
                (edits.TryDequeue(out var edit) ? edit : stop.Cancel)();
            },
            stop.Token);

        Assert.Equal([Status.Invalid, Status.Rejected, Status.Accepted, Status.Invalid, Status.Accepted], seen);

        IEnumerable<string> Sources() =>
            Directory.GetFiles(project.PathOf("src"), "*.rel").Order(StringComparer.Ordinal);

        void Save(string name, string text) =>
            AtomicFile.Write(project.PathOf(name), System.Text.Encoding.UTF8.GetBytes(text));
    }
}
