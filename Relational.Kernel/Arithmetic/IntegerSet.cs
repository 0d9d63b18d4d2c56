using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Kernel;

/// <summary>
/// A finite union of intervals, each with a periodic mask. Sets with the same members are equal. An operation that
/// needs a period above <see cref="Budgets.IntegerSetPeriod"/> throws <see cref="OutOfBudgetException"/>.
/// </summary>
internal sealed class IntegerSet : IEquatable<IntegerSet>
{
    // They ascend and cover the integers: each ends where the next starts, and only the first has no start.
    private readonly List<Stretch> stretches = [];

    private IntegerSet(IEnumerable<Stretch> ascending)
    {
        foreach (var (start, mask) in ascending)
        {
            var period = Enumerable.Range(1, mask.Length).First(length =>
                mask.Length % length == 0 && mask.AsSpan(length).SequenceEqual(mask.AsSpan(..^length)));
            var next = new Stretch(start, mask[..period]);

            // A stretch on which a neighbour's mask gives the same members is taken into that neighbour.
            while (stretches is [.., var last] && (last.AgreesWith(next, next.Start)
                || (stretches is [.., var before, _] && last.AgreesWith(before, next.Start))))
            {
                next = last.AgreesWith(next, next.Start) ? next with { Start = last.Start } : next;
                stretches.RemoveAt(stretches.Count - 1);
            }

            stretches.Add(next);
        }

        var ends = stretches.Skip(1).Select(next => next.Start - 1).Append(null);
        Pieces = [.. stretches.Zip(ends, (stretch, end) => stretch.MembersUpTo(end)).OfType<Piece>()];
    }

    public static IntegerSet All { get; } = new([new Stretch(null, [true])]);

    public static IntegerSet Empty { get; } = All.Complement();

    /// <summary>Ascending, disjoint and not empty. Equal sets with periods may be cut into different pieces.</summary>
    public ImmutableArray<Piece> Pieces { get; }

    public bool IsEmpty => Pieces.IsEmpty;

    /// <summary>The least and the greatest member, each null if there is none; null for the empty set.</summary>
    public (BigInteger? Low, BigInteger? High)? Hull => IsEmpty ? null : (Pieces[0].Low, Pieces[^1].High);

    /// <summary>Both bounds are included, and null is no bound.</summary>
    public static IntegerSet Range(BigInteger? low, BigInteger? high)
    {
        var from = low is null ? All : new IntegerSet([new Stretch(null, [false]), new Stretch(low, [true])]);
        return high is null ? from : from.Except(Range(high + 1, null));
    }

    /// <summary>The integers that differ from the residue by a multiple of the period, which is positive.</summary>
    public static IntegerSet Congruent(BigInteger residue, int period) =>
        new([new Stretch(null, Tabulate(period, index => ((index - residue) % period).IsZero))]);

    public bool Contains(BigInteger value) => StretchAt(value).Has(value);

    public IntegerSet Union(IntegerSet other) => Combine(other, (mine, theirs) => mine || theirs);

    public IntegerSet Intersect(IntegerSet other) => Combine(other, (mine, theirs) => mine && theirs);

    public IntegerSet Except(IntegerSet other) => Combine(other, (mine, theirs) => mine && !theirs);

    public IntegerSet Complement() => All.Except(this);

    public IntegerSet Shift(BigInteger offset) => new(stretches.Select(stretch =>
        new Stretch(stretch.Start + offset, Tabulate(stretch.Mask.Length, index => stretch.Has(index - offset)))));

    public IntegerSet Negate()
    {
        var starts = stretches.Skip(1).Select(next => 1 - next.Start).Append(null);
        var masks = stretches.Select(stretch => Tabulate(stretch.Mask.Length, index => stretch.Has(-index)));
        return new IntegerSet(starts.Zip(masks, (start, mask) => new Stretch(start, mask)).Reverse());
    }

    /// <summary>A member of least magnitude, positive on a tie; null for the empty set.</summary>
    public BigInteger? NearestZero()
    {
        var above = Intersect(Range(0, null)).Hull?.Low;
        var below = Intersect(Range(null, 0)).Hull?.High;
        return above is null || -below < above ? below : above;
    }

    public bool Equals(IntegerSet? other) => other is not null && Hull == other.Hull
        && Combine(other, (mine, theirs) => mine != theirs).IsEmpty;

    public override bool Equals(object? obj) => Equals(obj as IntegerSet);

    public override int GetHashCode() => HashCode.Combine(Hull, Contains(0), Contains(1));

    private static bool[] Tabulate(int period, Func<int, bool> isMember) => period <= Budgets.IntegerSetPeriod
        ? [.. Enumerable.Range(0, period).Select(isMember)]
        : throw new OutOfBudgetException();

    private Stretch StretchAt(BigInteger? value) =>
        stretches.FindLast(stretch => stretch.Start is null || stretch.Start <= value)!;

    private IntegerSet Combine(IntegerSet other, Func<bool, bool, bool> keeps) => new(
        from start in stretches.Concat(other.stretches).Select(stretch => stretch.Start).Distinct().Order()
        let mine = StretchAt(start)
        let theirs = other.StretchAt(start)
        let period = mine.Mask.Length * theirs.Mask.Length
            / (int)BigInteger.GreatestCommonDivisor(mine.Mask.Length, theirs.Mask.Length)
        select new Stretch(start, Tabulate(period, index => keeps(mine.Has(index), theirs.Has(index)))));

    /// <summary>The n from Low to High whose Euclidean remainder is a residue. Both bounds are members.</summary>
    public sealed record Piece(BigInteger? Low, BigInteger? High, int Period, ImmutableArray<int> Residues);

    /// <summary>The mask is indexed by the Euclidean remainder of a number by its length.</summary>
    private sealed record Stretch(BigInteger? Start, bool[] Mask)
    {
        public bool Has(BigInteger value) => Mask[((int)(value % Mask.Length) + Mask.Length) % Mask.Length];

        public bool AgreesWith(Stretch other, BigInteger? until) => Mask.AsSpan().SequenceEqual(other.Mask)
            || (until - Start is { } length && length < Mask.Length + other.Mask.Length
                && Enumerable.Range(0, (int)length).All(i => Has(Start!.Value + i) == other.Has(Start.Value + i)));

        public Piece? MembersUpTo(BigInteger? end)
        {
            ImmutableArray<int> residues = [.. Enumerable.Range(0, Mask.Length).Where(index => Mask[index])];
            if (residues.IsEmpty)
            {
                return null;
            }

            var (low, high) = (NextMember(Start, 1), NextMember(end, -1));
            Piece piece = high - low == 0 ? new(low, high, 1, [0]) : new(low, high, Mask.Length, residues);
            return low > high ? null : piece;
        }

        private BigInteger? NextMember(BigInteger? from, int direction)
        {
            while (from is { } value && !Has(value))
            {
                from += direction;
            }

            return from;
        }
    }
}
