using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// A list that takes no memory while it is empty. Most of the guesser's lists stay so, or hold one item.
/// </summary>
internal struct Few<T>
{
    private T[]? items;

    public int Count { get; private set; }

    /// <summary>The items as they are now; adding more leaves it as it is.</summary>
    public readonly ReadOnlySpan<T> Items => new(items, 0, Count);

    public void Add(T item)
    {
        if (items is null || Count == items.Length)
        {
            Array.Resize(ref items, Count == 0 ? 1 : 4 * Count);
        }

        items[Count++] = item;
    }
}

/// <summary>Stands for a list of numbers as a key. Two lists that share one could at worst spoil a guess.</summary>
internal static class Digest
{
    public static long Of(long before, long next)
    {
        var mixed = ((ulong)before + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 29) ^ (ulong)next) * 0x94D049BB133111EB;
        return (long)(mixed ^ (mixed >> 32));
    }
}

internal static class Groups
{
    /// <summary>The items with each head, in the order in which the heads first come.</summary>
    public static ReadOnlySpan<Few<T>> Of<T>(ReadOnlySpan<T> items, Func<T, Symbol> headOf)
    {
        var (groups, count) = (new Few<T>[items.Length], 0);
        var places = items.Length > Budgets.ShapeListed ? new Dictionary<Symbol, int>() : null;
        foreach (var item in items)
        {
            var head = headOf(item);
            var place = places?.GetValueOrDefault(head, count) ?? 0;
            while (places is null && place < count && headOf(groups[place].Items[0]) != head)
            {
                place++;
            }

            places?.TryAdd(head, place);
            count = Math.Max(count, place + 1);
            groups[place].Add(item);
        }

        return groups.AsSpan(..count);
    }
}
