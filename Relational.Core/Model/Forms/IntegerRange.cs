using System.Numerics;

namespace Relational.Model;

/// <summary>The integers from one bound to the other. Null is no bound.</summary>
internal readonly record struct IntegerRange(BigInteger? Low, BigInteger? High)
{
    public static IntegerRange All => default;

    public bool IsEmpty => Low > High;

    /// <summary>Null if there is no end of them.</summary>
    public BigInteger? Count => IsEmpty ? 0 : High - Low + 1;

    /// <summary>The <c>n</c> for which <c>&lt;succ&gt; n</c> is in the range.</summary>
    public IntegerRange UnderSuccessor => new IntegerRange(Low - 1, High - 1).Intersect(new(0, null));

    /// <summary>The <c>n</c> for which <c>&lt;negative&gt; n</c> is in the range.</summary>
    public IntegerRange UnderNegative => new IntegerRange(-High, -Low).Intersect(new(1, null));

    public bool Contains(BigInteger number) => !(number < Low || number > High);

    public bool Contains(IntegerRange other) => Intersect(other) == other;

    public IntegerRange Intersect(IntegerRange other) =>
        new(Low is null || other.Low > Low ? other.Low : Low, High is null || other.High < High ? other.High : High);

    /// <summary>Its members in order of their distance from zero, the positive one first: 0, 1, -1, 2, …</summary>
    /// <param name="index">Less than <see cref="Count"/>.</param>
    public BigInteger Nearest(int index)
    {
        if (Low >= 0 || High <= 0)
        {
            return Low >= 0 ? Low.Value + index : High!.Value - index;
        }

        var reach = (index + 1) / 2;
        if (reach > High)
        {
            return High.Value - index;
        }

        if (reach > -Low)
        {
            return Low!.Value + index;
        }

        return index % 2 == 1 ? reach : -reach;
    }
}
