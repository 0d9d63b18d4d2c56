namespace Relational.Kernel;

/// <summary>How a measure after a step compares with one before it.</summary>
internal enum Change : byte
{
    Unrelated,
    NoLarger,
    Smaller,
}

/// <summary>
/// What one step, from <see cref="Source"/> to <see cref="Target"/>, does to their numbered measures.
/// </summary>
internal sealed class SizeGraph(int source, int target, int sourceMeasures, int targetMeasures) : IEquatable<SizeGraph>
{
    private readonly Change[] changes = new Change[sourceMeasures * targetMeasures];
    private readonly int columns = targetMeasures;

    public int Source { get; } = source;

    public int Target { get; } = target;

    public Change this[int before, int after]
    {
        get => changes[(before * columns) + after];
        set => changes[(before * columns) + after] = value;
    }

    /// <summary>Repeating this step for ever would leave no measure that keeps shrinking.</summary>
    public bool CanRepeatForEver =>
        Source == Target
        && !Enumerable.Range(0, columns).Any(measure => this[measure, measure] == Change.Smaller)
        && Equals(Then(this));

    public SizeGraph Then(SizeGraph next)
    {
        var both = new SizeGraph(Source, next.Target, sourceMeasures, next.columns);
        for (var before = 0; before < sourceMeasures; before++)
        {
            for (var middle = 0; middle < columns; middle++)
            {
                for (var after = 0; this[before, middle] != Change.Unrelated && after < next.columns; after++)
                {
                    if (next[middle, after] != Change.Unrelated)
                    {
                        both[before, after] = Strongest(
                            both[before, after],
                            Strongest(this[before, middle], next[middle, after]));
                    }
                }
            }
        }

        return both;
    }

    public bool Equals(SizeGraph? other) =>
        other is not null
        && Source == other.Source
        && Target == other.Target
        && changes.AsSpan().SequenceEqual(other.changes);

    public override bool Equals(object? obj) => Equals(obj as SizeGraph);

    public override int GetHashCode() =>
        changes.Aggregate((Source * 31) + Target, (hash, change) => (hash * 3) + (int)change);

    private static Change Strongest(Change first, Change second) => first > second ? first : second;
}

/// <summary>The size-change principle (Lee, Jones and Ben-Amram), for both loops and cyclic proofs.</summary>
internal static class SizeChange
{
    /// <summary>Every endless chain of these steps would shrink some measure for ever, so there is none.</summary>
    public static bool Terminates(IReadOnlyCollection<SizeGraph> steps)
    {
        var stepsFrom = steps.Distinct().ToLookup(step => step.Source);
        var chains = new HashSet<SizeGraph>(steps);
        var pending = new Queue<SizeGraph>(chains);
        while (pending.TryDequeue(out var chain))
        {
            if (chain.CanRepeatForEver || chains.Count > Budgets.SizeGraphs)
            {
                return false;
            }

            foreach (var longer in stepsFrom[chain.Target].Select(chain.Then).Where(chains.Add))
            {
                pending.Enqueue(longer);
            }
        }

        return true;
    }

    /// <summary>Compares the numbers of constructors in two values, whatever their unknown parts are.</summary>
    public static Change Compare(Term? before, Term? after)
    {
        if (before is null || after is null)
        {
            return Change.Unrelated;
        }

        if (before == after)
        {
            return Change.NoLarger;
        }

        if (!before.IsConstructed || before.Size + after.Size > Budgets.MeasuredSize)
        {
            return Change.Unrelated;
        }

        var unknowns = new List<Term>();
        var surplus = Weigh(before, part => unknowns.Add(part));
        var covered = true;
        surplus -= Weigh(after, part => covered &= unknowns.Remove(part));
        if (!covered || surplus < 0)
        {
            return Change.Unrelated;
        }

        return surplus == 0 ? Change.NoLarger : Change.Smaller;
    }

    // A record weighs one for each field and one for being closed, so an open one weighs its fields plus its rest.
    private static int Weigh(Term value, Action<Term> meetUnknown)
    {
        if (!value.IsConstructed || value.Kind == Kind.Closure || value.IsLargeNumber)
        {
            meetUnknown(value);
            return 0;
        }

        var own = value.Head switch
        {
            RecordSymbol record => record.Labels.Length + (record.IsOpen ? 0 : 1),
            { Kind: Kind.Pair } => 3,
            { Kind: Kind.Tag } => 1,
            _ => 0,
        };
        return own + value.Arguments.Sum(argument => Weigh(argument, meetUnknown));
    }
}
