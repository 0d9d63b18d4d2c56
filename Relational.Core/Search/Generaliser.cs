using Relational.Kernel;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>
/// Draws a lemma from a goal that is stuck. It drops facts, puts variables for calls and constants, and tells the
/// occurrences of a variable apart, keeping each change after which the goal still passes its tests.
/// </summary>
internal sealed partial class Generaliser(Engine engine, Tester tester, AuxiliaryFunctions auxiliaries)
{
    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Term, TestResult> results = [];

    /// <summary>Whether to look for side conditions too, which costs about as much as a small exploration.</summary>
    public bool SeeksConditions { get; set; }

    /// <summary>
    /// If set, conjectures are tested on these, which can meet more conditions than the tester's worlds.
    /// </summary>
    public ExampleFinder? Examples { get; init; }

    public Inventory? Inventory { get; init; }

    /// <summary>
    /// Conjectures of which the goal is an instance, boldest first; none if the goal itself fails a test.
    /// </summary>
    /// <param name="includeTimid">Ends with one that generalises only the calls that occur more than once.</param>
    public IEnumerable<Conjecture> From(World world, bool includeTimid)
    {
        var draft = new Draft(world.Goal, []);
        var result = Test(draft.Goal);
        if (!result.Passed)
        {
            yield break;
        }

        if (result.Worlds == 0 && draft.Goal.Facts.Any(IsOptional))
        {
            // No world meets the facts, so perhaps they alone are the trouble.
            yield return Widen(
                    world,
                    draft with
                    {
                        Goal = draft.Goal.Claiming(new Bound(terms.Unit, terms.Bottom)),
                    },
                    isBold: true
                )
                .Finish(engine);
        }

        yield return Widen(world, draft, isBold: true).Finish(engine);
        if (WithInvariant(world) is { } invariant)
        {
            yield return invariant with
            {
                IsRestatement = true,
            };
        }

        if (Apart(world) is { } apart)
        {
            yield return apart;
        }

        if (includeTimid)
        {
            yield return Widen(world, draft, isBold: false).Finish(engine);
        }

        if (SeeksConditions && WithCondition(world) is { } conditional)
        {
            yield return conditional;
        }
    }

    /// <summary>The goal passes its tests.</summary>
    public bool IsPlausible(Goal goal) => Test(goal).Passed;

    private static bool IsOptional(Fact fact) =>
        fact.Lower.Kind is not (Kind.Closed or Kind.Opaque)
        || fact.Upper.Has(Contents.Exists)
        || fact.Upper.Kind is Kind.Not or Kind.TypeVariable;

    private static int Count(Term whole, Term part) =>
        whole == part ? 1
        : whole.Contains(part) ? whole.Arguments.Sum(argument => Count(argument, part))
        : 0;

    private static int Count(Goal goal, Term part) =>
        goal.Bounds.Sum(bound => Count(bound.Lower, part) + Count(bound.Upper, part));

    // A known function that waits for its next argument would lose its definition as a variable.
    private static bool IsPartOfARow(Goal goal, Term call) =>
        call.FirstCall.Callee is not null && goal.Subterms(Kind.Call, Contents.Call).Exists(outer => outer[0] == call);

    // A variable that only its own type mentions adds nothing.
    private static Goal Tidy(Goal goal)
    {
        var telling = goal.Facts.Where(fact =>
            IsOptional(fact) || (fact.Upper.Has(Contents.Closed) && fact.Upper.Kind != Kind.Field));
        var bounds = goal.Claims.Concat(telling.Select(fact => fact.Bound));
        var used = Goal.SubtermsOf(bounds, Kind.Closed, Contents.Closed);

        // The fields of a record matter only if the record does.
        for (var index = 0; index < used.Count; index++)
        {
            var fields = goal.Facts.Where(fact => fact.Lower == used[index] && fact.Upper.Kind == Kind.Field);
            used.AddRange(fields.SelectMany(fact => Terms.FreeVariables(fact.Upper)).Except(used).ToList());
        }
        return goal with
        {
            Facts = goal.Facts.RemoveAll(fact => fact.Lower.Kind == Kind.Closed && !used.Contains(fact.Lower)),
        };
    }

    private TestResult Test(Goal goal)
    {
        var conjecture = Conjecture.Of(engine, goal);
        return results.TryGetValue(conjecture.Key, out var known)
            ? known
            : results[conjecture.Key] = Examples?.Test(conjecture.Statement) ?? tester.Test(conjecture.Statement);
    }

    private Draft Widen(World world, Draft draft, bool isBold)
    {
        // An equation that has done its rewriting would only make the calls that it shares look worth abstracting.
        var claims = draft.Goal.Claims;
        draft = DropFacts(draft with { Goal = Tidy(draft.Goal) }, fact =>
            fact.Upper.Has(Contents.Call)
            && !fact.Lower.Subterms(Contents.Call).Exists(call => claims.Any(claim => claim.Contains(call)))
        );
        draft = AbstractCalls(world, draft, leastOccurrences: 2);
        draft = DropFacts(draft);
        if (isBold)
        {
            draft = DropFacts(AbstractCalls(world, draft, leastOccurrences: 1));
            draft = WidenTypes(AbstractParts(world, draft));
        }

        return draft;
    }

    // A change after which no world meets the facts has not been tested at all, unless that is the very claim.
    private Draft Keep(Draft old, Draft changed) =>
        changed with { Goal = Tidy(changed.Goal) } is var tidy
        && Test(tidy.Goal) is { Passed: true, Worlds: var worlds }
        && (worlds > 0 || tidy.Goal.Claims is [{ Upper.Kind: Kind.Bottom }])
            ? tidy
            : old;

    private Draft DropFacts(Draft draft, Func<Fact, bool>? isCandidate = null)
    {
        if (Examples is not null)
        {
            return isCandidate is null ? KeepNeededFacts(draft) : draft;
        }

        foreach (
            var fact in draft.Goal.Facts.Where(isCandidate ?? IsOptional).OrderByDescending(fact => fact.Lower.Size)
        )
        {
            draft = Keep(draft, draft with { Goal = draft.Goal with { Facts = draft.Goal.Facts.Remove(fact) } });
        }

        return draft;
    }

    private Draft AbstractCalls(World world, Draft draft, int leastOccurrences)
    {
        var tried = new HashSet<Term>();
        while (
            draft
                .Goal.Subterms(Kind.Call, Contents.Call)
                .OrderByDescending(call => call.Size)
                .FirstOrDefault(call =>
                    Count(draft.Goal, call) >= leastOccurrences
                    && !IsPartOfARow(draft.Goal, call)
                    && !draft.Goal.Facts.Any(fact => fact.Lower == call && fact.Upper.IsValue)
                    && tried.Add(call)
                )
                is { } chosen
        )
        {
            draft = Keep(draft, Abstract(world, draft, chosen));
        }

        return draft;
    }

    private Draft Abstract(World world, Draft draft, Term call)
    {
        var (variable, widened) = NewVariable(world, draft, call);
        return widened with { Goal = Replaced(widened.Goal, call, variable) };
    }

    private Goal Replaced(Goal goal, Term old, Term replacement)
    {
        Bound Replace(Bound bound) => bound.Map(side => terms.Replace(side, old, replacement));
        return goal.Claiming(goal.Claims.Select(Replace)) with
        {
            Facts = [.. goal.Facts.Select(fact => new Fact(Replace(fact.Bound)))],
        };
    }

    // Within the claims: a shared constructed argument, then single occurrences of a repeated variable.
    private Draft AbstractParts(World world, Draft draft)
    {
        var arguments = Goal.SubtermsOf(draft.Goal.Claims, Kind.Call, Contents.Call)
            .Where(call => call.Operator is null)
            .SelectMany(call => (call.Callee is null ? [] : call[0].Arguments).Append(call[1]).SelectMany(Components))
            .Distinct();
        foreach (var part in arguments.Where(part => part.Kind == Kind.Tag).ToList())
        {
            var (variable, widened) = NewVariable(world, draft, part);
            if (widened.Goal.Facts.Any(fact => fact.Lower == variable && !fact.Upper.Has(Contents.Recursion)))
            {
                continue;
            }

            var replacement = new Dictionary<Term, Term> { [part] = variable };
            var claims = draft.Goal.Claims.Select(claim => claim.Map(side => ReplaceValue(side, replacement)));
            draft = Keep(draft, widened with { Goal = widened.Goal.Claiming(claims) });
        }

        foreach (var shared in Goal.SubtermsOf(draft.Goal.Claims, Kind.Closed, Contents.Closed))
        {
            draft = Separations(world, draft, shared)
                .Select(separated => Keep(draft, separated))
                .FirstOrDefault(kept => kept != draft)
                ?? draft;
        }

        return draft;
    }

    private static IEnumerable<Term> Components(Term value) =>
        value.Kind == Kind.Pair ? value.Arguments.SelectMany(Components) : [value];

    private Term ReplaceValue(Term term, Dictionary<Term, Term> replacement) =>
        replacement.GetValueOrDefault(term)
        ?? (term.IsValue ? terms.Map(term, part => ReplaceValue(part, replacement)) : term);

    // Renames one occurrence on each side of an equation, or one occurrence in any other claim.
    private IEnumerable<Draft> Separations(World world, Draft draft, Term shared)
    {
        const int MostOccurrences = 4;
        if (draft.Goal.Claims is not [var claim])
        {
            yield break;
        }

        var (left, right) = (Count(claim.Lower, shared), Count(claim.Upper, shared));
        if (Math.Max(left, right) is < 2 or > MostOccurrences)
        {
            yield break;
        }

        var (variable, widened) = NewVariable(world, draft, shared);
        for (var first = 0; first < Math.Max(left, 1); first++)
        {
            for (var second = 0; second < Math.Max(right, 1); second++)
            {
                yield return widened with
                {
                    Goal = widened.Goal.Claiming(new Bound(Rename(claim.Lower, first), Rename(claim.Upper, second))),
                };
            }
        }

        Term Rename(Term side, int occurrence)
        {
            Term Visit(Term part) =>
                part == shared ? (occurrence-- == 0 ? variable : part)
                : part.Contains(shared) ? terms.Map(part, Visit)
                : part;
            return Visit(side);
        }
    }

    // A hypothesis passes one variable twice to the function that the claim is about. With the last use renamed in
    // both, it may say how the function's result carries over from one argument to another.
    private Conjecture? Apart(World world)
    {
        var (goal, claimed) = (world.Goal, Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call));
        var pairs =
            from known in goal.Facts.Select(fact => fact.Lower)
            where known is { Callee: not null, Arguments: [_, { Kind: Kind.Pair } both] } && both[0].Contains(both[1])
            where known[1][1].Kind == Kind.Closed
            from wanted in claimed
            where wanted[0] == known[0] && wanted[1].Kind == Kind.Pair
            select (known, wanted);
        if (pairs.FirstOrDefault() is not ({ } given, { } needed))
        {
            return null;
        }

        var (variable, draft) = NewVariable(world, new Draft(goal, []), given[1][1]);
        Term Renamed(Term call) =>
            terms.Call(call[0], terms.Pair(call[1][0], terms.Replace(call[1][1], given[1][1], variable)));
        var apart = Replaced(Replaced(draft.Goal, needed, Renamed(needed)), given, Renamed(given));
        return IsPlausible(apart) ? Widen(world, draft with { Goal = apart }, isBold: true).Finish(engine) : null;
    }

    // Each variable is given the whole of its sort, where it was known only to be in a part of it.
    private Draft WidenTypes(Draft draft)
    {
        foreach (var fact in draft.Goal.Facts.Where(fact => fact.Lower.Kind == Kind.Closed && fact.Upper.IsRegular))
        {
            var automaton = engine.Automata.AutomatonOf(fact.Upper);
            if (engine.Automata.Datatypes.Uniform(automaton) is var sort && sort != automaton)
            {
                var facts = draft.Goal.Facts.Replace(fact, new Fact(fact.Lower, engine.Automata.Types.TypeOf(sort)));
                draft = Keep(draft, draft with { Goal = draft.Goal with { Facts = facts } });
            }
        }

        return draft;
    }

    // The automaton of what the variable stands for is its side condition. For a constant, that of a like variable is.
    private (Term Variable, Draft Draft) NewVariable(World world, Draft draft, Term original)
    {
        original = terms.Replace(original, draft.Origins);
        var variable = terms.Variable(Kind.Closed, draft.Goal.NextNumber);
        var automaton = world.AutomatonOf(original);
        var known = world
            .Goal.Subterms(Kind.Closed, Contents.Closed)
            .Concat(world.Returned)
            .Select(world.AutomatonOf)
            .Prepend(automaton)
            .SelectMany(other => other.Reachable());
        var sort = original.IsConstructed
            ? known.FirstOrDefault(other => other.Cycle.Length > 0 && engine.Automata.Lattice.IsWithin(automaton, other))
            : null;
        var type = engine.Automata.Types.TypeOf(sort ?? automaton);
        var goal = draft.Goal.Assuming(type.Kind == Kind.Top ? [] : [new Bound(variable, type)]) with
        {
            NextNumber = draft.Goal.NextNumber + 1,
        };
        return (variable, new Draft(goal, new Dictionary<Term, Term>(draft.Origins) { [variable] = original }));
    }

    /// <param name="Origins">What each new variable stands for.</param>
    private sealed record Draft(Goal Goal, Dictionary<Term, Term> Origins)
    {
        public Conjecture Finish(Engine engine) => Conjecture.Of(engine, Goal, Origins);
    }
}
