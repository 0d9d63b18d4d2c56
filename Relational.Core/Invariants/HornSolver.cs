using System.Numerics;
using Relational.Arithmetic;
using Relational.Kernel;

namespace Relational.Invariants;

/// <summary>
/// Solves Horn clauses over the integers by guessing and checking (as Houdini does). Each predicate starts as false,
/// and is weakened by every point that a clause is found to lead to, until all the clauses hold.
/// </summary>
internal sealed class HornSolver(List<HornClause> clauses, List<Transition> transitions, Richness richness, Meter meter)
{
    private readonly Dictionary<Predicate, Approximation> approximations = [];
    private readonly Dictionary<Predicate, List<Invariant>> needed = [];

    /// <summary>The measures by which the transitions end, once it has solved; null if no integer shows that.</summary>
    public Dictionary<Contract, List<Polynomial>>? Measures { get; private set; }

    /// <summary>The invariants that the clauses without a head need; null if those cannot be met.</summary>
    public Dictionary<Predicate, List<Invariant>>? Solve()
    {
        var relevant = Relevant();
        var queries = relevant.FindAll(clause => clause.Head is null);
        var pending = relevant.FindAll(clause => clause.Head is not null);
        while (pending is [var clause, ..])
        {
            pending.RemoveAt(0);
            if (!Weaken(clause))
            {
                continue;
            }

            // Predicates only grow, so a query that fails once fails for good.
            bool Uses(HornClause other) => other.Body.Exists(each => each.Predicate == clause.Head!.Predicate);
            if (
                queries.Exists(query =>
                    Uses(query) && new Question(this, query).Refute(null) is IntegerAnswer.Satisfiable
                )
            )
            {
                return null;
            }

            pending.AddRange(
                relevant.FindAll(other => other.Head is not null && Uses(other) && !pending.Contains(other))
            );
        }

        var ranks = new Ranks(transitions, (clause, invariant) =>
            new Question(this, clause).Refute(invariant) is IntegerAnswer.Unsatisfiable
        );
        Measures = ranks.Choose();
        var isSupported =
            queries.TrueForAll(query => Support(query, null))
            && (Measures is null || ranks.Obligations(Measures).All(each => Support(each.Clause, each.Invariant)));
        return isSupported ? needed : null;
    }

    private List<HornClause> Relevant()
    {
        List<HornClause> relevant =
        [
            .. clauses.Where(clause => clause.Head is null),
            .. transitions.Select(each => each.Clause),
        ];
        var seen = new HashSet<Predicate>();
        for (var index = 0; index < relevant.Count; index++)
        {
            foreach (var application in relevant[index].Body.Where(each => seen.Add(each.Predicate)))
            {
                relevant.AddRange(clauses.Where(clause => clause.Head?.Predicate == application.Predicate));
                approximations[application.Predicate] = new Approximation(
                    new Candidates(application.Predicate, clauses, richness),
                    meter
                );
                needed[application.Predicate] = [];
            }
        }

        return clauses.FindAll(relevant.Contains);
    }

    // True if the head had to say less.
    private bool Weaken(HornClause clause)
    {
        var (head, question, confirmed) = (clause.Head!, new Question(this, clause), new HashSet<Invariant>());
        var (approximation, hasChanged) = (approximations[head.Predicate], false);
        if (question.Refute(null) is IntegerAnswer.Unsatisfiable)
        {
            return false;
        }

        while (approximation.Invariants.Find(each => !confirmed.Contains(each)) is { } invariant)
        {
            meter.Spend(1 + (confirmed.Count / 16));
            var answer = question.Refute(invariant);
            if (
                answer is IntegerAnswer.Satisfiable
                && approximation.Weakest(invariant) is { } weakest
                && question.Refute(weakest) is IntegerAnswer.Satisfiable further
            )
            {
                answer = further;
            }

            hasChanged |= answer is not IntegerAnswer.Unsatisfiable;
            switch (answer)
            {
                case IntegerAnswer.Satisfiable(var model):
                    approximation.Include(PointOf(head, model));
                    break;
                case IntegerAnswer.Unknown:
                    approximation.Abandon(invariant);
                    break;
                default:
                    confirmed.Add(invariant);
                    break;
            }
        }

        return hasChanged;
    }

    // Notes the invariants of the body that it takes to give this one, and in turn those that give them.
    private bool Support(HornClause clause, Invariant? invariant)
    {
        var question = new Question(this, clause);
        if (question.Refute(invariant) is not IntegerAnswer.Unsatisfiable)
        {
            return false;
        }

        var used = question.Used;
        foreach (var each in used.ToList())
        {
            if (
                !needed[each.Application.Predicate].Contains(each.Invariant)
                && Question.Suffice(clause, invariant, used.Where(other => other != each), meter)
            )
            {
                used.Remove(each);
            }
        }

        var added = used.Select(each => (each.Application.Predicate, each.Invariant))
            .Distinct()
            .Where(each => !needed[each.Predicate].Contains(each.Invariant))
            .ToList();
        added.ForEach(each => needed[each.Predicate].Add(each.Invariant));
        return added.TrueForAll(each =>
            clauses.Where(other => other.Head?.Predicate == each.Predicate).All(other => Support(other, each.Invariant))
        );
    }

    private static Func<int, BigInteger> PointOf(Application application, IReadOnlyDictionary<int, BigInteger> model)
    {
        var values = application.Values.ConvertAll(value => value.ValueAt(model.GetValueOrDefault));
        return index => values[index];
    }

    /// <summary>
    /// Asks whether a clause can lead outside an invariant of its head. The body's invariants are many and mostly beside
    /// the point, so one is handed to the solver only when a model breaks it.
    /// </summary>
    private sealed class Question
    {
        private readonly HornSolver owner;
        private readonly HornClause clause;
        private readonly IntegerSolver solver;
        private readonly List<(Application Application, List<Invariant> Invariants)> body;

        public Question(HornSolver owner, HornClause clause)
        {
            (this.owner, this.clause, solver) = (owner, clause, new IntegerSolver(owner.Meter));
            clause.Constraints.ForEach(solver.Assert);
            body = clause.Body.ConvertAll(each => (each, owner.approximations[each.Predicate].Invariants));
        }

        public List<(Application Application, Invariant Invariant)> Used { get; } = [];

        public static bool Suffice(
            HornClause clause,
            Invariant? invariant,
            IEnumerable<(Application Application, Invariant Invariant)> given,
            Meter meter
        )
        {
            var parts = given.Select(each => each.Invariant.Substitute(each.Application.Values).Asserted());
            var problem = clause.Constraints.Concat(parts).Append(Denial(clause, invariant));
            return IntegerSolver.Solve(problem, meter, Budgets.ClauseSteps) is IntegerAnswer.Unsatisfiable;
        }

        /// <param name="invariant">Null to ask whether the body can hold at all.</param>
        public IntegerAnswer Refute(Invariant? invariant)
        {
            var denial = Denial(clause, invariant);
            while (true)
            {
                var answer = solver.SolveWith(denial, Budgets.ClauseSteps);
                if (
                    answer is not IntegerAnswer.Satisfiable(var model)
                    || BrokenBy(model) is not var (application, broken)
                )
                {
                    return answer;
                }

                Used.Add((application, broken));
                solver.Assert(broken.Substitute(application.Values).Asserted());
            }
        }

        private static Disjunction Denial(HornClause clause, Invariant? invariant) =>
            invariant?.Substitute(clause.Head!.Values).Denied() ?? Disjunction.Of();

        // One that is needed anyway costs the proof nothing more, and one without a guard costs it no case.
        private (Application, Invariant)? BrokenBy(IReadOnlyDictionary<int, BigInteger> model)
        {
            (Application, Invariant Invariant)? found = null;
            foreach (var (application, invariants) in body)
            {
                owner.Meter.Spend(1 + (invariants.Count / 16));
                var point = PointOf(application, model);
                if (owner.needed[application.Predicate].Find(each => !each.HoldsAt(point)) is { } known)
                {
                    return (application, known);
                }

                if (
                    found is not { Invariant.Guard: null }
                    && invariants.Find(each => !each.HoldsAt(point)) is { } broken
                )
                {
                    found = (application, broken);
                }
            }

            return found;
        }
    }

    private Meter Meter => meter;
}
