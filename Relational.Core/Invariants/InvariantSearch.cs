using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>
/// Proves a goal about integers by finding a contract for each loop that it runs. Nothing here is trusted: the
/// contracts become lemmas that cite one another, and the kernel checks them together.
/// </summary>
internal sealed class InvariantSearch(Engine engine, Certifier certifier)
{
    private static readonly (int? Modulus, Richness[] Stages)[] Rounds =
    [
        (null, [Richness.Plain, Richness.Guarded, Richness.Wide, Richness.Quadratic, Richness.Wide | Richness.Guarded]),
        (2, [Richness.Plain]),
    ];

    private readonly Terms terms = engine.Terms;
    private readonly MadeFunctions made = new(engine.Terms);
    private readonly Dictionary<Function, bool> computing = [];

    /// <summary>The goal, or a function that it may run, has an operator on integers.</summary>
    public bool IsAboutIntegers(Goal goal) => goal.Bounds.Any(bound => Computes(bound.Lower) || Computes(bound.Upper));

    public Proof? Prove(Goal goal)
    {
        foreach (var (modulus, stages) in Rounds)
        {
            var sorting = new Sorting(engine, made, keepsNaturals: !IsAboutIntegers(goal), modulus);
            var contracts = new Contracts(engine, sorting);
            if (Collect(goal, contracts, sorting) is not { } clauses)
            {
                return null;
            }

            if (Solve(clauses, stages) is { } solution)
            {
                return ProveBy(solution, goal, contracts, sorting);
            }
        }

        return null;
    }

    private Proof? ProveBy(Dictionary<Predicate, List<Invariant>> solution, Goal goal, Contracts contracts, Sorting sorting)
    {

        foreach (var predicate in sorting.Predicates.Values)
        {
            predicate.Define((solution.GetValueOrDefault(predicate) ?? []).SelectMany(each => ConditionsFor(predicate, each)));
        }

        contracts.AreClosed = true;
        contracts.All.ForEach(contract => contract.ForgetLemmas());
        var walk = new Walk(engine, contracts, sorting, made, leaveOpen: _ => false);
        return walk.Prove(goal) is { } proof && certifier.Check(walk.Lemmas) ? proof : null;
    }

    private List<HornClause>? Collect(Goal goal, Contracts contracts, Sorting sorting)
    {
        while (true)
        {
            var clauses = new List<HornClause>();
            var walk = new Walk(engine, contracts, sorting, made, leaveOpen: world =>
            {
                clauses.Add(HornClause.Of(world, sorting.Predicates));
                return clauses[^1] is not { Head: null, Body: [] };
            });
            var isComplete = walk.Prove(goal) is not null;
            if (!contracts.MustRestart)
            {
                return isComplete ? clauses : null;
            }

            contracts.Restart();
        }
    }

    private Dictionary<Predicate, List<Invariant>>? Solve(List<HornClause> clauses, Richness[] stages)
    {
        foreach (var richness in stages)
        {
            var solver = new HornSolver(clauses, richness, engine.Meter);
            if (engine.Meter.Within(engine.Meter.Remaining / 2, solver.Solve, null) is { } solution)
            {
                return solution;
            }
        }

        return null;
    }

    // An equation is said as two bounds, so that it does not solve a variable that a citation still has to name.
    private IEnumerable<Bound> ConditionsFor(Predicate predicate, Invariant invariant)
    {
        var polynomials = new Polynomials(terms, engine.Meter);
        var (guard, claim) = invariant.Substitute(predicate.Features.ConvertAll(polynomials.Of));
        Term NotNegative(Polynomial value) => terms.Operation(PrimitiveKind.LessOrEqual, terms.Numeral(0), polynomials.TermOf(value));

        Polynomial[] sides = claim.IsEquation ? [claim.Polynomial, -claim.Polynomial] : [claim.Polynomial];
        return sides.Select(side => made.Condition(guard is null ? null : NotNegative(guard.Polynomial), NotNegative(side)));
    }

    // A closure inside a binder is a condition.
    private bool Computes(Term term) =>
        term.Has(Contents.Primitive)
        || term.Subterms(Contents.Closure).Exists(part =>
            part.Head is Function function ? Computes(function) : part.Head.Contents.HasFlag(Contents.Closure));

    private bool Computes(Function function)
    {
        if (!computing.TryGetValue(function, out var computes))
        {
            var group = engine.CallGraph.Members(function);
            computing[function] = computes =
                group.SelectMany(member => member.Blocks()).SelectMany(block => block.Calls).Any(call => call.Callee.Head is PrimitiveSymbol { Primitive.Kind: not PrimitiveKind.SetField })
                || group.SelectMany(engine.CallGraph.Mentions).Except(group).Any(Computes);
        }

        return computes;
    }
}
