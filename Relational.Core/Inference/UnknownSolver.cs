using Relational.Invariants;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Inference;

/// <summary>Solves an inclusion for its unknowns: values are enumerated, and types get their tightest bounds.</summary>
/// <param name="decide">Decides an inclusion that has no unknowns.</param>
internal sealed class UnknownSolver(Engine engine, Prover prover, Func<Bound, Inclusion> decide)
{
    // Depth is only roughly size, so the search goes a little deeper before it says which solutions are the smallest.
    private const int ExtraDepth = 2;

    private readonly Terms terms = engine.Terms;

    /// <summary>Solutions, smallest first; at least <paramref name="wanted"/> if there are so many.</summary>
    public (List<Dictionary<Term, Term>> Solutions, bool IsComplete) Solve(Bound query, List<Term> unknowns, int wanted)
    {
        var (values, typeUnknowns) = (
            unknowns.FindAll(unknown => unknown.IsValue),
            unknowns.FindAll(unknown => !unknown.IsValue)
        );
        if (values.Count == 0)
        {
            var (solution, isSettled) = SolveTypes(query, typeUnknowns);
            return (solution is null ? [] : [solution], isSettled);
        }

        if (
            query.Lower.IsValue
            && typeUnknowns.Count == 0
            && query.Has(Contents.Closure)
            && BySolving(query, values, wanted) is { } solved
        )
        {
            return solved;
        }

        var anyType = typeUnknowns.ToDictionary(unknown => unknown, _ => terms.Top);
        var (candidates, isComplete) = Enumerate(
            query.Map(side => terms.Replace(side, anyType)),
            values,
            unknowns.Count + 1,
            wanted
        );
        if (candidates.Count == 0 && !isComplete && query.Lower.IsValue && typeUnknowns.Count == 0)
        {
            return ([], HasNoSolution(query, values));
        }

        if (query.Lower.IsValue && typeUnknowns.Count == 0)
        {
            return (candidates, isComplete);
        }

        var solutions = new List<Dictionary<Term, Term>>();
        foreach (var candidate in candidates.TakeWhile(_ => solutions.Count <= wanted))
        {
            var (solution, isSettled) = SolveTypes(query.Map(side => terms.Replace(side, candidate)), typeUnknowns);
            isComplete &= isSettled;
            solutions.AddRange(solution is null ? [] : [new Dictionary<Term, Term>(solution.Concat(candidate))]);
        }

        return (solutions, isComplete && (solutions.Count > 0 || typeUnknowns.Count == 0));
    }

    // Conditions are solved by arithmetic: each solution is ruled out in turn, until it is proved that none is left.
    private (List<Dictionary<Term, Term>>, bool)? BySolving(Bound query, List<Term> values, int wanted)
    {
        var closed = values.ConvertAll(value => terms.Variable(Kind.Closed, value.Index));
        var rest = new Goal([], [new Bound(terms.Unit, terms.Bottom)])
        {
            NextNumber = values.Max(value => value.Index) + 1,
        }.Assuming(query.Map(side => terms.Replace(side, values.Zip(closed).ToDictionary())));
        var found = new List<Dictionary<Term, Term>>();
        Dictionary<Term, Term>? Confirm(List<Term> guess)
        {
            var solution = values.Zip(guess).ToDictionary();
            var isNew =
                guess.TrueForAll(value => value.IsRegular) && !found.Exists(other => other.Values.SequenceEqual(guess));
            return isNew && decide(query.Map(side => terms.Replace(side, solution))) == Inclusion.Holds
                ? solution
                : null;
        }

        while (
            found.Count <= wanted
            && new Unrolling(engine).Find(rest, [.. closed], prover.Budget.Unrolling, Confirm) is { } next
        )
        {
            found.Add(next);
            rest = rest.Assuming(new Bound(terms.Tuple(closed), terms.Not(terms.Tuple(next.Values))));
        }

        var isComplete = found.Count <= wanted && prover.Prove(rest, prover.Budget.Claim / 8) is Attempt.Proved;
        var ordered = found.OrderBy(each => each.Values.Sum(value => value.Size)).ThenBy(each => each[values[0]].Size);
        return isComplete || found.Count > wanted ? ([.. ordered], isComplete) : null;
    }

    private bool HasNoSolution(Bound query, List<Term> values)
    {
        var closed = values.ToDictionary(value => value, value => terms.Variable(Kind.Closed, value.Index));
        var goal = new Goal(
            [new Fact(query.Map(side => terms.Replace(side, closed)))],
            [new Bound(terms.Unit, terms.Bottom)]
        )
        {
            NextNumber = values.Max(value => value.Index) + 1,
        };
        return prover.Prove(goal, prover.Budget.Claim / 8) is Attempt.Proved;
    }

    private (List<Dictionary<Term, Term>> Solutions, bool IsComplete) Enumerate(
        Bound query,
        List<Term> values,
        int firstNumber,
        int wanted
    )
    {
        // Where the lower side is a set, a solution must work for one of its members, if it is sure to have any.
        var anyValue = values.ToDictionary(value => value, _ => terms.Top);
        var mayBeEmpty = !query.Lower.IsValue && !engine.Regular.IsInhabited(terms.Replace(query.Lower, anyValue));
        var member = terms.Variable(Kind.Open, firstNumber);
        Bound[] claims =
            query.Lower.IsValue ? [query]
            : engine.Regular.IsEmpty(terms.Replace(query.Lower, anyValue)) && !query.Lower.Has(Contents.Exists) ? []
            : [new(member, query.Lower), new(member, query.Upper)];
        var world = World.Of(
            engine,
            new Goal([], [new Bound(terms.Unit, terms.Bottom)]) { NextNumber = firstNumber + 1 }
        )!;
        var (found, tuple) = (new HashSet<Term>(), terms.Make(Symbol.Pair, [.. values]));
        var isComplete = engine.Meter.Within(prover.Budget.Claim / 4, Deepen, false);
        return (
            [.. found.OrderBy(each => each.Size).Select(each => values.Zip(each.Arguments).ToDictionary())],
            isComplete && (!mayBeEmpty || claims.Length == 0)
        );

        bool Deepen()
        {
            for (int depth = 1, extra = 0; extra <= ExtraDepth; depth += 1 + (depth / 16))
            {
                var (search, isListed) = (new Entailment(world), true);
                search.Solve(claims, depth, prover.Budget.Claim, () =>
                {
                    isListed &= AddInstances(search.Resolve(tuple), wanted + 1, found);
                    return false;
                });
                if (!search.WasCut)
                {
                    return isListed;
                }

                extra += found.Count > wanted ? 1 : 0;
            }

            return false;
        }
    }

    // A value that may be anything is shown as TOP. One that must be the same in two places is shown by examples.
    private bool AddInstances(Term solution, int examples, HashSet<Term> found)
    {
        int Count(Term whole, Term part) =>
            whole == part ? 1
            : whole.Contains(part) ? whole.Arguments.Sum(argument => Count(argument, part))
            : 0;
        var free = Terms.FreeVariables(solution).ToList();
        var isShared = free.Exists(variable => Count(solution, variable) > 1);
        for (var example = 0; example < (isShared ? examples : 1); example++)
        {
            found.Add(
                terms.Replace(
                    solution,
                    free.ToDictionary(
                        variable => variable,
                        variable => Count(solution, variable) > 1 ? terms.Numeral(example) : terms.Top
                    )
                )
            );
        }

        return !isShared;
    }

    // Each guess is decided like any other inclusion, so a poor one costs a solution and never soundness.
    private (Dictionary<Term, Term>? Solution, bool IsSettled) SolveTypes(Bound query, List<Term> unknowns)
    {
        var bounds = new UnknownBounds(engine, unknowns);
        foreach (
            var guess in bounds
                .Guesses(query)
                .DistinctBy(guess => terms.Make(Symbol.Pair, [.. unknowns.Select(unknown => guess[unknown])]))
        )
        {
            var answer = decide(query.Map(side => terms.Replace(side, guess)));
            if (answer == Inclusion.Holds)
            {
                return (guess, true);
            }
        }

        return (
            null,
            bounds.Easiest(query) is { } easiest
                && decide(query.Map(side => terms.Replace(side, easiest))) == Inclusion.Fails
        );
    }
}
