using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Calculi.Logic;

/// <summary>The built-in decision procedure: the engine's integer solver looks for a counterexample.</summary>
internal sealed class ArithmeticSolver : ISolver
{
    public bool Implies(IReadOnlyList<Formula> hypotheses, Formula goal, StepBudget budget)
    {
        var lineariser = new Lineariser(budget);
        Disjunction[] stated =
            [.. hypotheses.Select(fact => lineariser.Assert(fact, true)), lineariser.Assert(goal, false)];
        var meter = new Meter(CancellationToken.None);
        var allowance = budget.Limit - budget.Spent;
        var answer = meter.Within(
            allowance,
            () => IntegerSolver.Solve([.. lineariser.Definitions, .. stated], meter, allowance),
            new IntegerAnswer.Unknown());
        budget.Spend(meter.Steps);
        if (answer is IntegerAnswer.Unknown)
        {
            throw new OutOfStepsException();
        }

        return answer is IntegerAnswer.Unsatisfiable;
    }
}
