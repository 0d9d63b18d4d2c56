using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>The paper's <c>Valid</c>, for one definition.</summary>
/// <param name="constants">What is known of each top-level integer and Boolean.</param>
internal sealed class Prover(ISolver solver, IReadOnlyDictionary<Formula, Formula> constants, StepBudget budget)
{
    // A proof uses the nearest constants that it mentions, so that a long chain of them stays linear.
    private const int MaxConstants = 64;

    public bool Proves(Facts facts, Formula goal)
    {
        budget.Spend();
        if (goal.Operator == Operator.True)
        {
            return true;
        }

        if (!facts.Answers.TryGetValue(goal, out var valid))
        {
            facts.Answers[goal] = valid = solver.Implies(WithConstants(facts.Since(null), goal), goal, budget);
        }

        return valid;
    }

    /// <summary>Drops each predicate that the others imply by logic alone, the later ones first.</summary>
    public Formula[] WithoutRedundant(IEnumerable<Formula> predicates)
    {
        List<Formula> kept = [.. predicates.Distinct()];
        for (var i = kept.Count - 1; i >= 0; i--)
        {
            List<Formula> others = [.. kept[..i], .. kept[(i + 1)..]];
            kept = solver.Implies(others, kept[i], budget) ? others : kept;
        }

        return [.. kept];
    }

    private List<Formula> WithConstants(List<Formula> hypotheses, Formula goal)
    {
        var seen = new HashSet<Formula>();
        var room = constants.Count == 0 ? 0 : MaxConstants;
        for (var i = -1; i < hypotheses.Count && room > 0; i++)
        {
            var mentioned = (i < 0 ? goal : hypotheses[i]).Subformulas(seen).FindAll(constants.ContainsKey);
            hypotheses.AddRange(mentioned.Select(constant => constants[constant]));
            room -= mentioned.Count;
        }

        return hypotheses;
    }
}
