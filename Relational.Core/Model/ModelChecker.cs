using System.Collections.Immutable;
using System.Numerics;
using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>The model's answer. It has a witness exactly if it is <see cref="ModelAnswer.No"/>.</summary>
internal sealed record Judgement(ModelAnswer Answer, Witness? Witness = null);

/// <summary>
/// Model typing and model subtyping (the paper's Definitions 5.1 and 5.2). It judges the engine, so it uses nothing
/// but the core language and the evaluator. Answers depend only on the question, the steps and the seed.
/// </summary>
/// <param name="steps">
/// What the search for each answer may spend. Shrinking and confirming a witness spend more.
/// </param>
internal sealed class ModelChecker(
    long steps = ModelChecker.DefaultSteps, int seed = 0, CancellationToken cancellation = default)
{
    /// <summary>A few milliseconds' worth.</summary>
    public const long DefaultSteps = 50_000;

    private const long FewestStepsToShrink = 300_000;

    // A trial whose witness does not stand up is rare, and so dear that a few are enough.
    private const int MostConfirmations = 8;

    /// <summary>The code that a value comes from. Its constants are tried as inputs.</summary>
    public Global? Origin { get; init; }

    /// <summary>If there are any, a function is tried only on these, one call after another.</summary>
    public ImmutableArray<Value> GivenArguments { get; init; } = [];

    /// <summary>Whether a value is in a type.</summary>
    public Judgement Contains(CoreType type, Value value) =>
        Judge([type], forms => new Member(value, new Meaning(forms.Compile(type))));

    /// <summary>
    /// Whether each value of one type is in another. Unbound names make the answer unknown if they matter.
    /// </summary>
    public Judgement Includes(CoreType lower, CoreType upper) => Judge(
        [lower, upper], forms => new Included(new Meaning(forms.Compile(lower)), new Meaning(forms.Compile(upper))));

    private Judgement Judge(object[] types, Func<FormCompiler, LogicGoal> claim) => LargeStack.Run(() =>
    {
        try
        {
            var constants = new Lazy<List<BigInteger>>(() => Constants.In(Origin is null ? types : [Origin, .. types]));
            return Search(claim(new FormCompiler()), constants);
        }
        catch (InsufficientExecutionStackException)
        {
            return new Judgement(ModelAnswer.Unknown);
        }
    });

    private ModelContext NewContext(long limit, Lazy<List<BigInteger>> constants) =>
        new(new Meter(limit, cancellation)) { Seed = seed, Constants = constants, GivenArguments = GivenArguments };

    private Judgement Search(LogicGoal claim, Lazy<List<BigInteger>> constants)
    {
        var context = NewContext(long.MaxValue, constants);
        var confirmations = 0;
        (Witness? Witness, List<int> Choices) found = (null, []);
        var finding = new TrialSearch(context, claim, trial =>
        {
            List<int> choices = [.. trial.Choices];
            found = (confirmations++ < MostConfirmations ? Confirm(trial) : null, choices);
            return found.Witness is not null;
        }).Run(steps);
        if (found.Witness is null)
        {
            // A fault that was seen but not confirmed leaves no claim to have passed.
            return new Judgement(confirmations > 0 ? ModelAnswer.Unknown : finding.Answer);
        }

        // The inputs may need every step that the trial which found them had.
        context.SlowLargeTrials = 0;
        var shrinker = new Shrinker(context, claim, found.Choices, stepsPerTrial: steps / 4);
        using (context.Meter.Allow(Math.Max(FewestStepsToShrink, steps / 2)))
        {
            shrinker.Run();
        }

        return new Judgement(ModelAnswer.No, (shrinker.Shrunk is { } shrunk ? Confirm(shrunk) : null) ?? found.Witness);
    }

    private Witness? Confirm(ModelTrial trial) =>
        new WitnessBuilder(trial, NewContext(2 * steps, trial.Store.Context.Constants)).Build();
}
