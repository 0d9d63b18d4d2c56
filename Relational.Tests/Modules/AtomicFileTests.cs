using Relational.Modules;

namespace Relational.Tests.Modules;

public class AtomicFileTests
{
    [Fact]
    public void AReaderOfTheOldFileIsNotDisturbed()
    {
        using var project = new TestProject(("file", "old"));
        using var reader =
            new StreamReader(File.Open(project.PathOf("file"), FileMode.Open, FileAccess.Read, FileShare.Delete));

        AtomicFile.Write(project.PathOf("file"), "new"u8);

        Assert.Equal("old", reader.ReadToEnd());
        Assert.Equal("new", File.ReadAllText(project.PathOf("file")));
    }

    [Fact]
    public void ALinkIsWrittenThrough()
    {
        using var project = new TestProject(("file", "old"));
        File.CreateSymbolicLink(project.PathOf("link"), "file");

        AtomicFile.Write(project.PathOf("link"), "new"u8);

        Assert.Equal("new", File.ReadAllText(project.PathOf("file")));
    }

    [Fact]
    public void AFailureLeavesNothingBehind()
    {
        using var project = new TestProject(("folder/file", "old"));

        Assert.ThrowsAny<IOException>(() => AtomicFile.Write(project.PathOf("folder"), "new"u8));

        Assert.Equal([project.PathOf("folder")], Directory.GetFileSystemEntries(project.Folder));
    }
}
