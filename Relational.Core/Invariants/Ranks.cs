using Relational.Kernel;

namespace Relational.Invariants;

/// <summary>
/// A call of one contract in the proof of another. The clause's head has the features of both, in turn.
/// </summary>
internal sealed record Transition(Contract Caller, Contract Callee, HornClause Clause);

/// <summary>Chooses integer measures that show calls to end, by the size-change principle.</summary>
/// <param name="holds">Whether a clause always leads into an invariant.</param>
internal sealed class Ranks(List<Transition> transitions, Func<HornClause, Invariant, bool> holds)
{
    private readonly List<Contract> contracts =
    [
        .. transitions.SelectMany(each => new[] { each.Caller, each.Callee }).Distinct(),
    ];
    private readonly Dictionary<(Transition, Polynomial, Polynomial), Change> changes = [];

    /// <summary>A few measures for each contract, over its features; null if none are seen to do.</summary>
    public Dictionary<Contract, List<Polynomial>>? Choose()
    {
        var chosen = contracts.ToDictionary(
            contract => contract,
            contract => CandidatesFor(contract).Take(Budgets.RankCandidates).ToList()
        );
        if (!End(chosen))
        {
            return null;
        }

        foreach (var ranks in chosen.Values)
        {
            foreach (var rank in Enumerable.Reverse(ranks).ToList())
            {
                var place = ranks.IndexOf(rank);
                ranks.RemoveAt(place);
                if (!End(chosen))
                {
                    ranks.Insert(place, rank);
                }
            }
        }

        return chosen;
    }

    /// <summary>What the invariants must show for these measures to change as they were seen to.</summary>
    public IEnumerable<(HornClause Clause, Invariant Invariant)> Obligations(
        Dictionary<Contract, List<Polynomial>> chosen
    ) =>
        from transition in transitions
        from before in chosen[transition.Caller]
        from after in chosen[transition.Callee]
        from invariant in Showing(ChangeOf(transition, before, after), transition, before, after)
        select (transition.Clause, invariant);

    private static Invariant[] Showing(Change change, Transition transition, Polynomial before, Polynomial after)
    {
        var offset = transition.Caller.Call.Predicate.Features.Count;
        var next = Invariant.Substitute(after, index => Polynomial.Unknown(offset + index));
        return change switch
        {
            Change.Smaller =>
            [
                new(null, Comparison.AtLeast(before, 1)),
                new(null, Comparison.AtLeast(before, next + 1)),
            ],
            Change.NoLarger => [new(null, Comparison.AtLeast(before, next))],
            _ => [],
        };
    }

    // A test that lets a call be made bounds something from below.
    private IEnumerable<Polynomial> CandidatesFor(Contract contract)
    {
        var predicate = contract.Call.Predicate;
        var features = Enumerable.Range(0, predicate.Features.Count).Select(Polynomial.Unknown).ToList();
        var tests = Candidates.TestsOf(
            predicate,
            [.. transitions.Where(each => each.Caller == contract).Select(each => each.Clause)]
        );
        var gaps = features.SelectMany(first =>
            features.Where(second => second != first).Select(second => first - second + 1)
        );
        return tests
            .Where(test => !test.IsEquation)
            .Select(test => test.Polynomial + 1)
            .Concat(features.Select(feature => feature + 1))
            .Concat(gaps)
            .Distinct();
    }

    private bool End(Dictionary<Contract, List<Polynomial>> chosen) =>
        SizeChange.Terminates(
            transitions.ConvertAll(transition =>
            {
                var (befores, afters) = (chosen[transition.Caller], chosen[transition.Callee]);
                var graph = new SizeGraph(
                    contracts.IndexOf(transition.Caller),
                    contracts.IndexOf(transition.Callee),
                    befores.Count,
                    afters.Count
                );
                foreach (var (target, after) in afters.Index())
                {
                    // A proof can pass on one bound for each measure, and it takes the first that is best.
                    var row = befores.ConvertAll(before => ChangeOf(transition, before, after));
                    if (row.Count > 0)
                    {
                        var own = befores.IndexOf(after);
                        graph[own >= 0 && row[own] == row.Max() ? own : row.IndexOf(row.Max()), target] = row.Max();
                    }
                }

                return graph;
            })
        );

    private Change ChangeOf(Transition transition, Polynomial before, Polynomial after)
    {
        bool Shows(Change change) =>
            Array.TrueForAll(Showing(change, transition, before, after), each => holds(transition.Clause, each));
        if (!changes.TryGetValue((transition, before, after), out var known))
        {
            known =
                !Shows(Change.NoLarger) ? Change.Unrelated
                : Shows(Change.Smaller) ? Change.Smaller
                : Change.NoLarger;
            changes[(transition, before, after)] = known;
        }

        return known;
    }
}
