using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// A set of values as a deterministic top-down tree automaton: at most one alternative for each head. Automata are
/// minimal and hash-consed by <see cref="AutomatonStore"/>, so equal ones are one object.
/// </summary>
internal sealed class Automaton(int id, bool isAny = false)
{
    public int Id { get; } = id;

    /// <summary>It holds every value.</summary>
    public bool IsAny { get; } = isAny;

    public bool IsEmpty => !IsAny && Alternatives.Length == 0;

    /// <summary>Set once, right after construction, since they may lead back here.</summary>
    public Alternative[] Alternatives { get; set; } = [];

    /// <summary>The automata on a cycle with this one, itself included; none if it is on no cycle.</summary>
    public Automaton[] Cycle { get; set; } = [];

    public Automaton[]? PartsUnder(Symbol head)
    {
        foreach (var alternative in Alternatives)
        {
            if (alternative.Head == head)
            {
                return alternative.Parts;
            }
        }

        return null;
    }

    /// <summary>This automaton and all that it leads to.</summary>
    public List<Automaton> Reachable()
    {
        var (found, seen) = (new List<Automaton> { this }, new HashSet<Automaton> { this });
        for (var index = 0; index < found.Count; index++)
        {
            found.AddRange(found[index].Alternatives.SelectMany(alternative => alternative.Parts).Where(seen.Add));
        }

        return found;
    }

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}

/// <summary>
/// The values with this head and parts in these automata. The head is the unit, a tag, the pair, a record (an open one
/// has parts for its labels only), a function with its captures, or an <see cref="Atom"/>.
/// </summary>
internal readonly record struct Alternative(Symbol Head, Automaton[] Parts);

/// <summary>
/// The values of a type that is not taken apart: an arrow, an <c>ALL</c> or a type variable. With parts, it is what a
/// value of that type returns for those arguments, so that a polymorphic function is instantiated only when all are
/// known.
/// </summary>
internal sealed class Atom(Term type, int arguments) : Symbol(Kind.Opaque, Contents.None)
{
    public Term Type { get; } = type;

    public int Arguments { get; } = arguments;
}

/// <summary>What may happen when something is run.</summary>
/// <param name="Result">Holds every value that it may return.</param>
internal readonly record struct Summary(Automaton Result, bool MayStick, bool MayDiverge)
{
    /// <summary>It surely returns.</summary>
    public bool IsTotal => !MayStick && !MayDiverge;
}
