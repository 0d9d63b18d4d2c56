using Relational.Automata;
using Relational.Evaluation;
using Relational.Kernel;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Search;

/// <summary>A function or a constructor, as a term with one slot for each argument.</summary>
internal sealed record Operation(Term Template, Automaton[] Arguments, Automaton Result);

/// <summary>
/// The sorts and operations of a goal. Sorts are automata, read off the way its functions are called.
/// </summary>
internal sealed class Signature
{
    private const int MostFunctions = 9;
    private const int MostArguments = 4;

    private readonly Terms terms;
    private readonly AutomatonAnalysis analysis;
    private readonly AuxiliaryFunctions auxiliaries;
    private readonly Sorts sorts;
    private readonly List<(Function Function, Automaton[] Captures, Automaton Argument)> reached;

    public Signature(World world, AuxiliaryFunctions auxiliaries)
    {
        (terms, analysis, this.auxiliaries) = (world.Terms, world.Engine.Automata, auxiliaries);
        var calls = world
            .Goal.Subterms(Kind.Call, Contents.Call)
            .Select(call => (Callee: call[0], Argument: call[1]))
            .Concat(
                world
                    .Goal.Claims.Where(claim => claim.Upper.Kind == Kind.Safe)
                    .Select(claim => (Callee: claim.Lower[0], Argument: claim.Lower[1]))
            );
        var claimed = (world.SafetyClaim ?? world.Goal.Claims[0].Lower).Callee;
        reached =
        [
            .. calls.SelectMany(call =>
                analysis.Interpreter.Reached(world.AutomatonOf(call.Callee), world.AutomatonOf(call.Argument))
            ),
        ];
        var uses = reached
            .Where(use =>
                IsOfInterest(world.Engine, use.Function)
                && (world.Engine.CallGraph.IsRecursive(use.Function) || use.Function != claimed)
            )
            .ToList();
        sorts = new Sorts(analysis, world.Goal.Subterms(Kind.Closed, Contents.Closed).Select(world.AutomatonOf));

        // A function that is used at the goal's own sorts is taken at each of them; any other, at all its uses joined.
        var chosen = uses.GroupBy(use => use.Function)
            .Take(MostFunctions)
            .SelectMany(same => same.Where(use => IsCovered(use.Argument)).DefaultIfEmpty(same.Aggregate(Join)))
            .ToList();
        sorts.Gather(
            chosen.SelectMany(use =>
                use.Captures.Append(use.Argument)
                    .Append(analysis.Call(analysis.Store.Of(use.Function, use.Captures), use.Argument).Result)
            )
        );
        chosen.ForEach(use => AddFunction(use.Function, use.Captures, use.Argument));
        for (var index = 0; index < Sorts.Count; index++)
        {
            AddConstructors(Sorts[index]);
        }

        foreach (var sort in Sorts.Where(MeasuresWhatBranches))
        {
            if (auxiliaries.AdditionOn(sort) is { } addition)
            {
                var invented = terms.Call(addition, terms.Pair(terms.Slot(0), terms.Slot(1)));
                Additions.Add(Operations.Find(known => Adds(world, known, sort)) ?? new(invented, [sort, sort], sort));
                Add(Additions[^1]);
            }
        }
    }

    public IReadOnlyList<Automaton> Sorts => sorts.All;

    public List<Operation> Operations { get; } = [];

    /// <summary>The operations that add the measures of two parts.</summary>
    public List<Operation> Additions { get; } = [];

    /// <summary>Gives a length to each sort of lists that has none, so that conditions can compare them.</summary>
    public void AddLengths()
    {
        foreach (var sort in Sorts.ToList())
        {
            if (
                !Operations.Exists(known =>
                    known.Arguments.SequenceEqual([sort]) && auxiliaries.SuccessorOn(known.Result) is not null
                ) && auxiliaries.LengthOn(sort) is { } length
            )
            {
                AddFunction((Function)length.Head, [], sort);
            }
        }
    }

    public Automaton? SortOf(Automaton automaton) => sorts.Find(automaton);

    // The measure of what is put together from two parts can be stated only as a sum.
    private bool MeasuresWhatBranches(Automaton sort) =>
        Operations
            .Where(measure => measure.Result == sort)
            .SelectMany(measure => measure.Arguments)
            .Any(measured =>
                measured != sort
                && Operations.Exists(joining => joining.Arguments.Count(argument => argument == measured) > 1)
            );

    private bool Adds(World world, Operation operation, Automaton sort)
    {
        Term Count(int value) =>
            value == 0 ? auxiliaries.BaseOf(sort)! : terms.Make(auxiliaries.SuccessorOn(sort)!, Count(value - 1));
        return operation.Arguments.SequenceEqual([sort, sort])
            && world.Normaliser.Normalise(terms.Fill(operation.Template, [Count(2), Count(3)])) == Count(5);
    }

    private static bool IsOfInterest(Engine engine, Function function) =>
        !function.IsThunk
        && function.Body is not { Calls: [], Arms: [{ Body: { Calls: [], Returns: true, Value.Kind: Kind.Closure } }] }
        && (
            engine.CallGraph.IsRecursive(function)
                ? engine.CallGraph.Terminates(function) && (function.IsNamed || function.Blocks().Count() > 2)
                : (function.IsNamed || function.IsAssumed)
                    && function.Blocks().Any(block => block.Arms.Length > 1)
                    && engine.CallGraph.Mentions(function).Any(engine.CallGraph.IsRecursive)
        );

    private (Function Function, Automaton[] Captures, Automaton Argument) Join(
        (Function Function, Automaton[] Captures, Automaton Argument) first,
        (Function, Automaton[] Captures, Automaton Argument) second
    ) =>
        (
            first.Function,
            [.. first.Captures.Zip(second.Captures, analysis.Lattice.Join)],
            analysis.Lattice.Join(first.Argument, second.Argument)
        );

    private bool IsCovered(Automaton automaton) =>
        Datatypes.ComponentsOf(automaton).All(component => sorts.Find(component) is not null);

    // A tuple has one slot for each component, and a closure is kept as it is.
    private Term Spread(Automaton automaton, List<Automaton> arguments)
    {
        if (
            automaton.Alternatives is [{ Head.Kind: Kind.Unit or Kind.Pair or Kind.Closure } only]
            && (automaton.Cycle.Length == 0 || only.Head.Kind == Kind.Pair)
        )
        {
            return terms.Make(only.Head, Array.ConvertAll(only.Parts, part => Spread(part, arguments)));
        }

        arguments.Add(sorts.Of(automaton));
        return terms.Slot(arguments.Count - 1);
    }

    private Automaton AutomatonOf(Term template, List<Automaton> arguments) =>
        template.Kind == Kind.Slot
            ? arguments[template.Index]
            : analysis.Store.Of(template.Head, Array.ConvertAll(template.Arguments, part => AutomatonOf(part, arguments)));

    private void AddFunction(Function function, Automaton[] captures, Automaton argument)
    {
        var arguments = new List<Automaton>();
        var call = terms.Call(
            terms.Make(function, Array.ConvertAll(captures, captured => Spread(captured, arguments))),
            Spread(argument, arguments)
        );
        var result = analysis.Call(AutomatonOf(call[0], arguments), AutomatonOf(call[1], arguments)).Result;
        while (arguments.Count < MostArguments && NextArgumentOf(result) is { } next)
        {
            call = terms.Call(call, Spread(next, arguments));
            result = analysis.Call(result, AutomatonOf(call[1], arguments)).Result;
        }

        if (!result.IsEmpty && arguments.Count is > 0 and <= MostArguments)
        {
            Add(new Operation(call, [.. arguments], sorts.Of(result)));
        }
    }

    // A curried function may match on one argument before it takes the next, and then its result is one of several.
    private Automaton? NextArgumentOf(Automaton result) =>
        reached.FindAll(use => result.PartsUnder(use.Function) is not null) is [_, ..] uses
            ? analysis.Lattice.Join(uses.Select(use => use.Argument))
            : null;

    private void AddConstructors(Automaton sort)
    {
        foreach (var (head, parts) in sort.Alternatives.Where(alternative => alternative.Head.Kind == Kind.Tag))
        {
            var arguments = new List<Automaton>();
            var template = terms.Make(head, Spread(parts[0], arguments));
            if (arguments.Count <= MostArguments && analysis.Lattice.IsWithin(AutomatonOf(template, arguments), sort))
            {
                Add(new Operation(template, [.. arguments], sort));
            }
        }
    }

    private void Add(Operation operation)
    {
        if (
            !Operations.Exists(known =>
                known.Template == operation.Template
                && known.Result == operation.Result
                && known.Arguments.SequenceEqual(operation.Arguments)
            )
        )
        {
            Operations.Add(operation);
        }
    }
}
