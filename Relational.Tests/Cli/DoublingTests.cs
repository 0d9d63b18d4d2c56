namespace Relational.Tests.Cli;

/// <summary>Short files whose types or values are astronomically large as trees. Each must get its answer.</summary>
public class DoublingTests
{
    private const int Doublings = 60;

    [Theory]
    [InlineData("let v0 = 0", "let v# = (v<, v<)", "in v60")]
    [InlineData("type T0 = 0 | 1", "type T# = (T<, T<)", "assume x : T60\nlet y : T60 = x\nlet z : T59 = x.left")]
    [InlineData("type T0(A) = (A, A)", "type T#(A) = T<(T<(A))", "assume x : T60(0)\nlet y = x\nlet z = 1")]
    [InlineData("let v0 = 0", "let v# = (v<, v<)", "let f = $ x => v60\nlet g : TOP -> (TOP, TOP) = f")]
    public void InferEnds(string first, string step, string last)
    {
        var steps = Enumerable.Range(1, Doublings)
            .Select(level => step.Replace("#", $"{level}").Replace("<", $"{level - 1}"));

        var run = ToolRun.WithInput(string.Join('\n', [first, .. steps, last]), "infer", "--no-cache", "-");

        Assert.Equal((0, ""), (run.Status, run.Error));
    }
}
