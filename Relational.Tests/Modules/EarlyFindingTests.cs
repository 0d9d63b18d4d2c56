using Relational.Cli;
using Relational.Cli.Rendering;
using Relational.Modules;

namespace Relational.Tests.Modules;

public sealed class EarlyFindingTests : IDisposable
{
    /// <summary>A case of Fermat's last theorem, which no search here settles.</summary>
    public const string Slow = "let cube = $ n => n * n * n\n"
        + "let slow : (Nat, Nat, Nat) -> True = $ x, y, z => cube(x + 1) + cube(y + 1) != cube(z)\n";

    private const string Wrong = "let wrong : 1 = 2\n";

    private readonly TestProject _project = new(("a.rel", Slow + Wrong), ("b.rel", Wrong));

    public EarlyFindingTests() => _project.Workspace = _project.Workspace with
    {
        Options = new CheckOptions { Budget = 0.01 },
        Parallelism = 1,
    };

    public void Dispose() => _project.Dispose();

    [Fact]
    public void EveryFileHasItsQuickPassBeforeAnyLongSearch()
    {
        List<string> asked = [];
        _project.OnQuestion = (question, name) => asked.AddRange(question == "Export" ? [] : [$"{question} {name}"]);

        var reports = _project.CheckAll(ReportDetail.Verdicts, "a.rel", "b.rel");

        Assert.Equal(["Check cube", "Check slow", "Check wrong", "Check wrong", "Search slow"], asked);
        Assert.Equal(
            ["a.rel:2", "a.rel:3"], _project.Places(reports[0].Diagnostics).Select(each => each.Split(' ')[0]));
    }

    [Fact]
    public void FindingsAndProgressAreShownDuringASearchAndEachFindingOnce()
    {
        using var screen = new Screen(awaited: "proving slow");
        var terminal = new Terminal(screen, screen, () => Stream.Null)
        {
            Pace = TimeSpan.FromMilliseconds(1),
            ErrorHasColour = true,
        };
        var duringSearch = "";
        _project.OnQuestion = (question, _) => duringSearch = question == "Search" ? screen.Await() : duringSearch;

        using (var live = new LiveOutput(terminal, showsFindings: true))
        {
            _project.Workspace = _project.Workspace with { Observe = live.Observe };
            foreach (var report in _project.CheckAll(ReportDetail.Verdicts, "a.rel", "b.rel"))
            {
                live.Interrupt(() => live.ShowRest(report.Diagnostics));
            }
        }

        Assert.Equal(2, duringSearch.AsSpan().Count("wrong does not have"));
        Assert.Contains("3 of 4 checked; proving slow", duringSearch, StringComparison.Ordinal);
        Assert.Equal(3, screen.ToString().AsSpan().Count("error["));
        Assert.DoesNotContain("checked", screen.ToString().Split("\r\e[K")[^1], StringComparison.Ordinal);
    }

    /// <summary>Tells what it showed when some text had come a second time, after all that went before.</summary>
    private sealed class Screen(string awaited) : StringWriter
    {
        private readonly TaskCompletionSource<string> _shown = new();

        public string Await() => _shown.Task.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult();

        public override void Flush()
        {
            if (ToString().AsSpan().Count(awaited) > 1)
            {
                _shown.TrySetResult(ToString());
            }
        }
    }
}
