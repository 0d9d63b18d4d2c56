using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>A lemma, or an earlier goal of the branch, that may be cited.</summary>
internal sealed record Hypothesis(Goal Goal, Lemma? Lemma, int Height)
{
    public Bound? Equation { get; } = Citing.EquationOf(Goal);

    public List<Term> Variables { get; } = Goal.Subterms(Kind.Closed, Contents.Closed);

    /// <summary>Its calls, the outermost ones of its claims first.</summary>
    public List<Term> Calls { get; } =
    [
        .. Goal.SubtermsOf(Goal.Claims, Kind.Call, Contents.Call)
            .AsEnumerable()
            .Reverse()
            .Union(Goal.Subterms(Kind.Call, Contents.Call).AsEnumerable().Reverse()),
    ];

    /// <summary>
    /// What to look for in a goal: its calls (under <c>TOP</c>), then its facts other than plain types.
    /// </summary>
    public List<(Bound Pattern, List<Term> Variables)>? Triggers { get; set; }

    /// <summary>For an earlier goal of the directed search, the call whose recursion its induction follows.</summary>
    public Term? Guide { get; init; }

    public InstancePatterns? Patterns { get; set; }

    /// <summary>
    /// The result has fewer calls, or as many with a constructor brought out where a match can see it.
    /// </summary>
    public static bool Simplifies(Term from, Term to) =>
        from.Kind == Kind.Call && (to.Size < from.Size || (to.IsConstructed && to.Size <= from.Size + 2));
}

/// <summary>Finds the instances of hypotheses that apply in one world.</summary>
internal sealed class Hypotheses(World world, ImmutableList<Goal> above, IReadOnlyList<Hypothesis> all)
{
    private readonly Terms terms = world.Terms;
    private readonly Dictionary<(int, Lemma?, bool, Term), Citation?> citations = [];
    private List<Term>? callsInFacts;
    private readonly Dictionary<Hypothesis, List<Term>> callsMade = new(ReferenceEqualityComparer.Instance);

    public IReadOnlyList<Hypothesis> All => all;

    /// <summary>
    /// Some instance of an earlier goal that was looked at would be a step down, whether or not its facts hold.
    /// </summary>
    public bool IsWithinReach { get; private set; }

    /// <summary>A citation of which the goal is an instance.</summary>
    public Citation? FindRepeat() =>
        all.Where(hypothesis => hypothesis.Goal.Claims.Length >= world.Goal.Claims.Length)
            .SelectMany(hypothesis =>
                MatchClaims(hypothesis, 0, []).Select(instance => Cite(hypothesis, instance, keepsClaim: true))
            )
            .FirstOrDefault(citation =>
                citation is not null
                && new Citing(world.Sequent, world, above, []).Apply(new Step.Repeat(citation)) is not null
            );

    /// <summary>Earlier goals of which this one would be an instance, and a step down, given some more facts.</summary>
    public IEnumerable<(Citation Citation, ImmutableArray<Bound> Conditions)> FindConditionalRepeats() =>
        from hypothesis in all
        where
            hypothesis.Lemma is null
            && hypothesis.Goal.Claims.Length == world.Goal.Claims.Length
            && !hypothesis.Goal.Facts.All(IsPlainType)
        from instance in MatchClaims(hypothesis, 0, []).Take(1)
        where hypothesis.Variables.TrueForAll(instance.ContainsKey)
        let citation = new Citation(null, hypothesis.Height, instance.ToImmutableDictionary())
        where Descends(hypothesis, citation, keepsClaim: true)
        let conditions = hypothesis
            .Goal.Facts.Select(fact => fact.Bound.Map(side => terms.Replace(side, instance)))
            .Select(premise => premise.Map(side => world.Normaliser.Normalise(side) ?? side))
            .Where(premise => !new Entailment(world).Proves([premise]))
            .ToImmutableArray()
        where !conditions.IsEmpty
        select (citation, conditions);

    /// <summary>The citations that would add something to the facts.</summary>
    public ImmutableArray<Citation> FindUseful() =>
        [
            .. all.SelectMany(hypothesis =>
                Seeds(hypothesis)
                    .Take(4 * Budgets.Instances)
                    .Select(instance => Cite(hypothesis, instance, keepsClaim: false))
                    .OfType<Citation>()
                    .Distinct()
                    .Where(citation => IsNews(hypothesis, citation))
                    .Take(Budgets.Instances)
            ),
        ];

    /// <summary>Completes a partial instance, and checks that it applies and would be a step down.</summary>
    /// <param name="within">A term whose calls are known to return.</param>
    public Citation? Cite(Hypothesis hypothesis, Dictionary<Term, Term> instance, bool keepsClaim, Term? within = null)
    {
        world.Engine.Meter.Spend(8);
        if (!Complete(hypothesis, instance))
        {
            return null;
        }

        var values = hypothesis.Variables.ConvertAll(variable => instance[variable]);
        var key = (hypothesis.Height, hypothesis.Lemma, keepsClaim, terms.Make(Symbol.Pair, [.. values]));
        if (keepsClaim || !citations.TryGetValue(key, out var citation))
        {
            citation = new Citation(hypothesis.Lemma, hypothesis.Height, instance.ToImmutableDictionary());
            citations[key] = citation = Applies(hypothesis, citation, keepsClaim, within) ? citation : null;
        }

        return citation;
    }

    private bool Applies(Hypothesis hypothesis, Citation citation, bool keepsClaim, Term? within)
    {
        var debts = new List<Term>();
        if (hypothesis.Lemma is not null)
        {
            return new Citing(world.Sequent, world, above, debts).Applies(citation, within) && debts.Count == 0;
        }

        if (!Descends(hypothesis, citation, keepsClaim))
        {
            return false;
        }

        IsWithinReach =
            IsWithinReach
            || (
                hypothesis.Calls.Count > 0
                && Array.Exists(
                    [.. hypothesis.Calls.Take(2).Select(call => terms.Replace(call, citation.Instance))],
                    call => world.Goal.Claims.Any(claim => claim.Contains(call))
                )
            );
        return new Citing(world.Sequent, world, above, debts).Applies(citation, within)
            && !debts.Except(CallsFor(hypothesis)).Any();
    }

    // Most instances shrink one variable or change nothing, and only the rest need all the measures.
    public bool Descends(Hypothesis hypothesis, Citation citation, bool keepsClaim)
    {
        var pairs = hypothesis.Variables.ConvertAll(variable =>
            (Now: world.Recall(variable), Next: citation.Instance[variable])
        );
        return pairs.Exists(pair =>
                !pair.Now.Has(Contents.Call) && SizeChange.Compare(pair.Now, pair.Next) == Change.Smaller
            )
            || (
                (keepsClaim || pairs.Exists(pair => pair.Now != pair.Next))
                && new Measures(hypothesis.Goal, 0) is var measures
                && SizeChange.Terminates([measures.CompareWith(measures, world.Sequent, citation.Instance, keepsClaim)])
            );
    }

    private static bool IsPlainType(Fact fact) =>
        fact.Lower.Kind == Kind.Closed && !fact.Upper.Has(Contents.Closed | Contents.Exists);

    private IEnumerable<Dictionary<Term, Term>> MatchClaims(
        Hypothesis hypothesis,
        int index,
        Dictionary<Term, Term> instance
    ) =>
        index == world.Goal.Claims.Length
            ? MatchRest(hypothesis, instance)
            : hypothesis
                .Goal.Claims.SelectMany(claim =>
                    hypothesis.Equation is null ? [claim] : new[] { claim, new Bound(claim.Upper, claim.Lower) }
                )
                .Select(claim => Matching.Extend(instance, claim, world.Goal.Claims[index]))
                .SelectMany(extended => extended is null ? [] : MatchClaims(hypothesis, index + 1, extended));

    private IEnumerable<Dictionary<Term, Term>> MatchRest(Hypothesis hypothesis, Dictionary<Term, Term> instance) =>
        Extend(hypothesis, Triggers(hypothesis), 0, instance).Take(Budgets.Instances);

    private List<(Bound Pattern, List<Term> Variables)> Triggers(Hypothesis hypothesis) =>
        hypothesis.Triggers ??= [
            .. hypothesis
                .Calls.Select(call => new Bound(call, terms.Top))
                .Concat(
                    hypothesis
                        .Goal.Facts.Where(fact => !IsPlainType(fact) && !fact.Upper.IsValue)
                        .Select(fact => fact.Bound)
                )
                .Select(pattern => (pattern, Goal.SubtermsOf([pattern], Kind.Closed, Contents.Closed))),
        ];

    private IEnumerable<Dictionary<Term, Term>> Seeds(Hypothesis hypothesis)
    {
        var triggers = Triggers(hypothesis);
        if (hypothesis.Lemma is null)
        {
            // A variable that names the result of a call follows from that call's arguments, and need not be guessed.
            bool IsResult(Term variable) =>
                hypothesis.Goal.Facts.Any(fact =>
                    fact.Lower.Kind == Kind.Call
                    && fact.Upper.IsConstructed
                    && !fact.Upper.Has(Contents.Call)
                    && fact.Upper.Contains(variable)
                    && !fact.Lower.Contains(variable)
                );
            return Extend(hypothesis, triggers.FindAll(trigger => !trigger.Variables.TrueForAll(IsResult)), 0, [])
                .Where(instance => instance.Count > 0)
                .Concat(Predecessors(hypothesis));
        }

        // An equation between calls is for rewriting the claim. As a fact it is wanted only to simplify other facts.
        if (
            hypothesis.Equation is var (left, right)
            && !left.IsRegular
            && !right.IsRegular
            && (left.Has(Contents.Call) || right.Has(Contents.Call))
        )
        {
            var from =
                Hypothesis.Simplifies(left, right) ? left
                : Hypothesis.Simplifies(right, left) ? right
                : null;
            callsInFacts ??= Goal.SubtermsOf(world.Goal.Facts.Select(fact => fact.Bound), Kind.Call, Contents.Call);
            return from is null
                ? []
                : callsInFacts.Select(call => Matching.Extend(null, from, call)).OfType<Dictionary<Term, Term>>();
        }

        // A lemma is wanted only where its own subject is in sight: the outermost call of its claim, or else its facts.
        return triggers is [var first, ..]
            ? Matches(hypothesis, first.Pattern, []).SelectMany(instance => Extend(hypothesis, triggers, 1, instance))
            : [];
    }

    private IEnumerable<Dictionary<Term, Term>> Extend(
        Hypothesis hypothesis,
        List<(Bound Pattern, List<Term> Variables)> triggers,
        int index,
        Dictionary<Term, Term> instance
    )
    {
        if (index == triggers.Count)
        {
            return [new Dictionary<Term, Term>(instance)];
        }

        var isBound = triggers[index].Variables.TrueForAll(instance.ContainsKey);
        return (isBound ? [] : Matches(hypothesis, triggers[index].Pattern, instance))
            .Append(instance)
            .SelectMany(extended => Extend(hypothesis, triggers, index + 1, extended));
    }

    private IEnumerable<Dictionary<Term, Term>> Matches(
        Hypothesis hypothesis,
        Bound trigger,
        Dictionary<Term, Term> instance
    )
    {
        world.Engine.Meter.Spend(2);
        return (
            trigger.Upper == terms.Top
                ? CallsFor(hypothesis).Select(call => Matching.Extend(instance, trigger.Lower, call))
                : world.Goal.Facts.Select(fact => Matching.Extend(instance, trigger, fact.Bound))
        ).OfType<Dictionary<Term, Term>>();
    }

    // A recursive call may have been worked out already, and so be missing from the goal, but it is still the place to
    // look.
    public IReadOnlyList<Term> CallsFor(Hypothesis hypothesis) =>
        hypothesis.Lemma is not null ? world.Returned
        : callsMade.TryGetValue(hypothesis, out var calls) ? calls
        : callsMade[hypothesis] = [.. world.Returned.Union(Progress.CallsMade(hypothesis.Goal, world.Sequent))];

    // Structural induction: every variable that was split stands for one of its own parts.
    private IEnumerable<Dictionary<Term, Term>> Predecessors(Hypothesis hypothesis)
    {
        IEnumerable<Dictionary<Term, Term>> instances =
        [
            [],
        ];
        foreach (var variable in hypothesis.Variables)
        {
            var value = world.Recall(variable);
            var type = hypothesis.Goal.Facts.FirstOrDefault(fact => fact.Lower == variable && IsPlainType(fact)).Upper;
            var parts =
                type is null || !value.IsConstructed
                    ? []
                    : value
                        .Subterms(Contents.Closed)
                        .FindAll(part =>
                            part != value && part.Kind != Kind.Pair && world.Congruence.Test(part, type) == Truth.Yes
                        );
            instances =
                parts.Count == 0
                    ? instances
                    : instances.SelectMany(instance =>
                        parts.Select(part => new Dictionary<Term, Term>(instance) { [variable] = part })
                    );
        }

        return instances.Where(instance => instance.Count > 0);
    }

    // Variables that the facts determine are solved for; in an earlier goal, the others stay what they were.
    private bool Complete(Hypothesis hypothesis, Dictionary<Term, Term> instance)
    {
        var missing = hypothesis.Variables.FindAll(variable => !instance.ContainsKey(variable));
        var first = Math.Max(world.Goal.NextNumber, hypothesis.Goal.NextNumber);
        var determined = missing.FindAll(variable =>
            hypothesis.Goal.Facts.Any(fact =>
                !IsPlainType(fact)
                && (
                    fact.Upper.Contains(variable)
                    || (
                        !fact.Upper.IsValue
                        && fact.Lower.Contains(variable)
                        && !hypothesis.Calls.Exists(call => call.Contains(variable))
                    )
                )
            )
        );
        foreach (var variable in missing.Except(determined))
        {
            if (hypothesis.Lemma is not null || world.Normaliser.Normalise(world.Recall(variable)) is not { } same)
            {
                return false;
            }

            instance[variable] = same;
        }

        if (determined.Count == 0)
        {
            return true;
        }

        determined.ForEach(variable => instance[variable] = terms.Variable(Kind.Open, first++));
        var solver = new Entailment(world, first);
        var pending = hypothesis
            .Goal.Facts.Where(fact => determined.Exists(fact.Bound.Contains))
            .OrderBy(IsPlainType)
            .ToList();
        while (pending.Count > 0)
        {
            // A fact about a value that is known goes before those that would have to guess it.
            var next = pending.FindIndex(each =>
                !solver.Resolve(terms.Replace(each.Lower, instance)).Has(Contents.Open)
            );
            var fact = pending[Math.Max(next, 0)];
            pending.Remove(fact);
            var premise = fact.Bound.Map(side => solver.Resolve(terms.Replace(side, instance)));
            if (
                world.Normaliser.Normalise(premise.Lower) is not { } lower
                || world.Normaliser.Normalise(premise.Upper) is not { } upper
                || !solver.Proves([new Bound(lower, upper)])
            )
            {
                return false;
            }
        }

        determined.ForEach(variable => instance[variable] = solver.Resolve(instance[variable]));
        return determined.TrueForAll(variable => !instance[variable].Has(Contents.Open));
    }

    private bool IsNews(Hypothesis hypothesis, Citation citation)
    {
        var first = Math.Max(world.Goal.NextNumber, hypothesis.Goal.NextNumber);
        var instance = citation.Instance.SetItems(
            Goal.SubtermsOf(hypothesis.Goal.Claims, Kind.Open, Contents.Open)
                .Select(open => KeyValuePair.Create(open, terms.Variable(Kind.Open, first++)))
                .ToList()
        );
        var claims = hypothesis.Goal.Claims.Select(claim =>
            claim.Map(side => world.Normaliser.Normalise(terms.Replace(side, instance)) ?? side)
        );
        return !new Entailment(world, first).Proves([.. claims]);
    }
}
