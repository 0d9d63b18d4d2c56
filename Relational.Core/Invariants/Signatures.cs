using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>
/// A loop may hand on a closure that calls the loop again. To show that closure to meet its arrow takes the very lemma
/// that is being proved, with nothing growing smaller. As a signature, the contract is proved by fixed-point induction.
/// </summary>
internal static class Signatures
{
    /// <summary>Null if the goal or its contracts do not allow that.</summary>
    public static FixpointInduction? For(Engine engine, Goal goal, Contracts contracts)
    {
        var signatures = contracts
            .All.Where(contract => contract is { Functions.Count: > 0, Call.Form.Callee: not null })
            .GroupBy(contract => contract.Call.Form.Callee!)
            .Select(same =>
                (Function: same.Key, Type: engine.Terms.Intersection(same.Select(each => TypeOf(engine.Terms, each))))
            )
            .ToList();
        var reached = goal
            .Claims.SelectMany(claim => claim.Lower.Subterms(Contents.Closure))
            .Select(part => part.Head)
            .OfType<Function>()
            .ToList();
        for (var index = 0; index < reached.Count; index++)
        {
            reached.AddRange(engine.CallGraph.Mentions(reached[index]).Except(reached).ToList());
        }

        var callers = signatures.Select(each => each.Function).ToHashSet();
        while (
            reached.Find(each => !callers.Contains(each) && engine.CallGraph.Mentions(each).Any(callers.Contains))
                is { } caller
        )
        {
            callers.Add(caller);
        }

        return goal.Facts.IsEmpty
            ? FixpointInduction.Of(engine.Terms, goal.Claims, signatures, reached.Where(callers.Contains))
            : null;
    }

    private static Term TypeOf(Terms terms, Contract contract)
    {
        var call = contract.Call.Form;
        var results = (contract.Results ?? []).Select(each =>
            terms.Quantify(Kind.Exists, each.Variables, each.Facts, each.Form)
        );
        var arrow = terms.Arrow(call[1], contract.Results is null ? terms.Top : terms.Union(results));
        return terms.Quantify(
            Kind.All,
            [.. contract.Call.Variables.Concat(contract.Functions.Select(each => (each.Variable, "f"))).Distinct()],
            [.. contract.Call.Facts, .. contract.Functions.SelectMany(each => each.FactsIn(terms))],
            call[0].Arguments.Length == 0 ? arrow : terms.Arrow(terms.Tuple(call[0].Arguments), arrow)
        );
    }
}
