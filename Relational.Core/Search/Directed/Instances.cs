using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>An instance of a hypothesis that would tell a goal something new.</summary>
/// <param name="Missing">Those of its premises that do not follow from the goal's facts.</param>
internal sealed record Instance(Citation Citation, ImmutableArray<Bound> Missing, bool IsOwnClaim);

/// <summary>
/// Finds the instances of lemmas and earlier goals that speak of the calls in a goal. Any one call may start a match;
/// the other variables get their values from the facts that define them, or from further matches.
/// </summary>
internal sealed class Instances(World world, Hypotheses hypotheses)
{
    private readonly Terms terms = world.Terms;
    private readonly Engine engine = world.Engine;

    public List<Instance> Find() => [.. hypotheses.All.SelectMany(each => Of(each).Take(Budgets.Instances))];

    /// <summary>The premises that the facts do not give; null if one of them is plainly false.</summary>
    public static ImmutableArray<Bound>? MissingFor(World world, Goal cited, IReadOnlyDictionary<Term, Term> instance)
    {
        var missing = ImmutableArray.CreateBuilder<Bound>();
        foreach (var fact in cited.Facts)
        {
            var premise = world.Normaliser.Normalise(fact.Bound.Map(side => world.Terms.Replace(side, instance)));
            if (
                premise is not { } normal
                || (normal.Lower.IsValue && world.Congruence.Test(normal.Lower, normal.Upper) == Truth.No)
            )
            {
                return null;
            }

            if (normal.Lower != normal.Upper && !missing.Contains(normal) && !world.Hold([normal]))
            {
                missing.Add(normal);
            }
        }

        return missing.ToImmutable();
    }

    private IEnumerable<Instance> Of(Hypothesis hypothesis)
    {
        var patterns = hypothesis.Patterns ??= PatternsOf(hypothesis);
        var seen = new HashSet<Term>();
        foreach (var start in patterns.Starts.SelectMany(pattern => Matches(hypothesis, pattern, [])))
        {
            foreach (var instance in Complete(hypothesis, start, 0).Take(Budgets.Instances))
            {
                var key = terms.Make(Symbol.Pair, [.. hypothesis.Variables.Select(variable => instance[variable])]);
                if (seen.Add(key) && Assess(hypothesis, instance) is { } found)
                {
                    yield return found;
                }
            }
        }
    }

    private InstancePatterns PatternsOf(Hypothesis hypothesis)
    {
        var sequent = new Sequent(engine.Context, hypothesis.Goal);
        List<Bound> CallsIn(IEnumerable<Bound> bounds)
        {
            var calls = Goal.SubtermsOf(bounds.Select(bound => engine.AsCall(bound)), Kind.Call, Contents.Call);
            calls.Reverse();
            return
            [
                .. calls
                    .Union(sequent.Traced(calls.Where(engine.IsWrapper)).Where(engine.IsLoop))
                    .Where(call => call.Has(Contents.Closed) && call.Operator is null)
                    .SelectMany(call => new[] { call, Loosened(call) }.Distinct())
                    .Select(call => new Bound(call, terms.Top)),
            ];
        }

        var facts = hypothesis.Goal.Facts.Select(fact => fact.Bound).ToList();
        var relations = facts.FindAll(fact => fact.Upper.Has(Contents.Exists) || fact.Upper.Kind == Kind.Safe);
        var (claimed, given) = (CallsIn(hypothesis.Goal.Claims), CallsIn(facts));
        var calls = hypothesis.Lemma is null || claimed.Count == 0 ? [.. claimed.Union(given)] : claimed;
        var starts = calls.Count > 0 ? calls : relations;
        var equations = facts.Where(fact => fact.Lower.Kind == Kind.Call && fact.Upper.IsValue);
        return new InstancePatterns([.. starts], [.. claimed.Union(given).Concat(relations).Concat(equations)]);
    }

    // An argument that is worked out from the others may look quite different once they are known, so it matches
    // anything.
    private Term Loosened(Term call)
    {
        var plain = Calls.ArgumentsOf(call).Where(argument => !argument.Has(Contents.Call)).ToList();
        var derived = Calls
            .ArgumentsOf(call)
            .Where(argument =>
                argument.Kind == Kind.Call
                && Terms.FreeVariables(argument).All(each => plain.Exists(other => other.Contains(each)))
            )
            .Distinct()
            .ToDictionary(argument => argument, _ => terms.Temporary(Kind.Closed));
        return terms.Replace(call, derived, Contents.Call);
    }

    private IEnumerable<Dictionary<Term, Term>> Matches(
        Hypothesis hypothesis,
        Bound pattern,
        Dictionary<Term, Term> instance
    )
    {
        engine.Meter.Spend();
        if (pattern.Upper != terms.Top)
        {
            return world
                .Goal.Facts.Select(fact => Matching.Extend(instance, pattern, fact.Bound))
                .OfType<Dictionary<Term, Term>>();
        }

        var calls = hypotheses.CallsFor(hypothesis);
        return (world.SafetyClaim is { } claimed ? calls.Append(claimed) : calls)
            .Select(call => Matching.Extend(instance, pattern.Lower, call))
            .OfType<Dictionary<Term, Term>>()
            .Select(match =>
                match.Keys.Any(key => key.Index < 0) ? match.Where(entry => entry.Key.Index >= 0).ToDictionary() : match
            );
    }

    private IEnumerable<Dictionary<Term, Term>> Complete(
        Hypothesis hypothesis,
        Dictionary<Term, Term> instance,
        int next
    )
    {
        if (!Define(hypothesis, instance))
        {
            return [];
        }

        if (hypothesis.Variables.TrueForAll(instance.ContainsKey))
        {
            return [instance];
        }

        var patterns = hypothesis.Patterns!.All;
        if (next == patterns.Count)
        {
            return hypothesis.Lemma is null && KeepOthers(hypothesis, instance) ? [instance] : [];
        }

        var extended = IsBound(patterns[next].Lower, instance) ? [] : Matches(hypothesis, patterns[next], instance);
        return extended
            .Append(new Dictionary<Term, Term>(instance))
            .SelectMany(each => Complete(hypothesis, each, next + 1));
    }

    // In an earlier goal, a variable that nothing asks about stays what it was.
    private bool KeepOthers(Hypothesis hypothesis, Dictionary<Term, Term> instance)
    {
        foreach (var variable in hypothesis.Variables.Where(each => !instance.ContainsKey(each)))
        {
            if (world.Normaliser.Normalise(world.Recall(variable)) is not { } same || !world.Sequent.IsInScope(same))
            {
                return false;
            }

            instance[variable] = same;
            if (!Define(hypothesis, instance))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsBound(Term term, Dictionary<Term, Term> instance) =>
        !term.Has(Contents.Closed)
        || (
            term.Kind == Kind.Closed
                ? instance.ContainsKey(term)
                : Array.TrueForAll(term.Arguments, part => IsBound(part, instance))
        );

    // False if a fact names the parts of a value whose form the goal does not know.
    private bool Define(Hypothesis hypothesis, Dictionary<Term, Term> instance)
    {
        for (var known = -1; known < instance.Count && instance.Count < hypothesis.Variables.Count;)
        {
            known = instance.Count;
            foreach (var (lower, upper) in hypothesis.Goal.Facts.Select(fact => fact.Bound))
            {
                var isDefinition = upper.Kind is Kind.Closed or Kind.Tag or Kind.Pair or Kind.Record or Kind.Field;
                if (
                    isDefinition
                    && !IsBound(upper, instance)
                    && IsBound(lower, instance)
                    && (
                        world.Normaliser.Normalise(terms.Replace(lower, instance)) is not { } value
                        || !Bind(upper, value, instance)
                    )
                )
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool Bind(Term form, Term value, Dictionary<Term, Term> instance)
    {
        if (form.Kind == Kind.Call || IsBound(form, instance))
        {
            return true;
        }

        return form.Kind switch
        {
            Kind.Closed => instance.TryAdd(form, value),
            Kind.Field => world.Congruence.FieldOf(value, form.Head) is { } field && Bind(form[0], field, instance),
            _ => form.Head == value.Head
                && Bound.Between(form, value).All(part => Bind(part.Lower, part.Upper, instance)),
        };
    }

    private Instance? Assess(Hypothesis hypothesis, Dictionary<Term, Term> instance)
    {
        engine.Meter.Spend(4);
        if (hypothesis.Goal.Claims is not [var general] || general.Has(Contents.Open))
        {
            return null;
        }

        var stated = general.Map(side => terms.Replace(side, instance));
        if (world.Normaliser.Normalise(stated) is not { } claim || claim.Lower == claim.Upper)
        {
            return null;
        }

        var citation = new Citation(hypothesis.Lemma, hypothesis.Height, instance.ToImmutableDictionary());
        var isOwnClaim = world.Goal.Claims.SequenceEqual([claim]);
        var isFit = hypothesis.Lemma is null
            ? (isOwnClaim || IsAboutACallMade(hypothesis, instance))
                && hypotheses.Descends(hypothesis, citation, isOwnClaim)
            : isOwnClaim || IsRelevant(general, stated);
        if (
            !isFit
            || (!isOwnClaim && world.Hold([claim]))
            || MissingFor(world, hypothesis.Goal, instance) is not { } missing
        )
        {
            return null;
        }

        return missing.IsEmpty && hypotheses.Cite(hypothesis, instance, isOwnClaim) is null
            ? null
            : new Instance(citation, missing, isOwnClaim);
    }

    // Matching only a test, or only what is around a recursive call, would bring in calls that the program never makes.
    private bool IsAboutACallMade(Hypothesis hypothesis, Dictionary<Term, Term> instance) =>
        hypothesis.Guide is null
        || (
            world.Normaliser.NormaliseArguments(terms.Replace(hypothesis.Guide, instance)) is { } call
            && (
                call == world.SafetyClaim
                || hypotheses.CallsFor(hypothesis).Contains(call)
                || (world.SafetyClaim is not null && hypothesis.Goal.Claims[0].Upper.Kind == Kind.Safe)
            )
        );

    // A lemma may say something new of the goal's terms, and must not go on making new terms to speak of.
    private bool IsRelevant(Bound general, Bound claim)
    {
        bool IsPresent(Term call) =>
            world.Normaliser.NormaliseArguments(call) is { } normal && world.Returned.Contains(normal);
        bool AreInSight(Term term) => engine.LoopsIn([new Bound(term, terms.Top)]).TrueForAll(IsPresent);

        if (general.Upper.Kind == Kind.Safe)
        {
            return false;
        }

        if (!general.IsEquation || !general.Upper.Has(Contents.Call | Contents.Closed))
        {
            return claim.Lower.Kind == Kind.Call
                ? Array.TrueForAll(claim.Lower.Arguments, AreInSight)
                : AreInSight(claim.Lower);
        }

        // An equation that only moves its calls about is left to rewriting.
        var (left, right) = (
            engine.LoopsIn([general with { Upper = terms.Top }]),
            engine.LoopsIn([new Bound(general.Upper, terms.Top)])
        );
        bool Takes(Term from, List<Term> own, List<Term> other) =>
            own.Count > 0 && AreInSight(from) && Nesting(own) >= Nesting(other);
        return !IsShuffle(engine, general) && (Takes(claim.Lower, left, right) || Takes(claim.Upper, right, left));
    }

    /// <summary>Its two sides call the same loops as often, as in a law of associativity.</summary>
    public static bool IsShuffle(Engine engine, Bound equation)
    {
        List<int> LoopsOf(Term side) =>
            [.. engine.LoopsIn([new Bound(side, engine.Terms.Top)]).Select(call => call[0].Id).Order()];
        return LoopsOf(equation.Lower) is [_, ..] left
            && left.SequenceEqual(LoopsOf(equation.Upper))
            && !equation.Has(Contents.Primitive);
    }

    private static int Nesting(List<Term> calls) =>
        calls.Select(call => calls.Count(call.Contains)).DefaultIfEmpty().Max();
}

/// <summary>What to look for in a goal: calls, which stand under <c>TOP</c>, and facts.</summary>
/// <param name="Starts">Those that may start a match.</param>
internal sealed record InstancePatterns(List<Bound> Starts, List<Bound> All);
