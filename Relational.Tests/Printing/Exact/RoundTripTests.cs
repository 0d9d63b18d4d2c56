using Relational.Evaluation;
using Relational.Kernel;
using Relational.Model;
using Relational.Soundness.Generation;

namespace Relational.Tests.Printing.Exact;

/// <summary>
/// Printing, parsing, binding and reading a value gives one that behaves the same, and the type is true.
/// </summary>
public class RoundTripTests
{
    private const int Programs = 80;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AwkwardFunctionsLoseNothingEvenWhenPrintedAgain(bool isEveryday) => LargeStack.Run(() =>
    {
        var module = new PrintedModule(isEveryday ? Samples.Everyday : Samples.Awkward);

        Assert.All([Compare(module, 60), Compare(module.Sealed(), 20)], agreement =>
        {
            Assert.Empty(agreement.Lost);
            Assert.InRange(agreement.Returns, isEveryday ? 100 : 300, int.MaxValue);
        });
    });

    [Theory]
    [InlineData("corpus/experiments")]
    [InlineData("corpus/induction")]
    [InlineData("corpus/polymorphism")]
    public void TheCorpusLosesNothing(string folder) => LargeStack.Run(() =>
    {
        var agreements = Directory.GetFiles(Repository.PathOf(folder), "*.rel")
            .Select(File.ReadAllText)
            .Select(text => Compare(new PrintedModule(text), 8))
            .ToList();

        Assert.Empty(agreements.SelectMany(agreement => agreement.Lost));
        Assert.InRange(agreements.Sum(agreement => agreement.Returns), 100, int.MaxValue);
    });

    [Fact]
    public void GeneratedProgramsAgree() => LargeStack.Run(() =>
    {
        var agreements = Enumerable.Range(0, Programs).Select(trial => Compare(Generated(trial), 8)).ToList();

        Assert.Empty(agreements.SelectMany(agreement => agreement.Lost));
        Assert.InRange(agreements.Sum(agreement => agreement.Returns), 10 * Programs, int.MaxValue);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TangledMatchesAgree(bool isEveryday) => LargeStack.Run(() =>
    {
        var agreements = Enumerable.Range(0, Programs)
            .Select(trial => new MatchGenerator(new Dice(1, trial), isEveryday).Program())
            .Select(program => Compare(new PrintedModule(program), 20))
            .ToList();

        Assert.Empty(agreements.SelectMany(agreement => agreement.Lost));
        Assert.InRange(agreements.Sum(agreement => agreement.Returns), 20 * Programs, int.MaxValue);
    });

    [Fact]
    public void TheModelFindsEachValueInItsPrintedType() => LargeStack.Run(() =>
    {
        var answers = Enumerable.Range(0, 10).Select(Generated)
            .Concat([new PrintedModule(Samples.Awkward), new PrintedModule(Samples.Everyday)])
            .SelectMany(Judge)
            .ToList();

        Assert.DoesNotContain(answers, each => each.Answer == ModelAnswer.No);
        Assert.InRange(answers.Count(each => each.Answer <= ModelAnswer.Tested), answers.Count / 2, answers.Count);
    });

    private static PrintedModule Generated(int trial)
    {
        var dice = new Dice(1, trial);
        return new PrintedModule(
            (trial % 2 == 0 ? ProgramGenerator.Partial(dice) : ProgramGenerator.Typed(dice, 20)).Text);
    }

    private static Agreement Compare(PrintedModule module, int trials)
    {
        var read = module.Sealed();
        Assert.Empty(read.Complaints);
        var agreement = new Agreement(module, read, new Dice(2, 0));
        agreement.Check(trials);
        return agreement;
    }

    private static IEnumerable<(string Name, ModelAnswer Answer)> Judge(PrintedModule module) =>
        from pair in module.Definitions.Zip(module.Sealed().Definitions)
        where module.ValueOf(pair.First).Kind != Kind.Opaque
        let outcome = new Evaluator(100_000).Evaluate(pair.First) as Returned
        where outcome is not null
        let judgement = new ModelChecker(10_000).Contains(pair.Second.Annotation!, outcome.Value, pair.Second.Scope)
        select (pair.First.Name.Text, judgement.Answer);
}
