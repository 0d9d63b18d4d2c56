using Relational.Kernel;
using Relational.Language;

namespace Relational.Automata;

/// <summary>
/// Widens automata so that all the items of each list are alike. Whether a list may be empty is kept. Loops that move
/// items among several lists then meet only a few inputs, where exact ones would be too many.
/// </summary>
internal sealed class UniformLists(Terms terms, AutomatonStore store, AutomatonLattice lattice)
{
    private readonly Symbol cons = terms.TagLabel(Notation.Cons);
    private readonly Dictionary<Automaton, Automaton> done = [];
    private readonly HashSet<Automaton> underWay = [];

    public Automaton Of(Automaton automaton)
    {
        if (
            done.TryGetValue(automaton, out var known)
            || automaton.Alternatives.Length == 0
            || !underWay.Add(automaton)
        )
        {
            return known ?? automaton;
        }

        try
        {
            var wider = Widen(automaton);
            done.TryAdd(wider, wider);
            return done[automaton] = wider;
        }
        finally
        {
            underWay.Remove(automaton);
        }
    }

    private Automaton[]? CellOf(Automaton list) =>
        list.PartsUnder(cons) is [{ Alternatives: [{ Head.Kind: Kind.Pair } cell] }] ? cell.Parts : null;

    private Automaton Widen(Automaton automaton)
    {
        var (items, tails) = (new List<Automaton>(), new List<Automaton>());
        for (var list = automaton; CellOf(list) is [var item, var tail]; list = tail)
        {
            items.Add(item);
            if (tails.Contains(tail))
            {
                break;
            }

            tails.Add(tail);
        }

        // One cell is often a pair or an option, and data that recurs through its items is a tree.
        if (
            items.Count < 2
            || items.Exists(item => item.Cycle.Contains(automaton))
            || tails.Exists(tail => tail.IsAny)
            || tails.Exists(tail => tail.PartsUnder(cons) is not null && CellOf(tail) is null)
        )
        {
            return automaton.Cycle.Length > 0 ? automaton : store.Of(automaton.Alternatives.Select(Within));
        }

        var every = Of(lattice.Join(items));
        var ends = lattice.Join(tails.Select(tail => store.Of(tail.Alternatives.Where(form => form.Head != cons))));
        var first = new Alternative(cons, [store.Of(Symbol.Pair, every, ListOf(every, ends))]);
        return store.Of(automaton.Alternatives.Select(form => form.Head == cons ? first : Within(form)));
    }

    private Alternative Within(Alternative form) => form with { Parts = Array.ConvertAll(form.Parts, Of) };

    private Automaton ListOf(Automaton item, Automaton ends)
    {
        object list = new(),
            cell = new();
        IEnumerable<(Symbol, object[])> Forms(object state) =>
            state == cell
                ? [(Symbol.Pair, [item, list])]
                : [.. ends.Alternatives.Select(end => (end.Head, (object[])[.. end.Parts])), (cons, [cell])];
        return store.Build(list, state => state as Automaton, Forms);
    }
}
