using System.Diagnostics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>
/// The fast evaluator: an environment machine that agrees with <see cref="SmallStep"/>. A step is a call, a match, a
/// projection, a primitive or the unfolding of a loop. A top-level definition is evaluated once, when first needed.
/// It is not thread-safe, but a <see cref="Hole"/> may use it while it waits for that hole.
/// </summary>
internal sealed partial class Evaluator(Meter meter)
{
    /// <summary>Some seconds' worth of steps.</summary>
    public const long DefaultStepLimit = 50_000_000;

    public const int PatternNodesPerStep = 16;

    // About half a gigabyte of frames.
    private const int DepthLimit = 16_000_000;

    private readonly Dictionary<Global, Value> definitions = [];
    private readonly Continuation stack = new();

    /// <summary>An evaluator whose runs together take at most <paramref name="maxSteps"/> steps.</summary>
    public Evaluator(long maxSteps = DefaultStepLimit, CancellationToken cancellation = default)
        : this(new Meter(maxSteps, cancellation)) { }

    public Meter Meter => meter;

    /// <summary>The field that a record pattern last looked for in vain: a hint on which inputs to try next.</summary>
    public string? LastMissedLabel { get; private set; }

    public ICallObserver? Observer { get; init; }

    public Outcome Evaluate(Global definition) =>
        Execute(new GlobalCode(definition, new Place(definition.Source, definition.NameSpan)));

    /// <summary>Evaluates an expression that has no free variable.</summary>
    public Outcome Evaluate(Expression expression, SourceText source) =>
        Execute(new Compiler(source).Compile(expression));

    public Outcome Apply(Value function, Value argument)
    {
        var control = new Control { Floor = stack.Depth };
        return Call(function, argument, null, ref control) ?? Execute(control);
    }

    private Outcome Execute(Code code) => Execute(new Control { Code = code, Floor = stack.Depth });

    private Outcome Execute(Control control)
    {
        try
        {
            Outcome? outcome = null;
            while (outcome is null)
            {
                outcome = control.Code is { } code ? Descend(code, ref control)
                    : stack.Depth > control.Floor ? Resume(stack.Pop(), ref control)
                    : new Returned(control.Value);
            }

            return outcome is Stuck stuck ? stack.WithCalls(stuck, control.Floor) : outcome;
        }
        finally
        {
            stack.Truncate(control.Floor);
        }
    }

    // This and the methods below it set the control to what comes next, and return an outcome only to end the run.
    private Outcome? Descend(Code code, ref Control control)
    {
        if (code.IsImmediate && code.Peek(control.Locals) is { } value)
        {
            return control.Return(value);
        }

        switch (code)
        {
            case StepCode step:
                return Await(step.Operand, new Frame(Awaiting.Operand, code, control.Locals), ref control);
            case TagCode tag:
                return Await(tag.Body, new Frame(Awaiting.Operand, code, control.Locals), ref control);
            case PairCode pair:
                return Await(pair.Left, new Frame(Awaiting.Operand, code, control.Locals), ref control);
            case GlobalCode global:
                return EnterDefinition(global, ref control);
            case LocalCode local:
                var binding = local.Find(control.Locals);
                return Step() ?? control.Enter(((LoopThunk)binding.Value).Body, binding);
            case CollectionCode collection:
                meter.Charge(collection.Parts.Length);
                stack.Push(new Frame(Awaiting.Part, code, control.Locals, new Value[collection.Parts.Length]));
                return control.Enter(collection.Parts[0], control.Locals);
            default:
                throw new UnreachableException();
        }
    }

    private Outcome? Await(Code operand, in Frame frame, ref Control control)
    {
        if (operand.IsImmediate && operand.Peek(frame.Locals) is { } value)
        {
            control.Return(value);
            return Resume(frame, ref control);
        }

        stack.Push(frame);
        return control.Enter(operand, frame.Locals);
    }

    private Outcome? Resume(in Frame frame, ref Control control)
    {
        var value = control.Value;
        switch (frame.Awaiting)
        {
            case Awaiting.Operand:
                return UseOperand(frame, value, ref control);
            case Awaiting.SecondOperand:
                return UseOperands(frame.Code, (Value)frame.Held!, value, ref control);
            case Awaiting.Guard:
                return UseGuard(frame, value, ref control);
            case Awaiting.Part:
                return UsePart(frame, value, ref control);
            case Awaiting.Definition:
                definitions[(Global)frame.Held!] = value;
                return null;
            default:
                Observer?.Returned(value, stack.Depth + 1);
                return null;
        }
    }

    private Outcome? UseOperand(in Frame frame, Value value, ref Control control) => frame.Code switch
    {
        CallCode call => Await(call.Argument, new(Awaiting.SecondOperand, call, frame.Locals, value), ref control),
        MatchCode match => Match(match.Function, frame.Locals, value, match, ref control),
        OperationCode code => Await(code.Right, new(Awaiting.SecondOperand, code, frame.Locals, value), ref control),
        TagCode tag => (value is IntegerValue { Size: > 1 } ? Step(value.Size) : null)
            ?? control.Return(Values.Tag(tag.Tag, value)),
        PairCode pair => Await(pair.Right, new(Awaiting.SecondOperand, pair, frame.Locals, value), ref control),
        ProjectionCode projection => Project(projection, value, ref control),
        LoopCode loop => Unfold(loop, value, ref control),
        StopCode => new Stopped(value, stack.InnermostCall(control.Floor)?.Place),
        _ => throw new UnreachableException(),
    };

    private Outcome? UseOperands(Code code, Value first, Value second, ref Control control) => code switch
    {
        CallCode call => Call(first, second, call, ref control),
        OperationCode operation =>
            Operations.Run(operation, first, second, meter, out var result) ?? control.Return(result),
        PairCode => control.Return(new PairValue(first, second)),
        _ => throw new UnreachableException(),
    };

    private Outcome? UsePart(in Frame frame, Value value, ref Control control)
    {
        var collection = (CollectionCode)frame.Code;
        var parts = (Value[])frame.Held!;
        parts[frame.Index] = value;
        var next = frame.Index + 1;
        if (next == parts.Length)
        {
            return control.Return(collection.Build(parts));
        }

        stack.Push(frame with { Index = next });
        return control.Enter(collection.Parts[next], frame.Locals);
    }

    private Outcome? EnterDefinition(GlobalCode global, ref Control control)
    {
        if (definitions.TryGetValue(global.Target, out var known))
        {
            return control.Return(known);
        }

        if (global.Target.Runnable is not { } runnable)
        {
            return new Undefined(global.Target.DisplayName, global.Place);
        }

        stack.Push(new Frame(Awaiting.Definition, global, null, global.Target));
        return Step() ?? control.Enter(Compiler.CodeOf(runnable), null);
    }

    private Outcome? Project(ProjectionCode projection, Value record, ref Control control)
    {
        if (Hole.Settle(record, projection.Head) is not { } settled)
        {
            return new Blocked(record.Resolved as Hole, projection.Head);
        }

        return settled.FindField(projection.Label) is { } field
            ? Step() ?? control.Return(field)
            : new Stuck(StuckKind.MissingField, projection.Place, record) { Label = projection.Label };
    }

    private Outcome? Unfold(LoopCode loop, Value operand, ref Control control)
    {
        var settled = Hole.Settle(operand, Head.Function);
        if (settled is null or ExternalFunction)
        {
            // An external function has no paths to look at, so nothing is known about its loop.
            return new Blocked(operand.Resolved as Hole, Head.Function);
        }

        if (settled is not Closure { Code.Paths: [{ Pattern.Binds: true, Guard: null, Body: var body }] } closure)
        {
            return new Stuck(StuckKind.BadLoop, loop.Place, operand);
        }

        // Unfolding a function always gives the same closure, so its variable can simply be that closure.
        var self = new Locals(UnitValue.Instance, closure.Locals);
        self.Value = body is FunctionCode function ? new Closure(function, self) : new LoopThunk(body);
        return Step() ?? (self.Value is Closure ? control.Return(self.Value) : control.Enter(body, self));
    }

    private OutOfSteps? Step(int steps = 1) =>
        !meter.TrySpend(steps) ? new OutOfSteps() : stack.Depth > DepthLimit ? new OutOfSteps(TooLarge: true) : null;

    /// <summary>What the machine does next: run some code or, if there is none, return a value.</summary>
    private struct Control
    {
        public Code? Code;
        public Locals? Locals;
        public Value Value;

        /// <summary>The frames below this depth belong to a run that is waiting for this one.</summary>
        public int Floor;

        public Outcome? Enter(Code code, Locals? locals)
        {
            (Code, Locals) = (code, locals);
            return null;
        }

        public Outcome? Return(Value value)
        {
            (Code, Value) = (null, value);
            return null;
        }
    }
}
