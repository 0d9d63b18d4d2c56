using System.Runtime.Versioning;
using Relational.Cli.Repl;
using Relational.Modules;
using Relational.Tests.Lsp;
using Relational.Tests.Modules;

namespace Relational.Tests.Cli;

/// <summary>Links, permissions and the PATH.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FileSystemTests : IDisposable
{
    private const UnixFileMode OwnerWrites = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OwnerRuns = OwnerWrites | UnixFileMode.UserExecute;

    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public void AProgramComesOnlyFromAFullPathOnThePath()
    {
        foreach (var folder in "near plain far".Split(' '))
        {
            _project.Write($"{folder}/solver", "");
            File.SetUnixFileMode(_project.PathOf($"{folder}/solver"), folder == "plain" ? OwnerWrites : OwnerRuns);
        }

        var unusable = $":.:{Path.GetRelativePath(".", _project.PathOf("near"))}:{_project.PathOf("plain")}";
        Assert.Null(OutsidePrograms.Find("solver", _ => unusable));
        Assert.Equal(
            _project.PathOf("far/solver"), OutsidePrograms.Find("solver", _ => $"{unusable}:{_project.PathOf("far")}"));
    }

    [Fact]
    public void AProgramInTheWorkingFolderIsNotFound()
    {
        var name = $"solver-{Guid.NewGuid():N}";
        using var file = File.Create(name, 1, FileOptions.DeleteOnClose);
        File.SetUnixFileMode(name, OwnerRuns);
        Assert.Null(OutsidePrograms.Find(name));
        Assert.Equal(Path.GetFullPath(name), OutsidePrograms.Find($"./{name}"));
    }

    [Fact]
    public void AFileAndALinkToItReportAnErrorOnce()
    {
        _project.Write("real.rel", "let a = b");
        var (link, real) = (_project.PathOf("link.rel"), _project.PathOf("real.rel"));
        File.CreateSymbolicLink(link, real);

        var run = ToolRun.Of("check", "--no-cache", link, real);
        Assert.Equal("invalid: 1 file, 1 binding (1 invalid), 1 error\n", run.Out);
        Assert.Contains("real.rel:1:9", run.Error);

        var lines = ToolRun.Of("check", "--no-cache", "--json", link, real).JsonLines;
        Assert.Equal([link, real], lines.Select(line => line.At("diagnostics")[0].Text("file")));
    }

    [Fact]
    public void TheHistoryAndTheCacheAreTheUsersAlone()
    {
        var history = HistoryFile.Prepare(name => name == "HOME" ? _project.Folder : null);
        new DiskCacheStore(_project.PathOf(".cache/relational")).Write(Fingerprint.Of("key"), [1]);

        Assert.Equal(OwnerWrites, File.GetUnixFileMode(history!));
        Assert.All(
            [".local", ".local/state", ".local/state/relational", ".cache", ".cache/relational"],
            folder => Assert.Equal(OwnerRuns, File.GetUnixFileMode(_project.PathOf(folder))));
    }

    [Theory]
    [InlineData("state", "/home/.local/state/relational/history")]
    [InlineData("/state", "/state/relational/history")]
    public void ARelativeStateFolderIsIgnored(string state, string expected)
    {
        Dictionary<string, string> environment = new() { ["HOME"] = "/home", ["XDG_STATE_HOME"] = state };
        Assert.Equal(expected, HistoryFile.PathFor(environment.GetValueOrDefault));
    }

    [Fact]
    public void AReplacedFileKeepsItsPermissions()
    {
        _project.Write("a.rel", "");
        File.SetUnixFileMode(_project.PathOf("a.rel"), OwnerRuns);
        AtomicFile.Write(_project.PathOf("a.rel"), [1]);
        Assert.Equal(OwnerRuns, File.GetUnixFileMode(_project.PathOf("a.rel")));
    }
}
