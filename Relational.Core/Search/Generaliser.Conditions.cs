using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>Generalisations that are false as they stand, and are mended by a condition on the new variables.</summary>
internal sealed partial class Generaliser
{
    private const int ConditionSize = 5;
    private const int Examples = 10;
    private const int ConditionsTried = 3;

    private readonly Dictionary<Term, Bound?> conditions = [];

    // A loop with an accumulator often keeps the claim true as it goes. So the accumulator becomes a variable, and the
    // condition is the claim itself for the input on which the loop stops.
    private Conjecture? WithInvariant(World world)
    {
        var loops = Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call).FindAll(IsIterative);
        if (
            world.Goal.Claims is not [var claim]
            || claim.Has(Contents.Open | Contents.Arrow)
            || loops.Select(call => InputOf(world, call)).FirstOrDefault(found => found is not null) is not { } input
            || LastValueOf(world, input) is not { } last
        )
        {
            return null;
        }

        var draft = new Draft(world.Goal, []);
        foreach (var call in loops.Where(call => InputOf(world, call) == input))
        {
            Term Open(Term part)
            {
                if (part.Kind is Kind.Pair or Kind.Closure or Kind.Record || part == call)
                {
                    return terms.Map(part, Open);
                }

                if (part.Kind is not (Kind.Tag or Kind.Call) || part.Contains(input))
                {
                    return part;
                }

                (var variable, draft) = NewVariable(world, draft, part);
                return variable;
            }

            var opened = Open(call);
            draft = draft with { Goal = Replaced(draft.Goal, call, opened) };
        }

        return draft.Origins.Count > 0
            && Normal(world, draft.Goal.Claims[0].Map(side => terms.Replace(side, input, last))) is { } atEnd
            && atEnd.Lower != atEnd.Upper
            ? Conditional(world, draft, atEnd)
            : null;
    }

    private bool IsIterative(Term call) =>
        call.Callee is { } callee
        && engine.Recursion.IsRecursive(callee)
        && callee.Blocks().Any(block =>
            block is { Returns: true, Value.Kind: Kind.Slot, Calls: [.., var last] }
            && last.Result == block.Value.Index
            && (last.Callee.Head == callee || last.Callee.Kind == Kind.Slot));

    private static Term? InputOf(World world, Term call) =>
        world.Normaliser.BlockerOf(call) is { Value: { Kind: Kind.Closed } variable } ? variable : null;

    private Term? LastValueOf(World world, Term variable) =>
        world.ShapeOf(variable).Alternatives
            .Where(form => form is { Head.Kind: Kind.Tag, Parts: [{ Alternatives: [{ Head.Kind: Kind.Unit }] }] })
            .Select(form => terms.Make(form.Head, terms.Unit))
            .FirstOrDefault();

    private static Bound? Normal(World world, Bound bound) =>
        world.Normaliser.Normalise(bound.Lower) is { } lower && world.Normaliser.Normalise(bound.Upper) is { } upper
            ? new Bound(lower, upper)
            : null;

    // Every call that occurs twice becomes a variable, and an equation is sought that holds of what they stood for.
    private Conjecture? WithCondition(World world)
    {
        var draft = new Draft(world.Goal with { Facts = world.Goal.Facts.RemoveAll(IsOptional) }, []);
        while (
            Goal.SubtermsOf(draft.Goal.Claims, Kind.Call, Contents.Call)
                .LastOrDefault(call => Count(draft.Goal, call) > 1) is { } repeated
        )
        {
            draft = Abstract(world, draft, repeated);
        }

        draft = draft with { Goal = Tidy(draft.Goal) };
        if (draft.Origins.Count == 0 || draft.Goal.Claims[0].Has(Contents.Open) || IsPlausible(draft.Goal))
        {
            return null;
        }

        var key = terms.Make(Symbol.Pair, [Conjecture.Of(engine, world.Goal).Key, .. draft.Origins.Values]);
        if (!conditions.TryGetValue(key, out var condition))
        {
            conditions[key] = condition = Separators(world, draft)
                .Take(ConditionsTried)
                .FirstOrDefault(equation => Conditional(world, draft, equation!.Value) is not null);
        }

        return condition is null ? null : Conditional(world, draft, condition.Value);
    }

    // The smallest equations that hold in some worlds of the goal, and in none of some where the draft is false.
    private IEnumerable<Bound?> Separators(World world, Draft draft)
    {
        var variables = draft.Goal.Subterms(Kind.Closed, Contents.Closed);
        var real = Valuations(world.Goal, Truth.Yes, variables.ConvertAll(each => terms.Replace(each, draft.Origins)));
        var spurious = Valuations(draft.Goal, Truth.No, variables);
        if (real.Count < Examples / 2 || spurious.Count == 0)
        {
            return [];
        }

        var (all, signature) = (real.Concat(spurious).ToArray(), new Signature(world, inventions));
        var theory = new Theory(engine, signature, Array.ConvertAll(all, valuation => valuation.Trial));
        foreach (var (index, variable) in variables.Index())
        {
            if (signature.SortOf(world.ShapeOf(terms.Replace(variable, draft.Origins))) is { } sort)
            {
                theory.Declare(variable, sort, Array.ConvertAll(all, valuation => valuation.Values[index]));
            }
        }

        for (var size = 1; size <= ConditionSize; size++)
        {
            theory.Grow(size);
        }

        return theory.Entries
            .GroupBy(entry => terms.Make(Symbol.Pair, entry.Values.AsSpan(..real.Count)))
            .SelectMany(alike => alike.Skip(1).Select(entry => (Least: alike.First(), Other: entry)))
            .Where(pair => pair.Other.Term.Kind == Kind.Call
                && pair.Least.Values.Zip(pair.Other.Values).Skip(real.Count).All(two => two.First != two.Second))
            .OrderBy(pair => pair.Other.Term.Size + (pair.Least.Term.Has(Contents.Closed) ? pair.Least.Term.Size : 0))
            .Select(pair => (Bound?)new Bound(pair.Other.Term, pair.Least.Term));
    }

    private List<(Trial Trial, Term[] Values)> Valuations(Goal goal, Truth wanted, List<Term> values) =>
    [
        .. from world in tester.Worlds(goal, 4 * SearchBudget.TestSteps)
            .Where(world => world.Truth == wanted)
            .Take(Examples)
           let found = values.ConvertAll(value => world.Trial.Evaluate(terms.Replace(value, world.Trial.Model)))
           where !found.Contains(null)
           select (world.Trial, found.OfType<Term>().ToArray()),
    ];

    // Null unless the draft passes its tests under the condition, and the condition passes them in the goal.
    private Conjecture? Conditional(World world, Draft draft, Bound condition)
    {
        var instance = condition.Map(side => terms.Replace(side, draft.Origins));
        draft = draft with { Goal = Tidy(draft.Goal.Assuming(condition)) };
        return IsPlausible(draft.Goal) && IsPlausible(world.Goal.Claiming(instance))
            ? WidenTypes(DropFacts(draft)).Finish(engine) with { Conditions = [instance] }
            : null;
    }
}
