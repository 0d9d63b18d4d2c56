using Relational.Evaluation;
using Relational.Language;

namespace Relational.Model;

/// <summary>One step from a value towards a part of it, or one of its results.</summary>
/// <param name="From">The type that the value was held to before the step.</param>
internal abstract record Move(Meaning From);

internal sealed record CallMove(Meaning From, Value Argument) : Move(From);

internal sealed record FieldMove(Meaning From, string Label) : Move(From);

internal sealed record UntagMove(Meaning From, string Tag) : Move(From);

internal enum TrialEnd
{
    /// <summary>The claim holds for all the inputs that the choices allow.</summary>
    Held,

    /// <summary>The choices allow no input.</summary>
    Vacuous,

    /// <summary>Nothing went wrong, but something could only be tested.</summary>
    Passed,

    Inconclusive,

    /// <summary>The claim is false, and the inputs are known to be in their types.</summary>
    Refuted,
}

/// <summary>
/// One attempt to refute a membership or an inclusion. It picks one way through the type (a member of an intersection,
/// an instance of an <c>ALL</c>, an argument, a field) and checks what it finds at the end. Inputs start as holes.
/// </summary>
internal sealed class ModelTrial
{
    // Streams and objects go on for ever.
    private const int LongestWay = 400;

    private readonly TypeChoices instantiation;
    private readonly Narrower narrower;
    private int calls;

    public ModelTrial(ModelContext context, Chooser chooser)
    {
        Store = new Store(context);
        Store.Narrower = narrower = new Narrower(Store, chooser);
        instantiation = new TypeChoices(Store, narrower);
    }

    public Store Store { get; }

    /// <summary>
    /// The value whose membership is tried: for an inclusion, one that is made up from the lower type.
    /// </summary>
    public Value Subject { get; private set; } = UnitValue.Instance;

    public List<Move> Moves { get; } = [];

    /// <summary>The type that the last value was held to.</summary>
    public Meaning Expected { get; private set; }

    public List<int> Choices => narrower.Chooser.Made;

    /// <summary>The trial and those with the other choices leave out no input.</summary>
    public bool IsExhaustive => narrower.IsExhaustive;

    /// <summary>The last move is a call that had not returned when the steps ran out.</summary>
    public bool IsUnfinished { get; private set; }

    public bool HasLargeInteger => narrower.Integers.HasChosenLarge;

    /// <summary>A hole of an enclosing search that the trial needed and could not have.</summary>
    public Blocked? Blocked { get; private set; }

    /// <summary>The values that the trial has made up.</summary>
    public IEnumerable<Value> Inputs => Moves.OfType<CallMove>().Select(call => call.Argument)
        .Concat(Store.Owns(Subject) ? [Subject] : []);

    private ModelContext Context => Store.Context;

    /// <param name="claim">A <see cref="Member"/> or an <see cref="Included"/>.</param>
    public TrialEnd Run(LogicGoal claim)
    {
        (Subject, Expected) = claim is Included included
            ? (NewInput(included.Lower), included.Upper)
            : (((Member)claim).Value, ((Member)claim).Type);
        var end = Attack(Subject);
        return narrower.Propagation switch
        {
            Propagation.Failed => TrialEnd.Vacuous,
            Propagation.Cut => TrialEnd.Inconclusive,
            _ => end == TrialEnd.Refuted ? CompleteInputs() : end,
        };
    }

    private LogicHole NewInput(Meaning type)
    {
        var input = Store.NewHole();
        narrower.Require(new Member(input, type));
        return input;
    }

    private TrialEnd Attack(Value value)
    {
        for (var steps = 0; steps < LongestWay; steps++)
        {
            if (narrower.Propagation != Propagation.Consistent || !Context.Meter.TrySpend())
            {
                return TrialEnd.Inconclusive;
            }

            if (Advance(ref value) is { } end)
            {
                return end;
            }
        }

        return TrialEnd.Passed;
    }

    /// <summary>Takes one step into the expected type, or ends the trial.</summary>
    private TrialEnd? Advance(ref Value value)
    {
        var type = Expected.Expose();
        if (type is { Form: UnionForm union, HasBehaviour: true })
        {
            type = OnlyCandidate(type, union, value)?.Expose() ?? type;
        }

        switch (type.HasBehaviour ? type.Form : null)
        {
            case QuantifiedForm { IsUniversal: true } all:
                Expected = instantiation.Open(type, all);
                return null;
            case IntersectionForm both:
                Expected = type.Part(both.Members[narrower.Chooser.Choose(both.Members.Length)]);
                return null;
            case ArrowForm arrow:
                return Demand(Head.Function, ref value) ?? Call(ref value, type, arrow);
            case TagForm tag:
                var untag = new UntagMove(Expected, tag.Head.Tag);
                return Demand(tag.Head, ref value)
                    ?? Take(untag, ((TagValue)value).Body, type.Part(tag.Body), out value);
            case PairForm pair:
                return Demand(Head.Pair, ref value)
                    ?? Project(ref value, type, [Notation.Left, Notation.Right], [pair.Left, pair.Right]);
            case FieldsForm record:
                return Demand(record.Head, ref value)
                    ?? (record.Fits(value) ? (TrialEnd?)null : TrialEnd.Refuted)
                    ?? Project(ref value, type, record.Head.Labels.AsSpan(), record.Fields.AsSpan());
            default:
                return Conclude(Solver.Decide(Context, new Member(value, Expected)));
        }
    }

    private static Meaning? OnlyCandidate(Meaning type, UnionForm union, Value value) =>
        union.Members.Select(type.Part).Where(member => FormBounds.MayContain(member, value)).ToList() is [var only]
            ? only
            : null;

    private TrialEnd? Demand(Head head, ref Value value)
    {
        if (Hole.Settle(value, head) is not { } settled)
        {
            return Interrupt(new Blocked(value.Resolved as Hole, head));
        }

        value = settled;
        return head.Fits(value) ? null : TrialEnd.Refuted;
    }

    private TrialEnd? Call(ref Value value, Meaning type, ArrowForm arrow)
    {
        var call = new CallMove(Expected, NewInput(type.Part(arrow.Domain)));
        if (Context.GivenArguments.ElementAtOrDefault(calls++) is { } given)
        {
            narrower.IsExhaustive = false;
            narrower.Require(new Equal(call.Argument, OpenPart.WithHoles(given, Store)));
        }

        switch (Context.Evaluator.Apply(value, call.Argument))
        {
            case Returned returned:
                return Take(call, returned.Value, type.Part(arrow.Result), out value);

            case Stopped:
                return TrialEnd.Held;

            // If a top-level definition is stuck, the fault is that definition's.
            case Stuck { During: null }:
                Take(call, value, type.Part(arrow.Result), out value);
                return TrialEnd.Refuted;
            case OutOfSteps:
                Moves.Add(call);
                IsUnfinished = true;
                return Interrupt(null);

            case var other:
                return Interrupt(other as Blocked);
        }
    }

    private TrialEnd? Project(ref Value value, Meaning type, ReadOnlySpan<string> labels, ReadOnlySpan<SetForm> fields)
    {
        var index = narrower.Chooser.Choose(labels.Length);
        var move = new FieldMove(Expected, labels[index]);
        return Take(move, value.FindField(move.Label)!, type.Part(fields[index]), out value);
    }

    private TrialEnd? Take(Move move, Value reached, Meaning expected, out Value value)
    {
        Moves.Add(move);
        (value, Expected) = (reached, expected);
        return null;
    }

    private TrialEnd Conclude(Finding finding) => finding.Answer switch
    {
        ModelAnswer.Yes => TrialEnd.Held,
        ModelAnswer.Tested => TrialEnd.Passed,
        ModelAnswer.No => TrialEnd.Refuted,
        _ => Interrupt(finding.Blocked),
    };

    private TrialEnd Interrupt(Blocked? blocked)
    {
        blocked = Store.Standing.Blocked ?? blocked;
        Blocked = blocked?.Hole is { } hole && !Store.Owns(hole) ? blocked : null;
        return TrialEnd.Inconclusive;
    }

    /// <summary>The fault lies in the parts that were looked at. It counts only if the rest can be filled in.</summary>
    private TrialEnd CompleteInputs()
    {
        var finding = Solver.Solve(Store, null);
        return finding.Answer switch
        {
            ModelAnswer.Yes => TrialEnd.Refuted,
            ModelAnswer.No => TrialEnd.Vacuous,
            _ => Interrupt(finding.Blocked),
        };
    }
}
