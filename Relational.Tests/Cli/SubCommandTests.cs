namespace Relational.Tests.Cli;

public class SubCommandTests
{
    private const string Library = """
        type Nat = 0 | <succ> Nat
        type Add = (EXI[Y] (0, Y, Y)) | (EXI[X Y Z ; (X, Y, Z) <: Add] (<succ> X, Y, <succ> Z))
        """;

    [Theory]
    [InlineData("@", "TOP", 0, "holds\n")]
    [InlineData("[]", "[] | Nat", 0, "holds\n")]
    [InlineData("Nat", "0 | <succ> <succ> Nat", 1, "fails\ncounterexample: 1\n")]
    [InlineData("(2, Y, 5)", "Add", 0, "holds\nY = 3\nthere are no other solutions\n")]
    public void AnInclusionIsDecidedOrSolved(string lower, string upper, int status, string output) =>
        Assert.Equal(new ToolRun(status, output, ""), Sub(lower, upper));

    [Fact]
    public void JsonListsAtMostTheSolutionsAskedFor() => Assert.StartsWith(
        """{"status":"holds","solutions":[{"X":"0"},{"X":"1"}],"complete":false,"counterexample":null""",
        Sub("(X, @)", "(Nat, @)", "--json", "--max", "2").Out);

    [Theory]
    [InlineData("(0,", "TOP", "LOWER:1:4")]
    [InlineData("0", "TOP \\ (@ -> @)", "UPPER:1:8")]
    [InlineData("0", "Tree(Nat)", "UPPER:1:1")]
    public void AnInvalidQueryIsPlacedInItsSide(string lower, string upper, string place)
    {
        var run = Sub(lower, upper);
        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(place, run.Error);
        Assert.Equal("invalid", Sub(lower, upper, "--json").JsonLines[0].GetProperty("status").GetString());
    }

    [Fact]
    public void AnUnknownThatLooksLikeAnAliasGetsANote() =>
        Assert.Contains("did you mean `Nat`?", Sub("0", "Nta").Error);

    private static ToolRun Sub(params string[] arguments) =>
        ToolRun.WithInput(Library, ["sub", "--no-cache", "--with", "-", .. arguments]);
}
