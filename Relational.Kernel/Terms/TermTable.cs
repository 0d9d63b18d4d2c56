using System.Runtime.CompilerServices;

namespace Relational.Kernel;

/// <summary>
/// Finds a term by its head and arguments. The hashed part holds only numbers, and the terms stand in the order in
/// which
/// they were made, since the garbage collector is many times slower over references that are scattered by a hash.
/// </summary>
internal sealed class TermTable
{
    private const int PageSize = 1024;

    private readonly List<Term[]> pages = [];
    private Entry[] entries = new Entry[PageSize];
    private int size;

    /// <param name="nextId">The id for a new term, which is counted up if one is made.</param>
    public Term Intern(Symbol head, ReadOnlySpan<Term> arguments, ref int nextId)
    {
        var (hash, mask) = (Hash(head, arguments), entries.Length - 1);
        var place = hash & mask;
        for (; entries[place] is { Ordinal: > 0 } entry; place = (place + 1) & mask)
        {
            if (entry.Hash == hash && At(entry.Ordinal - 1) is var known && known.Head == head
                && AreSame(known.Arguments, arguments))
            {
                return known;
            }
        }

        if (size % PageSize == 0)
        {
            pages.Add(new Term[PageSize]);
        }

        var term = pages[^1][size % PageSize] = new Term(nextId++, head, arguments.ToArray());
        entries[place] = new Entry(hash, ++size);
        if (size > entries.Length / 4 * 3)
        {
            Grow();
        }

        return term;
    }

    private static int Hash(Symbol head, ReadOnlySpan<Term> arguments)
    {
        var hash = (uint)RuntimeHelpers.GetHashCode(head);
        foreach (var argument in arguments)
        {
            hash = (hash ^ (uint)argument.Id) * 0x9E3779B1;
            hash ^= hash >> 15;
        }

        return (int)(hash & int.MaxValue);
    }

    private static bool AreSame(Term[] known, ReadOnlySpan<Term> wanted)
    {
        if (known.Length != wanted.Length)
        {
            return false;
        }

        for (var index = 0; index < known.Length; index++)
        {
            if (known[index] != wanted[index])
            {
                return false;
            }
        }

        return true;
    }

    private Term At(int index) => pages[index / PageSize][index % PageSize];

    private void Grow()
    {
        var old = entries;
        entries = new Entry[old.Length * 2];
        var mask = entries.Length - 1;
        foreach (var entry in old)
        {
            if (entry.Ordinal == 0)
            {
                continue;
            }

            var place = entry.Hash & mask;
            while (entries[place].Ordinal > 0)
            {
                place = (place + 1) & mask;
            }

            entries[place] = entry;
        }
    }

    /// <param name="Ordinal">Which term it is, counted from one; zero in an empty place.</param>
    private readonly record struct Entry(int Hash, int Ordinal);
}
