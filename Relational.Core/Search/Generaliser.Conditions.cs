using Relational.Evaluation;
using Relational.Kernel;
using Relational.Reading;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Generalisations that are false as they stand, and are mended by a condition on the new variables.</summary>
internal sealed partial class Generaliser
{
    private const int ConditionSize = 5;
    private const int MostValuations = 10;
    private const int ConditionsTried = 3;

    private readonly Dictionary<Term, Bound?> conditions = [];

    // A loop with an accumulator often keeps the claim true as it goes. So the accumulator becomes a variable, and the
    // condition is the claim itself for the input on which the loop stops.
    private Conjecture? WithInvariant(World world)
    {
        var loops = Goal.SubtermsOf(world.Goal.Claims, Kind.Call, Contents.Call)
            .FindAll(call => IsIterative(call) && !IsPartOfARow(world.Goal, call) && InputOf(world, call) is not null);
        var input = loops.Count > 0 ? InputOf(world, loops[0]) : null;
        if (
            world.Goal.Claims is not [var claim]
            || claim.Has(Contents.Open | Contents.Arrow)
            || input is null
            || auxiliaries.BaseOf(world.AutomatonOf(input)) is not { } last
        )
        {
            return null;
        }

        var (draft, ends) = (new Draft(world.Goal, []), new Dictionary<Term, Term>());
        foreach (var call in loops.Where(call => InputOf(world, call) == input))
        {
            var opened = MapArguments(call, Open);
            draft = draft with { Goal = Replaced(draft.Goal, call, opened) };
            ends[opened] = MapArguments(opened, argument => argument == input ? last : argument);
        }

        // A claim that speaks of the input elsewhere too is about what is left to do, which no invariant says.
        var blanks = ends.ToDictionary(end => end.Key, _ => terms.Unit);
        Bound Claim(Dictionary<Term, Term> calls) => draft.Goal.Claims[0].Map(side => terms.Replace(side, calls));
        return
            draft.Origins.Count > 0
            && !Claim(blanks).Contains(input)
            && world.Normaliser.Normalise(Claim(ends)) is { } atEnd
            && atEnd.Lower != atEnd.Upper
            ? Conditional(world, draft, atEnd)
            : null;

        Term Open(Term part)
        {
            if (part.Kind is not (Kind.Tag or Kind.Call) || part.Contains(input))
            {
                return part.Kind is Kind.Tag or Kind.Pair ? terms.Map(part, Open) : part;
            }

            (var variable, draft) = NewVariable(world, draft, part);
            return variable;
        }
    }

    // Arguments may come in a tuple or a record, one after another, or be captured.
    private Term MapArguments(Term call, Func<Term, Term> change)
    {
        Term Spread(Term part) =>
            part.Kind is Kind.Pair or Kind.Record or Kind.Closure ? terms.Map(part, Spread) : change(part);
        return terms.Call(call[0].Kind == Kind.Call ? MapArguments(call[0], change) : Spread(call[0]), Spread(call[1]));
    }

    private bool IsIterative(Term call) =>
        call.FirstCall.Callee is { } callee
        && engine.CallGraph.IsRecursive(callee)
        && engine.CallGraph.Members(callee) is var group
        && group
            .SelectMany(member => member.Blocks())
            .Any(block => block.TailCallee is { } next && (next.Kind == Kind.Slot || group.Contains(next.Head)));

    private static Term? InputOf(World world, Term call) =>
        world.Normaliser.BlockerOf(call.FirstCall) is { Value: { Kind: Kind.Closed } variable } ? variable : null;

    // Every call that occurs twice, or that feeds a call whose safety is claimed, becomes a variable. Then an equation
    // is sought that holds of what they stood for.
    private Conjecture? WithCondition(World world)
    {
        var draft = new Draft(world.Goal with { Facts = world.Goal.Facts.RemoveAll(IsOptional) }, []);
        var isSafety = world.SafetyClaim is not null;
        while (
            Goal.SubtermsOf(draft.Goal.Claims, Kind.Call, Contents.Call)
                .LastOrDefault(call => (isSafety || Count(draft.Goal, call) > 1) && !IsPartOfARow(draft.Goal, call))
                is { } repeated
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
        if (real.Count < MostValuations / 2 || spurious.Count == 0)
        {
            return [];
        }

        var (all, signature) = (real.Concat(spurious).ToArray(), new Signature(world, auxiliaries));
        signature.AddLengths();
        var theory = new Theory(engine, signature, Array.ConvertAll(all, valuation => valuation.SampleWorld));
        foreach (var (index, variable) in variables.Index())
        {
            if (signature.SortOf(world.AutomatonOf(terms.Replace(variable, draft.Origins))) is { } sort)
            {
                theory.Declare(variable, sort, Array.ConvertAll(all, valuation => valuation.Values[index]));
            }
        }

        for (var size = 1; size <= ConditionSize; size++)
        {
            theory.Grow(size);
        }

        return theory
            .Entries.GroupBy(entry => terms.Make(Symbol.Pair, entry.Values.AsSpan(..real.Count)))
            .SelectMany(alike => alike.Skip(1).Select(entry => (Least: alike.First(), Other: entry)))
            .Where(pair =>
                pair.Other.Term.Kind == Kind.Call
                && pair.Least.Term.Kind != Kind.Closed
                && pair.Least.Values.Zip(pair.Other.Values).Skip(real.Count).All(two => two.First != two.Second)
            )
            .OrderBy(pair => pair.Other.Term.Size + (pair.Least.Term.Has(Contents.Closed) ? pair.Least.Term.Size : 0))
            .Select(pair => (Bound?)new Bound(pair.Other.Term, pair.Least.Term));
    }

    private List<(SampleWorld SampleWorld, Term[] Values)> Valuations(Goal goal, Truth wanted, List<Term> values) =>
        [
            .. from world in tester
                .Worlds(goal, 4 * Budgets.TestSteps)
                .Where(world => world.Truth == wanted)
                .Take(MostValuations)
            let found = values.ConvertAll(value => world.SampleWorld.Evaluate(terms.Replace(value, world.SampleWorld.Model)))
            where !found.Contains(null)
            select (world.SampleWorld, found.OfType<Term>().ToArray()),
        ];

    // Null unless the draft passes its tests under the condition, and the condition passes them in the goal.
    private Conjecture? Conditional(World world, Draft draft, Bound condition)
    {
        var instance = condition.Map(side => terms.Replace(side, draft.Origins));
        draft = draft with { Goal = Tidy(draft.Goal.Assuming(condition)) };
        return IsPlausible(draft.Goal) && IsPlausible(world.Goal.Claiming(instance))
            ? WidenTypes(DropFacts(draft)).Finish(engine) with
            {
                Conditions = [instance],
            }
            : null;
    }
}
