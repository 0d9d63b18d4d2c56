using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Guesses what one loop gives on the result of another, as a simpler term that has the same values on examples.
/// </summary>
internal sealed class Summaries(Engine engine, ExampleFinder finder, Inventory vocabulary)
{
    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Term, Term?> guesses = [];

    /// <summary>Equations for the pairs of loops in a goal, with variables for all other arguments.</summary>
    public IEnumerable<Conjecture> For(World world)
    {
        var loops = world.Traced(world.Goal.Claims).Union(world.Returned).Where(engine.IsLoop).ToList();

        // Of a test, the one direction that is needed is easier to prove than an equation.
        loops.RemoveAll(call => terms.IsBoolean(world.AutomatonOf(call)));
        var nested = loops.Select(outer => Calls.ArgumentsOf(outer).FirstOrDefault(engine.IsLoop) is { } inner ? Summarise(world, outer, inner) : null);
        var accumulating = loops.Where(call => Accumulates(world, call)).Select(call => Summarise(world, call, call));
        return nested.Concat(accumulating).OfType<Conjecture>();
    }

    /// <summary>An equation for the loop that is given the result of this call, over the goal's own values.</summary>
    public Bound? Around(World world, Term inner) => world.Returned
        .Where(outer => engine.IsLoop(outer) && Calls.ArgumentsOf(outer).Contains(inner))
        .Select(outer => Summarise(world, outer, inner))
        .OfType<Conjecture>()
        .Select(conjecture => (Bound?)conjecture.Statement.Claims[0].Map(side => terms.Replace(side, conjecture.Instance)))
        .FirstOrDefault();

    // It waits for one argument, ends in a call of itself, and has been given something that it did not start with.
    private static bool Accumulates(World world, Term call) =>
        world.RootBlockerOf(call) is { Value.Kind: Kind.Closed }
        && call.Callee!.Blocks().Any(block => block.TailCallee?.Head == call.Callee)
        && Calls.ArgumentsOf(call).Any(argument => argument.Kind != Kind.Closed);

    private Conjecture? Summarise(World world, Term outer, Term inner)
    {
        var (origins, types) = (new Dictionary<Term, Term>(), new List<Bound>());
        Term Open(Term part)
        {
            if (part == inner || part.Kind is Kind.Pair or Kind.Record or Kind.Closure)
            {
                return terms.Map(part, Open);
            }

            var variable = terms.Variable(Kind.Closed, origins.Count + 1);
            var type = engine.Automata.Types.TypeOf(SortOf(world, part, inner));
            origins[variable] = part;
            types.AddRange(type.Kind == Kind.Top ? [] : [new Bound(variable, type)]);
            return variable;
        }

        var general = terms.Map(outer, Open);
        var goal = new Goal([], [new Bound(general, terms.Top)]) { NextNumber = origins.Count + 1 }.Assuming(types);
        var key = Conjecture.Of(engine, goal).Key;
        if (!guesses.TryGetValue(key, out var guess))
        {
            guesses[key] = guess = Guess(world, goal, general);
        }

        return guess is null ? null : Conjecture.Of(engine, goal.Claiming(new Bound(general, guess)), origins);
    }

    // A constant, such as the empty list, is taken for any value of the sort that the results of the call have.
    private Automaton SortOf(World world, Term part, Term inner)
    {
        var own = world.AutomatonOf(part);
        var sorts = world.Returned.Prepend(inner).Select(world.AutomatonOf)
            .Concat(world.Goal.Subterms(Kind.Closed, Contents.Closed).Select(world.AutomatonOf))
            .Select(engine.Automata.Datatypes.Uniform)
            .SelectMany(automaton => automaton.Reachable());
        var wider = part.IsConstructed
            ? sorts.FirstOrDefault(sort => sort.Cycle.Length > 0 && engine.Automata.Lattice.IsWithin(own, sort))
            : null;
        return wider ?? engine.Automata.Datatypes.Uniform(own);
    }

    private Term? Guess(World world, Goal goal, Term call)
    {
        var examples = finder.For(goal, Budgets.Examples).Where(example => example.ValueOf(call) is not null).ToList();
        if (examples.Count < Budgets.FewestExamples)
        {
            return null;
        }

        var guesser = new TermGuesser(engine, vocabulary.ReachedFrom(world), examples, call);
        return engine.Meter.Within(Budgets.GuessSteps, guesser.Guess, null) is { } guess
            && finder.Test(goal.Claiming(new Bound(call, guess)), 4 * Budgets.Examples).Passed
            ? guess
            : null;
    }
}
