using Relational.Tests.Cli;

namespace Relational.Tests.Soundness;

public class SoundnessCommandTests
{
    [Fact]
    public void ACampaignReportsItsMix()
    {
        var run = ToolRun.Of("soundness", "--count", "40", "--seed", "7", "--json");
        var report = Assert.Single(run.JsonLines);
        Assert.Equal((0, 40), (run.Status, report.GetProperty("trials").GetInt32()));
        var accepted = report.GetProperty("acceptedPrograms");
        Assert.InRange(
            accepted.GetProperty("total").GetInt32(), 1, 2 * accepted.GetProperty("loopOrHigherOrderCall").GetInt32());
    }

    [Fact]
    public void AFileGetsTheModelsAnswerForEachBinding()
    {
        const string Program = """
            type N = 0 | <succ> N
            let n = 1
            let f : N -> N = loop($ self => $ 0 => 0 $ <succ> m => self(m))
            let g : N -> 0 = $ x => x
            """;
        var run = ToolRun.WithInput(Program, "soundness", "-", "--count", "20", "--json");
        Assert.Equal(0, run.Status);
        Assert.Equal(
            ["accepted yes", "accepted tested", "rejected no"],
            run.JsonLines[0].GetProperty("bindings").EnumerateArray()
                .Select(binding => $"{binding.GetProperty("status")} {binding.GetProperty("model")}"));
    }

    [Fact]
    public void AShapeWhosePartLiesInsideARecursiveTypeReadsBack()
    {
        const string Program = """
            let fold = $ f => $ z => $ [] => z $ _ => f(@)
            let small = loop($ self => $ _ => 0 $ _ => <succ> @)
            let inner = $ <leaf> _ => @ $ <node>(<node>(_, _, _), _) => @
            let walk = loop($ self =>
                $ <leaf> _, _ => @
                $ <node>(_, a, b), _ => <node>(($ _ => @ $ _ => a)(inner(b)), small(@), fold($ _ => b)(self(b, @))))
            """;

        Assert.Equal(0, ToolRun.WithInput(Program, "soundness", "-", "--count", "20").Status);
    }

    [Theory]
    [InlineData("--count", "0")]
    [InlineData("--thresholds", "0")]
    [InlineData("--seed", "many")]
    [InlineData("--only", "nothing")]
    [InlineData("no-such-file.rel")]
    [InlineData("-", "--only", "typed")]
    public void BadInputIsInvalid(params string[] arguments)
    {
        var run = ToolRun.Of(["soundness", .. arguments]);
        Assert.Equal(2, run.Status);
        Assert.StartsWith("error", run.Error);
    }
}
