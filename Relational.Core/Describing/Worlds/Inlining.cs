using Relational.Kernel;

namespace Relational.Describing.Worlds;

/// <summary>
/// Decides whether the local choices of a function, such as an <c>if</c> inside an argument, are merged into its own
/// worlds. That reads better than a call, but multiplies the worlds, so it is done only while they stay few.
/// </summary>
internal sealed class Inlining
{
    private readonly Dictionary<Function, Cost> costs = [];

    /// <summary>The callee, if it is a nameless function written in the caller's own text.</summary>
    public static Function? LocalCallee(Function caller, CallStep call) =>
        call.Callee.Head is Function { IsLoop: false, IsNamed: false } callee && callee.Outer == caller ? callee : null;

    public bool Suits(Function function)
    {
        var cost = CostOf(function);
        return cost.Worlds <= Budgets.InlinedWorlds && cost.Steps <= Budgets.InlinedSteps;
    }

    private Cost CostOf(Function function) =>
        costs.TryGetValue(function, out var cost) ? cost : costs[function] = CostOf(function, function.Body);

    private Cost CostOf(Function function, Block block)
    {
        var cost = new Cost(block.Returns ? 1 : 0, 0);
        foreach (var arm in block.Arms)
        {
            cost = cost.Or(CostOf(function, arm.Body));
        }

        return block.Calls
            .Select(call => LocalCallee(function, call) is { } callee ? CostOf(callee) : new Cost(1, 0))
            .Aggregate(cost, (after, call) => after.Then(call));
    }

    /// <param name="Steps">Calls and matches on the longest way.</param>
    private readonly record struct Cost(int Worlds, int Steps)
    {
        public Cost Or(Cost arm) => Bounded(Worlds + arm.Worlds, Math.Max(Steps, arm.Steps + 1));

        public Cost Then(Cost call) => Bounded(Worlds * call.Worlds, Steps + call.Steps + 1);

        private static Cost Bounded(int worlds, int steps) =>
            new(Math.Min(worlds, Budgets.InlinedWorlds + 1), Math.Min(steps, Budgets.InlinedSteps + 1));
    }
}
