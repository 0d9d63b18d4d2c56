using System.Collections.Concurrent;
using Relational.Modules;

namespace Relational.Tests.Modules;

/// <summary>One file that is checked after each edit, with a cache, and what the engine was asked each time.</summary>
internal sealed class EditedFile : IDisposable
{
    public const string Name = "main.rel";

    private readonly ConcurrentQueue<(string Question, string Name)> _asked = [];

    public EditedFile()
    {
        Project.Workspace = Project.Workspace with
        {
            Cache = new MemoryCacheStore(),
            Options = new CheckOptions { Budget = 0.02 },
        };
        Project.OnQuestion = (question, name) => _asked.Enqueue((question, name));
    }

    public TestProject Project { get; } = new();

    /// <summary>The definitions that the last check put to the quick pass.</summary>
    public List<string> Checked => Asked("Check");

    /// <summary>Those that it gave a long search.</summary>
    public List<string> Searched => Asked("Search");

    /// <summary>Checks a new text, and asserts that a run without a cache says the same.</summary>
    public FileReport Check(params IEnumerable<string> lines)
    {
        Project.Write(Name, string.Join('\n', lines));
        var cold = (Project.Workspace with { Cache = null }).Check(Project.Input(Name), ReportDetail.Verdicts);
        _asked.Clear();
        var warm = Project.Check(Name);
        Assert.Equal(Describe(cold), Describe(warm));
        return warm;
    }

    public void Dispose() => Project.Dispose();

    // The quick pass spends fewer steps on what it has met before.
    private static string Describe(FileReport report) => TestProject.Describe(
        report.WithEntries([.. report.Entries.Select(entry => entry with { Worlds = 0, Steps = 0 })]));

    private List<string> Asked(string question) =>
        [.. _asked.Where(each => each.Question == question).Select(each => each.Name)];
}
