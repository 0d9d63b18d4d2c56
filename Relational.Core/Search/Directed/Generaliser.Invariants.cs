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
    /// <summary>For a goal at the start of its proof: conjectures that suit an induction better than it does.</summary>
    /// <param name="isRestated">It is about its loops at any point already.</param>
    public IEnumerable<Conjecture> Strengthenings(World world, bool isRestated)
    {
        var start = Typed(world);
        var real = Examples!.For(world.Goal, Budgets.Examples).ToList();
        foreach (var opened in isRestated ? [] : new LoopStates(world, real).Open(start.Goal, Inventory!, Examples))
        {
            var draft = new Draft(opened.Goal, opened.Origins);
            foreach (var conjecture in Mended(world, draft, new(opened.Examples), opened.Subjects, isInvariant: true))
            {
                yield return conjecture with
                {
                    IsRestatement = true,
                };
            }
        }

        var loops = engine.LoopsIn(world.Goal.Claims);
        var inputs = Innermost(loops)
            .FindAll(call =>
                loops.Exists(outer => outer != call && outer.Contains(call) && !engine.IsMeasure(world, outer))
            );
        foreach (var conjecture in inputs.Count > 0 ? Replacing(world, start, inputs, MoreExamples(world)) : [])
        {
            yield return conjecture;
        }
    }

    /// <summary>
    /// For a goal that is stuck: conjectures of which it is an instance, once their premises are proved.
    /// </summary>
    public IEnumerable<Conjecture> Abstractions(World world)
    {
        var (start, loops) = (WithoutSpentEquations(Typed(world)), engine.LoopsIn(world.Goal.Claims));
        var real = MoreExamples(world);
        var shared = loops.FindAll(call => IsShared(world, start.Goal, call));
        shared.RemoveAll(call => shared.Exists(outer => outer != call && outer.Contains(call)));
        var nested = Innermost(loops).FindAll(call => loops.Exists(outer => outer != call && outer.Contains(call)));
        var built = loops
            .Where(call => !engine.IsMeasure(world, call) && !shared.Exists(whole => whole.Contains(call)))
            .SelectMany(Calls.ArgumentsOf)
            .Where(part => part.Kind == Kind.Tag && !shared.Exists(part.Contains) && HasOwnKindWithin(world, part));
        List<List<Term>> choices =
        [
            [.. shared.Union(built)],
            shared,
            [.. shared.Union(nested.Where(call => !shared.Exists(whole => whole.Contains(call))))],
            [],
        ];
        var conjectures = choices
            .DistinctBy(choice => terms.Tuple(choice))
            .Where(choice => choice.Count > 0 || shared.Count == 0)
            .OrderBy(choice => choice.Count == 0)
            .SelectMany(choice => Replacing(world, start, choice, real));
        return conjectures.Concat(Boldest(world, start));
    }

    /// <summary>The goal as it is, less the facts that it does not need.</summary>
    public Conjecture WithNeededFacts(World world)
    {
        var start = Typed(world);
        return Confirmed(start, KeepNeededFacts(start with { Goal = Tidy(start.Goal) }));
    }

    private Lazy<List<Example>> MoreExamples(World world) =>
        new(() => [.. Examples!.For(world.Goal, 2 * Budgets.Examples)]);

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

    // An equation that has done its rewriting would only bring back the terms that it removed.
    private Draft WithoutSpentEquations(Draft draft)
    {
        bool IsSpent(Fact fact) =>
            fact.Bound.IsEquation
            && fact.Upper.Has(Contents.Call)
            && Calls.ArgumentsOf(fact.Lower).Where(engine.IsLoop).ToList() is [_, ..] inputs
            && !inputs.Exists(input => draft.Goal.Claims.Any(claim => claim.Contains(input)));

        var facts = draft.Goal.Facts.RemoveAll(fact => fact.Lower.Kind == Kind.Call && IsSpent(fact));
        return draft with { Goal = draft.Goal with { Facts = facts } };
    }

    private bool IsShared(World world, Goal goal, Term call)
    {
        if (
            terms.IsBoolean(world.AutomatonOf(call)) || goal.Facts.Any(fact => fact.Lower == call && fact.Upper.IsValue)
        )
        {
            return false;
        }

        return Count(goal with { Facts = [] }, call) > 1
            || goal.Facts.Any(fact => fact.Bound.Contains(call) && !(fact.Lower == call && fact.Upper.IsRegular));
    }

    private static bool HasOwnKindWithin(World world, Term value) =>
        value
            .Subterms(Contents.Closed)
            .Exists(part => part.Kind == Kind.Closed && world.AutomatonOf(part).PartsUnder(value.Head) is not null);

    // A variable that is known only through a relation keeps its type when that fact is dropped.
    private Draft Typed(World world)
    {
        var types = world
            .Goal.Subterms(Kind.Closed, Contents.Closed)
            .Where(variable => !world.Goal.Facts.Any(fact => fact.Lower == variable && !IsOptional(fact)))
            .Select(variable => new Bound(variable, engine.Automata.Types.TypeOf(world.AutomatonOf(variable))))
            .Where(fact => fact.Upper.Kind != Kind.Top && fact.Upper.IsRegular);
        return new Draft(world.Goal.Assuming(types), []);
    }

    private IEnumerable<Conjecture> Replacing(World world, Draft draft, List<Term> parts, Lazy<List<Example>> real)
    {
        foreach (var part in parts)
        {
            (var variable, draft) = NewVariable(world, draft, part);
            var replacement = new Dictionary<Term, Term> { [part] = variable };
            Bound Replace(Bound bound) => bound.Map(side => ReplaceValue(side, replacement));
            var facts = draft.Goal.Facts.Select(fact => new Fact(Replace(fact.Bound)));
            draft = draft with
            {
                Goal = draft.Goal.Claiming(draft.Goal.Claims.Select(Replace)) with { Facts = [.. facts] },
            };
        }

        draft = draft with { Goal = Tidy(Substituted(draft.Goal)) };
        var examples = new Lazy<List<Example>>(() =>
            [.. real.Value.Select(example => example.With(draft.Origins)).OfType<Example>()]
        );
        var automata = new ValueAutomata(engine.Automata, new Sequent(engine.Context, draft.Goal));
        var subjects = Goal.SubtermsOf(draft.Goal.Claims, Kind.Closed, Contents.Closed)
            .ConvertAll(variable => (variable, automata.Of(variable)));
        return Mended(world, draft, examples, subjects, isInvariant: false);
    }

    // A variable that a fact only gives as the name of a term makes way for that term.
    private Goal Substituted(Goal goal)
    {
        var oriented = goal.Facts.Select(fact =>
            (Fact: fact, Bound: fact.Lower.Kind == Kind.Closed ? new Bound(fact.Upper, fact.Lower) : fact.Bound)
        );
        if (
            oriented.FirstOrDefault(each =>
                each.Bound is { IsEquation: true, Upper.Kind: Kind.Closed }
                && !each.Bound.Lower.Contains(each.Bound.Upper)
            )
            is not { Bound: ({ } term, { } variable) } naming
        )
        {
            return goal;
        }

        var rest = goal.Facts.RemoveAll(fact =>
            fact == naming.Fact || (fact.Lower == variable && fact.Upper.IsRegular)
        );
        return Substituted(Replaced(goal with { Facts = rest }, variable, term));
    }
}
