using System.Collections.Immutable;
using Relational.Automata;
using Relational.Inference;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Erlang;

/// <summary>
/// Reads an automaton back as an Erlang type that should hold its values. It is a guess, to be proved.
/// </summary>
/// <param name="names">Types to use for the tuples that they hold, each with its automaton.</param>
internal sealed class TypeDecoder(
    CallProver prover,
    ValueLayout layout,
    IReadOnlyList<(ErlangType Type, Automaton Automaton)> names
)
{
    private const int Deepest = 3;
    private const int MostAtoms = 12;

    public ErlangType Decode(Automaton automaton) => Decode(automaton, []);

    private static string? TagOf(Alternative alternative) => (alternative.Head as Label)?.Text;

    private static Automaton? Under(Automaton automaton, string tag) =>
        automaton.Alternatives.FirstOrDefault(alternative => TagOf(alternative) == tag).Parts?[0];

    private static Automaton[] Unpack(Automaton packed, int count) =>
        count switch
        {
            0 => [],
            1 => [packed],
            _ => packed.Alternatives is [{ Parts: [var first, var rest] }]
                ? [first, .. Unpack(rest, count - 1)]
                : [.. Enumerable.Repeat(packed, count)],
        };

    private static ErlangType Either(IEnumerable<ErlangType> members) =>
        members.ToList() is [var only] ? only : new ErlangType.Union([.. members]);

    private static bool IsEverything(Automaton automaton) =>
        automaton.IsAny
        || (
            Under(automaton, Tags.Handle) is not null
            && Under(automaton, Tags.Bits) is not null
            && Under(automaton, Tags.Fun) is not null
        );

    private ErlangType Decode(Automaton automaton, ImmutableList<Automaton> above)
    {
        if (IsEverything(automaton) || above.Count > Deepest || above.Contains(automaton))
        {
            return ErlangType.Term;
        }

        var members = automaton
            .Alternatives.SelectMany(alternative => Decode(alternative, above.Add(automaton)))
            .ToList();
        return members.Contains(ErlangType.Term) ? ErlangType.Term : Either(members.Distinct().ToList());
    }

    private IEnumerable<ErlangType> Decode(Alternative alternative, ImmutableList<Automaton> above)
    {
        if (TagOf(alternative) is not { } tag)
        {
            return [ErlangType.Term];
        }

        var inner = alternative.Parts[0];
        return tag switch
        {
            Tags.Integer =>
            [
                prover.HullOf(inner) is var (low, high) ? new ErlangType.Integers(low, high) : ErlangType.Integer,
            ],
            Tags.Float => [new ErlangType.Float()],
            Tags.Atom when inner.IsAny || inner.Alternatives.Length > MostAtoms => [new ErlangType.Atom(null)],
            Tags.Atom => inner
                .Alternatives.Select(atom => new ErlangType.Atom(Tags.AtomOf(TagOf(atom)!)))
                .OrderBy(atom => atom.Name, StringComparer.Ordinal),
            Notation.True or Notation.False => [new ErlangType.Atom(tag)],
            Notation.Nil => [new ErlangType.Nil()],
            Notation.Cons => [DecodeCells(inner, above)],
            Tags.Map => [DecodeMap(Unpack(inner, layout.Keys.Count + 1), above)],
            Tags.Bits => [new ErlangType.Bits(0, prover.HullOf(Unpack(inner, 3)[1]) == (0, 0) ? 8 : 1)],
            Tags.Fun => [new ErlangType.Fun(null, ErlangType.Term)],
            Tags.Handle => inner.Alternatives.Select(kind => new ErlangType.Handle(TagOf(kind)!)),
            Tags.AnyTuple => [new ErlangType.Tuple(null)],
            _ => DecodeTuples(alternative, layout.Arities.First(arity => Tags.Tuple(arity) == tag), above),
        };
    }

    private ErlangType.Cells DecodeCells(Automaton cell, ImmutableList<Automaton> above)
    {
        var (items, tails) = (new List<Automaton>(), new List<Automaton>());
        for (
            var next = cell;
            next is not null && Unpack(next, 2) is [var item, var tail];
            next = Under(tail, Notation.Cons)
        )
        {
            items.Add(item);
            if (tails.Contains(tail))
            {
                break;
            }

            tails.Add(tail);
        }

        var isProper = tails.TrueForAll(tail =>
            !tail.IsAny && tail.Alternatives.All(form => TagOf(form) is Notation.Nil or Notation.Cons)
        );
        return isProper
            ? new ErlangType.Cells(Decode(prover.Engine.Automata.Lattice.Join(items), above), new ErlangType.Nil())
            : new ErlangType.Cells(ErlangType.Term, ErlangType.Term);
    }

    private ErlangType.Map DecodeMap(Automaton[] parts, ImmutableList<Automaton> above)
    {
        var associations = new List<Association>();
        foreach (var (key, slot) in layout.Keys.Zip(parts))
        {
            if (Under(slot, Notation.Cons) is { } present)
            {
                var type = CodeHints.TypeOf(new CoreErlang.Literal(key));
                associations.Add(
                    new Association(type, Decode(Unpack(present, 2)[0], above), Under(slot, Notation.Nil) is null)
                );
            }
        }

        if (Under(parts[^1], Notation.Cons) is not null)
        {
            associations.RemoveAll(each => !each.IsRequired);
            associations.Add(new Association(ErlangType.Term, ErlangType.Term, IsRequired: false));
        }

        return new ErlangType.Map([.. associations]);
    }

    private IEnumerable<ErlangType> DecodeTuples(Alternative alternative, int arity, ImmutableList<Automaton> above)
    {
        var (inner, automata) = (alternative.Parts[0], prover.Engine.Automata);
        ErlangType Named(Automaton payload, Func<IEnumerable<ErlangType>> items) =>
            names
                .FirstOrDefault(name =>
                    automata.Lattice.IsWithin(automata.Store.Of(alternative.Head, payload), name.Automaton)
                )
                .Type
            ?? new ErlangType.Tuple([.. items()]);
        IEnumerable<ErlangType> Items(Automaton packed, int count) =>
            Unpack(packed, count).Select(item => Decode(item, above));
        if (layout.LeadsOf(arity).Count == 0 || inner.IsAny)
        {
            return [Named(inner, () => Items(inner, arity))];
        }

        // Where the first item may be anything, the tuples that start with some atom are no case of their own.
        if (Under(inner, Tags.Unled) is { } general && IsEverything(Unpack(general, arity)[0]))
        {
            var rows = inner.Alternatives.Select(form =>
                TagOf(form) == Tags.Unled ? Unpack(general, arity)[1..] : Unpack(form.Parts[0], arity - 1)
            );
            var columns = Enumerable
                .Range(0, arity - 1)
                .Select(place => automata.Lattice.Join(rows.Select(row => row[place])));
            return [new ErlangType.Tuple([ErlangType.Term, .. columns.Select(column => Decode(column, above))])];
        }

        return inner.Alternatives.Select(form =>
            Named(automata.Store.Of([form]), () =>
                TagOf(form) == Tags.Unled
                    ? Items(form.Parts[0], arity)
                    : Items(form.Parts[0], arity - 1).Prepend(new ErlangType.Atom(Tags.AtomOf(TagOf(form)!)))
            )
        );
    }
}
