using System.Text;
using Relational.Tests.Cli;
using Relational.Tests.Modules;

namespace Relational.Tests.Formatting;

public sealed class FormatCommandTests : IDisposable
{
    private const string Untidy = "let é=unbound";
    private const string Tidy = "let é = unbound\n";

    private readonly TestProject _project = new(("tidy.rel", Tidy), ("below/untidy.rel", Untidy));

    public void Dispose() => _project.Dispose();

    [Fact]
    public void CheckListsWhatWouldChangeAndChangesNothing()
    {
        var run = ToolRun.Of("format", "--check", _project.Folder);
        Assert.Equal(new ToolRun(1, _project.PathOf("below/untidy.rel") + "\n", ""), run);
        Assert.Equal(Untidy, Read("below/untidy.rel"));
    }

    [Fact]
    public void AnInvalidFileIsLeftAloneAndTheOthersAreFormatted()
    {
        _project.Write("a.rel", "let  a = (");
        File.SetLastWriteTimeUtc(_project.PathOf("tidy.rel"), DateTime.UnixEpoch);
        var run = ToolRun.Of("format", _project.Folder, _project.PathOf("missing.rel"));

        Assert.Equal(2, run.Status);
        Assert.Matches(@"(?s)error\[syntax\].*a\.rel:1:.*no such file", run.Error);
        Assert.Equal(("let  a = (", Tidy), (Read("a.rel"), Read("below/untidy.rel")));
        Assert.Equal(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(_project.PathOf("tidy.rel")));
        Assert.Equal(3, Directory.GetFiles(_project.Folder, "*", SearchOption.AllDirectories).Length);
    }

    [Theory]
    [InlineData(Untidy, "-", 0, Tidy)]
    [InlineData(Tidy, "-", 0, Tidy)]
    [InlineData("let", "-", 2, "")]
    [InlineData(Untidy, "--check -", 1, "-\n")]
    [InlineData(Tidy, "--check -", 0, "")]
    public void StandardInputGoesToStandardOutput(string input, string arguments, int status, string output)
    {
        var run = ToolRun.WithInput(input, ["format", .. arguments.Split(' ')]);
        Assert.Equal((status, output), (run.Status, run.Out));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void TheEncodingAndItsMarkStay(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllText(_project.PathOf("a.rel"), Untidy, encoding);
        Assert.Equal(0, ToolRun.Of("format", _project.PathOf("a.rel")).Status);
        Assert.Equal([.. encoding.Preamble, .. encoding.GetBytes(Tidy)], File.ReadAllBytes(_project.PathOf("a.rel")));
    }

    [Fact]
    public void BytesThatAreNotUtf8AreNotLost()
    {
        var bytes = Encoding.Latin1.GetBytes("let a=1 // é");
        File.WriteAllBytes(_project.PathOf("a.rel"), bytes);
        var run = ToolRun.Of("format", _project.PathOf("a.rel"));
        Assert.Equal(2, run.Status);
        Assert.Contains("a.rel:1:12", run.Error);
        Assert.Equal(bytes, File.ReadAllBytes(_project.PathOf("a.rel")));
    }

    [Fact]
    public void ALinkStaysALink()
    {
        var link = File.CreateSymbolicLink(_project.PathOf("link.rel"), "below/untidy.rel");
        Assert.Equal(0, ToolRun.Of("format", link.FullName).Status);
        Assert.Equal(("below/untidy.rel", Tidy), (new FileInfo(link.FullName).LinkTarget, Read("below/untidy.rel")));
    }

    private string Read(string name) => File.ReadAllText(_project.PathOf(name));
}
