using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Paths;

/// <summary>
/// Searches for runs through the regions of a function, choosing the input only where a run looks at it. Whatever it
/// cannot follow, such as a deep recursion, may return anything; so when it finds no run that returns, there is none.
/// </summary>
/// <param name="excused">Arms and local annotations that were reported already. They let everything through.</param>
internal sealed partial class Narrowing(Engine engine, Cells cells, EarlierArms earlier, IReadOnlySet<object> excused)
{
    private readonly Terms terms = engine.Terms;
    private readonly Stack<(State State, int Mark)> alternatives = [];
    private readonly HashSet<Function> bottomless = [];
    private Function searched = null!;
    private State state;
    private int fuel;
    private int cutRuns;
    private bool isChoosing;
    private FailureLog? failures;

    /// <summary>
    /// How many calls of one function inside one another are followed, unless the argument is a constant.
    /// </summary>
    public int Unfoldings { get; init; } = Budgets.PathUnfoldings;

    /// <summary>If set, it is shown each run that returns, and the search goes on for more.</summary>
    public Action<Run>? OnReturn { get; init; }

    /// <summary>
    /// Tries every run of <paramref name="function"/> that is worth it, and records them in the regions.
    /// </summary>
    /// <param name="observer">Told why runs do not return.</param>
    /// <param name="wantsRealRun">Only a run that surely happens counts, so the search need not cover all runs.</param>
    public void Search(Function function, Region root, FailureLog? observer = null, bool wantsRealRun = false)
    {
        cells.Reset();
        searched = function;
        (failures, cutRuns, isChoosing) = (observer, 0, wantsRealRun);
        var frame = new Frame(function, new Cell[function.SlotNames.Length], null, 0);
        frame.Slots[0] = cells.Unknown();
        foreach (var slot in function.CaptureSlots)
        {
            frame.Slots[slot] = cells.Unknown();
        }

        state = new State { Region = root, Work = new BlockStep(root.Block, 0, frame, null) };
        while (Advance() || Backtrack())
        {
            engine.Meter.ThrowIfCancelled();
        }
    }

    /// <summary>Its search went past the depth that is followed before anything had looked at the input.</summary>
    public bool IsBottomless(Function function) => bottomless.Count > 0 && bottomless.Contains(function);

    private bool Advance()
    {
        var work = state.Work!;
        state.Work = work.Next;
        var goesOn = work switch
        {
            BlockStep step => Take(step),
            Choice choice => Choose(choice),
            Membership membership => Require(membership),
            UnknownCall call => CallUnknown(call),
            UnknownResult result => ReturnUnknown(result),
            Operation operation => Operate(operation),
            Arrival => Arrive(),
            _ => throw new UnreachableException(),
        };
        if (goesOn && cells.Woken.Count > 0)
        {
            WakeClaims();
        }

        if (--fuel > 0)
        {
            return goesOn;
        }

        state.Region.GiveUp();
        fuel = Budgets.PathSteps;

        // Runs that are cut short can branch for ever, so only a few are tried between steps of the function's text.
        if (++cutRuns > Budgets.PathCutRuns)
        {
            while (alternatives.TryPop(out var abandoned))
            {
                abandoned.State.Region.GiveUp();
            }
        }

        return false;
    }

    private bool Backtrack()
    {
        while (alternatives.TryPop(out var alternative))
        {
            if (alternative.State.Region.IsWorthSearching)
            {
                cells.Undo(alternative.Mark);
                state = alternative.State;
                return true;
            }
        }

        return false;
    }

    private bool Take(BlockStep step)
    {
        var (block, frame) = (step.Block, step.Frame);
        if (frame.Caller is null)
        {
            var region = state.Region;
            if (!TakeOwnStep(step.Index))
            {
                return false;
            }

            if (region.IsDestination)
            {
                state.Work = new Arrival();
                return true;
            }

            if (region.Door is { } door && door.At == step.Index)
            {
                return Enter(door, frame);
            }
        }

        if (step.Index < block.Calls.Length)
        {
            state.Work = new BlockStep(block, step.Index + 1, frame, step.Next);
            return Call(block.Calls[step.Index], frame);
        }

        if (block.Returns)
        {
            return frame.Caller is not null ? frame.Return(cells.Fill(block.Value, frame.Slots))
                : OnReturn is null || state.IsCut ? Finish()
                : Show(frame);
        }

        var value = cells.Fill(block.Value, frame.Slots).Current;
        var arms = block.Arms;
        if (frame.Caller is not null && arms.Length > Budgets.PathListedArms && value.Head is { Kind: Kind.Tag } tag
            && block.ArmsFor(tag).Take(Budgets.PathListedArms + 1).ToImmutableArray() is var few
            && few.Length <= Budgets.PathListedArms)
        {
            arms = few;
        }

        return Choose(new Choice(block, arms, 0, value, frame, step.Next));
    }

    // Each step of the function's own text brings new fuel the first time, so the search is linear in that text.
    private bool TakeOwnStep(int index)
    {
        state.StepIndex = index;
        state.OwnSteps++;
        if (state.Region.StepsSeen <= index)
        {
            (state.Region.StepsSeen, fuel, cutRuns) = (index + 1, Budgets.PathSteps, 0);
        }

        return MissesEarlierArms(Budgets.RecheckedArms);
    }

    private bool Choose(Choice choice)
    {
        var (arms, frame, mark) = (choice.Arms, choice.Frame, cells.Mark);
        if (choice.Index == 0 && failures is not null)
        {
            Observe(frame, choice.Block, choice.Value, null, earlier.NoneCanMatch(arms, choice.Value));
        }

        for (var index = choice.Index; index < arms.Length; index++, cells.Undo(mark))
        {
            var region = frame.Caller is null ? state.Region.Parts[index] : state.Region;
            if (region is not { IsWorthSearching: true }
                || !cells.Match(arms[index].Pattern, choice.Value, frame.Slots))
            {
                continue;
            }

            var isTaken = earlier.Match(arms, index, choice.Value);
            if (isTaken == true)
            {
                continue;
            }

            if (cells.Mark > mark && index + 1 < arms.Length)
            {
                var rest = new Choice(choice.Block, arms, index + 1, choice.Value, frame, choice.Next);
                alternatives.Push((state with { Work = rest }, mark));
            }

            state.Region = region;
            state.Misses = isTaken is null ? new Miss(arms, index, choice.Value, state.Misses) : state.Misses;
            if (frame.Caller is not null && excused.Count > 0 && excused.Contains(arms[index]))
            {
                failures?.Skip(state.Region, null);
                state.IsLoose = true;
                return frame.Return(cells.Unknown());
            }

            state.Work = new BlockStep(arms[index].Body, 0, frame, choice.Next);
            return true;
        }

        return false;
    }

    private bool Call(CallStep call, Frame caller)
    {
        var argument = cells.Fill(call.Argument, caller.Slots).Current;
        if (call.Callee.Head is OpaqueSymbol { IsAnnotation: true, Type.Kind: Kind.Arrow } annotation)
        {
            caller.Slots[call.Result] = excused.Contains(annotation) ? cells.Unknown() : argument;
            state.IsLoose |= excused.Contains(annotation);
            Observe(caller, null, argument, call.Callee, false);
            return Post(caller.Slots[call.Result], annotation.Type[0], isDemand: true);
        }

        if (call.Callee.Head is PrimitiveSymbol)
        {
            return Demand(new Operation(call, argument, caller, state.Work));
        }

        var callee = cells.Fill(call.Callee, caller.Slots).Current;
        if (caller.Caller is null)
        {
            failures?.OwnCall = (callee, argument);
        }

        if (callee.Head is not Function function)
        {
            Observe(caller, null, callee, null, callee.Head is not null && callee.Head != Cell.SomeFunction);
            state.Work = new UnknownCall(callee, argument, call, caller, state.Work);
            return cells.Expose(callee, Cell.SomeFunction, 0) is not null;
        }

        // A run that comes to one of these is meant not to return, and what follows is never run.
        if (function.Predeclared == Prelude.Unreachable || function.Predeclared == Prelude.Fail)
        {
            if (OnReturn is null)
            {
                return !isChoosing && Finish();
            }

            state.IsLoose = true;
            caller.Slots[call.Result] = cells.Unknown();
            return true;
        }

        var isTooDeep = caller.Depth >= Budgets.PathCallDepth || IsBottomless(function);
        if (isTooDeep && cells.Mark == 0 && alternatives.Count == 0)
        {
            bottomless.Add(searched);
        }

        if (isTooDeep || (argument.Constant is null && caller.Activations(function) >= Unfoldings))
        {
            failures?.Skip(state.Region, function);
            state.IsCut = true;
            caller.Slots[call.Result] = cells.Unknown();
            return true;
        }

        var frame = new Frame(function, function.NewFrame(cells.PartsOf(callee), argument), caller, call.Result);
        return Take(new BlockStep(function.Body, 0, frame, state.Work));
    }

    private bool Enter(Door door, Frame outer)
    {
        var closure = cells.Fill(door.Closure, outer.Slots);
        var argument = door.Argument is null ? cells.Unknown() : cells.Fill(door.Argument, outer.Slots);
        var function = (Function)door.Closure.Head;
        var frame = new Frame(function, function.NewFrame(cells.PartsOf(closure), argument), null, 0);
        (state.Region, state.Work) = (door.Inside, new BlockStep(function.Body, 0, frame, null));
        return true;
    }

    private bool Finish()
    {
        state.Region.Record(state.IsCut ? Passage.Undecided : Passage.Found);
        return false;
    }

    private bool Show(Frame frame)
    {
        OnReturn!(new Run(frame.Slots, state.Calls, IsPlain: state is { Misses: null, Calls: null, IsLoose: false }));
        return false;
    }

    // A run is real only when each value of a declared type has been chosen in full: the type may have too few.
    private bool Arrive()
    {
        if (state.IsCut || state.IsLoose || cells.SawResidual)
        {
            return false;
        }

        if (cells.FindUnchosen() is not { } unchosen)
        {
            return MissesEarlierArms(int.MaxValue) && Finish();
        }

        state.Work = new Arrival();
        PostClaims(unchosen, unchosen.Claims, isForced: true);
        cells.Touch(unchosen).Claims = null;
        return true;
    }

    private bool MissesEarlierArms(int most)
    {
        for (var miss = state.Misses; miss is not null && most-- > 0; miss = miss.Next)
        {
            if (earlier.Match(miss.Arms, miss.Count, miss.Value) == true)
            {
                return false;
            }
        }

        return true;
    }

    // A run that an earlier arm would have taken is no run, and its values would only mislead.
    private void Observe(Frame frame, Block? match, Cell value, Term? declared, bool isStuck)
    {
        if (failures is not null && MissesEarlierArms(Budgets.RecheckedArms))
        {
            var progress = new RunPosition(state.Region, state.StepIndex, state.OwnSteps);
            failures.Demand(progress, frame.Function, match, value, declared, isStuck);
        }
    }

    /// <summary>All of a run that is not in its cells.</summary>
    private record struct State
    {
        public Work? Work;
        public Region Region;
        public Miss? Misses;
        public MadeCall? Calls;
        public int StepIndex;
        public int OwnSteps;
        public int Unfoldings;

        /// <summary>A call was not followed.</summary>
        public bool IsCut;

        /// <summary>It relies on more than a declared type is sure to allow.</summary>
        public bool IsLoose;
    }

    /// <summary>The value must not match the first few arms.</summary>
    private sealed record Miss(ImmutableArray<Arm> Arms, int Count, Cell Value, Miss? Next);

    private abstract class Work(Work? next)
    {
        public Work? Next { get; } = next;
    }

    private sealed class BlockStep(Block block, int index, Frame frame, Work? next) : Work(next)
    {
        public Block Block { get; } = block;

        public int Index { get; } = index;

        public Frame Frame { get; } = frame;
    }

    private sealed class Choice(Block block, ImmutableArray<Arm> arms, int index, Cell value, Frame frame, Work? next)
        : Work(next)
    {
        public Block Block { get; } = block;

        public ImmutableArray<Arm> Arms { get; } = arms;

        public int Index { get; } = index;

        public Cell Value { get; } = value;

        public Frame Frame { get; } = frame;
    }

    private sealed class Arrival() : Work(null);

    /// <summary>A slot is written before it is read on every run, so backtracking need not restore it.</summary>
    /// <param name="Caller">Null in the function under search.</param>
    private sealed record Frame(Function Function, Cell[] Slots, Frame? Caller, int ResultSlot)
    {
        public int Depth { get; } = Caller?.Depth + 1 ?? 0;

        public bool Return(Cell value)
        {
            Caller!.Slots[ResultSlot] = value;
            return true;
        }

        public int Activations(Function function) =>
            Caller is null ? 0 : Caller.Activations(function) + (Function == function ? 1 : 0);
    }
}
