using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Describing.Worlds;

/// <summary>What happened on the way to a block. The latest entries are on top.</summary>
/// <param name="Steps">
/// Each has a new variable as its pattern, or the negation of a type that its value is not in.
/// </param>
/// <param name="Length">The calls and matches so far, each of which every world below repeats.</param>
internal sealed record Way(
    ImmutableStack<WorldStep> Steps,
    ImmutableDictionary<Term, Term> Results,
    ImmutableDictionary<Term, string> Names,
    int Length)
{
    public static readonly Way Start = new([], [], [], 0);

    public Way With(WorldStep step) => this with { Steps = Steps.Push(step) };

    public Way Naming(Term value, string? name) =>
        name is null || value.Kind != Kind.TypeVariable || Names.ContainsKey(value)
            ? this
            : this with { Names = Names.Add(value, name) };
}

/// <summary>
/// Flattens the tree of one closure into its worlds, leaving out those that are plainly stuck or hidden.
/// </summary>
internal sealed class WorldFinder
{
    private readonly Terms terms;
    private readonly NameHints hints;
    private readonly Refinements known;
    private readonly bool inlines;
    private readonly Term parameter;
    private readonly HashSet<Term> variables = [];
    private readonly HashSet<Function> texts = [];
    private readonly List<FunctionWorld> worlds = [];
    private int blocks;
    private int longestWay;

    private WorldFinder(Terms terms, NameHints hints, bool inlines)
    {
        (this.terms, this.hints, this.inlines) = (terms, hints, inlines);
        known = new Refinements(terms, NewVariable, value => !variables.Contains(value));
        parameter = NewVariable();
    }

    // The local choices of a function, such as an `if` inside an argument, read better as more worlds than as calls.
    // But that multiplies the worlds, so it is done only while they stay few.
    private bool HasInlinedTooMuch => texts.Count > 1
        && (worlds.Count > Budgets.InlinedWorlds || longestWay > Budgets.InlinedSteps
            || blocks > (Budgets.InlinedWorlds + 1) * (Budgets.InlinedSteps + 1));

    public static FunctionWorlds Find(Terms terms, NameHints hints, Function function, Term[] captures)
    {
        var finder = Walked(inlines: true);
        finder = finder.HasInlinedTooMuch ? Walked(inlines: false) : finder;
        return new FunctionWorlds(captures, finder.worlds, finder.texts);

        WorldFinder Walked(bool inlines)
        {
            var walker = new WorldFinder(terms, hints, inlines);
            walker.Enter(function, captures, walker.parameter, Way.Start, walker.Finish);
            return walker;
        }
    }

    private Term NewVariable()
    {
        var variable = terms.Temporary(Kind.TypeVariable);
        variables.Add(variable);
        return variable;
    }

    private void Finish(Term result, Way way)
    {
        longestWay = Math.Max(longestWay, way.Length);
        if (new WorldBuilder(terms, known, variables, way).Build(parameter, result) is { } world)
        {
            worlds.Add(world);
        }
    }

    private void Enter(Function function, Term[] captures, Term argument, Way way, Action<Term, Way> then)
    {
        texts.Add(function);
        Walk(new Activation(function, function.NewFrame(captures, argument), then), function.Body, 0, way);
    }

    private void Walk(Activation active, Block block, int firstCall, Way way)
    {
        (blocks, longestWay) = (blocks + 1, Math.Max(longestWay, way.Length));
        if (HasInlinedTooMuch)
        {
            return;
        }

        for (var index = firstCall; index < block.Calls.Length; index++)
        {
            var (call, next) = (block.Calls[index], index + 1);
            var (callee, argument) = (terms.Fill(call.Callee, active.Frame), terms.Fill(call.Argument, active.Frame));
            var predeclared = (callee.Head as Function)?.Predeclared;
            if (predeclared == Prelude.Fail)
            {
                Finish(terms.Bottom, way);
                return;
            }

            if (inlines && call.Callee.Head is Function { IsLoop: false, IsNamed: false } local
                && local.Outer == active.Function)
            {
                Enter(local, callee.Arguments, argument, way, (result, after) =>
                    Walk(active, block, next, Bind(active, call.Result, result, after)));
                return;
            }

            var result = predeclared == Prelude.Assert
                ? Assert(argument)
                : WorkedOut(callee, argument) ?? Call(callee, argument, ref way);
            if (result == terms.Bottom || predeclared == Prelude.Unreachable)
            {
                return;
            }

            way = Bind(active, call.Result, result, way);
        }

        if (block.Returns)
        {
            active.Then(terms.Fill(block.Value, active.Frame), way);
        }
        else if (block.Arms.Length > 1 && way.Length > Budgets.PrintedWayLength)
        {
            var result = Call(Outline(active, block), active.Frame[0], ref way);
            active.Then(result, way);
        }
        else
        {
            WalkArms(active, block, way with { Length = way.Length + 1 });
        }
    }

    // What is learnt here is undone with the arm that the call stands in.
    private Term Assert(Term claim) => known.Assume(new Test(claim, terms.True)) ? terms.Unit : terms.Bottom;

    // The result of an operator whose operands are known well enough: BOT if it is stuck, and null if they are not.
    private Term? WorkedOut(Term callee, Term operands)
    {
        if (callee.AsOperator() is not { } primitive)
        {
            return null;
        }

        var (left, right) = (known.FormOf(operands[0]), known.FormOf(operands[1]));
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            var label = terms.FieldLabel(primitive.Label);
            var others = terms.LabelsOf(left.Head).Zip(left.Arguments).Where(field => field.First != label);
            var isListed = left.Kind == Kind.Pair || left.Head is RecordSymbol { IsOpen: false };
            return isListed ? terms.Record(others.Append((label, operands[1]))) : null;
        }

        var areConstants = left.Contents == Contents.None && right.Contents == Contents.None;
        return areConstants ? terms.Calculated(primitive, left, right) : null;
    }

    // Functions are pure, so a call that was made before needs no second constraint.
    private Term Call(Term callee, Term argument, ref Way way)
    {
        var call = terms.Call(callee, argument);
        if (!way.Results.TryGetValue(call, out var result))
        {
            result = NewVariable();
            way = way with { Results = way.Results.Add(call, result), Length = way.Length + 1 };
            way = way.With(new WorldStep(callee, argument, result));
        }

        return result;
    }

    private Way Bind(Activation active, int slot, Term value, Way way)
    {
        if (value.Size > Budgets.InlinedValueSize && value.Has(Contents.Variable))
        {
            var variable = NewVariable();
            (way, value) = (way.With(new WorldStep(null, value, variable)), variable);
        }

        active.Frame[slot] = value;
        return way.Naming(value, active.Function.SlotNames[slot]);
    }

    private void WalkArms(Activation active, Block block, Way way)
    {
        var subject = terms.Fill(block.Value, active.Frame);
        var earlier = new Differences(terms, hints, active.Function.Name);
        foreach (var arm in block.Arms)
        {
            var (mark, bound, pattern) = (known.Mark, new List<Test>(), terms.PatternType(arm.Pattern));
            if (known.Assume(new Test(subject, arm.Pattern), bound.Add))
            {
                var inside = way;
                foreach (var overlapped in earlier.Before(pattern, other => known.Narrow(new Test(subject, other), [])))
                {
                    inside = inside.With(new WorldStep(null, subject, terms.Make(Symbol.Not, overlapped)));
                }

                foreach (var (value, slot) in bound)
                {
                    inside = Bind(active, slot.Index, value, inside);
                }

                Walk(active, arm.Body, 0, inside);
            }

            known.Undo(mark);
            earlier.Add(pattern);
        }
    }

    // The closure of a function with the same slots, whose body is the block's choice of arms.
    private Term Outline(Activation active, Block block)
    {
        var rest = new Function(active.Function.Name)
        {
            Body = new Block([], block.Value, block.Arms, block.Span),
            SlotNames = active.Function.SlotNames,
        };
        var (seen, used, filled) = (new HashSet<Term>(), new List<Term>(), new HashSet<Term> { terms.Slot(0) });
        foreach (var inner in rest.Blocks())
        {
            filled.UnionWith(inner.Calls.Select(call => terms.Slot(call.Result)));
            filled.UnionWith(inner.Arms.SelectMany(arm => arm.Pattern.Subterms(Contents.Slot)));
            foreach (var value in inner.Values())
            {
                value.CollectSubterms(Contents.Slot, seen, used);
            }
        }

        rest.CaptureSlots =
            [.. used.Where(part => part.Kind == Kind.Slot && !filled.Contains(part)).Select(slot => slot.Index)];
        return terms.Make(rest, [.. rest.CaptureSlots.Select(slot => active.Frame[slot])]);
    }

    /// <param name="Then">Goes on with the function's result.</param>
    private sealed record Activation(Function Function, Term[] Frame, Action<Term, Way> Then);
}
