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

/// <summary>A pattern, made ready to run. Without a head it matches anything.</summary>
/// <param name="parts">The patterns for the body of a tag, the halves of a pair or the fields of a record.</param>
internal sealed class Matcher(Head? head, ImmutableArray<Matcher> parts, bool binds = false)
{
    private readonly Head? head = head;
    private readonly ImmutableArray<Matcher> parts = parts;

    public static Matcher Variable { get; } = new(null, [], binds: true);

    public static Matcher Wildcard { get; } = new(null, []);

    public static Matcher Unit { get; } = new(Head.Unit, []);

    public bool Binds { get; } = binds;

    /// <summary>Loops down the last part, so that long numerals and lists need no stack.</summary>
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
                    (pattern, value) = (pattern.parts[0], tagged.Body);
                    break;
                case HeadKind.Pair when value is PairValue pair && pattern.parts[0].Matches(pair.Left, ref state):
                    (pattern, value) = (pattern.parts[1], pair.Right);
                    break;
                case HeadKind.Record:
                    return pattern.MatchesFields(wanted.Labels, value, ref state);
                default:
                    return wanted.Kind == HeadKind.Unit && value is UnitValue;
            }
        }

        if (pattern.Binds)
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
