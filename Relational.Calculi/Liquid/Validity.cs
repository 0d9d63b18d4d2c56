using Relational.Calculi.Logic;

namespace Relational.Calculi.Liquid;

/// <summary>The paper's <c>Valid</c>, for one definition.</summary>
/// <param name="constants">What is known of each top-level integer and Boolean.</param>
internal sealed class Validity(ISolver solver, IReadOnlyDictionary<Formula, Formula> constants, Meter budget)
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
            facts.Answers[goal] = valid = solver.Implies(WithBackground(facts.Since(null), goal), goal, budget);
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

    /// <summary>A product of unknowns is uninterpreted, but for the rule of signs.</summary>
    private static Formula SignOf(Formula product)
    {
        var zero = Formula.Number(0);
        var (left, right) = (product.Operands[0], product.Operands[1]);
        var positive = Formula.Of(Operator.Or, Both(Operator.Greater), Both(Operator.Less));
        return Formula.Of(
            Operator.And,
            Formula.Of(Operator.Equal, Formula.Of(Operator.Greater, product, zero), positive),
            Formula.Of(Operator.Equal, Formula.Of(Operator.NotEqual, product, zero), Both(Operator.NotEqual)));

        Formula Both(Operator op) => Formula.Of(Operator.And, Formula.Of(op, left, zero), Formula.Of(op, right, zero));
    }

    /// <summary>Adds what is known of the constants and the products that a question mentions.</summary>
    private List<Formula> WithBackground(List<Formula> hypotheses, Formula goal)
    {
        var seen = new HashSet<Formula>();
        var room = MaxConstants;
        for (var i = -1; i < hypotheses.Count; i++)
        {
            foreach (var part in (i < 0 ? goal : hypotheses[i]).Subformulas(seen))
            {
                if (part.IsNonlinear)
                {
                    hypotheses.Add(SignOf(part));
                }
                else if (constants.TryGetValue(part, out var fact) && room-- > 0)
                {
                    hypotheses.Add(fact);
                }
            }
        }

        return hypotheses;
    }
}
