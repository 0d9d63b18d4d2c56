using CsCheck;
using Relational.Cli.Corpus;
using Relational.Diagnostics;
using Relational.Soundness;
using Relational.Soundness.Generation;
using Relational.Syntax;

namespace Relational.Tests.Soundness;

public class GeneratorTests
{
    private static readonly Auditor Gullible = new FakeEngine().OnTrial();
    private static readonly Campaign Campaign = new(Gullible, CorpusFolder.TrueClaims());

    [Fact]
    public void EveryTrialOfOneFileIsWellFormed() => Gen.Int
        .Select(Campaign.Generate)
        .Where(trial => trial.Kind != TrialKind.Project)
        .SampleSeeded(trial => Assert.Equal(Status.Accepted, Gullible.Load(trial.Text).Status), count: 400);

    [Fact]
    public void TrialsHoldEveryFormOfSyntaxAndEveryOperator()
    {
        List<SyntaxNode> nodes =
        [
            .. Enumerable.Range(0, 600).Select(Campaign.Generate).Where(trial => trial.Kind != TrialKind.Project)
                .SelectMany(trial => Gullible.Load(trial.Text).Bound.Syntax.Parts())
                .SelectMany(part => part.Descendants()),
        ];
        var forms = typeof(SyntaxNode).Assembly.GetExportedTypes().Where(type => !type.IsAbstract
            && new[] { typeof(Expr), typeof(Pattern), typeof(TypeExpr) }.Any(type.IsSubclassOf));
        Assert.Empty(forms.Except(nodes.Select(node => node.GetType())));
        Assert.Empty(Enum.GetValues<BinaryOperator>().Except(nodes.OfType<BinaryExpr>().Select(use => use.Operator)));
        Assert.Empty(Enum.GetValues<UnaryOperator>().Except(nodes.OfType<UnaryExpr>().Select(use => use.Operator)));
    }

    [Fact]
    public void AnEngineThatAcceptsEveryClaimAboutIntegersIsCaught() => Assert.All(
        [TrialKind.IntegerLoops, TrialKind.Conditions],
        kind => Assert.InRange((Campaign with { Only = kind }).Run(40).Count(cell => cell.Fault is not null), 8, 32));

    [Fact]
    public void WhatIsTrueByConstructionPassesTheModel() => Gen.Int.SampleSeeded(
        number =>
        {
            var dice = new Dice(0, number);
            GeneratedProgram[] programs =
            [
                new LargeValueGenerator(dice).Program(), new IntegerLoopGenerator(dice).Program(),
                new ConditionGenerator(dice).Program(),
            ];
            Assert.All(
                programs.Where(program => program.IsTrue),
                program => Assert.Null(new Trial(TrialKind.Claims, program.Text).Run(Gullible).Fault));
        },
        count: 150);

    [Fact]
    public void ProgramsThatAreSafeByConstructionNeverGoWrong() => Gen.Int.SampleSeeded(
        number => Assert.Null((Campaign with { Only = TrialKind.Typed }).Generate(number).Run(Gullible).Fault),
        count: 150);

    [Fact]
    public void TheResultDependsOnTheSeedAndNotOnTheThreads()
    {
        static string Summary(int seed, int threads)
        {
            var auditor = Gullible with { Seed = seed, Workspace = Gullible.Workspace with { Parallelism = threads } };
            var tally = (Campaign with { Auditor = auditor, Only = TrialKind.Partial }).Run(40);
            return tally.Count(cell => cell.IsSafe) + string.Concat(tally.Faulty.Select(each => each.Trial.Text));
        }

        Assert.Equal(Summary(seed: 1, threads: 1), Summary(seed: 1, threads: 4));
        Assert.NotEqual(Summary(seed: 1, threads: 1), Summary(seed: 2, threads: 1));
    }

    [Theory]
    [InlineData("let f = $ x => x", "None")]
    [InlineData("let f = loop($ self => $ <succ> n => self(n))", "Loop")]
    [InlineData("let f = $ g => g(0)", "HigherOrderCall")]
    [InlineData("let f = $ x => x in f($ y => y)", "HigherOrderCall")]
    [InlineData("let f = $ <a> <b> x => x", "NestedMatch")]
    [InlineData("let n : 0 = 0 let m = n", "AnnotatedHelper")]
    [InlineData("let n : 0 = 0", "None")]
    public void FeaturesAreReadOffTheText(string program, string features) =>
        Assert.Equal(features, FeatureSearch.Of(Gullible.Load(program).Bound).ToString());

    [Theory]
    [InlineData("$ 0 => 0 $ <succ> n => n", "f(1)", true)]
    [InlineData("$ 0 => 0 $ <succ> n => n", "f(0)", false)]
    [InlineData("$ 0 => 0 $ <succ> n => @(n)", "f(1)", false)]
    [InlineData("$ n => if <true> @ then n else @(n)", "f(1)", false)]
    [InlineData("$ <succ> n => n", "f(1)", false)]
    public void AProgramIsShownSafeOnlyIfEachPathIsSeenToReturn(string function, string probe, bool isSafe)
    {
        var program = new GeneratedProgram($"let f = {function}\nin f(0)", 0, ["f"], [probe]);
        Assert.Equal(isSafe, SafetyEvidence.IsFound(Gullible, program, Gullible.Load(program.Text).Bound));
    }

    [Fact]
    public void ASliceHoldsWhatIsMentionedAndNotWhatIsHidden()
    {
        Snippet[] file = [new("let a = 0"), new("let a = 1"), new("type a = @"), new("let b = a"), new("let c = 2")];
        Assert.Equal("let a = 1\ntype a = @\nlet b = a\n", Snippet.Join(Snippet.NeededBy("b // c", file)));
    }

    [Fact]
    public void ASliceHoldsWholeGroupsOfFunctionsAndOfTypes()
    {
        Snippet[] file =
        [
            new("type A = <a> B"), new("type C = @"), new("type B = [] | [A]"),
            new("let rec f = $ x => g(x) and g : A -> A = $ x => f(x)") { Names = ["f", "g"] },
        ];
        Assert.Equal([file[0], file[2], file[3]], Snippet.NeededBy("g", file).AsEnumerable());
    }
}
