using Relational.Evaluation;
using Relational.Kernel;
using Relational.Language;
using Relational.Model;
using Relational.Syntax;
using static Relational.Tests.Evaluation.Programs;

namespace Relational.Tests.Syntax;

public class LoweringTests
{
    [Fact]
    public void ANameIsItsInnermostBinder()
    {
        var outer = Assert.IsType<Expression.Function>(BodyOf("$ x => let x = x in x")).Arms[0];
        var let = Assert.IsType<Expression.Match>(outer.Body);
        Assert.Same(((CorePattern.Bind)outer.Pattern).Variable, ((Expression.Local)let.Subject).Variable);
        Assert.Same(((CorePattern.Bind)let.Arms[0].Pattern).Variable, ((Expression.Local)let.Arms[0].Body).Variable);
    }

    [Fact]
    public void ANameThatAnEarlierPathBoundIsGlobalAgain()
    {
        var module = Load("let x = 0 let x = 1 let f = $ <a> x => x $ _ => x let x = 2");
        var reference = Assert.Single(module.Definitions[2].Body!.Descendants().OfType<Expression.Reference>());
        Assert.Same(module.Definitions[1], reference.Target);
    }

    [Theory]
    [InlineData("let y = 1 in y", "1", "")]
    [InlineData("if <true> @ then 1 else 2", "<true> @", "1;2")]
    [InlineData("0 |> $ 0 => 1 $ n => n", "0 |> $ 0 => 1 $ n => n", "$ 0 => 1;$ n => n")]
    public void EachChoiceIsAMatchThatKeepsItsPlaces(string text, string stuck, string paths)
    {
        var definition = Load($"let it = {text}").Definitions[0];
        var match = Assert.IsType<Expression.Match>(definition.Body);
        string At(TextSpan? span) => span is null ? "" : TextAt(new Place(definition.Source, span.Value));

        Assert.Equal((stuck, paths), (At(match.StuckSpan), string.Join(';', match.Arms.Select(arm => At(arm.Path)))));
    }

    [Theory]
    [InlineData("ALL[A B] A -> B", "Type Type")]
    [InlineData("ALL[A B ; <a> A <: B] A -> B", "Value Type")]
    [InlineData("ALL[A] A -> EXI[A ; <a> A <: TOP] A", "Type")]
    [InlineData("EXI[A] (A, A)", "Value")]
    public void TheSortOfEachVariableIsSettled(string type, string sorts) => Assert.Equal(
        sorts, string.Join(' ', Assert.IsType<CoreType.Quantified>(Lower(type)).Variables.Select(each => each.Sort)));

    [Theory]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: (0, 1)] Y", typeof(CoreType.RelationalArrow))]
    [InlineData("ALL[X] X -> EXI[Y ; (X, Y) <: (X, 1)] Y", typeof(CoreType.Quantified))]
    [InlineData("GFP[R] (0 -> 0) & (ALL[N L ; R <: N -> L] <succ> N -> L)", typeof(CoreType.RelationalArrow))]
    [InlineData("GFP[R] @ -> R", typeof(CoreType.Fixpoint))]
    [InlineData("{}", typeof(CoreType.Top))]
    [InlineData("Nowhere", typeof(CoreType.Unresolved))]
    public void WhatATypeMeansIsReadOffItsTextOnce(string type, Type form) => Assert.IsType(form, Lower(type));

    [Fact]
    public void EveryThreadGetsTheSameBody()
    {
        var definitions = Load(string.Concat(Enumerable.Repeat("let f = $ x => [x, x]\n", 200))).Definitions;
        var seen = new Expression[4][];
        Parallel.For(0, seen.Length, thread => seen[thread] = [.. definitions.Select(each => each.Body!)]);
        Assert.All(seen, bodies => Assert.Equal(seen[0], bodies, ReferenceEqualityComparer.Instance));
    }

    [Fact]
    public void ALongListNeedsNoStack()
    {
        var items = string.Join(',', Enumerable.Repeat("x", 100_000));
        Assert.Equal(100_002, BodyOf($"$ x => [{items}]").Descendants().Count());
    }

    [Fact]
    public void ADefinitionWithNoSurfaceSyntaxIsRunJudgedAndLifted()
    {
        var x = new LocalVariable("x");
        var unwrap = new Built(new Expression.Function(
            [new MatchArm(new CorePattern.Tag("a", new CorePattern.Bind(x)), new Expression.Local(x))]));
        var argument = new Expression.Tag("a", new Expression.Numeral(3));
        var call = new Built(new Expression.Call(new Expression.Reference(unwrap), argument));
        Assert.Equal("3", Assert.IsType<Returned>(new Evaluator().Evaluate(call)).Value.ToString());

        var function = Assert.IsType<Returned>(new Evaluator().Evaluate(unwrap)).Value;
        ModelAnswer Judge(string tag) => new ModelChecker()
            .Contains(new CoreType.Arrow(new CoreType.Tag(tag, new CoreType.Unit()), new CoreType.Unit()), function)
            .Answer;
        Assert.Equal((ModelAnswer.Yes, ModelAnswer.No), (Judge("a"), Judge("b")));

        var terms = new Terms();
        var bindings = new Bindings(terms, new TypeLifter(terms), value => value, terms.Opaque);
        var step = Assert.Single(bindings.Lift(call).Thunk.Body.Calls);
        Assert.Equal((bindings.ValueOf(unwrap), terms.Tag("a", terms.Numeral(3))), (step.Callee, step.Argument));
    }

    private static Expression BodyOf(string text) => Load($"let it = {text}").Definitions[0].Body!;

    private static CoreType Lower(string type) => new TypeLowering(Library).Lower(Type(type));

    private sealed class Built(Expression body) : Global("built", new SourceText("", ""), default)
    {
        public override Expression Body => body;

        public override CoreType? DeclaredType => null;
    }
}
