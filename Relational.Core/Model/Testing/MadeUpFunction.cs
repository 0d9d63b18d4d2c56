using Relational.Evaluation;
using Relational.Syntax;

namespace Relational.Model;

/// <summary>A function that a trial invents as an input. It is in its types by the way in which it is built.</summary>
internal abstract class MadeUpFunction : ExternalFunction
{
    public List<Meaning> Signatures { get; } = [];
}

/// <summary>A made-up function that is written out before it is called.</summary>
internal sealed class WrittenFunction(Expr text, Value closure, Evaluator evaluator) : MadeUpFunction
{
    public Expr Text { get; } = text;

    public override Outcome Answer(Value argument) => evaluator.Apply(closure, argument);
}

/// <summary>One path of a <see cref="TableFunction"/>.</summary>
/// <param name="Key">A value without holes, read as a pattern in which a function matches anything.</param>
/// <param name="Result">Null if the function is stuck on the key.</param>
internal sealed record TableRow(Value Key, Value? Result)
{
    /// <summary>
    /// The pattern matches the key and nothing else, which is so if it has no function or open record.
    /// </summary>
    public bool IsExact { get; } = IsExactPattern(Key);

    public bool Matches(Value argument) => Matches(Key, argument);

    public static bool Matches(Value key, Value argument) => key switch
    {
        IntegerValue integer => argument is IntegerValue other && other.Number == integer.Number,
        TagValue tagged => argument is TagValue other && other.Tag == tagged.Tag && Matches(tagged.Body, other.Body),
        PairValue pair =>
            argument is PairValue other && Matches(pair.Left, other.Left) && Matches(pair.Right, other.Right),
        RecordValue record => record.Labels.Zip(record.Fields)
            .All(field => argument.FindField(field.First) is { } other && Matches(field.Second, other)),
        _ => key is FunctionValue || argument is UnitValue,
    };

    private static bool IsExactPattern(Value key) => key switch
    {
        TagValue tagged => tagged is IntegerValue || IsExactPattern(tagged.Body),
        PairValue pair => IsExactPattern(pair.Left) && IsExactPattern(pair.Right),
        _ => key is UnitValue,
    };
}

/// <summary>
/// A made-up function that gains a row each time it is called with something new. Where no row matches, it runs for
/// ever, which every arrow allows. It may be stuck on one argument that is outside all its domains.
/// </summary>
internal sealed class TableFunction(Store owner) : MadeUpFunction
{
    private const int LargestKey = 2000;

    public Store Owner { get; } = owner;

    public List<TableRow> Rows { get; } = [];

    public override Outcome? Answer(Value argument)
    {
        var nodes = LargestKey;
        Blocked? blocked = null;
        var key = Snapshot(argument, ref nodes, ref blocked);
        Owner.Context.Meter.Charge(1 + ((LargestKey - nodes) * (1 + (Rows.Count / 4)) / 4));
        if (key is null || (Find(key) ?? AddRow(key)) is not { } row)
        {
            return blocked ?? new Blocked(null, null);
        }

        return row.Result is null ? null : new Returned(row.Result);
    }

    /// <summary>Copies a value without its holes, which may belong to a search that will empty them again.</summary>
    private static Value? Snapshot(Value value, ref int nodes, ref Blocked? blocked)
    {
        if (Hole.Settle(value, null) is not { } settled)
        {
            blocked = new Blocked(value.Resolved as Hole, null);
            return null;
        }

        if (Math.Max(settled.Size, 1) > nodes)
        {
            return null;
        }

        nodes -= Math.Max(settled.Size, 1);
        if (settled.IsGround)
        {
            return settled;
        }

        List<Value> parts = [];
        Values.AddPartsTo(parts, settled);
        for (var index = 0; index < parts.Count; index++)
        {
            if (Snapshot(parts[index], ref nodes, ref blocked) is not { } part)
            {
                return null;
            }

            parts[index] = part;
        }

        return Values.WithParts(settled, parts);
    }

    // A stuck row stands for its key alone. If a later row takes that key after all, running the witness shows it.
    private TableRow? Find(Value key) =>
        Rows.Find(row => row.Result is not null ? row.Matches(key) : ValueEquality.AreEqual(row.Key, key) == true);

    private TableRow? AddRow(Value key)
    {
        if (Owner.FreeNarrower is not { } narrower)
        {
            return null;
        }

        narrower.IsExhaustive = false;
        var answers = new HasRow(this, new TableRow(key, LogicHole.Embed(Owner.NewHole())));
        var sticks = new HasRow(this, new TableRow(key, null));
        var mayStick = Rows.TrueForAll(row => row.Result is not null) && Signatures.ToList().TrueForAll(Excludes);
        var added = mayStick ? narrower.RequireOneOf([sticks, answers]) : narrower.Require(answers);
        return added ? Find(key) : null;

        // Asked here, where it can still fill the holes of a domain, and again by the rule that checks the row.
        bool Excludes(Meaning signature) => TableSignature.Of(signature) is { Domain: var domain }
            && Solver.Decide(Owner.Context, new Member(key, domain)).Answer == ModelAnswer.No
            && (sticks.Row.IsExact || DomainPatterns.Separate(domain, key) is not null);
    }
}
