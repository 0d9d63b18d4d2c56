using Relational.Tests.Cli;

namespace Relational.Tests.Formatting;

public class RepositoryFormatTests
{
    [Theory]
    [InlineData("std")]
    [InlineData("examples")]
    [InlineData("corpus")]
    public void TheFolderIsFormatted(string folder)
    {
        var run = ToolRun.Of("format", "--check", Repository.PathOf(folder));
        Assert.True(run.Status == 0, $"run `relational format {folder}`:\n{run.Out}{run.Error}");
    }
}
