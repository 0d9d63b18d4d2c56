using System.Collections.Immutable;

namespace Relational.Calculi.Logic;

/// <summary>
/// The built-in decision procedure. It looks for a counterexample to the implication: it solves the comparisons that
/// must hold, and splits a disjunction only when the solution in hand breaks it.
/// </summary>
internal sealed class ArithmeticSolver : ISolver
{
    public bool Implies(IReadOnlyList<Formula> hypotheses, Formula goal, Meter budget)
    {
        var lineariser = new Lineariser(budget);
        Constraint[] stated =
            [lineariser.Assert(goal, false), .. hypotheses.Select(fact => lineariser.Assert(fact, true))];
        var whole = new Junction(needsAll: true, [.. stated, .. lineariser.Definitions]);
        return !IsSatisfiable(new Branch([], []).With(whole, budget), budget);
    }

    private static bool IsSatisfiable(Branch branch, Meter budget)
    {
        var kinds =
            branch.Comparisons.ToLookup(comparison => comparison.IsEquation, comparison => comparison.Expression);
        if (new OmegaTest(budget).Solve(kinds[true], kinds[false]) is not { } model)
        {
            return false;
        }

        var broken = branch.Disjunctions.FindIndex(disjunction => !disjunction.HoldsIn(model, budget));
        if (broken < 0)
        {
            return true;
        }

        var rest = branch with { Disjunctions = branch.Disjunctions.RemoveAt(broken) };
        return Array.Exists(
            branch.Disjunctions[broken].Members, member => IsSatisfiable(rest.With(member, budget), budget));
    }

    private sealed record Branch(ImmutableList<Comparison> Comparisons, ImmutableList<Junction> Disjunctions)
    {
        public Branch With(Constraint constraint, Meter budget)
        {
            budget.Spend();
            return constraint switch
            {
                Comparison comparison => this with { Comparisons = Comparisons.Add(comparison) },
                Junction { NeedsAll: true } all =>
                    all.Members.Aggregate(this, (branch, member) => branch.With(member, budget)),
                _ => this with { Disjunctions = Disjunctions.Add((Junction)constraint) },
            };
        }
    }
}
