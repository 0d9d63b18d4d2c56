using System.Text;
using Relational.Cli;

namespace Relational.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("--help", "infer")]
    [InlineData("check --help", "--no-cache")]
    [InlineData("sub -h", "LOWER")]
    [InlineData("--version", ".")]
    public void HelpAndVersionSucceed(string line, string expected)
    {
        var run = ToolRun.Of(line.Split(' '));
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Contains(expected, run.Out);
    }

    [Theory]
    [InlineData("chek a.rel", "there is no command `chek`; did you mean `check`?")]
    [InlineData("check --jsno a.rel", "there is no option `--jsno`; did you mean `--json`?")]
    [InlineData("check", "`relational check --help`")]
    [InlineData("check --budget -1 a.rel", "--budget takes a number above 0, not `-1`")]
    [InlineData("check --budget NaN a.rel", "--budget takes a number above 0")]
    [InlineData("check --format xml a.rel", "sarif")]
    [InlineData("check --json --format sarif a.rel", "different formats")]
    [InlineData("sub @ @ --max 0", "--max takes a whole number above 0")]
    [InlineData("sub @", "`relational sub --help`")]
    [InlineData("run a.rel b.rel", "b.rel")]
    [InlineData("run --steps many a.rel", "--steps takes a whole number")]
    public void AWrongCommandLineGetsOneLineAndStatusTwo(string line, string expected)
    {
        var run = ToolRun.Of(line.Split(' '));
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Matches("^error: .*\n$", run.Error);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public void NoArgumentsShowTheHelp()
    {
        var run = ToolRun.Of();
        Assert.Equal(2, run.Status);
        Assert.Contains("Commands:", run.Out);
    }

    [Theory]
    [InlineData(32, 141, "")]
    [InlineData(28, 2, "error: cannot write")]
    public void AClosedPipeEndsQuietlyAndAFullDiskDoesNot(int errno, int status, string message)
    {
        using var output = new FailingWriter(errno);
        using var error = new StringWriter();
        var terminal = new Terminal(output, error, () => new MemoryStream("loop($ f => $ x => f(x))(@)"u8.ToArray()));
        Assert.Equal(status, Program.Run(["run", "--trace", "-"], terminal));
        Assert.Equal(message, error.ToString().TrimEnd());
    }

    private sealed class FailingWriter(int errno) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new IOException("cannot write", errno);
    }
}
