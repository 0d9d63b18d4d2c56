namespace Relational.Calculi.Logic;

/// <summary>Decides implications over the integers.</summary>
internal interface ISolver
{
    /// <exception cref="OutOfBudgetException">The search ended with no answer.</exception>
    /// <exception cref="SolverException">An outside solver did not work.</exception>
    bool Implies(IReadOnlyList<Formula> hypotheses, Formula goal, Meter budget);
}

internal sealed class SolverException(string message) : Exception(message);
