using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Calculi.Logic;

/// <summary>The built-in decision procedure: the engine's integer solver looks for a counterexample.</summary>
internal sealed class ArithmeticSolver : ISolver
{
    public bool Implies(IReadOnlyList<Formula> hypotheses, Formula goal, Meter budget)
    {
        var lineariser = new Lineariser(budget);
        Disjunction[] stated =
            [.. hypotheses.Select(fact => lineariser.Assert(fact, true)), lineariser.Assert(goal, false)];
        var answer = IntegerSolver.Solve([.. lineariser.Definitions, .. stated], budget, allowance: long.MaxValue);
        if (answer is IntegerAnswer.Unknown)
        {
            throw new OutOfBudgetException();
        }

        return answer is IntegerAnswer.Unsatisfiable;
    }
}
