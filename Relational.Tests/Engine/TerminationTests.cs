using Relational.Kernel;

namespace Relational.Tests.EngineParts;

public class TerminationTests
{
    [Theory]
    [InlineData("$ 0 => 0 $ <succ> n => self(n)")]
    [InlineData("$ 0, m => m $ <succ> n, m => self(n, <succ> m)")]
    [InlineData("$ 0, m => m $ <succ> n, m => self(m, n)")]
    [InlineData("$ 0, m => <succ> m $ <succ> n, 0 => self(n, 1) $ <succ> n, <succ> m => self(n, self(<succ> n, m))")]
    [InlineData("$ f => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(f)(xs))")]
    [InlineData("$ <leaf> _ => 0 $ <node> {small = a, large = b} => (self(a), self(b))")]
    [InlineData("$ {count = 0} => 0 $ {count = <succ> n} => self({count = n, seen = 5})")]
    [InlineData("$ 0 => ($ m => m) $ <succ> n => $ m => <succ> self(n)(m)")]
    public void ALoopThatAlwaysShrinksSomethingTerminates(string body) => Assert.True(Terminates(body));

    [Theory]
    [InlineData("$ n => self(n)")]
    [InlineData("$ n => self(<succ> n)")]
    [InlineData("$ a, b => self(b, a)")]
    [InlineData("$ 0 => self(1) $ <succ> n => self(n)")]
    [InlineData("$ <succ> a, b => self(a, <succ> b) $ a, <succ> b => self(<succ> a, b)")]
    [InlineData("$ <succ> a, b => self(<succ> b, a)")]
    [InlineData("$ 0 => 1 $ <succ> n => self(self(n))")]
    [InlineData("$ f => $ <succ> n => self(f)(f(n))")]
    [InlineData("$ a => $ <succ> b => self(<succ> b)(a)")]
    [InlineData("$ {count = <succ> n, spare = m} => self({count = m, spare = m})")]
    [InlineData("$ 0 => ($ m => self(1)(m)) $ <succ> n => $ m => self(n)(m)")]
    [InlineData("$ 0 => ($ m => m) $ <succ> n => $ m => self(<succ> m)(n)")]
    public void ALoopThatCanRunForEverDoesNot(string body) => Assert.False(Terminates(body));

    [Theory]
    [InlineData("n", true)]
    [InlineData("<succ> n", false)]
    public void FunctionsThatCallOneAnotherAreJudgedTogether(string passed, bool terminates)
    {
        var bench = new Workbench(
            $"let both = loop($ self => ($ 0 => 0 $ <succ> n => self.right(n)), ($ n => self.left({passed})))");
        var functions = bench.Value("both").Arguments.Select(closure => (Function)closure.Head);

        Assert.Equal([terminates, terminates], functions.Select(bench.Engine.CallGraph.Terminates));
    }

    [Theory]
    [InlineData("$ m => m", true)]
    [InlineData("g", false)]
    public void ACallOfAChosenFunctionIsDirectOnlyIfEveryChoiceIsKnown(string first, bool isDirect)
    {
        var bench = new Workbench($"let f = loop($ self => $ <done> g => ({first}) $ <succ> n => $ m => self(n)(m))");
        var second = (Function)((Function)bench.Value("f").Head).Body.Arms[1].Body.Value.Head;

        Assert.Equal(isDirect, bench.Engine.CallGraph.IsDirect(second, second.Body.Arms[0].Body.Calls[^1]));
    }

    /// <summary>A step is its source and target, then for each measure before it a row of those after it.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(true, "0 0 >")]
    [InlineData(false, "0 0 =")]
    [InlineData(false, "0 0 .")]
    [InlineData(true, "0 1 .")]
    [InlineData(true, "0 1 =", "1 0 >")]
    [InlineData(false, "0 1 .", "1 0 >")]
    [InlineData(true, "0 0 .> =.")]
    [InlineData(false, "0 0 .> ..")]
    [InlineData(true, "0 0 >. ..", "0 0 =. .>")]
    [InlineData(false, "0 0 >. ..", "0 0 .. .>")]
    public void EveryEndlessChainMustShrinkOneMeasureForEver(bool terminates, params string[] steps) =>
        Assert.Equal(terminates, SizeChange.Terminates(Array.ConvertAll(steps, Graph)));

    [Fact]
    public void SizesAreComparedWhateverTheUnknownsAre()
    {
        var terms = new Terms();
        var (x, y) = (terms.Variable(Kind.Closed, 1), terms.Variable(Kind.Closed, 2));
        var next = terms.Tag("succ", x);

        Assert.Equal(Change.Smaller, SizeChange.Compare(next, x));
        Assert.Equal(Change.NoLarger, SizeChange.Compare(terms.Pair(next, y), terms.Pair(y, next)));
        Assert.Equal(Change.Unrelated, SizeChange.Compare(x, next));
        Assert.Equal(Change.Unrelated, SizeChange.Compare(next, y));
        Assert.Equal(Change.Unrelated, SizeChange.Compare(terms.Pair(next, y), terms.Pair(x, x)));
    }

    private static bool Terminates(string body)
    {
        var bench = new Workbench($"let f = loop($ self => {body})");
        return bench.Engine.CallGraph.Terminates((Function)bench.Value("f").Head);
    }

    private static SizeGraph Graph(string step)
    {
        var words = step.Split(' ');
        var rows = words[2..];
        var graph = new SizeGraph(words[0][0] - '0', words[1][0] - '0', rows.Length, rows[0].Length);
        foreach (var (before, row) in rows.Index())
        {
            foreach (var (after, sign) in row.Index())
            {
                graph[before, after] =
                    sign switch { '>' => Change.Smaller, '=' => Change.NoLarger, _ => Change.Unrelated };
            }
        }

        return graph;
    }
}
