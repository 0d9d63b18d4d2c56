using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Search;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>
/// Follows every path of a goal, with no backtracking. It goes into each function that is no loop, and cites a contract
/// for each that is. The same walk first collects what the predicates must meet, and then makes the proof.
/// </summary>
/// <param name="leaveOpen">Is told of each goal that arithmetic does not settle; true to go on regardless.</param>
internal sealed class Walk(
    Engine engine,
    Contracts contracts,
    Sorting sorting,
    MadeFunctions made,
    Func<World, bool> leaveOpen
)
{
    private readonly Terms terms = engine.Terms;
    private readonly Queue<(Lemma Lemma, Contract Contract)> pending = [];
    private readonly HashSet<Lemma> cited = [];

    /// <summary>The proof of each lemma that was cited.</summary>
    public Dictionary<Lemma, Proof> Lemmas { get; } = [];

    /// <summary>The calls that must return for another to.</summary>
    public List<Transition> Transitions { get; } = [];

    public Proof? Prove(Goal goal)
    {
        var proof = Solve(goal, new Place(null, [], Budgets.WalkDepth));
        while (proof is not null && pending.TryDequeue(out var next))
        {
            var place = new Place(next.Contract, [], Budgets.WalkDepth)
            {
                Root = next.Contract.Call.Form.FirstCall,
                IsCounting = IsPromise(next.Lemma) && next.Lemma.Statement.Claims[0].Upper.Kind == Kind.Returns,
            };
            if (Solve(next.Lemma.Statement, place) is not { } own)
            {
                return null;
            }

            Lemmas[next.Lemma] = own;
        }

        return proof;
    }

    private static bool IsPromise(Lemma lemma) =>
        lemma.Statement.Claims
            is [{ Upper: { Kind: Kind.Safe } or { Kind: Kind.Returns, Arguments: [{ Kind: Kind.Top }] } }];

    private static Proof Settled(Goal goal) => new(goal, new Step.Derive(), []);

    private Proof? Solve(Goal goal, Place place)
    {
        engine.Meter.Spend(20 + (4 * goal.Facts.Length));
        if (World.Of(engine, goal) is not { } world)
        {
            return Settled(goal);
        }

        if (Entailment.Settles(world, maySuppose: false))
        {
            return Settled(world.Goal);
        }

        if (place.Fuel == 0)
        {
            return null;
        }

        place = place with { Fuel = place.Fuel - 1 };
        if (place.Root is not null)
        {
            if (IntoRoot(world, place.Root) is { } first)
            {
                return Take(world, first, first is Step.Enter ? place with { Root = null } : place, place);
            }

            place = place with { Root = null };
        }

        return PathSteps.Opening(world) is { } opening ? Take(world, opening, place) : FollowCalls(world, place);
    }

    // The call that a lemma is about is looked into, where any other call of a loop is not.
    private Step? IntoRoot(World world, Term root)
    {
        if (world.Normaliser.NormaliseArguments(world.Recall(root)) is not { } call)
        {
            return null;
        }

        if (world.SafetyClaim == call)
        {
            return PathSteps.IntoClaim(world, call, IsOpaque);
        }

        var isPresent = world.Goal.Bounds.Any(bound => bound.Contains(call));
        return isPresent ? PathSteps.Unblocking(world, call, IsOpaque) : null;
    }

    private bool IsOpaque(Term call) => contracts.IsLoop(call.FirstCall.Callee) || call.Callee == made.Length.Head;

    private Proof? FollowCalls(World world, Place place)
    {
        var calls = world.Goal.Subterms(Kind.Call, Contents.Call);
        foreach (var call in calls.Where(call => call.Operator is null && !place.Followed.Contains(call)))
        {
            var followed = place with { Followed = place.Followed.Add(call) };
            if (
                call.Callee == made.Length.Head
                || made.IsCondition(call.Callee)
                || sorting.Predicates.ContainsKey(call[0])
            )
            {
                continue;
            }

            if (IsOpaque(call))
            {
                if (sorting.IsFunction(world.AutomatonOf(call)))
                {
                    continue;
                }

                return UseResult(world, call, place, followed);
            }

            Step? step = call.Callee is null
                ? PathSteps.ByDeclaredType(world, call, isResultWanted: true)
                : PathSteps.Unblocking(world, call, IsOpaque);
            if (step is not null)
            {
                return Take(world, step, step is Step.Apply ? followed : place);
            }
        }

        return FollowClaim(world, calls, place);
    }

    private Proof? FollowClaim(World world, List<Term> calls, Place place)
    {
        if (world.SafetyClaim is { } claimed && IsOpaque(claimed))
        {
            return UsePromise(world, claimed, place);
        }

        var step = (world.SafetyClaim is { } call ? PathSteps.IntoClaim(world, call, IsOpaque) : null)
            ?? InductionSearch.StructuralStep(world)
            ?? PathSteps.OnObstacle(world)
            ?? calls
                .Where(call => made.IsCondition(call.Callee))
                .Select(call => PathSteps.Unblocking(world, call, IsOpaque))
                .FirstOrDefault(found => found is not null);
        if (step is not null)
        {
            return Take(world, step, place);
        }

        return leaveOpen(world) ? Settled(world.Goal) : null;
    }

    private Proof? UsePromise(World world, Term call, Place place)
    {
        if (PathSteps.OnTestAmong(world, call) is { } test)
        {
            return Take(world, test, place);
        }

        if (contracts.For(world, call, place.Within) is not var (contract, instance))
        {
            return null;
        }

        var promise = world.Goal.Claims[0].Upper;
        if (promise.Kind == Kind.Returns)
        {
            if (Countdown.Choose(world, place.IsCounting ? place.Within : null, contract, ref instance) is { } split)
            {
                return Take(world, split, place);
            }

            if (place.IsCounting && !contracts.AreClosed)
            {
                var features = place
                    .Within!.Call.Predicate.Features.Select(world.Recall)
                    .Concat(contract.Call.Predicate.Features.Select(feature => terms.Replace(feature, instance)));
                Transitions.Add(
                    new Transition(place.Within, contract, HornClause.Of(world, sorting.Predicates, [.. features]))
                );
            }
        }

        return Cite(world, contract, contract.LemmaFor(promise), instance, place);
    }

    private Proof? UseResult(World world, Term call, Place place, Place followed)
    {
        if (PathSteps.OnTestAmong(world, call) is { } test)
        {
            return Take(world, test, place);
        }

        if (contracts.For(world, call, place.Within) is not var (contract, instance))
        {
            return null;
        }

        var (results, value) = (contracts.ResultsOf(contract), world.Normaliser.Normalise(call) ?? call);
        if (contract.GuessedType is { } type && !world.Hold([new Bound(value, type)]))
        {
            return Cite(world, contract, contract.TypeLemma(), instance, place);
        }

        foreach (var result in results)
        {
            if (Matching.Extend(null, result.Form, value) is { } parts)
            {
                return result.Predicate.Conditions.Count == 0
                    ? FollowCalls(world, followed)
                    : Cite(world, contract, contract.LemmaFor(result), instance.SetItems(parts), followed);
            }
        }

        var forms = results.Select(result =>
            terms.Replace(result.Form, result.Sorts.ToDictionary(sort => sort.Lower, _ => terms.Top))
        );
        var isOpen =
            results.Count > 0 && results.Exists(result => world.Congruence.Test(value, result.Form) != Truth.No);
        return isOpen && !place.Split.Contains(call)
            ? Take(world, world.SplitOn(call, forms), place with { Split = place.Split.Add(call) })
            : FollowCalls(world, followed);
    }

    // A premise that arithmetic does not give at once is proved first, by a walk of its own.
    private Proof? Cite(
        World world,
        Contract contract,
        Lemma lemma,
        ImmutableDictionary<Term, Term> instance,
        Place place,
        int proved = 0
    )
    {
        if (cited.Add(lemma))
        {
            pending.Enqueue((lemma, contract));
        }

        instance = instance.ToImmutableDictionary(each => each.Key, each => world.Recall(each.Value));
        foreach (var (index, fact) in lemma.Statement.Facts.Index().Skip(proved))
        {
            var premise = world.Normaliser.Normalise(fact.Bound.Map(side => terms.Replace(side, instance)));
            if (premise is { } needed && !world.Hold([needed]))
            {
                var cut = new Step.Cut(needed);
                if (world.Apply(cut) is not [var aside, var rest] || Solve(aside, place) is not { } first)
                {
                    return null;
                }

                var then = World.Of(engine, rest) is { } next
                    ? Cite(next, contract, lemma, instance, place, index + 1)
                    : Settled(rest);
                return then is null ? null : new Proof(world.Goal, cut, [first, then]);
            }
        }

        var citation = new Citation(lemma, 0, instance);
        return Take(world, IsPromise(lemma) ? new Step.Repeat(citation) : new Step.Use([citation]), place);
    }

    /// <param name="samePlace">For a goal that is still about the same call as this one.</param>
    private Proof? Take(World world, Step step, Place place, Place? samePlace = null)
    {
        if (world.Apply(step) is not { } goals)
        {
            return null;
        }

        var children = new List<Proof?>();
        foreach (var goal in goals)
        {
            if (Solve(goal, goal.Depth == world.Goal.Depth ? samePlace ?? place : place) is not { } child)
            {
                return null;
            }

            children.Add(child);
        }

        return new Proof(world.Goal, step, [.. children]);
    }

    /// <summary>Where the walk stands on one branch.</summary>
    /// <param name="Followed">The calls whose contracts or declared types have been used.</param>
    private sealed record Place(Contract? Within, ImmutableHashSet<Term> Followed, int Fuel)
    {
        /// <summary>The call that the lemma is about, until it has been unfolded.</summary>
        public Term? Root { get; init; }

        /// <summary>The lemma is that a call returns, so it has bounds on its measures.</summary>
        public bool IsCounting { get; init; }

        /// <summary>The calls whose results have been split into their forms.</summary>
        public ImmutableHashSet<Term> Split { get; init; } = [];
    }
}
