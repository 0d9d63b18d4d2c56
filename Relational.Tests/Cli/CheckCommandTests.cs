using System.Text;
using System.Text.Json;
using Relational.Cli;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;
using static Relational.Tests.Parsing.MarkedSource;

namespace Relational.Tests.Cli;

public sealed class CheckCommandTests : IDisposable
{
    private const string Numbers = """
        type Nat = 0 | <succ> Nat
        let double = loop($ self => $ 0 => 0 $ <succ> n => <succ> <succ> self(n))
        let pred : Nat -> Nat = $ <succ> n => n
        in double(1)
        """;

    private readonly string _folder = Directory.CreateTempSubdirectory("relational-").FullName;

    [Fact]
    public void InferPrintsEachTypeAndThenTheResult()
    {
        Assert.Equal(new ToolRun(0, "a : [0]\n- : <t> [0]\n", ""), Run("let a = [0] in <t> a", "infer"));
        Assert.Equal("a : <cons>(<zero> @, <nil> @)\n", Run("let a = [0]", "infer", "--plain").Out);
    }

    [Fact]
    public void InferDefinesMadeUpNamesFirstAndMarksWhatIsNotAccepted() => Assert.Matches(
        @"(?s)^type \w+ = .*\ndouble : .*\npred : Nat -> Nat  // rejected\n- : ", Run(Numbers, "infer").Out);

    [Fact]
    public void OnATerminalTheShapeLeadsAndALongTypeIsFolded()
    {
        const string Text = """
            let id = $ x => x
            let hopeless = $ _ => unreachable(@)
            let turn = loop($ self =>
                $ <north> n => <east> self(n) $ <east> n => <south> self(n) $ <south> n => <west> self(n)
                $ <west> n => <north> self(n) $ <stop> @ => <stop> @)
            """;
        string OnTerminal(params string[] flags)
        {
            using var output = new StringWriter { NewLine = "\n" };
            var input = new MemoryStream(Encoding.UTF8.GetBytes(Text));
            Program.Run(["infer", "-", .. flags], new Terminal(output, output, () => input) { OutIsTerminal = true });
            return output.ToString();
        }

        Assert.Matches(@"\nturn : (\w+) -> \1\n  type: long; --full shows it\n", OnTerminal());
        Assert.Matches(@"\nturn : (\w+) -> \1\n  type: ALL\[X\]", OnTerminal("--full"));
        Assert.Matches(@"\nturn : ALL\[X\].*\n  shape: ", Run(Text, "infer").Out);
        Assert.DoesNotContain("BOT -> TOP\n  type", OnTerminal());
    }

    [Fact]
    public void AShapeIsPrintedWhereItDiffersFromTheType()
    {
        var report = new FileReport(Source(""), Status.Accepted)
        {
            Bindings =
            [
                new(new Identifier("a"), Status.Accepted) { Type = Type("2"), Shape = Type("<succ> 1") },
                new(new Identifier("b"), Status.Accepted) { Type = Type("2"), Shape = Type("Even") },
            ],
            Aliases = [.. Module("type Even = 0 | <succ> <succ> Even").Declarations.Cast<TypeDeclaration>()],
        };
        using var output = new StringWriter { NewLine = "\n" };
        new TypeReportWriter(new Terminal(output, output, () => Stream.Null), false, false).Write(report);
        Assert.Equal("a : 2\ntype Even = 0 | <succ> <succ> Even\nb : 2\n  shape: Even\n", output.ToString());
    }

    [Fact]
    public void CheckPrintsOnlyDiagnosticsAndASummary()
    {
        var run = Run(Numbers, "check");
        Assert.Equal((1, "rejected: 1 file, 2 bindings (1 rejected), 1 error\n"), (run.Status, run.Out));
        Assert.StartsWith("error[annotation-refuted]", run.Error);
    }

    [Fact]
    public void JsonHasTheTypesAndACounterexample()
    {
        var report = Assert.Single(Run(Numbers, "infer", "--json").JsonLines);
        Assert.Equal("- rejected", Members(report, "file", "status"));
        Assert.StartsWith("type ", report.GetProperty("aliases")[0].GetString());
        Assert.Equal(JsonValueKind.String, report.GetProperty("result").ValueKind);
        Assert.Equal(
            "pred Nat -> Nat Nat -> Nat rejected",
            Members(report.GetProperty("bindings")[1], "name", "type", "shape", "status"));
        Assert.Equal(
            "error annotation-refuted 3 3 pred(0)",
            Members(report.GetProperty("diagnostics")[0], "severity", "code", "line", "endLine", "counterexample"));
    }

    [Fact]
    public void AnInvalidBindingHidesNoOther()
    {
        var run = Run("let a = (\nlet b = a\nlet c = @", "infer", "--json");
        Assert.Equal(2, run.Status);
        Assert.Equal(
            ["a  invalid", "b  invalid", "c @ accepted"],
            run.JsonLines[0].GetProperty("bindings").EnumerateArray().Select(
                b => Members(b, "name", "type", "status")));
        Assert.Equal(1, run.JsonLines[0].GetProperty("diagnostics").GetArrayLength());
    }

    [Fact]
    public void AFolderMeansItsSourceFilesInOrderAndTheWorstStatusCounts()
    {
        var (rejected, accepted) = (Write("b/z.rel", "let a = @(@)"), Write("a \"é\".rel", "@"));
        Write("notes.txt", "not a program");
        Directory.CreateSymbolicLink(Path.Join(_folder, "b", "up"), _folder);

        var run = ToolRun.Of("check", "--no-cache", "--json", _folder);
        Assert.Equal(1, run.Status);
        Assert.Equal(
            [$"{accepted} accepted", $"{rejected} rejected"], run.JsonLines.Select(r => Members(r, "file", "status")));
        Assert.Equal(2, ToolRun.Of("check", "--no-cache", _folder, Path.Join(_folder, "missing.rel")).Status);
    }

    [Fact]
    public void AFolderWithNoSourceFileIsAnError()
    {
        var run = ToolRun.Of("check", "--no-cache", _folder);
        Assert.Equal(2, run.Status);
        Assert.Contains("no .rel file", run.Error);
    }

    [Fact]
    public void SarifPlacesEachResult()
    {
        var run = ToolRun.Of("check", "--no-cache", "--format", "sarif", Write("a b.rel", "\nlet a = nope"));
        var log = JsonElement.Parse(run.Out);
        var result = log.GetProperty("runs")[0].GetProperty("results")[0];
        var place = result.GetProperty("locations")[0].GetProperty("physicalLocation");
        Assert.Equal((2, "2.1.0"), (run.Status, Members(log, "version")));
        Assert.Equal("unbound-name error", Members(result, "ruleId", "level"));
        Assert.Matches("^file:///.*/a%20b.rel$", Members(place.GetProperty("artifactLocation"), "uri"));
        Assert.Equal("2 9 13", Members(place.GetProperty("region"), "startLine", "startColumn", "endColumn"));
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private string Write(string name, string text)
    {
        var file = new FileInfo(Path.Join(_folder, name));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
        return file.FullName;
    }

    private static ToolRun Run(string program, params string[] arguments) =>
        ToolRun.WithInput(program, [.. arguments, "--no-cache", "-"]);

    private static string Members(JsonElement json, params string[] names) =>
        string.Join(' ', names.Select(name => json.GetProperty(name)));
}
