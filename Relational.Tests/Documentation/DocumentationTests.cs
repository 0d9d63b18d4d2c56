using Markdig;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Relational.Modules;

namespace Relational.Tests.Documentation;

/// <summary>
/// Runs the examples in README.md and docs/, as <see cref="PageRun"/> describes. With RELATIONAL_UPDATE_DOCS=1 it
/// rewrites outputs that differ. Examples use relative paths, so these tests change the working folder and run alone.
/// </summary>
[Collection(nameof(DocumentationTests))]
[CollectionDefinition(nameof(DocumentationTests), DisableParallelization = true)]
public sealed class DocumentationTests : IDisposable
{
    private static readonly string[] VisibleFolders = ["corpus", "examples"];

    private readonly string _formerFolder = Environment.CurrentDirectory;
    private readonly string? _formerSwitch = Environment.GetEnvironmentVariable(DiskCacheStore.OffSwitch);
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("relational-docs-");

    public DocumentationTests()
    {
        Environment.CurrentDirectory = _scratch.FullName;
        Environment.SetEnvironmentVariable(DiskCacheStore.OffSwitch, "1");
    }

    public static TheoryData<string> Pages =>
    [
        .. Directory.GetFiles(Repository.Root, "README.md")
            .Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories))
            .Where(path => Path.GetFileName(path) != "erlang.md" || OutsidePrograms.Find("erl") is not null)
            .Select(path => Path.GetRelativePath(Repository.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void ExamplesDoWhatThePageSays(string name)
    {
        CopyVisibleFolders();
        var page = File.ReadAllText(Repository.PathOf(name));
        var run = new PageRun(name);
        run.Run(page);
        if (Environment.GetEnvironmentVariable("RELATIONAL_UPDATE_DOCS") == "1" && run.Mismatches.Count > 0)
        {
            File.WriteAllText(Repository.PathOf(name), run.Corrected(page));
            run.Mismatches.Clear();
        }

        Assert.True(run.Faults.Count + run.Mismatches.Count == 0, string.Join('\n', run.Faults.Concat(run.Mismatches)));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void LinksLeadToFiles(string name)
    {
        var path = Repository.PathOf(name);
        var targets = Markdown.Parse(File.ReadAllText(path)).Descendants<LinkInline>()
            .Select(link => link.Url!.Split('#')[0])
            .Where(target => !target.Contains("://", StringComparison.Ordinal));
        Assert.All(targets, target => Assert.True(Path.Exists(Path.Join(Path.GetDirectoryName(path), target))));
    }

    [Fact]
    public void TheReadmeLeadsToEveryPage()
    {
        var readme = File.ReadAllText(Repository.PathOf("README.md"));
        Assert.All(
            Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
            page => Assert.Contains($"(docs/{Path.GetFileName(page)}", readme, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("```rel\nlet a = b\n```", 1, 0)]
    [InlineData("```rel invalid\nlet a = b\n```", 0, 0)]
    [InlineData("```rel misspelt\ntype A = @\n```", 1, 0)]
    [InlineData("```rel\ntype A = @\n```\n```rel continued\ntype B = A\n```", 0, 0)]
    [InlineData("```console\n$ ls\n```", 1, 0)]
    [InlineData("```rel\n[1, 2]\n```\n```console\n$ relational run 'example'.rel\n[…]\n$ echo $?\n0\n```", 0, 0)]
    [InlineData("```rel\n// a.rel\n[1, 2]\n```\n```console\n$ relational run a.rel\n[1, 3]\n```", 0, 1)]
    [InlineData("```console\n$ relational --help\n...\nUsage:\n...\n```", 0, 0)]
    [InlineData("```console\n$ relational --help\n...\nNo such line\n...\n```", 0, 1)]
    public void AWrongExampleIsCaught(string page, int faults, int mismatches)
    {
        var run = new PageRun("page.md");
        run.Run(page);
        Assert.Equal((faults, mismatches), (run.Faults.Count, run.Mismatches.Count));
    }

    [Fact]
    public void UpdatingReplacesOnlyTheOutputThatDiffers()
    {
        const string Page = "```rel\n// a.rel\n[1, 2]\n```\n"
            + "```console\n$ relational run a.rel\n[1, …]\n$ relational run a.rel\nold\n```\nEnd\n";
        var run = new PageRun("page.md");
        run.Run(Page);
        Assert.Equal(Page.Replace("old", "[1, 2]", StringComparison.Ordinal), run.Corrected(Page));
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = _formerFolder;
        Environment.SetEnvironmentVariable(DiskCacheStore.OffSwitch, _formerSwitch);
        _scratch.Delete(recursive: true);
    }

    private static void CopyVisibleFolders()
    {
        var files = VisibleFolders.Select(Repository.PathOf).Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories));
        foreach (var file in files)
        {
            var copy = new FileInfo(Path.GetRelativePath(Repository.Root, file));
            copy.Directory!.Create();
            File.Copy(file, copy.FullName);
        }
    }
}
