using System.Text.Json;
using Relational.Cli.Rendering;
using Relational.Diagnostics;
using Relational.Syntax;
using Relational.Tests.Lsp;

namespace Relational.Tests.Cli;

public class SarifTests
{
    [Theory]
    [InlineData("{a = {0}} has no field b", "{{a = {{0}}}} has no field b")]
    [InlineData(@"[1](0) is in A \ B", @"\[1\](0) is in A \\ B")]
    [InlineData(@"[1] is in A \ B", @"[1] is in A \ B")]
    public void AMessageHoldsNoPlaceholderAndNoLink(string message, string expected)
    {
        var run = RunOf(Diagnostic.Error(DiagnosticCodes.Stuck, message, new SourceText("a.rel", ""), default));
        Assert.Equal(expected, run.At("results")[0].Text("message.text"));
    }

    [Fact]
    public void EachRuleIsDescribed()
    {
        var codes = typeof(DiagnosticCodes).GetFields().Select(field => (string)field.GetRawConstantValue()!);
        var rules = RunOf([.. codes.Select(code => Diagnostic.Error(code, "", new SourceText("a.rel", ""), default))])
            .At("tool.driver.rules").EnumerateArray().ToDictionary(rule => rule.Text("id"));
        var texts = from rule in rules.Values
                    from member in "shortDescription fullDescription help".Split(' ')
                    select rule.Text($"{member}.text");
        Assert.All(texts, text => Assert.InRange(text.Length, 5, 1024));
        Assert.All(texts, text => Assert.DoesNotContain(".md", text, StringComparison.Ordinal));
        Assert.Contains("{{a = 0, a = 1}}", rules["duplicate-label"].Text("fullDescription.text"));
    }

    [Fact]
    public void AFingerprintOutlivesAMoveAndTellsEqualLinesApart()
    {
        var before = Fingerprints("let a = x\nlet a = x\nlet a = y");
        Assert.Equal(3, before.Distinct().Count());
        Assert.Equal(before, Fingerprints("// moved\n  let a =  x\n\nlet a = x\nlet a = y"));

        static string[] Fingerprints(string program) =>
        [
            .. JsonElement.Parse(ToolRun.WithInput(program, "check", "--no-cache", "--format", "sarif", "-").Out)
                .At("runs")[0].At("results").EnumerateArray()
                .Select(result => result.Text("partialFingerprints.primaryLocationLineHash")),
        ];
    }

    private static JsonElement RunOf(params Diagnostic[] diagnostics)
    {
        using var output = new StringWriter();
        SarifLog.Write(output, diagnostics);
        return JsonElement.Parse(output.ToString()).At("runs")[0];
    }
}
