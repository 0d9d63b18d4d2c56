using Relational.Inference;
using Relational.Printing;

namespace Relational.Tests.EngineParts;

public class UnknownSolvingTests
{
    private readonly Workbench bench = new();

    [Theory]
    [InlineData("(2, 3, Z)", "Add", "Z = 5")]
    [InlineData("(X, 3, 5)", "Add", "X = 2")]
    [InlineData("(X, X, 4)", "Add", "X = 2")]
    [InlineData("(X, Y, 2)", "Add", "X = 0, Y = 2", "X = 1, Y = 1", "X = 2, Y = 0")]
    [InlineData("<some> X", "<some> (0 | 2) | <none> @", "X = 0", "X = 2")]
    [InlineData("(X, [1])", "Same", "X = [1]")]
    public void AllValuesAreListedWhenThereAreFew(string lower, string upper, params string[] solutions)
    {
        var answer = bench.Decide(lower, upper);

        Assert.Equal((Inclusion.Holds, true), (answer.Status, answer.Complete));
        Assert.Equal(solutions, Solutions(answer).Order(StringComparer.Ordinal));
    }

    [Fact]
    public void EndlessSolutionsComeSmallestFirstAndAreNotCalledComplete()
    {
        var answer = bench.Decide("(X, 1, Z)", "Add", maxSolutions: 3);

        Assert.Equal(["X = 0, Z = 1", "X = 1, Z = 2", "X = 2, Z = 3"], Solutions(answer));
        Assert.False(answer.Complete);
    }

    [Theory]
    [InlineData("(3, Y, 2)", "Add")]
    [InlineData("(X, X, 3)", "Add")]
    [InlineData("(X, <succ> X)", "Same")]
    [InlineData("Nat", "List(A)")]
    public void AQueryWithNoSolutionFails(string lower, string upper)
    {
        var answer = bench.Decide(lower, upper);

        Assert.Equal(Inclusion.Fails, answer.Status);
        Assert.Empty(answer.Solutions);
    }

    [Fact]
    public void AnEmptyLowerSideDoesNotFail() => Assert.NotEqual(Inclusion.Fails, bench.Decide("(X, BOT)", "@").Status);

    [Theory]
    [InlineData("[0, 1]", "List(A)", "A = 0 | 1")]
    [InlineData("(0, 1) | (1, 0)", "(A, A)", "A = 0 | 1")]
    [InlineData("A", "Nat", "A = Nat")]
    [InlineData("Nat -> List(Nat)", "A -> B", "A = Nat, B = List(Nat)")]
    [InlineData("ALL[T] T -> (T, T)", "0 -> B", "B = (0, 0)")]
    public void ATypeIsShownByItsTightestBound(string lower, string upper, string solution) =>
        Assert.Equal([solution], Solutions(bench.Decide(lower, upper)));

    private static IEnumerable<string> Solutions(SubtypingAnswer answer) => answer.Solutions.Select(solution =>
        string.Join(", ", solution.Select(entry => $"{entry.Key} = {SyntaxPrinter.Print(entry.Value)}")));
}
