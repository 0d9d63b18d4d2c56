using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>How a goal fared in random worlds.</summary>
/// <param name="Worlds">How many of them met its facts.</param>
/// <param name="Refutation">A world where its claims fail.</param>
internal sealed record TestResult(int Worlds, Trial? Refutation)
{
    public bool Passed => Refutation is null;
}

/// <summary>Tests goals, to refute claims and to spare the prover false conjectures. It proves nothing.</summary>
internal sealed class Tester(Engine engine)
{
    private const int Seed = 20250;
    private const int LargestSize = 5;

    private readonly ValueSampler sampler = new(engine);

    public Trial NewTrial(Random random, int size) => new(engine, sampler, random, size);

    /// <param name="wanted">How many worlds should meet the facts; several times as many are tried.</param>
    public TestResult Test(Goal goal, int wanted = SearchBudget.Trials)
    {
        var (random, worlds) = (new Random(Seed), 0);
        var isFixed = !goal.Bounds.Any(bound => bound.Has(Contents.Closed | Contents.Opaque | Contents.Arrow | Contents.All | Contents.TypeVariable))
            && goal.Claims.All(claim => claim.Lower.IsValue);
        for (var attempt = 0; attempt < (isFixed ? 1 : 3 * wanted) && worlds < wanted; attempt++)
        {
            var trial = NewTrial(random, attempt < 4 ? 1 : 2 + (attempt % (LargestSize - 1)) + (attempt / (4 * SearchBudget.Trials)));
            var truth = trial.Run(goal);
            worlds += truth is null ? 0 : 1;
            if (truth == Truth.No)
            {
                return new TestResult(worlds, trial);
            }
        }

        return new TestResult(worlds, null);
    }
}
