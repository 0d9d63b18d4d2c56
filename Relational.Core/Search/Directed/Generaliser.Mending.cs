using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Chooses a few conditions for a conjecture that rule out its counterexamples.</summary>
internal sealed partial class Generaliser
{
    private readonly OrderPredicates predicates = new(engine);

    // The keys of the goals that have passed a long test, and of those that need all of their facts.
    private readonly HashSet<Term> confirmed = [];
    private readonly HashSet<Term> minimal = [];

    // What the facts say of values that the claim does not mention is seldom kept up by an induction.
    private static Goal WithoutStrays(Goal goal)
    {
        var wanted = Goal.SubtermsOf(goal.Claims, Kind.Closed, Contents.Closed).ToHashSet();
        bool IsAbout(Term term) =>
            Terms.FreeVariables(term).All(each => each.Kind != Kind.Closed || wanted.Contains(each));
        for (var known = -1; known < wanted.Count;)
        {
            known = wanted.Count;
            foreach (var fact in goal.Facts.Where(fact => fact.Upper.IsConstructed || fact.Upper.Kind == Kind.Field))
            {
                if (
                    IsAbout(fact.Lower)
                    || (
                        fact.Upper.IsConstructed
                        && fact.Upper.Has(Contents.Closed)
                        && Terms.FreeVariables(fact.Upper).Any(wanted.Contains)
                    )
                )
                {
                    wanted.UnionWith(Goal.SubtermsOf([fact.Bound], Kind.Closed, Contents.Closed));
                }
            }
        }

        return Tidy(goal with { Facts = goal.Facts.RemoveAll(fact => !IsAbout(fact.Lower) || !IsAbout(fact.Upper)) });
    }

    private IEnumerable<Conjecture> Mended(
        World world,
        Draft draft,
        Lazy<List<Example>> real,
        List<(Term, Automaton)> subjects,
        bool isInvariant
    )
    {
        var lean = draft with { Goal = isInvariant ? draft.Goal : WithoutStrays(draft.Goal) };
        if (Test(lean.Goal) is { Passed: true, Worlds: > 0 })
        {
            yield return isInvariant ? Confirmed(lean, DropFacts(lean)) : Bold(world, lean);
            yield break;
        }

        // A claim that only tests or measures its variables would be traded for another like it.
        var claim = lean.Goal.Claims[0];
        var isWorthMending =
            isInvariant
            || engine
                .LoopsIn([claim])
                .Exists(call =>
                    claim.Upper.Kind == Kind.Safe || !engine.IsMeasure(world, terms.Replace(call, draft.Origins))
                );
        if (isWorthMending && real.Value.Count >= Budgets.FewestExamples)
        {
            var properties = new Properties(world, Inventory!, predicates, subjects, real.Value)
                .All(withEquations: isInvariant)
                .Where(property => property != claim)
                .Take(Budgets.Properties)
                .ToList();
            if (Sufficient(lean.Goal, properties) is { } conditions)
            {
                var mended = lean with { Goal = lean.Goal.Assuming(conditions) };
                yield return Confirmed(mended, lean.Goal.Facts.Any(IsOptional) ? KeepNeededFacts(mended) : mended);
            }
        }

        if (lean.Goal.Facts.Length < draft.Goal.Facts.Length && Test(draft.Goal).Passed)
        {
            yield return Bold(world, draft);
        }
    }

    private Conjecture Bold(World world, Draft draft) => Confirmed(draft, Widen(world, draft, isBold: true));

    // Each step of widening had only a short test, and it takes the first change that slips through one.
    private Conjecture Confirmed(Draft narrow, Draft wide)
    {
        var isSafe =
            wide.Goal == narrow.Goal
            || confirmed.Contains(KeyOf(wide.Goal))
            || Examples!.Test(wide.Goal, 3 * Budgets.Examples).Passed;
        var chosen = isSafe ? wide : narrow;
        return (chosen with { Goal = Tidy(Substituted(chosen.Goal)) }).Finish(engine);
    }

    // Few facts are needed as a rule, so it costs less to add those that are than to drop the others one by one.
    private Draft KeepNeededFacts(Draft draft)
    {
        var optional = draft
            .Goal.Facts.Where(IsOptional)
            .Select(fact => fact.Bound)
            .OrderBy(fact => fact.Lower.Size)
            .ToList();
        var bare = draft.Goal with { Facts = draft.Goal.Facts.RemoveAll(IsOptional) };
        if (optional.Count > 0 && !minimal.Contains(KeyOf(draft.Goal)) && Sufficient(bare, optional) is { } needed)
        {
            draft = Keep(draft, draft with { Goal = bare.Assuming(needed) });
        }

        minimal.Add(KeyOf(draft.Goal));
        return draft;
    }

    private Term KeyOf(Goal goal) => Conjecture.Of(engine, Tidy(goal)).Key;

    // Takes the properties in order, each if it rules out a counterexample that is left, until no more are found.
    private List<Bound>? Sufficient(Goal goal, List<Bound> properties)
    {
        var (chosen, counterexamples) = (new List<Bound>(), new List<Example>());
        static bool Excludes(Bound property, Example example) => example.Check(property) != Truth.Yes;
        for (var round = 0; round < Budgets.MendingRounds; round++)
        {
            var conditional = goal.Assuming(chosen);
            var (key, worlds) = (KeyOf(conditional), 0);
            var found = (confirmed.Contains(key) ? [] : Examples!.For(conditional, 3 * Budgets.Examples))
                .TakeWhile(_ => ++worlds > 0)
                .Where(example => ExampleFinder.Refutes(example, conditional))
                .Take(Budgets.FewestExamples)
                .ToList();
            if (found.Count == 0)
            {
                confirmed.Add(key);
                results.TryAdd(key, new TestResult(worlds, null));
                return chosen;
            }

            counterexamples.AddRange(found);
            chosen = [.. properties];
            bool AreEnough(List<Bound> kept) =>
                counterexamples.TrueForAll(example => kept.Exists(each => Excludes(each, example)));
            if (!AreEnough(chosen))
            {
                return null;
            }

            foreach (var property in Enumerable.Reverse(properties))
            {
                chosen = chosen.FindAll(other => other != property) is var fewer && AreEnough(fewer) ? fewer : chosen;
            }
        }

        return null;
    }
}
