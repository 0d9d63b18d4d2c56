using Relational.Evaluation;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Finds the case splits that would let something in a goal be worked out further.</summary>
internal sealed class CaseSplits(World world)
{
    private readonly Terms terms = world.Terms;
    private List<Chain>? knownChains;

    /// <summary>A value with many forms is asked only for the one that is wanted, and stays whole otherwise.</summary>
    public bool IsNarrow { get; init; }

    /// <summary>Notes that a call's result cannot have the form that a wrapper waits to see. It has one case.</summary>
    public Step? Exclusion()
    {
        var calls = world.Goal.Subterms(Kind.Call, Contents.Call).Append(world.SafetyClaim).OfType<Term>();
        foreach (var blocker in calls.Where(world.Engine.IsWrapper).Select(world.Normaliser.BlockerOf))
        {
            if (
                blocker is { Value: { Kind: Kind.Call, Operator: null } value, Pattern: { Kind: Kind.Tag } form }
                && world.AutomatonOf(value) is { IsAny: false, Alternatives: var forms }
                && Array.TrueForAll(forms, each => each.Head.Kind == Kind.Tag && each.Head != form.Head)
                && world.Returned.Contains(value)
            )
            {
                var other = terms.Not(terms.Make(form.Head, terms.Top));
                return new Step.Split(value, [terms.Top], IsExhaustive: true, Noted: other);
            }
        }

        return null;
    }

    public Step.Split SplitFor(Blocker blocker)
    {
        var split = world.SplitFor(blocker);
        var wanted = split.Forms.Where(form => form.Head == blocker.Pattern.Head).ToList();
        return IsNarrow && split.Forms.Length > 2 && wanted.Count == 1 ? world.SplitOn(blocker.Value, wanted) : split;
    }

    /// <summary>
    /// The splits that let something go on which has already been given the first form of its input, such as a test of
    /// a list's second item. Any other split would start an induction.
    /// </summary>
    public IEnumerable<Step> Shallow()
    {
        bool HasStarted(Chain chain) =>
            chain.FirstCall is not { } call
            || !world.Engine.IsLoop(call)
            || Calls.ArgumentsOf(call).Any(part => part.Kind == Kind.Tag && part.Contains(chain.Blockers[0].Value));

        bool IsSure(Blocker blocker) =>
            blocker.Value.Kind == Kind.Call && world.AutomatonOf(blocker.Value).Alternatives.Length == 1;

        var chains = Chains().FindAll(HasStarted);
        var sure = Chains()
            .Where(chain => chain.FirstCall is { } call && !world.Engine.IsMeasure(world, call))
            .Where(chain => IsSure(chain.Blockers[0]))
            .Select(chain => chain.Blockers[0]);
        var variables = chains
            .Where(chain => chain.Blockers.Count(blocker => world.Engine.IsLoop(blocker.Value)) <= 1)
            .Select(chain => chain.Blockers[^1])
            .Where(blocker => blocker.Value.Callee is null);
        var calls = chains.Select(chain => chain.Blockers[0]).Where(blocker => blocker.Value.Callee is not null);
        var others = Optional(null)
            .Select(option => option.Step)
            .Where(step =>
                step is Step.Split { Value.Kind: Kind.Call } split
                    ? terms.IsBoolean(world.AutomatonOf(split.Value))
                    : step is Step.Unfold unfold && world.Goal.Facts[unfold.Fact].Lower.IsConstructed
            );
        return sure.Take(1)
            .Concat(variables.Take(Budgets.SplitChoices))
            .Concat(calls.Take(1))
            .DistinctBy(blocker => blocker.Value)
            .Select(SplitFor)
            .Concat(others);
    }

    /// <summary>
    /// A split that is needed in any proof, and that is not induction: on a union of facts, or on a condition.
    /// </summary>
    public Step? Forced()
    {
        foreach (var (index, fact) in world.Goal.Facts.Index())
        {
            if (
                fact.Lower.IsValue
                && (fact.Upper.Kind == Kind.Union || terms.Expand(fact.Upper).Kind == Kind.Union)
                && (
                    fact.Lower.IsConstructed
                    || world.Congruence.Fields.ContainsKey(fact.Lower)
                    || !Congruence.IsPlain(fact.Upper)
                )
            )
            {
                return new Step.Unfold(index);
            }
        }

        // The calls of a fact are split on too, since what it says may be hidden behind a condition.
        return Chains()
            .Where(chain => !IsEndless(chain))
            .Select(chain => ConditionIn(chain.Blockers))
            .FirstOrDefault(split => split is not null);
    }

    /// <summary>It has finitely many forms, or nothing could be learned of it by induction.</summary>
    public bool IsCondition(Blocker blocker)
    {
        if (world.IsTestOfNumber(blocker))
        {
            return true;
        }

        // A relation may pin a variable to one form after another for ever.
        if (
            blocker.Value.Kind != Kind.Call
            && world.Goal.Facts.Any(fact =>
                fact.Upper.Has(Contents.Exists)
                && fact.Upper.Has(Contents.Recursion)
                && fact.Lower.Contains(blocker.Value)
            )
        )
        {
            return false;
        }

        var automaton = world.Engine.Automata.Types.Expose(world.AutomatonOf(blocker.Value));
        return (blocker.Value.Kind == Kind.Call && blocker.Value.Callee is null)
            || (
                automaton.IsAny
                    ? blocker.Pattern.Kind is Kind.Pair or Kind.Field or Kind.Unit
                    : automaton.Alternatives is [{ Head.Kind: Kind.Pair or Kind.Record }]
                        || (
                            automaton.Cycle.Length == 0
                            && !automaton
                                .Alternatives.SelectMany(alternative => alternative.Parts)
                                .Any(part => IsLike(part, automaton))
                        )
            );
    }

    /// <summary>The splits that start an induction or may not be needed, most promising first.</summary>
    /// <param name="focus">
    /// The call that the last split was for. Until it unfolds, further splits for it cost nothing.
    /// </param>
    public List<Option> Optional(Term? focus)
    {
        var chains = Chains();
        var current = focus is null ? null : world.Normaliser.NormaliseArguments(world.Recall(focus));
        var variables = chains
            .Where(chain => chain.Blockers[^1].Value.Callee is null)
            .GroupBy(chain => chain.Blockers[^1].Value)
            .Select(same =>
                same.FirstOrDefault(chain => current is not null && chain.LastCall == current) is { } resumed
                    ? (Chain: resumed, Cost: 0, Votes: 0)
                    : (
                        Chain: same.FirstOrDefault(chain => chain.LastCall is not null) ?? same.First(),
                        Cost: 1,
                        Votes: same.Sum(chain => chain.IsInClaim ? 4 : 1)
                    )
            )
            .OrderBy(entry => entry.Cost)
            .ThenByDescending(entry => entry.Votes)
            .Select(entry => new Option(SplitFor(entry.Chain.Blockers[^1]), entry.Cost, entry.Chain.LastCall))
            .Take(Budgets.SplitChoices);
        var atoms = world
            .Goal.Facts.Index()
            .Where(entry =>
                entry.Item is { Lower.IsValue: true, Upper.Kind: Kind.Named } && !Congruence.IsPlain(entry.Item.Upper)
            )
            .Select(entry => new Option(new Step.Unfold(entry.Index), 1, null))
            .Take(Budgets.SplitChoices);
        var calls = chains
            .Select(chain => chain.Blockers[0])
            .Where(blocker => blocker.Value.Callee is not null)
            .DistinctBy(blocker => blocker.Value)
            .Select(blocker => new Option(SplitFor(blocker), 2, null))
            .Take(1);
        var conditions = chains
            .Where(IsEndless)
            .Select(chain => ConditionIn(chain.Blockers))
            .OfType<Step.Split>()
            .DistinctBy(split => split.Value)
            .Select(split => new Option(split, 1, null))
            .Take(Budgets.SplitChoices);
        return [.. conditions, .. variables, .. atoms, .. calls];
    }

    private List<Chain> Chains()
    {
        if (knownChains is null)
        {
            var claimed = Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call);
            claimed.Reverse();
            var demanded = world
                .Goal.Claims.Where(claim => claim.Lower.IsValue)
                .Select(claim =>
                    claim.Upper.Kind is Kind.Safe or Kind.Returns
                        ? Follow(terms.Call(claim.Lower[0], claim.Lower[1]), isInClaim: true)
                        : Follow(null, Obstacle(claim), isInClaim: true)
                );
            var blocked = claimed
                .Union(world.Goal.Subterms(Kind.Call, Contents.Call))
                .Select(call => Follow(call, claimed.Contains(call)));
            knownChains = [.. demanded.Concat(blocked).Where(chain => chain.Blockers.Count > 0)];
        }

        return knownChains;
    }

    private Chain Follow(Term call, bool isInClaim) => Follow(call, world.Normaliser.BlockerOf(call), isInClaim);

    private Chain Follow(Term? call, Blocker? first, bool isInClaim)
    {
        // Under a goal's equations a call can come to wait for itself.
        var blockers = new List<Blocker>();
        for (
            var next = first;
            next is { } blocker && !blockers.Contains(blocker);
            next = world.Normaliser.BlockerOf(blocker.Value)
        )
        {
            world.Engine.Meter.Spend(blockers.Count / 8);
            blockers.Add(blocker);
        }

        return new Chain(blockers, call, blockers.Count > 1 ? blockers[^2].Value : call, isInClaim);
    }

    private Blocker? Obstacle(Bound claim)
    {
        // An equation with a form on one side, or a plain type, is better served by splitting what its call waits for.
        var type = Unfolded(terms.Expand(claim.Upper));
        return (claim.Lower.Callee is not null || claim.Lower.Operator is not null) && !claim.Upper.Has(Contents.Exists)
                ? null
            : claim.Upper.IsValue && claim.Upper.IsNeutral ? null
            : Demands.Obstacle(terms, claim.Lower, type);
    }

    private Term Unfolded(Term type) =>
        type.Kind switch
        {
            Kind.Named => terms.UnfoldGuarded(type),
            Kind.Union or Kind.Intersection or Kind.Not => terms.Map(type, Unfolded),
            _ => type,
        };

    // Where a loop runs on a condition and not on a shrinking value, each split brings up the next: that is induction.
    private bool IsEndless(Chain chain) =>
        chain.Blockers.FindLastIndex(IsCondition) is >= 0 and var index
        && (
            world.IsTestOfNumber(chain.Blockers[index])
            || (
                chain.Blockers[index].Value.Kind == Kind.Call
                && (
                    chain.Blockers[index].Value.Operator is not null
                    || world.AutomatonOf(chain.Blockers[index].Value).Alternatives.Length > 1
                )
            )
        )
        && chain
            .Blockers.Take(index)
            .Select(blocker => blocker.Value)
            .Append(chain.FirstCall)
            .Any(call => call?.Callee is { } callee && !world.Engine.CallGraph.Terminates(callee));

    // The innermost goes first, as it may settle those that wait for it.
    private Step.Split? ConditionIn(List<Blocker> chain) =>
        chain.FindLastIndex(IsCondition) is >= 0 and var index ? SplitFor(chain[index]) : null;

    // A list that is known not to be empty is still a list: what is below it has its tags.
    private static bool IsLike(Automata.Automaton part, Automata.Automaton whole) =>
        part.Reachable()
            .Exists(below =>
                below.Cycle.Length > 0
                && Array.Exists(whole.Alternatives, alternative =>
                    alternative.Head.Kind == Kind.Tag && below.PartsUnder(alternative.Head) is not null
                )
            );

    /// <summary>A split that the search may try.</summary>
    /// <param name="Cost">How many of a branch's splits it uses up.</param>
    /// <param name="Focus">The call that it is meant to unfold.</param>
    internal sealed record Option(Step Step, int Cost, Term? Focus);

    /// <summary>What something waits for, what that waits for, and so on.</summary>
    /// <param name="LastCall">The call that waits for the last of them.</param>
    private sealed record Chain(List<Blocker> Blockers, Term? FirstCall, Term? LastCall, bool IsInClaim);
}
