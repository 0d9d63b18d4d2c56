namespace Relational.Model;

/// <summary>
/// Makes a refutation smaller by editing its choices and running the trial again, as Hypothesis does. Whatever comes
/// out was made by the same rules as the original, so its inputs are still in their types.
/// </summary>
internal sealed class Shrinker(ModelContext context, LogicGoal claim, IReadOnlyList<int> choices, long stepsPerTrial)
{
    private const int LongestCut = 12;
    private const int WidestGap = 8;

    private List<int> best = [.. choices];

    /// <summary>
    /// The smallest refuting trial found before the meter ran out; null if none is smaller than the first.
    /// </summary>
    public ModelTrial? Shrunk { get; private set; }

    private bool HasSteps => context.Meter.Remaining > 0;

    public void Run()
    {
        while (HasSteps && (CutRuns() | LowerChoices() || CutPairs()))
        {
            // Each pass that succeeds may open the way for the others.
        }
    }

    private bool CutRuns()
    {
        var shrank = false;
        for (var length = best.Count; length > 0; length = length > LongestCut ? length / 2 : length - 1)
        {
            var stride = Math.Max(1, length > LongestCut ? length / 2 : 1);
            for (var start = best.Count - length; start >= 0 && HasSteps; start -= stride)
            {
                shrank |= start + length <= best.Count && Try([.. best[..start], .. best[(start + length)..]]);
            }
        }

        return shrank;
    }

    /// <summary>Picks a simpler case, and perhaps drops the choices that only the old case needed.</summary>
    private bool LowerChoices()
    {
        var shrank = false;
        for (var index = 0; index < best.Count && HasSteps; index++)
        {
            for (var dropped = 0; dropped <= WidestGap && index + dropped < best.Count && best[index] > 0; dropped++)
            {
                shrank |= Try([.. best[..index], 0, .. best[(index + 1 + dropped)..]])
                    || (dropped == 0 && best[index] > 1
                        && Try([.. best[..index], best[index] - 1, .. best[(index + 1)..]]));
            }
        }

        return shrank;
    }

    // Two inputs that are looked at in step must often shrink together.
    private bool CutPairs()
    {
        for (var first = best.Count - 2; first >= 0 && HasSteps; first--)
        {
            for (var second = first + 2; second < best.Count && HasSteps; second++)
            {
                if (Try([.. best[..first], .. best[(first + 1)..second], .. best[(second + 1)..]]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool Try(List<int> script)
    {
        using var allowance = context.Meter.Allow(stepsPerTrial);
        context.Meter.Charge(1 + (script.Count / 8));
        var trial = new ModelTrial(context, new ReplayChooser(script));
        if (trial.Run(claim) != TrialEnd.Refuted || !IsSimpler(trial.Choices))
        {
            return false;
        }

        (best, Shrunk) = (trial.Choices, trial);
        return true;
    }

    private bool IsSimpler(List<int> made) => (made.Count, made.Sum()).CompareTo((best.Count, best.Sum())) < 0;
}
