using System.Collections.Immutable;

namespace Relational.Evaluation;

/// <summary>The state of matching one value against the paths of a function.</summary>
internal struct MatchState
{
    /// <summary>The locals, extended with what the pattern has named so far.</summary>
    public Locals? Locals;

    /// <summary>The pattern nodes visited, so that large patterns cost steps in proportion.</summary>
    public int Work;

    /// <summary>Set if a match failed only because a hole could not be settled.</summary>
    public Blocked? Blocked;

    /// <summary>A field that a pattern wanted and did not find.</summary>
    public string? MissedLabel;
}

/// <summary>A pattern, made ready to run. Without a head it matches anything, unless it is of a subclass.</summary>
/// <param name="parts">The patterns for the body of a tag, the halves of a pair or the fields of a record.</param>
internal class Matcher(Head? head, ImmutableArray<Matcher> parts, bool binds = false)
{
    private readonly Head? head = head;
    private readonly ImmutableArray<Matcher> parts = parts;

    public static Matcher Variable { get; } = new(null, [], binds: true);

    public static Matcher Wildcard { get; } = new(null, []);

    public static Matcher Unit { get; } = new(Head.Unit, []);

    public bool Binds { get; } = binds;

    /// <summary>Loops down the last part, so that long lists need no stack.</summary>
    public bool Matches(Value value, ref MatchState state)
    {
        var pattern = this;
        while (pattern.head is { } wanted)
        {
            state.Work++;
            if (!value.IsGround && (value = value.Resolved) is Hole hole)
            {
                if (hole.Inspect(wanted) is not { } settled)
                {
                    state.Blocked = new Blocked(hole, wanted);
                    return false;
                }

                value = settled;
            }

            switch (wanted.Kind)
            {
                case HeadKind.Tag when value is TagValue tagged && tagged.Tag == wanted.Tag:
                    state.Work += value is IntegerValue ? (value.Size - 1) * Evaluator.PatternNodesPerStep : 0;
                    (pattern, value) = (pattern.parts[0], tagged.Body);
                    break;
                case HeadKind.Pair when value is PairValue pair && pattern.parts[0].Matches(pair.Left, ref state):
                    (pattern, value) = (pattern.parts[1], pair.Right);
                    break;
                case HeadKind.Numeral when value.IsGround:
                    return wanted.Fits(value);
                case HeadKind.Numeral when value is TagValue tagged && tagged.Tag == wanted.Tag:
                    (pattern, value) = (new Matcher(wanted.Untagged(), []), tagged.Body);
                    break;
                case HeadKind.Record:
                    return pattern.MatchesFields(wanted.Labels, value, ref state);
                default:
                    return wanted.Kind == HeadKind.Unit && value is UnitValue;
            }
        }

        return pattern.MatchesWithoutHead(value, ref state);
    }

    protected virtual bool MatchesWithoutHead(Value value, ref MatchState state)
    {
        if (Binds)
        {
            state.Locals = new Locals(value, state.Locals);
        }

        return true;
    }

    private bool MatchesFields(ImmutableArray<string> labels, Value value, ref MatchState state)
    {
        for (var index = 0; index < labels.Length; index++)
        {
            if (value.FindField(labels[index]) is not { } field)
            {
                state.MissedLabel = labels[index];
                return false;
            }

            if (!parts[index].Matches(field, ref state))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>Matches as its body does, and then names the whole.</summary>
internal sealed class AsMatcher(Matcher body) : Matcher(null, [])
{
    protected override bool MatchesWithoutHead(Value value, ref MatchState state) =>
        body.Matches(value, ref state) && Variable.Matches(value, ref state);
}

/// <summary>One side of an or-pattern.</summary>
/// <param name="Order">For each name in the order of the first side, how many this side binds before it.</param>
internal readonly record struct AlternativeMatcher(Matcher Pattern, ImmutableArray<int> Order);

/// <summary>Leaves the names in one order, whichever alternative has matched.</summary>
internal sealed class OrMatcher(ImmutableArray<AlternativeMatcher> alternatives) : Matcher(null, [])
{
    protected override bool MatchesWithoutHead(Value value, ref MatchState state)
    {
        var outer = state.Locals;
        foreach (var (pattern, order) in alternatives)
        {
            state.Locals = outer;
            if (pattern.Matches(value, ref state))
            {
                state.Locals = Reorder(state.Locals, order);
                return true;
            }

            if (state.Blocked is not null)
            {
                break;
            }
        }

        return false;
    }

    private static Locals? Reorder(Locals? locals, ImmutableArray<int> order)
    {
        var bound = new Value[order.Length];
        for (var index = bound.Length - 1; index >= 0; index--)
        {
            (bound[index], locals) = (locals!.Value, locals.Outer);
        }

        return order.Aggregate(locals, (outer, index) => new Locals(bound[index], outer));
    }
}
