using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Tells the calls of a goal apart by the part that they can play in an induction.</summary>
internal static class Calls
{
    public static bool IsLoop(this Engine engine, Term call) =>
        call.Callee is { } callee && engine.CallGraph.IsRecursive(callee);

    /// <summary>It calls a known function that is not recursive, so finitely many cases unfold it.</summary>
    public static bool IsWrapper(this Engine engine, Term call) => call.Callee is not null && !engine.IsLoop(call);

    /// <summary>The calls of loops in some constraints, each after those within it.</summary>
    public static List<Term> LoopsIn(this Engine engine, IEnumerable<Bound> bounds) =>
        Goal.SubtermsOf(bounds.Select(bound => engine.AsCall(bound)), Kind.Call, Contents.Call).FindAll(engine.IsLoop);

    /// <summary>A constraint on a run, with the call itself in place of the pair of its callee and argument.</summary>
    public static Bound AsCall(this Engine engine, Bound bound) =>
        bound is { Upper.Kind: Kind.Safe or Kind.Returns, Lower: { Kind: Kind.Pair } pair }
            ? bound with
            {
                Lower = engine.Terms.Call(pair[0], pair[1]),
            }
            : bound;

    /// <summary>Arguments may come in a tuple or a record, or be captured.</summary>
    public static IEnumerable<Term> ArgumentsOf(Term call) => call.Arguments.SelectMany(Components);

    public static IEnumerable<Term> Components(Term value) =>
        value.Kind is Kind.Pair or Kind.Record or Kind.Closure ? value.Arguments.SelectMany(Components) : [value];

    public static bool IsBoolean(this Terms terms, Automaton automaton) =>
        automaton.Alternatives.Length > 0
        && Array.TrueForAll(
            automaton.Alternatives,
            each => each.Head == terms.True.Head || each.Head == terms.False.Head
        );

    /// <summary>The calls in some constraints, and those that they are seen to make.</summary>
    public static List<Term> Traced(this World world, IEnumerable<Bound> bounds) =>
        world.Sequent.Traced(
            Goal.SubtermsOf(bounds.Select(bound => world.Engine.AsCall(bound)), Kind.Call, Contents.Call)
        );

    /// <summary>It gives a Boolean, or a number that the built-in arithmetic has counted.</summary>
    public static bool IsMeasure(this Engine engine, World world, Term call) =>
        engine.Terms.IsBoolean(world.AutomatonOf(call))
        || (
            call.Callee is { } callee
            && UsesOperators(callee)
            && engine.Automata.IsIn(world.AutomatonOf(call), engine.Terms.Integers)
        );

    public static bool UsesOperators(Function function) =>
        function.Blocks().SelectMany(block => block.Calls).Any(call => call.Callee.Has(Contents.Primitive));

    /// <summary>All the closures and arguments that a loop's function is called with in the run of this call.</summary>
    public static (Automaton Callees, Automaton Arguments) InputsOf(this World world, Term call)
    {
        var analysis = world.Engine.Automata;
        var (callee, argument) = (world.AutomatonOf(call[0]), world.AutomatonOf(call[1]));
        analysis.Call(callee, argument);
        var reached = world
            .Engine.Meter.Within(Budgets.LocalSteps, () => analysis.Interpreter.Reached(callee, argument), [])
            .FindAll(use => use.Function == call.Callee);
        return (
            analysis.Lattice.Join(reached.Select(use => analysis.Store.Of(use.Function, use.Captures)).Append(callee)),
            analysis.Lattice.Join(reached.Select(use => use.Argument).Append(argument))
        );
    }

    /// <summary>It is a variable that names a part of what a loop returns.</summary>
    public static bool IsResult(this World world, Term value)
    {
        var (holders, index) = (new List<Term> { value }, 0);
        for (; index < holders.Count && holders[index].Kind == Kind.Closed; index++)
        {
            var sources = world
                .Goal.Facts.Where(fact =>
                    (fact.Upper.IsConstructed || fact.Upper.Kind == Kind.Field) && fact.Upper.Contains(holders[index])
                )
                .Select(fact => fact.Lower)
                .Where(source => !source.Contains(holders[index]))
                .ToList();
            if (sources.Exists(world.Engine.IsLoop))
            {
                return true;
            }

            holders.AddRange(sources.Where(source => source.Kind == Kind.Closed).Except(holders).ToList());
        }

        return false;
    }

    /// <summary>What a call waits for, looking through the wrappers on the way.</summary>
    public static Blocker? RootBlockerOf(this World world, Term call)
    {
        var passed = new HashSet<Term>();
        var blocker = world.Normaliser.BlockerOf(call);
        while (blocker is { Value: var value } && world.Engine.IsWrapper(value) && passed.Add(value))
        {
            blocker = world.Normaliser.BlockerOf(value) ?? blocker;
        }

        return blocker;
    }
}
