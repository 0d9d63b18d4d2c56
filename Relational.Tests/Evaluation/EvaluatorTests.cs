using Relational.Evaluation;
using Relational.Syntax;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Evaluation;

public class EvaluatorTests
{
    [Theory]
    [InlineData("mul(6, 7)", "42")]
    [InlineData("sort([2, 0, 1])", "[0, 1, 2]")]
    [InlineData("from(5)(@).right(@).left", "6")]
    [InlineData("{right = 2, left = 1} |> ($ a, b => b, a)", "(2, 1)")]
    [InlineData("{left = 1, right = 2, more = 3} |> ($ a, b => <pair> @ $ {left = a} => a)", "1")]
    [InlineData("@ |> ($ {} => <anything> @)", "<anything> @")]
    [InlineData("let x = 0 let f = $ _ => x let x = 1 in f(@), x", "(0, 1)")]
    [InlineData("loop($ p => {even = $ 0 => @ $ <succ> n => p.odd(n), odd = $ <succ> n => p.even(n)}).even(4)", "@")]
    [InlineData("let fix = $ f => loop(f) in fix($ self => $ 0 => <done> @ $ <succ> n => self(n))(3)", "<done> @")]
    [InlineData("assume unused : Nat in 1", "1")]
    public void ProgramsGiveTheirValues(string program, string value) =>
        Assert.Equal(value, Assert.IsType<Returned>(Run(program)).Value.ToString());

    [Theory]
    [InlineData("<a> pred(0)", "pred(0)", "no path matches 0")]
    [InlineData("[1(2)]", "1(2)", "1 is not a function")]
    [InlineData("{a = @}.b", "{a = @}.b", "{a = @} has no field b")]
    [InlineData("if 3 then @ else @", "3", "no path matches 3")]
    [InlineData("(pred(0), spin(@))", "pred(0)", "no path matches 0")]
    [InlineData("@(pred(0))", "pred(0)", "no path matches 0")]
    [InlineData("let unused = pred(0) in 1", "pred(0)", "no path matches 0")]
    [InlineData("loop(@)", "loop(@)", "loop needs a function of one path with a variable pattern, and got @")]
    public void AStuckRunSaysWhereAndWhy(string program, string place, string reason)
    {
        var stuck = Assert.IsType<Stuck>(Run(program));
        Assert.Equal((place, reason), (TextAt(stuck.Place), stuck.Describe()));
    }

    [Fact]
    public void AStuckRunListsItsCallsInnermostFirst()
    {
        var stuck = Assert.IsType<Stuck>(Run("halve(5)"));
        Assert.Equal(["self(n) 3", "halve(5) 5"], stuck.Calls.Select(call => $"{TextAt(call.Place)} {call.Argument}"));
    }

    [Fact]
    public void ALongListOfCallsKeepsItsEnds()
    {
        var stuck = Assert.IsType<Stuck>(Run("halve(2001)"));
        Assert.Equal(1000, stuck.Calls.Length + stuck.OmittedCalls);
        Assert.Equal(("3", "2001"), (stuck.Calls[0].Argument.ToString(), stuck.Calls[^1].Argument.ToString()));
    }

    [Fact]
    public void AnAssumedNameIsUndefinedAndNotStuck() =>
        Assert.Equal("x", Assert.IsType<Undefined>(Run("assume x : Nat in pred(x)")).Name);

    [Fact]
    public void AFileWithNoFinalExpressionHasNoOutcome() => Assert.Null(Run("let x = 1"));

    [Fact]
    public void AnImportedNameRunsItsImplementation()
    {
        var real = Load("let two = add(1, 1)").Definitions[0];
        var imported = new Definition(real.Name, Type("Nat"), null, Library, real.Source)
        {
            Implementation = new(() => real),
        };
        Assert.Equal("2", Assert.IsType<Returned>(new Evaluator().Evaluate(imported)).Value.ToString());
    }

    [Theory]
    [InlineData("spin(@)")]
    [InlineData("loop($ self => self)")]
    [InlineData("loop($ self => <succ> self)")]
    [InlineData("($ x => x(x))($ x => x(x))")]
    public void AnEndlessRunIsStoppedByItsLimit(string program) => Assert.IsType<OutOfSteps>(Run(program, 10_000));

    [Fact]
    public void ARunCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => new Evaluator(long.MaxValue, new CancellationToken(canceled: true)).Run(Load("spin(@)")));

    [Fact]
    public void DeepRecursionNeedsNoStack() => Assert.Equal("90000", ValueOf("add(mul(300, 300), 0)").ToString());

    [Fact]
    public void ALongChainOfDefinitionsNeedsNoStack()
    {
        var module = Load("let x = 0\n" + string.Concat(Enumerable.Repeat("let x = <succ> x\n", 20_000)));
        var last = new Evaluator().Evaluate(module.Definitions[^1]);
        Assert.Equal("20000", Assert.IsType<Returned>(last).Value.ToString());
    }
}
