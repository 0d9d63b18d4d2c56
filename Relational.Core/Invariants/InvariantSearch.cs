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

    /// <summary>
    /// The last search found contracts that only <see cref="Signatures"/> can prove, which take a closed goal.
    /// </summary>
    public bool WantsWholeGoal { get; private set; }

    public Proof? Prove(Goal goal)
    {
        WantsWholeGoal = false;
        foreach (var (modulus, stages) in Rounds)
        {
            var sorting = new Sorting(engine, made, keepsNaturals: !IsAboutIntegers(goal), modulus);
            var contracts = new Contracts(engine, sorting);
            if (Collect(goal, contracts, sorting) is not var (clauses, transitions))
            {
                return null;
            }

            // Where no integer shows that calls end, the sizes of their values still may.
            (Dictionary<Predicate, List<Invariant>>, Dictionary<Contract, List<Polynomial>>)? found = null;
            foreach (
                var solver in stages.Select(richness => new HornSolver(clauses, transitions, richness, engine.Meter))
            )
            {
                if (engine.Meter.Within(engine.Meter.Remaining / 2, solver.Solve, null) is { } solution)
                {
                    found = (solution, solver.Measures ?? []);
                    if (solver.Measures is not null)
                    {
                        break;
                    }
                }
            }

            if (found is var (invariants, measures))
            {
                Define(sorting, invariants, measures);
                return ProveAgain(goal, contracts, sorting);
            }
        }

        return null;
    }

    private void Define(
        Sorting sorting,
        Dictionary<Predicate, List<Invariant>> invariants,
        Dictionary<Contract, List<Polynomial>> measures
    )
    {
        foreach (var predicate in sorting.Predicates.Values)
        {
            predicate.Define(
                (invariants.GetValueOrDefault(predicate) ?? []).SelectMany(each => ConditionsFor(predicate, each))
            );
        }

        foreach (var (contract, ranks) in measures)
        {
            foreach (var rank in ranks.Select(rank => TermOf(contract.Call.Predicate, rank)))
            {
                var bound = terms.Variable(Kind.Closed, contract.NextNumber++);
                contract.Ranks.Add((rank, bound));
                contract.RankFacts.AddRange(
                    new Bound(bound, terms.Range(0, null)),
                    made.Condition(null, terms.Operation(PrimitiveKind.LessOrEqual, rank, bound))
                );
            }
        }
    }

    private Proof? ProveAgain(Goal goal, Contracts contracts, Sorting sorting)
    {
        contracts.AreClosed = true;
        contracts.All.ForEach(contract => contract.ForgetLemmas());
        var walk = new Walk(engine, contracts, sorting, made, leaveOpen: _ => false);
        var proof = walk.Prove(goal);
        if (proof is null || certifier.Check(walk.Lemmas))
        {
            return proof;
        }

        WantsWholeGoal = contracts.All.Exists(contract => contract.Functions.Count > 0);
        if (!WantsWholeGoal || Signatures.For(engine, goal, contracts) is not { } induction)
        {
            return null;
        }

        contracts.All.ForEach(contract => contract.ForgetLemmas());
        walk = new Walk(engine, contracts, sorting, made, leaveOpen: _ => false);
        return Proof.By(goal, induction, walk.Prove) is { } whole && certifier.Check(walk.Lemmas) ? whole : null;
    }

    private (List<HornClause>, List<Transition>)? Collect(Goal goal, Contracts contracts, Sorting sorting)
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
                return isComplete ? (clauses, walk.Transitions) : null;
            }

            contracts.Restart();
        }
    }

    // An equation is said as two bounds, so that it does not solve a variable that a citation still has to name.
    private IEnumerable<Bound> ConditionsFor(Predicate predicate, Invariant invariant)
    {
        Term NotNegative(Polynomial value) =>
            terms.Operation(PrimitiveKind.LessOrEqual, terms.Numeral(0), TermOf(predicate, value));

        var (guard, claim) = invariant;
        Polynomial[] sides = claim.IsEquation ? [claim.Polynomial, -claim.Polynomial] : [claim.Polynomial];
        return sides.Select(side =>
            made.Condition(guard is null ? null : NotNegative(guard.Polynomial), NotNegative(side))
        );
    }

    private Term TermOf(Predicate predicate, Polynomial overFeatures)
    {
        var polynomials = new Polynomials(terms, engine.Meter);
        return polynomials.TermOf(
            Invariant.Substitute(overFeatures, index => polynomials.Of(predicate.Features[index]))
        );
    }

    // A closure inside a binder is a condition.
    private bool Computes(Term term) =>
        term.Has(Contents.Primitive)
        || term.Subterms(Contents.Closure)
            .Exists(part =>
                part.Head is Function function ? Computes(function) : part.Head.Contents.HasFlag(Contents.Closure)
            );

    private bool Computes(Function function)
    {
        if (!computing.TryGetValue(function, out var computes))
        {
            var group = engine.CallGraph.Members(function);
            computing[function] = computes =
                group
                    .SelectMany(member => member.Blocks())
                    .SelectMany(block => block.Calls)
                    .Any(call => call.Callee.Head is PrimitiveSymbol { Primitive.Kind: not PrimitiveKind.SetField })
                || group.SelectMany(engine.CallGraph.Mentions).Except(group).Any(Computes);
        }

        return computes;
    }
}
