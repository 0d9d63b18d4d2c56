using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// Runs functions on automata. Each function is summarised once for each input, and summaries that depend on one another
/// are iterated to a fixed point, so what it says holds for every run. Widening of inputs and results makes it end.
/// </summary>
internal sealed class AutomatonInterpreter
{
    private readonly AutomatonStore store;
    private readonly AutomatonLattice lattice;
    private readonly AutomatonTypes types;
    private readonly AutomatonMatcher matcher;
    private readonly CallGraph recursion;
    private readonly Meter meter;
    private readonly Dictionary<Automaton, CallContext> contexts = [];
    private readonly Dictionary<Automaton, HashSet<CallContext>> generalisations = [];
    private readonly Dictionary<Term, Automaton> constants = [];
    private readonly Dictionary<Function, int> inputCounts = [];
    private readonly List<CallContext> unsettled = [];
    private readonly Queue<CallContext> stale = [];
    private readonly HashSet<CallContext> lastAsked = [];
    private CallContext? current;

    public AutomatonInterpreter(
        Terms terms,
        AutomatonStore store,
        AutomatonLattice lattice,
        AutomatonTypes types,
        RegularTypes regular,
        CallGraph recursion,
        Meter meter
    )
    {
        (this.store, this.lattice, this.types, this.recursion, this.meter) = (store, lattice, types, recursion, meter);
        matcher = new AutomatonMatcher(terms, store, lattice, types);
        Primitives = new PrimitiveCalls(terms, types, regular);
        Datatypes = new Datatypes(store, lattice, meter);
        Checker = new AutomatonChecker(terms, store, lattice, types, regular, this, meter);
        Declared = new DeclaredCalls(terms, store, lattice, types, regular, matcher, this, meter);
    }

    public Datatypes Datatypes { get; }

    public AutomatonChecker Checker { get; }

    public DeclaredCalls Declared { get; }

    public PrimitiveCalls Primitives { get; }

    /// <summary>No fixed point is being worked out, so every summary that it gives is final.</summary>
    public bool IsIdle => current is null;

    /// <summary>How often a summary has been read while it could still change.</summary>
    public long EarlyReads { get; private set; }

    /// <summary>The inputs and results of loops are taken for whole datatypes, as an ML checker takes them.</summary>
    public bool IsRounding { get; set; }

    /// <summary>If it is set, before the first call, the inputs and results of loops are widened by it.</summary>
    public UniformLists? Lists { get; set; }

    /// <summary>Nothing is known.</summary>
    public Summary Anything => new(store.Any, MayStick: true, MayDiverge: true);

    /// <summary>What may happen when a value of one automaton is called on a value of another.</summary>
    public Summary Call(Automaton callee, Automaton argument) => Call(callee, argument, isDirect: false);

    /// <summary>
    /// The functions that a call may come to, each with the automata of its captures and of its argument.
    /// </summary>
    public List<(Function Function, Automaton[] Captures, Automaton Argument)> Reached(Automaton callee, Automaton argument)
    {
        lastAsked.Clear();
        Call(callee, argument);
        var (found, seen) = (lastAsked.ToList(), lastAsked.ToHashSet());
        for (var index = 0; index < found.Count; index++)
        {
            found.AddRange(found[index].Callees.Where(seen.Add));
        }

        return found.ConvertAll(context => (context.Function, context.Captures, context.Argument));
    }

    /// <summary>The contexts that have answered for a call of one function's closures, its own first.</summary>
    public IEnumerable<CallContext> ContextsFor(Automaton closures, Automaton argument)
    {
        var input = store.Of(Symbol.Pair, closures, argument);
        IEnumerable<CallContext> wider = generalisations.GetValueOrDefault(input) ?? [];
        return (contexts.TryGetValue(input, out var own) ? wider.Prepend(own) : wider).Where(each => each.IsSettled);
    }

    /// <summary>The automaton of a constructor over the automata of its arguments.</summary>
    public Automaton Construct(Symbol head, Automaton[] parts) =>
        store.Of(head, head is RecordSymbol { IsOpen: true } ? parts[..^1] : parts);

    private Summary Join(Summary first, Summary second) =>
        new(
            lattice.Join(first.Result, second.Result),
            first.MayStick || second.MayStick,
            first.MayDiverge || second.MayDiverge
        );

    private Summary Call(Automaton callee, Automaton argument, bool isDirect)
    {
        var summary = new Summary(store.Empty, false, false);
        if (argument.IsEmpty || callee.IsAny)
        {
            return argument.IsEmpty ? summary : Anything;
        }

        foreach (var alternative in callee.Alternatives)
        {
            summary = Join(
                summary,
                alternative.Head switch
                {
                    Function function => Enter(
                        function,
                        store.Of(Symbol.Pair, store.Of([alternative]), argument),
                        isDirect
                    ),
                    Atom { Type.Head: PrimitiveSymbol symbol } => Primitives.Call(symbol, argument),
                    Atom atom => Declared.Call(atom.Type, [.. alternative.Parts, argument]),
                    _ => new Summary(store.Empty, MayStick: true, MayDiverge: false),
                }
            );
        }

        return summary;
    }

    // An input is the pair of the closure and the argument.
    private Summary Enter(Function function, Automaton input, bool isDirect)
    {
        var asked = input;
        if (
            !contexts.TryGetValue(input, out var context)
            && !contexts.TryGetValue(input = Generalise(function, input), out context)
        )
        {
            context = new CallContext(
                function,
                input,
                current,
                new Summary(store.Empty, false, !recursion.Terminates(function))
            );
            contexts[input] = context;
            unsettled.Add(context);
            if (current is null)
            {
                Settle(context);
            }
            else
            {
                Update(context);
            }
        }

        if (asked != input)
        {
            generalisations.TryAdd(asked, []);
            generalisations[asked].Add(context);
        }

        (current?.Callees ?? lastAsked).Add(context);
        if (context.IsSettled)
        {
            return context.Summary;
        }

        EarlyReads++;
        context.Dependents.Add(current!);
        current!.LeansOnUnsettled |= context != current;

        // An unsettled callee may be on a cycle, and termination speaks only of cycles of direct calls.
        return isDirect ? context.Summary : context.Summary with { MayDiverge = true };
    }

    // A recursive call gets a summary of its own while its input does not grow, as in even(Even) calling odd(Odd).
    private Automaton Generalise(Function function, Automaton input)
    {
        var count = inputCounts[function] = inputCounts.GetValueOrDefault(function) + 1;
        if (count <= Budgets.DetailedInputs)
        {
            meter.Extend(Budgets.AutomataStepsForAFunction);
        }

        input = Lists is not null && recursion.IsRecursive(function) ? Lists.Of(input) : input;

        // Exact inputs can double in size with each layer of functions, so a function is given only a few deep ones.
        input = Datatypes.Coarsen(input, count <= Budgets.DetailedInputs ? Budgets.DetailedDepth : Budgets.CoarseDepth);
        input = IsRounding && recursion.IsRecursive(function) ? Datatypes.RoundUp(input) : input;
        var earlier = new List<Automaton>();
        for (var caller = count == 1 ? null : current; caller is not null; caller = caller.Caller)
        {
            if (caller.Function == function
                && (recursion.IsRecursive(function) || PassesSameFunctions(caller.Input, input)))
            {
                earlier.Add(caller.Input);
            }
        }

        if (
            earlier.Count < Budgets.ExactRecursiveInputs * (Lists is null ? 1 : 2)
            || (
                earlier.Count < Budgets.ShrinkingRecursiveInputs
                && input.Reachable().Count <= earlier[^1].Reachable().Count
            )
        )
        {
            return input;
        }

        // A large number is an atom, which widening knows nothing of. One that is being counted stands for its sign.
        input = types.WithoutBounds(input, atom => earlier.TrueForAll(other => other.Reachable().Contains(atom)));
        if (earlier.Find(other => lattice.IsWithin(input, other)) is { } covering)
        {
            return covering;
        }

        var widened = lattice.Widen(
            lattice.Join(earlier[0], earlier[1]),
            input,
            earlier.Count - Budgets.ExactRecursiveInputs
        );
        return widened.IsAny
            ? store.Of(Symbol.Pair, store.Of(function, [.. function.CaptureSlots.Select(_ => store.Any)]), store.Any)
            : Restrict(widened, function);
    }

    // A function such as bind is called within itself without any recursion, each time with another continuation.
    private static bool PassesSameFunctions(Automaton earlier, Automaton input)
    {
        static IEnumerable<Symbol> Passed(Automaton automaton) => automaton.Alternatives.SelectMany(each =>
            each.Head.Kind == Kind.Pair && automaton.Cycle.Length == 0 ? each.Parts.SelectMany(Passed)
            : each.Head is Function ? [each.Head] : []);

        return Passed(earlier).ToHashSet().SetEquals(Passed(input));
    }

    // Widening may tie the closure back to a place that holds other things too.
    private Automaton Restrict(Automaton input, Function function)
    {
        var parts = input.PartsUnder(Symbol.Pair)!;
        return store.Of(Symbol.Pair, store.Of(function, parts[0].PartsUnder(function)!), parts[1]);
    }

    private void Settle(CallContext first)
    {
        try
        {
            Update(first);
            while (stale.TryDequeue(out var context))
            {
                if (context.IsStale)
                {
                    Update(context);
                }
            }

            unsettled.ForEach(context => context.IsSettled = true);
        }
        finally
        {
            foreach (var abandoned in unsettled.Where(context => !context.IsSettled))
            {
                contexts.Remove(abandoned.Input);
            }

            unsettled.Clear();
            inputCounts.Clear();
            stale.Clear();
            current = null;
        }
    }

    private void Update(CallContext context)
    {
        var caller = current;
        do
        {
            (current, context.IsStale) = (context, false);
            context.Blocks.Clear();
            var frame = context.Function.NewFrame(context.Captures, context.Argument);
            var run = Run(context.Function.Body, frame, new BlockRun(store.Any, [], []));
            current = caller;
            var old = context.Summary;
            if (Lists is not null && recursion.IsRecursive(context.Function))
            {
                run = run with { Result = Lists.Of(lattice.Join(old.Result, run.Result)) };
            }

            if (IsRounding && recursion.IsRecursive(context.Function))
            {
                run = run with { Result = Datatypes.RoundUp(lattice.Join(old.Result, run.Result)) };
            }

            context.Summary = Join(
                old,
                run with
                {
                    Result = lattice.Widen(old.Result, run.Result, context.Growths, context.Input),
                }
            );
            context.Growths += context.Summary.Result == old.Result ? 0 : 1;
            foreach (
                var dependent in context.Summary == old ? [] : context.Dependents.Where(dependent => !dependent.IsStale)
            )
            {
                dependent.IsStale = true;
                stale.Enqueue(dependent);
            }
        } while (context.IsStale);

        // One that leans on no unsettled summary cannot change any more.
        context.IsSettled = !context.LeansOnUnsettled;
    }

    private Summary Run(Block block, Automaton[] frame, BlockRun record)
    {
        meter.Spend(2);
        current!.Blocks[block] = record;
        var effects = new Summary(store.Empty, false, false);
        foreach (var step in block.Calls)
        {
            var call = Call(
                Evaluate(step.Callee, frame),
                Evaluate(step.Argument, frame),
                recursion.IsDirect(current!.Function, step)
            );
            effects = Join(effects, call with { Result = store.Empty });
            record.Results.Add(call.Result);
            if ((frame[step.Result] = call.Result).IsEmpty)
            {
                return effects;
            }
        }

        var value = Evaluate(block.Value, frame);
        return block.Returns ? effects with { Result = value } : Join(effects, Choose(block, value, frame));
    }

    private Summary Choose(Block block, Automaton value, Automaton[] frame)
    {
        var results = new List<Summary>();
        List<Automaton> unmatched = value.IsEmpty ? [] : [value];

        // Within an arm, a slot that was matched is known to have matched.
        var scrutinee = block.Value.Kind == Kind.Slot && types.Expose(value) == value ? block.Value.Index : -1;
        foreach (
            var arm in value.Alternatives is [var only] && only.Head.Kind == Kind.Tag
                ? block.ArmsFor(only.Head)
                : block.Arms
        )
        {
            var selected = lattice.Join(unmatched.Select(rest => matcher.Select(rest, arm.Pattern)));
            if (selected.IsEmpty)
            {
                continue;
            }

            if (scrutinee >= 0)
            {
                frame[scrutinee] = selected;
            }

            matcher.Bind(selected, arm.Pattern, frame);
            unmatched = [.. unmatched.SelectMany(rest => matcher.Reject(rest, arm.Pattern)).Distinct()];
            unmatched = unmatched.Count > Budgets.UnmatchedAutomata ? [lattice.Join(unmatched)] : unmatched;
            Automaton[] variables = [.. Patterns.SlotsOf(arm.Pattern).Select(slot => frame[slot.Index])];
            results.Add(Run(arm.Body, frame, new BlockRun(scrutinee >= 0 ? selected : value, variables, unmatched)));
        }

        if (scrutinee >= 0)
        {
            frame[scrutinee] = value;
        }

        return new Summary(
            lattice.Join(results.Select(summary => summary.Result)),
            unmatched.Count > 0 || results.Exists(summary => summary.MayStick),
            results.Exists(summary => summary.MayDiverge)
        );
    }

    private Automaton Evaluate(Term template, Automaton[] frame)
    {
        if (template.Kind == Kind.Slot || constants.ContainsKey(template))
        {
            return template.Kind == Kind.Slot ? frame[template.Index] : constants[template];
        }

        if (AutomatonTypes.IsLeftWhole(template))
        {
            return constants[template] = types.AutomatonOf(template);
        }

        var parts = Array.ConvertAll(template.Arguments, part => Evaluate(part, frame));
        var automaton = template.Head switch
        {
            OpaqueSymbol opaque => types.AutomatonOf(opaque.Type),

            // A call in a template belongs to an earlier definition, which has returned.
            { Kind: Kind.Call } => Call(parts[0], parts[1]).Result,
            _ => Construct(template.Head, parts),
        };
        if (!template.Has(Contents.Slot | Contents.Call))
        {
            constants[template] = automaton;
        }

        return automaton;
    }
}
