using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Paths;

/// <summary>
/// Asks the automata analysis what the runs through a region may do. That is dear, so all the questions about a module
/// share one allowance, which grows a little with each.
/// </summary>
internal sealed class RegionSummaries(Engine engine)
{
    private long allowance = Budgets.PathAutomatonSteps;

    /// <summary>A summary for any argument and captures, or null if the allowance does not cover one.</summary>
    public Summary? Of(Function function, Region region)
    {
        allowance += Budgets.PathAutomatonIncome;
        if (allowance < Budgets.PathAutomatonLeast || OnlyThrough(region) is not { } body)
        {
            return null;
        }

        var copy = new Function(function.Name)
        {
            CaptureSlots = function.CaptureSlots,
            SlotNames = function.SlotNames,
            Body = body,
        };
        var (store, before) = (engine.Automata.Store, engine.Meter.Steps);
        var summary = engine.Meter.Within<Summary?>(
            allowance / 4,
            () => engine.Automata.Call(store.Of(copy, [.. function.CaptureSlots.Select(_ => store.Any)]), store.Any),
            null);
        allowance -= engine.Meter.Steps - before;
        return summary;
    }

    // The function's body with the arms that lead elsewhere made stuck. Leaving earlier arms out can only add runs.
    private Block? OnlyThrough(Region region)
    {
        var unit = engine.Terms.Unit;
        var stuck = new Block([new CallStep(0, unit, unit, default)], unit, [], default);
        var body = region.Block;
        for (var depth = 0; region.Parent is { Block: var outer } parent; region = parent)
        {
            if (++depth > Budgets.PathCallDepth)
            {
                return null;
            }

            var taken = region.Arm!;
            var earlier = outer.Arms.Take(Budgets.PathListedArms).TakeWhile(arm => !ReferenceEquals(arm, taken));
            body = new Block(
                outer.Calls,
                outer.Value,
                [.. earlier.Select(arm => arm with { Body = stuck }), taken with { Body = body }],
                default);
        }

        return body;
    }
}
