using Relational.Soundness.Generation;

namespace Relational.Tests.Printing.Exact;

/// <summary>Programs whose types are quadratic or exponential unless something is named and shared.</summary>
public class GrowthTests
{
    private static readonly Dictionary<string, Func<int, string>> Families = new()
    {
        ["layers"] = size => "let f0 = $ x => <s> x" + Each(size, i => $"let f{i} = $ x => f{i - 1}(f{i - 1}(x))"),
        ["independent tests"] = size =>
            "let f = $ r => let x0 = @ in"
            + Each(size, i => $"let x{i} = if r.b{i} then <y> x{i - 1} else @ in") + $"x{size}",
        ["paths"] = size => "let f =" + Each(size, i => $"$ <a{i}> x => <b{i}> x") + "$ _ => @",
        ["overlapping fields"] =
            size => "let f =" + Each(size, i => $"$ {{a{i} = 0, b{i} = <on> x}} => x") + "$ _ => @",
        ["else if"] = size => "let f = $ g =>" + Each(size, i => $"if g(<a{i}> @) then <b{i}> @ else") + "0",
        ["else if in a loop"] = size =>
            "let f = loop($ self => $ <go> g =>" + Each(size, i => $"if g(<a{i}> @) then self(g) else") + "0)",
        ["shared data"] = size => "let a0 = 0" + Each(size, i => $"let a{i} = (a{i - 1}, a{i - 1})"),
        ["doubling lets"] =
            size => "let f = $ x0 =>" + Each(size, i => $"let x{i} = (x{i - 1}, x{i - 1}) in") + $"x{size}",
        ["growing list"] =
            size => "let l0 = []" + Each(size, i => $"let l{i} = <cons>(<t{i}> <u> <v> <w> @, l{i - 1})"),
        ["opaque callees"] = size =>
            "let f0 = $ x => x" + Each(size, i => $"assume a{i} : TOP -> TOP let f{i} = $ x => a{i}(f{i - 1}(x))"),
        ["opaque calls"] = size => "assume h : TOP -> TOP let v0 = 0" + Each(size, i => $"let v{i} = h(v{i - 1})"),
        ["mutual recursion"] = size => "let m = loop($ self => {"
            + Each(size, i =>
                $"f{i} = $ 0 => 0 $ <succ> n => (self.f{(i % size) + 1}(n), self.f{(i * 7 % size) + 1}(n)),") + "})",
    };

    public static TheoryData<string> Names => [.. Families.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheTextGrowsLinearlyAndIsReadBack(string family) => LargeStack.Run(() =>
    {
        var (small, large) = (new PrintedModule(Families[family](66)), new PrintedModule(Families[family](264)));
        var read = large.Sealed();

        Assert.Empty(large.Complaints.Concat(read.Complaints));
        Assert.InRange(large.Print().Length, 0, 6 * small.Print().Length);
        Assert.Empty(new Agreement(large, read, new Dice(1, 0)).Lost);
    });

    [Theory]
    [InlineData("overlapping fields")]
    [InlineData("paths")]
    [InlineData("else if")]
    [InlineData("else if in a loop")]
    public void ALongFunctionIsReadBackAlike(string family) => LargeStack.Run(() =>
    {
        var module = new PrintedModule("let no = $ <a39> @ => <true> @ $ _ => <false> @ " + Families[family](40));
        var agreement = new Agreement(module, module.Sealed(), new Dice(1, 0));

        agreement.Check(100);

        Assert.InRange(agreement.Returns, 50, int.MaxValue);
    });

    [Fact]
    public void TheTextStaysWithinTheLimitsThatItsSourceDid() => LargeStack.Run(() =>
    {
        var tags = string.Concat(Enumerable.Repeat("<a> ", 9990));
        var module = new PrintedModule($"let deep = {tags} @ let deeper = {tags} deep let n = <succ> 10000");
        var read = module.Sealed();

        Assert.Empty(module.Complaints.Concat(read.Complaints));
        Assert.Equal([module["deeper"], module["n"]], [read["deeper"], read["n"]]);
    });

    private static string Each(int size, Func<int, string> line) =>
        $"\n{string.Join('\n', Enumerable.Range(1, size).Select(line))}\n";
}
