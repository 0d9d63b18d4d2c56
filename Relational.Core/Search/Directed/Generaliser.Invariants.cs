using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Generalisations that keep, of the terms that they replace, just the properties that the claim needs. The properties
/// are those seen in examples, and the ones to keep are those that rule out the counterexamples.
/// </summary>
internal sealed partial class Generaliser
{
    private readonly OrderPredicates predicates = new(engine);

    /// <summary>For a goal at the start of its proof: conjectures that suit an induction better than it does.</summary>
    public IEnumerable<Conjecture> Strengthenings(World world)
    {
        var start = Typed(world);
        var real = Examples!.For(world.Goal, Budgets.Examples).ToList();
        if (new LoopStates(world, real).Open(start.Goal) is { } opened)
        {
            var draft = new Draft(opened.Goal, opened.Origins);
            foreach (var conjecture in Mended(world, draft, opened.Examples, opened.Subjects, isInvariant: true))
            {
                yield return conjecture with { IsRestatement = true };
            }
        }

        var loops = engine.LoopsIn(world.Goal.Claims);
        var inputs = Innermost(loops).FindAll(call =>
            loops.Exists(outer => outer != call && outer.Contains(call) && !terms.IsBoolean(world.AutomatonOf(outer))));
        foreach (var conjecture in inputs.Count > 0 ? Replacing(world, start, inputs, real) : [])
        {
            yield return conjecture;
        }
    }

    /// <summary>For a goal that is stuck: conjectures of which it is an instance, once their premises are proved.</summary>
    public IEnumerable<Conjecture> Abstractions(World world)
    {
        var (start, loops) = (Typed(world), engine.LoopsIn(world.Goal.Claims));
        var real = Examples!.For(world.Goal, Budgets.Examples).ToList();
        var shared = loops.FindAll(call => IsShared(world, call));
        shared.RemoveAll(call => shared.Exists(outer => outer != call && outer.Contains(call)));
        var nested = Innermost(loops).FindAll(call => loops.Exists(outer => outer != call && outer.Contains(call)));
        var built = loops.Where(call => !terms.IsBoolean(world.AutomatonOf(call)) && !shared.Exists(whole => whole.Contains(call)))
            .SelectMany(Calls.ArgumentsOf)
            .Where(part => part.Kind == Kind.Tag && !shared.Exists(part.Contains) && HasOwnKindWithin(world, part));
        List<List<Term>> choices = [[.. shared.Union(built)], shared, [.. shared.Union(nested.Where(call => !shared.Exists(whole => whole.Contains(call))))], []];
        var conjectures = choices.DistinctBy(choice => terms.Tuple(choice))
            .Where(choice => real.Count > 0 && (choice.Count > 0 || shared.Count == 0))
            .OrderBy(choice => choice.Count == 0)
            .SelectMany(choice => Replacing(world, start, choice, real));
        return conjectures.Concat(Boldest(world, start));
    }

    private static List<Term> Innermost(List<Term> calls) =>
        calls.FindAll(call => !calls.Exists(inner => inner != call && call.Contains(inner)));

    private IEnumerable<Conjecture> Boldest(World world, Draft start)
    {
        if (Test(start.Goal).Worlds == 0 && start.Goal.Facts.Any(IsOptional))
        {
            yield return Bold(world, start with { Goal = start.Goal.Claiming(new Bound(terms.Unit, terms.Bottom)) });
        }

        yield return Bold(world, start);
    }

    private bool IsShared(World world, Term call) =>
        !terms.IsBoolean(world.AutomatonOf(call))
        && !world.Goal.Facts.Any(fact => fact.Lower == call && fact.Upper.IsValue)
        && (Count(world.Goal.Afresh(world.Goal.Claims) with { Facts = [] }, call) > 1
            || world.Goal.Facts.Any(fact => fact.Bound.Contains(call) && !(fact.Lower == call && fact.Upper.IsRegular)));

    private static bool HasOwnKindWithin(World world, Term value) =>
        value.Subterms(Contents.Closed).Exists(part => part.Kind == Kind.Closed && world.AutomatonOf(part).PartsUnder(value.Head) is not null);

    // A variable that is known only through a relation keeps its type when that fact is dropped.
    private Draft Typed(World world)
    {
        var types = world.Goal.Subterms(Kind.Closed, Contents.Closed)
            .Where(variable => !world.Goal.Facts.Any(fact => fact.Lower == variable && !IsOptional(fact)))
            .Select(variable => new Bound(variable, engine.Automata.Types.TypeOf(world.AutomatonOf(variable))))
            .Where(fact => fact.Upper.Kind != Kind.Top && fact.Upper.IsRegular);
        return new Draft(world.Goal.Assuming(types), []);
    }

    private IEnumerable<Conjecture> Replacing(World world, Draft draft, List<Term> parts, List<Example> real)
    {
        foreach (var part in parts)
        {
            (var variable, draft) = NewVariable(world, draft, part);
            var replacement = new Dictionary<Term, Term> { [part] = variable };
            Bound Replace(Bound bound) => bound.Map(side => ReplaceValue(side, replacement));
            var facts = draft.Goal.Facts.Select(fact => new Fact(Replace(fact.Bound)));
            draft = draft with { Goal = draft.Goal.Claiming(draft.Goal.Claims.Select(Replace)) with { Facts = [.. facts] } };
        }

        draft = draft with { Goal = Tidy(Substituted(draft.Goal)) };
        var examples = real.Select(example => example.With(draft.Origins)).OfType<Example>().ToList();
        var automata = new ValueAutomata(engine.Automata, new Sequent(engine.Context, draft.Goal));
        var subjects = Goal.SubtermsOf(draft.Goal.Claims, Kind.Closed, Contents.Closed)
            .ConvertAll(variable => (variable, automata.Of(variable)));
        return Mended(world, draft, examples, subjects, isInvariant: false);
    }

    // A variable that a fact only gives as the name of a term makes way for that term.
    private Goal Substituted(Goal goal)
    {
        var oriented = goal.Facts.Select(fact => (Fact: fact, Bound: fact.Lower.Kind == Kind.Closed ? new Bound(fact.Upper, fact.Lower) : fact.Bound));
        if (oriented.FirstOrDefault(each => each.Bound is { IsEquation: true, Upper.Kind: Kind.Closed } && !each.Bound.Lower.Contains(each.Bound.Upper))
            is not { Bound: ({ } term, { } variable) } naming)
        {
            return goal;
        }

        var rest = goal.Facts.RemoveAll(fact => fact == naming.Fact || (fact.Lower == variable && fact.Upper.IsRegular));
        return Substituted(Replaced(goal with { Facts = rest }, variable, term));
    }

    // What the facts say of values that the claim does not mention is seldom kept up by an induction.
    private static Goal WithoutStrays(Goal goal)
    {
        var wanted = Goal.SubtermsOf(goal.Claims, Kind.Closed, Contents.Closed).ToHashSet();
        bool IsAbout(Term term) => Terms.FreeVariables(term).All(each => each.Kind != Kind.Closed || wanted.Contains(each));
        for (var known = -1; known < wanted.Count;)
        {
            known = wanted.Count;
            foreach (var fact in goal.Facts.Where(fact => fact.Upper.IsConstructed || fact.Upper.Kind == Kind.Field))
            {
                if (IsAbout(fact.Lower) || (fact.Upper.IsConstructed && fact.Upper.Has(Contents.Closed) && Terms.FreeVariables(fact.Upper).Any(wanted.Contains)))
                {
                    wanted.UnionWith(Goal.SubtermsOf([fact.Bound], Kind.Closed, Contents.Closed));
                }
            }
        }

        return Tidy(goal with { Facts = goal.Facts.RemoveAll(fact => !IsAbout(fact.Lower) || !IsAbout(fact.Upper)) });
    }

    private IEnumerable<Conjecture> Mended(World world, Draft draft, List<Example> real, List<(Term, Automaton)> subjects, bool isInvariant)
    {
        var lean = draft with { Goal = isInvariant ? draft.Goal : WithoutStrays(draft.Goal) };
        if (Test(lean.Goal).Passed)
        {
            yield return isInvariant ? Confirmed(lean, DropFacts(lean)) : Bold(world, lean);
            yield break;
        }

        // A claim with one test in it and no other loop would only be traded for another like it.
        var claim = lean.Goal.Claims[0];
        var isWorthMending = isInvariant || engine.LoopsIn([claim]).Count > (claim.Upper.IsValue ? 1 : 0);
        if (isWorthMending && real.Count >= Budgets.FewestExamples)
        {
            var properties = new Properties(world, Inventory!, predicates, subjects, real).All(withEquations: isInvariant)
                .Where(property => property != claim)
                .Take(Budgets.Properties)
                .ToList();
            if (Sufficient(lean.Goal, properties) is { } conditions)
            {
                var mended = lean with { Goal = lean.Goal.Assuming(conditions) };
                yield return Confirmed(mended, KeepNeededFacts(mended));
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
        var isSafe = wide.Goal == narrow.Goal || Examples!.Test(wide.Goal, 4 * Budgets.Examples).Passed;
        var chosen = isSafe ? wide : narrow;
        return (chosen with { Goal = Tidy(Substituted(chosen.Goal)) }).Finish(engine);
    }

    // Few facts are needed as a rule, so it costs less to add those that are than to drop the others one by one.
    private Draft KeepNeededFacts(Draft draft)
    {
        var optional = draft.Goal.Facts.Where(IsOptional).Select(fact => fact.Bound).OrderBy(fact => fact.Lower.Size).ToList();
        var bare = draft.Goal with { Facts = draft.Goal.Facts.RemoveAll(IsOptional) };
        return optional.Count > 0 && Sufficient(bare, optional) is { } needed && needed.Count < optional.Count
            ? Keep(draft, draft with { Goal = bare.Assuming(needed) })
            : draft;
    }

    // Takes the properties in order, each if it rules out a counterexample that is left, until no more are found.
    private List<Bound>? Sufficient(Goal goal, List<Bound> properties)
    {
        var (chosen, counterexamples) = (new List<Bound>(), new List<Example>());
        static bool Excludes(Bound property, Example example) => example.Check(property) != Truth.Yes;
        for (var round = 0; round < Budgets.MendingRounds; round++)
        {
            var conditional = goal.Assuming(chosen);
            var found = Examples!.For(conditional, 3 * Budgets.Examples)
                .Where(example => ExampleFinder.Refutes(example, conditional))
                .Take(Budgets.FewestExamples)
                .ToList();
            if (found.Count == 0)
            {
                return chosen;
            }

            counterexamples.AddRange(found);
            chosen = [.. properties];
            bool AreEnough(List<Bound> kept) => counterexamples.TrueForAll(example => kept.Exists(each => Excludes(each, example)));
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
