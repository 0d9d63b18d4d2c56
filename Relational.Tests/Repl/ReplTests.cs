using System.Text;
using Relational.Cli;
using Relational.Cli.Repl;
using Relational.Tests.Cli;
using Relational.Tests.Modules;

namespace Relational.Tests.Repl;

public class ReplTests
{
    private const string Library = TestProject.Nat + TestProject.Double;

    [Theory]
    [InlineData("[1, 2]", "[1, 2] : [1, 2]")]
    [InlineData("let a = 1\nlet b = a\nlet a = 2\n(a, b)", "(2, 1) : (2, 1)")]
    [InlineData("let a : 0 | 1 = 1\na", "1 : 0 | 1")]
    [InlineData("let a = 1 in (a, a)", "(1, 1) : (1, 1)")]
    [InlineData("let f = $ 0 => 1\n  $ 1 => 0\nf(1)", "0 : 0")]
    [InlineData("import \"std/bool\"\nlet b : Bool = <true> @", "b : Bool")]
    [InlineData("let a = 1\n:t a", "a : 1")]
    [InlineData("let a = 3 + 4 * 2\na - 20", "-9 : -9")]
    [InlineData("let s = \"é\"\ns ++ \"b\"", "\"éb\" : \"éb\"")]
    [InlineData("let rec e = $ 0 => 1 $ n => o(n - 1) and o = $ 0 => 0 $ n => e(n - 1)\no(3)", "1 : 1")]
    [InlineData(
        "let ok = $ n => n > 0\ntype P = EXI[X ; X <: Int ; if ok(X)] X\nlet p : P = 3\n:sub 0 <: P",
        "counterexample: 0")]
    [InlineData("type T = 1\nlet a = 1\n:names", "values: a")]
    [InlineData("1\n// a comment\n\n:quit\n2", "1 : 1")]
    [InlineData(Library + ":sub EXI[X ; X <: Nat] <succ> X <: Nat", "holds")]
    [InlineData(Library + ":sub Nat <: 0", "counterexample: 1")]
    [InlineData(Library + "let f : 2 -> 4 = double", "f : 2 -> 4")]
    public void TheLastEntryIsAnswered(string input, string answer)
    {
        var run = Repl(input);
        Assert.Equal((0, "", answer), (run.Status, run.Error, run.Out.TrimEnd().Split('\n')[^1]));
    }

    [Theory]
    [InlineData("1 )", "error[syntax]")]
    [InlineData("nothing", "error[unbound-name]")]
    [InlineData("1(2)", "error[")]
    [InlineData("import \"no such file\"", "error[unresolved-import]")]
    [InlineData("assume a : 1\na", "`a`")]
    [InlineData("loop($ self => self)", "error[out-of-steps]")]
    [InlineData(":load no such file", "error[unreadable-file]")]
    [InlineData(":reload", "no file has been loaded")]
    [InlineData(":tpye 1", "did you mean `:type`?")]
    [InlineData(":type", "write `:type EXPRESSION`")]
    [InlineData(":type )", "error[syntax]")]
    [InlineData(":sub 1", "write `:sub LOWER <: UPPER`")]
    [InlineData(":sub 1 <: (", "error[syntax]")]
    [InlineData(":explain nothing", "no `let` of this session")]
    public void AFaultIsReportedAndTheSessionGoesOn(string input, string message)
    {
        var run = Repl(input + "\n7");
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
        Assert.EndsWith("7 : 7\n", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void ARejectedEntryDefinesNothingButCanBeExplained()
    {
        var run = Repl("let a = 1\nlet b = 2 let a : 3 = b\na\nb\n:explain a");
        Assert.StartsWith("a : 1\n1 : 1\na is rejected\n", run.Out, StringComparison.Ordinal);
        Assert.Contains("error[unbound-name]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AMadeUpNameCanBeUsedLater() =>
        Assert.Contains("Y = 4\n", Repl(Library + ":sub (2, Y) <: Double").Out, StringComparison.Ordinal);

    [Fact]
    public void RedefiningATypeLeavesOlderValuesTheirMeaning()
    {
        var run = Repl("type T = 0 | 1\nlet a : T = 1\ntype T = 0\nlet b : T = a");
        Assert.Contains("error[annotation-", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ALoadedFileBringsItsImportsAndDoesNotSeeTheSession()
    {
        using var project = new TestProject(
            ("lib.rel", "let one = 1"), ("a b.rel", "import \"lib\" let two = <succ> one"), ("c.rel", "one"));
        var run = Repl($":load \"{project.PathOf("a b")}\"\n(one, two)\n:load {project.PathOf("c.rel")}");
        Assert.Equal("two : 2\n(1, 2) : (1, 2)\n", run.Out);
        Assert.Contains("error[unbound-name]", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ReloadReadsTheFileAgain()
    {
        using var project = new TestProject(("a.rel", "let a = 1"));
        project.OnQuestion = (_, _) => project.Write("a.rel", "let a = 2");
        Assert.Equal("a : 1\na : 2\n", Drive(project, $":load {project.PathOf("a.rel")}\n:r", _ => { }));
    }

    [Theory]
    [InlineData("let a : Nat = 1", true)]
    [InlineData("let a : Nat = 2", false)]
    public void AFileThatTwoEntriesImportIsOneModuleUnlessItHasChanged(string later, bool isSame)
    {
        using var project = new TestProject(("a.rel", "let a : Nat = 1"), ("b.rel", "import \"a\"\nlet b = a"));
        project.OnQuestion = (_, name) => project.Write(name == "change" ? "a.rel" : "other.rel", later);
        var input = $"import \"{project.PathOf("a")}\"\nlet change = 0\nimport \"{project.PathOf("b")}\"\n"
            + "let same : EXI[V] (V, V) = a, b";

        Assert.Equal(isSame, Drive(project, input, _ => { }).Contains("\nsame : ", StringComparison.Ordinal));
    }

    [Fact]
    public void WhatOneEntryProvesServesTheNext()
    {
        using var project = new TestProject();
        project.Workspace = project.Workspace with { Options = new CheckOptions { Budget = 0.02 } };
        bool IsProvedAfter(string entries) =>
            Drive(project, $"{KeptVerdictTests.Standard}\n{entries}\n{KeptVerdictTests.NeedsLaws}", _ => { })
                .Contains("\nclaim :", StringComparison.Ordinal);

        Assert.Equal((false, true), (IsProvedAfter("0"), IsProvedAfter(KeptVerdictTests.Laws)));
    }

    [Fact]
    public void LoadingAFileAgainProvesOnlyWhatHasChanged()
    {
        using var project = new TestProject(("a.rel", "let a : 1 = 1"));
        List<string> checks = [];
        project.OnQuestion = (question, name) =>
        {
            checks.AddRange(question == "Check" ? [name] : []);
            project.Write("a.rel", "let a : 1 = 1\nlet b : 1 = a");
        };

        Drive(project, $":load {project.PathOf("a.rel")}\n:r", _ => { });

        Assert.Equal(["a", "b"], checks);
    }

    [Fact]
    public void AnInterruptStopsTheEntryAndNotTheSession()
    {
        using var project = new TestProject();
        Action interrupt = () => { };
        project.OnQuestion = (_, name) => (name == "slow" ? interrupt : () => { })();
        var output = Drive(project, "let a = 1\nlet slow = 2\na\n:names", handler => interrupt = handler);
        Assert.Equal("a : 1\ninterrupted\n1 : 1\ntypes: (none)\nvalues: a\n", output);
    }

    private static ToolRun Repl(string input) => ToolRun.WithInput(input, "repl", "--no-cache", "--steps", "10000");

    private static string Drive(TestProject project, string input, Action<Action> onInterrupt) => LargeStack.Run(() =>
    {
        using var output = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(output, output, () => Stream.Null);
        var session = new Session(terminal, project.Workspace, plain: false, stepLimit: 1000);
        var loop = new ReplLoop(terminal, session, handler =>
        {
            onInterrupt(handler);
            return Stream.Null;
        });
        loop.Run(new StreamEntries(new MemoryStream(Encoding.UTF8.GetBytes(input))), firstFile: null);
        return output.ToString();
    });
}
