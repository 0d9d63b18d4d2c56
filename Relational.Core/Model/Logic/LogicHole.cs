using Relational.Evaluation;

namespace Relational.Model;

/// <summary>A logic variable. Only its own store fills it; to any other store it is a fixed but unseen value.</summary>
internal sealed class LogicHole(Store owner) : Hole
{
    public Store Owner { get; } = owner;

    /// <summary>The suspensions that mention it, oldest first, including those no longer live.</summary>
    public List<Suspension>? Watchers { get; set; }

    /// <summary>Some other value holds it. Until then, filling it cannot make a cycle.</summary>
    public bool IsEmbedded { get; private set; }

    public IEnumerable<Suspension> LiveWatchers => Watchers?.Where(watcher => watcher.IsLive) ?? [];

    /// <summary>A goal with alternatives waits on it.</summary>
    public bool HasChoice => Watchers?.Exists(watcher => watcher is { IsLive: true, Wait: Wait.Choice }) == true;

    /// <summary>The types that waiting goals say that it is in.</summary>
    public IEnumerable<Meaning> KnownTypes => LiveWatchers
        .Select(watcher => watcher.Goal).OfType<Member>()
        .Where(member => member.Value.Resolved == this)
        .Select(member => member.Type);

    /// <summary>What all the ranges that it is in have in common; null if it is in none.</summary>
    public IntegerRange? Range => KnownTypes
        .Select(type => type.Form).OfType<RangeForm>()
        .Aggregate((IntegerRange?)null, (common, form) => form.Range.Intersect(common ?? IntegerRange.All));

    /// <summary>Notes that a value is about to become part of another.</summary>
    public static Value Embed(Value value)
    {
        if ((value = value.Resolved) is LogicHole hole)
        {
            hole.IsEmbedded = true;
        }

        return value;
    }

    public override Value? Inspect(Head? head) =>
        head is not null && IsKnownToLack(head) ? this : Owner.FreeNarrower?.Settle(this, head);

    public bool IsKnownToLack(Head head)
    {
        for (var index = 0; index < Watchers?.Count; index++)
        {
            if (Watchers[index] is { IsLive: true, Goal: Lacks lacks } && lacks.Head.Covers(head))
            {
                return true;
            }
        }

        return head.Kind == HeadKind.WithFunction && KnownTypes.Any(FormBounds.IsData);
    }

    /// <summary>Whether a waiting goal already says that this hole is in this very type.</summary>
    public bool IsKnownToBeIn(Meaning type)
    {
        for (var index = 0; index < Watchers?.Count; index++)
        {
            if (Watchers[index] is { IsLive: true, Goal: Member member } && member.Type == type
                && member.Value.Resolved == this)
            {
                return true;
            }
        }

        return false;
    }
}
