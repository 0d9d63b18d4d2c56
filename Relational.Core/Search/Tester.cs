using Relational.Kernel;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>How a goal fared in random worlds.</summary>
/// <param name="Worlds">How many of them met its facts.</param>
/// <param name="Refutation">
/// A world where its claims fail. Its facts were only tested, so it is no ground to reject.
/// </param>
internal sealed record TestResult(int Worlds, SampleWorld? Refutation)
{
    public bool Passed => Refutation is null;
}

/// <summary>Tests goals, to refute claims and to spare the prover false conjectures. It proves nothing.</summary>
internal sealed class Tester(Engine engine)
{
    private const int Seed = 20250;

    private static readonly int[] Sizes = [2, 1, 3, 2, 4, 2, 3, 7, 3, 5];
    private readonly ValueSampler sampler = new(engine);

    public SampleWorld NewSample(Random random, int size, int unfoldings, bool isExact = false) =>
        new(engine, sampler, random, size, unfoldings) { IsExact = isExact };

    /// <param name="steps">No new sample is begun after this many, or once enough worlds have met the facts.</param>
    public TestResult Test(Goal goal, long steps = Budgets.TestSteps)
    {
        var worlds = 0;
        foreach (var (sample, truth) in Worlds(goal, steps))
        {
            worlds++;
            if (truth == Truth.No)
            {
                return new TestResult(worlds, sample);
            }
        }

        return new TestResult(worlds, null);
    }

    /// <summary>Worlds that surely meet the goal's facts, and where its claims surely fail.</summary>
    public IEnumerable<SampleWorld> Refutations(Goal goal, long steps) =>
        Worlds(goal, steps, areExact: true).Where(world => world.Truth == Truth.No).Select(world => world.SampleWorld);

    /// <summary>Random worlds that meet the goal's facts, and whether its claims hold in each.</summary>
    public IEnumerable<(SampleWorld SampleWorld, Truth Truth)> Worlds(Goal goal, long steps, bool areExact = false)
    {
        var (random, worlds, last) = (new Random(Seed), 0, engine.Meter.Steps + steps);
        var wanted = steps * Budgets.Samples / Budgets.TestSteps;
        var isFixed =
            !goal.Bounds.Any(bound =>
                bound.Has(Contents.Closed | Contents.Opaque | Contents.Arrow | Contents.All | Contents.TypeVariable)
            ) && goal.Claims.All(claim => claim.Lower.IsValue);
        var attempts = isFixed ? 1 : 3 * wanted;
        var draws = false;

        // Where worlds are dear but can be had, a few more are worth their cost: too few would let anything pass.
        bool HasSteps() => engine.Meter.Steps < last + (worlds > 0 && worlds < wanted / 2 ? 3 * steps : 0);
        for (var attempt = 0; attempt < attempts && worlds < wanted && HasSteps(); attempt++)
        {
            var size = Sizes[attempt % Sizes.Length] + (attempt / (4 * Budgets.Samples));
            var sample = NewSample(random, size, Budgets.SampleUnfoldings, areExact);
            var before = engine.Meter.Steps;
            sample.DrawsBeforeChecking = draws;
            if (sample.Run(goal) is { } truth)
            {
                worlds++;
                yield return (sample, truth);
            }
            else if (engine.Meter.Steps - before >= Budgets.SampleSteps)
            {
                draws = !draws;
            }
        }
    }
}
