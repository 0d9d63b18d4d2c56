using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>A goal about some loops at any point of their run, where it was about them at the start.</summary>
/// <param name="Origins">What each new variable is at the start.</param>
/// <param name="Examples">Points that the runs of some examples come to.</param>
/// <param name="Subjects">The parts of the state, and the goal's other variables.</param>
internal sealed record OpenedLoops(
    Goal Goal,
    Dictionary<Term, Term> Origins,
    List<Example> Examples,
    List<(Term, Automaton)> Subjects
);

/// <summary>
/// Runs the loops of a goal on its examples, to see which arguments change and which states are reached.
/// </summary>
internal sealed class LoopStates(World world, List<Example> examples)
{
    private readonly Terms terms = world.Terms;
    private readonly Engine engine = world.Engine;
    private readonly Dictionary<Term, Term> origins = [];
    private readonly List<(Term Term, Automaton Automaton)> subjects = [];
    private readonly List<Bound> types = [];

    /// <summary>
    /// None if every changing argument is a variable already, or the claim is not true all along the runs.
    /// </summary>
    public IEnumerable<OpenedLoops> Open(Goal goal, Inventory inventory, ExampleFinder finder)
    {
        var loops = engine.LoopsIn(goal.Bounds).Union(world.Traced(goal.Claims).Where(engine.IsLoop)).ToList();
        var opened = new Dictionary<Term, Term>();
        foreach (var call in loops.Where(call => !loops.Exists(inner => inner != call && call.Contains(inner))))
        {
            if (goal.Bounds.Any(bound => engine.AsCall(bound).Contains(call)))
            {
                opened[call] = Open(goal, call);
            }
        }

        if (origins.Count == 0)
        {
            yield break;
        }

        Bound Replace(Bound bound) =>
            engine.AsCall(bound) is var run && run != bound && opened.TryGetValue(run.Lower, out var call)
                ? bound with
                {
                    Lower = terms.Pair(call[0], call[1]),
                }
                : bound.Map(side => terms.Replace(side, opened, Contents.Call));
        var general = goal.Claiming(goal.Claims.Select(Replace)) with
        {
            Facts =
            [
                .. goal.Facts.Select(fact => new Fact(Replace(fact.Bound))),
                .. types.Select(type => new Fact(type)),
            ],
            NextNumber = goal.NextNumber + origins.Count,
        };
        var states = examples.SelectMany(example => StatesOf(example, opened)).ToList();
        states = [.. states.Select(state => ExampleFinder.Redefined(state, general)).OfType<Example>()];
        var others = goal.Subterms(Kind.Closed, Contents.Closed)
            .Where(variable => general.Bounds.Any(bound => bound.Lower.Kind != Kind.Closed && bound.Contains(variable)))
            .Where(variable => !world.IsResult(variable))
            .Select(variable => (variable, world.AutomatonOf(variable)));

        Goal? OffsetFor(List<Example> seen) =>
            seen.Exists(state => ExampleFinder.Refutes(state, general)) ? Offset(general, seen, inventory) : null;

        if (states.Count > 0 && !states.Exists(state => ExampleFinder.Refutes(state, general)))
        {
            yield return new OpenedLoops(general, origins, states, [.. subjects, .. others]);
        }

        // An offset that fits any state needs no invariant, and short runs may not come to a state that shows one.
        if (states.Count > 0
            && inventory.UsesOperators(world)
            && (OffsetFor([.. finder.For(general, 2 * Budgets.Examples)]) ?? OffsetFor(states)) is { } shifted)
        {
            yield return new OpenedLoops(shifted, origins, states, [.. subjects, .. others]);
        }
    }

    private Term Open(Goal goal, Term call)
    {
        var runs = examples.Select(example => RunOf(example, call)).Where(run => run.Count > 0).ToList();
        var (callees, arguments) = world.InputsOf(call);
        var input = world.RootBlockerOf(call)?.Value;

        Term OpenPart(Term part, List<List<Term>> values, Automaton automaton)
        {
            // Short runs may not come to the step that changes a constant, but the automata see it.
            var isFixed =
                values.TrueForAll(run => run.TrueForAll(value => value == run[0]))
                && (
                    part.Has(Contents.Closed) && part.Kind is not (Kind.Pair or Kind.Record)
                    || engine.Automata.Lattice.IsWithin(automaton, world.AutomatonOf(part))
                );
            if (isFixed || part == input || (part.Kind == Kind.Closed && !IsSpokenOfElsewhere(goal, call, part)))
            {
                return part;
            }

            if (
                part.Kind is Kind.Pair or Kind.Record or Kind.Closure
                && automaton.PartsUnder(part.Head) is { } parts
                && automaton.Alternatives.Length == 1
            )
            {
                var whole = terms.Make(
                    part.Head,
                    [
                        .. part.Arguments.Select(
                            (inner, index) =>
                                OpenPart(
                                    inner,
                                    values.ConvertAll(run => run.ConvertAll(value => value[index])),
                                    parts[index]
                                )
                        ),
                    ]
                );
                subjects.InsertRange(0, whole != part && part.Kind != Kind.Closure ? [(whole, automaton)] : []);
                return whole;
            }

            var variable = terms.Variable(Kind.Closed, goal.NextNumber + origins.Count);
            var sort = engine.Automata.IsIn(automaton, terms.Integers)
                ? automaton
                : engine.Automata.Datatypes.Uniform(automaton);
            origins[variable] = part;
            subjects.Add((variable, sort));
            types.AddRange(sort.IsAny ? [] : [new Bound(variable, engine.Automata.Types.TypeOf(sort))]);
            return variable;
        }

        return terms.Call(
            OpenPart(call[0], runs.ConvertAll(run => run.ConvertAll(each => each[0])), callees),
            OpenPart(call[1], runs.ConvertAll(run => run.ConvertAll(each => each[1])), arguments)
        );
    }

    // A claim about numbers that is false along the run may be off by just what the state has gathered so far.
    private Goal? Offset(Goal general, List<Example> states, Inventory inventory)
    {
        var (lower, upper) = general.Claims[0];
        var order =
            upper == terms.True && lower.Operator is { Kind: PrimitiveKind.Less or PrimitiveKind.LessOrEqual }
                ? lower.Operator
                : null;
        var (left, right) = order is null ? (lower, upper) : (lower[1][0], lower[1][1]);
        if (
            !upper.IsValue
            || !inventory.UsesOperators(world)
            || Column.Of(terms.Operation(PrimitiveKind.Subtract, left, right), states) is not { } gap
        )
        {
            return null;
        }

        var variables = origins.Keys.ToList();
        var measures =
            from variable in variables
            from function in inventory.ReachedFrom(world)
            select terms.Call(function, variable);
        var columns = variables
            .Concat(measures.Where(engine.IsLoop))
            .Select(term => Column.Of(term, states))
            .OfType<Column>()
            .Where(column => column.IsNumeric)
            .ToList();
        if (order is not { } comparison)
        {
            return LinearFit.Of(terms, gap.Values, columns) is { } offset
                ? general.Claiming(new Bound(left, terms.Operation(PrimitiveKind.Add, right, offset)))
                : null;
        }

        var sums =
            from first in columns.Index()
            from second in columns.Skip(first.Index + 1)
            select terms.Operation(PrimitiveKind.Add, first.Item.Term, second.Term);
        return (
            from measure in columns.Select(column => column.Term).Concat(sums)
            from sign in new[] { PrimitiveKind.Add, PrimitiveKind.Subtract }
            let gathered = terms.Operation(PrimitiveKind.Subtract, measure, terms.Replace(measure, origins))
            select general.Claiming(
                new Bound(terms.Operation(comparison, left, terms.Operation(sign, right, gathered)), upper)
            )
        ).FirstOrDefault(shifted => !states.Exists(state => ExampleFinder.Refutes(state, shifted)));
    }

    // The claim compares the end of the run with the value that the variable had at the start.
    private bool IsSpokenOfElsewhere(Goal goal, Term call, Term variable)
    {
        var blanks = engine
            .LoopsIn(goal.Claims)
            .Where(other => other == call || world.RootBlockerOf(other)?.Value == world.RootBlockerOf(call)?.Value)
            .ToDictionary(other => other, _ => terms.Unit);
        return Calls.ArgumentsOf(call).Count(argument => argument.Contains(variable)) > 1
            || goal.Claims.Any(claim =>
                engine.AsCall(claim).Map(side => terms.Replace(side, blanks, Contents.Call)).Contains(variable)
            );
    }

    /// <summary>The call itself, and the calls of the same function that it comes to.</summary>
    public static List<Term> RunOf(Example example, Term call)
    {
        if (example.Sample.Normaliser.NormaliseArguments(example.Filled(call)) is not { } first)
        {
            return [];
        }

        var made = new List<Term> { first };
        for (var index = 0; index < made.Count && made.Count < Budgets.TracedCalls; index++)
        {
            var inner = example.Sample.Normaliser.Unfold(made[index]).Calls.Select(each => each.Call);
            made.AddRange(inner.Where(each => each.Callee == call.Callee).Except(made).ToList());
        }

        return made;
    }

    // Loops that run over one input are at the same point where the same is left of it.
    private static IEnumerable<Example> StatesOf(Example example, Dictionary<Term, Term> opened)
    {
        List<Dictionary<Term, Term>> states =
        [
            [],
        ];
        foreach (var (call, general) in opened.Where(each => each.Key != each.Value))
        {
            var run = RunOf(example, call).Take(Budgets.LoopStates).ToList();
            states =
            [
                .. states
                    .SelectMany(state => run.Select(point => Matching.Extend(state, general, point)))
                    .OfType<Dictionary<Term, Term>>(),
            ];
        }

        return states.Select(state => example with { Values = new(state.UnionBy(example.Values, entry => entry.Key)) });
    }
}
