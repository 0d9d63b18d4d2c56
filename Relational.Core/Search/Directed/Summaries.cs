using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Guesses what one loop gives on the result of another, or on any accumulator, as a simpler term that has the same
/// values in examples.
/// </summary>
internal sealed class Summaries(Engine engine, ExampleFinder finder, Inventory inventory)
{
    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Term, Term?> guesses = [];

    private enum Generality
    {
        /// <summary>All other arguments become variables.</summary>
        Open,

        /// <summary>So they do, and more input follows the inner loop's list.</summary>
        Continued,

        /// <summary>The outer loop keeps its constants.</summary>
        Started,
    }

    public IEnumerable<Conjecture> For(World world)
    {
        // Of a test, the one direction that is needed is easier to prove than an equation.
        var loops = world
            .Traced(world.Goal.Claims)
            .Union(world.Returned)
            .Where(call => engine.IsLoop(call) && !terms.IsBoolean(world.AutomatonOf(call)))
            .ToList();
        var nested = loops.Select(outer =>
            Calls.ArgumentsOf(outer).FirstOrDefault(engine.IsLoop) is { } inner ? Summarise(world, outer, inner) : null
        );
        var accumulating = loops
            .Where(call => Accumulates(world, call))
            .Select(call => Summarise(world, call, call, Generality.Open));
        return nested.Concat(accumulating).OfType<Conjecture>();
    }

    /// <summary>An equation for the loop that is given the result of this call, over the goal's own values.</summary>
    public Bound? Around(World world, Term inner) =>
        world
            .Returned.Where(outer => engine.IsLoop(outer) && Calls.ArgumentsOf(outer).Contains(inner))
            .Select(outer => Summarise(world, outer, inner, Generality.Open))
            .OfType<Conjecture>()
            .Select(found => (Bound?)found.Statement.Claims[0].Map(side => terms.Replace(side, found.Instance)))
            .FirstOrDefault();

    // It waits for one argument, ends in a call of itself, and has been given something that it did not start with.
    private static bool Accumulates(World world, Term call) =>
        world.RootBlockerOf(call) is { Value.Kind: Kind.Closed }
        && IsIterative(call)
        && Calls.ArgumentsOf(call).Any(argument => argument.Kind != Kind.Closed);

    private static bool IsIterative(Term call) =>
        call.Callee!.Blocks().Any(block => block.TailCallee?.Head == call.Callee);

    private Conjecture? Summarise(World world, Term outer, Term inner)
    {
        // What reads a list from the front, with a state or a result to show for it, stops at the end of each part.
        var append = inventory.AppendUsedBy(inner.Callee!);
        var isRead =
            append is not null
            && append != inner[0]
            && outer[0] != append
            && !engine.IsMeasure(world, outer)
            && world.Normaliser.BlockerOf(outer)?.Value == inner;
        var hasConstant = Calls.ArgumentsOf(outer).Any(argument => argument.IsRegular);
        return (isRead ? Summarise(world, outer, inner, Generality.Continued) : null)
            ?? Summarise(world, outer, inner, Generality.Open)
            ?? (hasConstant ? Summarise(world, outer, inner, Generality.Started) : null);
    }

    private Conjecture? Summarise(World world, Term outer, Term inner, Generality form)
    {
        var (origins, types) = (new Dictionary<Term, Term>(), new List<Bound>());
        Term Variable(Term origin, Automaton sort)
        {
            var variable = terms.Variable(Kind.Closed, origins.Count + 1);
            origins[variable] = origin;
            types.AddRange(sort.IsAny ? [] : [new Bound(variable, engine.Automata.Types.TypeOf(sort))]);
            return variable;
        }

        Term Open(Term part, Term call, Automaton reached)
        {
            if (part == inner && call != inner)
            {
                var opened = OpenCall(inner);
                return form != Generality.Continued
                    ? opened
                    : terms.Call(
                        inventory.AppendUsedBy(inner.Callee!)!,
                        terms.Pair(opened, Variable(terms.List([]), SortOf(world, world.AutomatonOf(inner))))
                    );
            }

            if (part.Kind is Kind.Pair or Kind.Record or Kind.Closure)
            {
                var parts = reached.PartsUnder(part.Head) ?? Array.ConvertAll(part.Arguments, world.AutomatonOf);
                return terms.Make(part.Head, [.. part.Arguments.Zip(parts, (each, own) => Open(each, call, own))]);
            }

            return form == Generality.Started && call == outer && part.IsRegular
                ? part
                : Variable(
                    part,
                    SortOf(world, part.IsConstructed ? Kindred(world, reached, inner) : world.AutomatonOf(part))
                );
        }

        Term OpenCall(Term call)
        {
            var (callees, arguments) = world.InputsOf(call);
            return terms.Call(Open(call[0], call, callees), Open(call[1], call, arguments));
        }

        var general = OpenCall(outer);
        var goal = new Goal([], [new Bound(general, terms.Top)]) { NextNumber = origins.Count + 1 }.Assuming(types);
        var key = Conjecture.Of(engine, goal).Key;
        if (!guesses.TryGetValue(key, out var guess))
        {
            guesses[key] = guess = Guess(world, goal, general);
        }

        if (guess is null)
        {
            return null;
        }

        var conjecture = Conjecture.Of(engine, goal.Claiming(new Bound(general, guess)), origins);
        if (form != Generality.Continued)
        {
            return conjecture;
        }

        var withNothingMore = terms.Call(inventory.AppendUsedBy(inner.Callee!)!, terms.Pair(inner, terms.List([])));
        return conjecture with { Conditions = [new Bound(withNothingMore, inner)] };
    }

    // A value that is written out is taken for any of the sort that the inner loop's results have, if it is of that
    // sort.
    private Automaton Kindred(World world, Automaton own, Term inner)
    {
        var results = engine.Automata.Datatypes.Uniform(world.AutomatonOf(inner));
        return results.Cycle.Length > 0 && engine.Automata.Lattice.IsWithin(own, results) ? results : own;
    }

    private Automaton SortOf(World world, Automaton automaton)
    {
        if (automaton.IsEmpty || !engine.Automata.IsIn(automaton, terms.Integers) || !inventory.UsesOperators(world))
        {
            return engine.Automata.Datatypes.Uniform(automaton);
        }

        var naturals = terms.Range(0, null);
        return engine.Automata.AutomatonOf(engine.Automata.IsIn(automaton, naturals) ? naturals : terms.Integers);
    }

    private Term? Guess(World world, Goal goal, Term call)
    {
        var examples = finder.For(goal, Budgets.Examples).Where(example => example.ValueOf(call) is not null).ToList();
        if (examples.Count < Budgets.FewestExamples)
        {
            return null;
        }

        var guesser = new TermGuesser(
            engine,
            inventory.ReachedFrom(world),
            examples,
            call,
            inventory.UsesOperators(world)
        );
        return
            engine.Meter.Within(Budgets.GuessSteps, guesser.Guess, null) is { } found
            && new Sequent(engine.Context, goal).Normaliser.Normalise(found) is { } guess
            && guess != call
            && finder.Test(goal.Claiming(new Bound(call, guess)), 2 * Budgets.Examples).Passed
            ? guess
            : null;
    }
}
