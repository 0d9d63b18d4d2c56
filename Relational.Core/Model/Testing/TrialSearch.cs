using Relational.Evaluation;

namespace Relational.Model;

/// <summary>Runs trials of one claim: first systematically, from small inputs up, and then at random.</summary>
/// <param name="isConfirmed">Has the last word on a trial that refutes the claim.</param>
internal sealed class TrialSearch(ModelContext context, LogicGoal claim, Func<ModelTrial, bool> isConfirmed)
{
    private const int SystematicPercent = 45;
    private const int FewestStepsPerTrial = 2000;
    private const int FewestTrials = 100;
    private const int MoreSteps = 16;
    private const int SlowTrialsRetried = 1;

    // What it costs to set a trial up, so that trials that do nothing still use the budget in step with time.
    private const int StepsToStartTrial = 12;

    private bool anyPassed;
    private bool allDecided;
    private bool wantedMoreSteps;
    private Finding? conclusion;

    private Meter Meter => context.Meter;

    /// <summary>Tests a goal that a search has put off, with a fair share of the steps that are left.</summary>
    public static Finding TestWithin(Store store, LogicGoal goal)
    {
        var (context, shares) = (store.Context, 2);
        if (!context.CanNest)
        {
            return new Finding(ModelAnswer.Unknown);
        }

        for (var other = store.FirstWaiting; other is not null; other = other.Next)
        {
            shares += other.Wait == Wait.Test ? 1 : 0;
        }

        using var level = context.Nest();
        return new TrialSearch(context, goal, _ => true).Run(context.Meter.Remaining / shares);
    }

    /// <summary>Runs one trial within an allowance.</summary>
    public static TrialEnd Run(ModelTrial trial, LogicGoal claim, long steps)
    {
        var meter = trial.Store.Context.Meter;
        using (meter.Allow(steps))
        {
            meter.Charge(StepsToStartTrial);
            return trial.Run(claim);
        }
    }

    public Finding Run(long steps)
    {
        using var whole = Meter.Allow(steps);
        var stepsPerTrial = Math.Max(FewestStepsPerTrial, steps / FewestTrials);
        var isFinished = Enumerate(stepsPerTrial, steps * SystematicPercent / 100);

        // If there are only a few trials, each can have more.
        while (isFinished && conclusion is null && wantedMoreSteps && stepsPerTrial < Meter.Remaining)
        {
            stepsPerTrial *= MoreSteps;
            isFinished = Enumerate(stepsPerTrial, Meter.Remaining);
        }

        if (isFinished && allDecided)
        {
            return conclusion ?? new Finding(ModelAnswer.Yes);
        }

        var random = isFinished ? null : new Random(context.Seed);
        while (random is not null && conclusion is null && Meter.Remaining > 0)
        {
            RunTrial(new RandomChooser(random), stepsPerTrial);
        }

        return conclusion ?? new Finding(anyPassed ? ModelAnswer.Tested : ModelAnswer.Unknown);
    }

    /// <summary>True if every sequence of choices has been tried.</summary>
    private bool Enumerate(long stepsPerTrial, long steps)
    {
        var (tree, end, patience) = (new TreeChooser(), Meter.Steps + steps, SlowTrialsRetried);
        (allDecided, wantedMoreSteps) = (true, false);
        while (!tree.IsFinished && conclusion is null && Meter.Steps < end)
        {
            // A small input may just be slow. Once one has not ended even so, the rest are taken to be endless.
            if (!RunTrial(tree, stepsPerTrial) && patience > 0 && conclusion is null)
            {
                patience -= RunTrial(new ReplayChooser(tree.Made), stepsPerTrial * MoreSteps) ? 0 : 1;
            }

            tree.EndTrial();
        }

        allDecided &= tree.WasConsistent;
        return tree.IsFinished;
    }

    /// <summary>False if the trial ran out of steps.</summary>
    private bool RunTrial(Chooser chooser, long steps)
    {
        var (trial, start) = (new ModelTrial(context, chooser), Meter.Steps);
        var end = Run(trial, claim, steps);

        anyPassed |= end is TrialEnd.Held or TrialEnd.Passed;
        allDecided &= end is TrialEnd.Held or TrialEnd.Vacuous && trial.IsExhaustive;
        wantedMoreSteps |= end is TrialEnd.Passed or TrialEnd.Inconclusive && Meter.Steps - start > steps / 8;
        if (end == TrialEnd.Refuted && isConfirmed(trial))
        {
            conclusion = new Finding(ModelAnswer.No);
        }
        else if (end == TrialEnd.Inconclusive && trial.Blocked is not null)
        {
            conclusion = new Finding(ModelAnswer.Unknown, trial.Blocked);
        }

        // More steps would not do for a trial that counts up to a large integer.
        var isSlow = Meter.Steps - start > steps;
        context.SlowLargeTrials += isSlow && trial.HasLargeInteger ? 1 : 0;
        return !isSlow || trial.HasLargeInteger;
    }
}
