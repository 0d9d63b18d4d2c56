using System.Numerics;
using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Draws random values from automata.</summary>
internal sealed class ValueSampler(Engine engine)
{
    private const int Unreachable = 1 << 20;
    private const int LargestElement = 3;

    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Automaton, int> heights = [];

    /// <summary>A value of about this size; null if the automaton has only values that cannot be made up.</summary>
    /// <param name="makeAtom">Makes a value of a type that automata do not look into.</param>
    public Term? Sample(Automaton automaton, int size, Random random, Func<Term, Term?> makeAtom)
    {
        engine.Meter.Spend();
        if (automaton.IsAny || automaton.IsEmpty)
        {
            return automaton.IsEmpty ? null
                : random.Next(12) == 0 ? engine.Regular.Stranger
                : terms.Numeral(random.Next(LargestElement));
        }

        var all = automaton.Alternatives;
        var growing = Array.FindAll(all, alternative =>
            Array.Exists(alternative.Parts, part => part.Cycle.Length > 0 && part.Cycle == automaton.Cycle)
        );
        var options =
            growing.Length == 0 ? all
            : size > 0 ? growing
            : Array.FindAll(all, alternative => HeightOf(alternative) == HeightOf(automaton));
        var (head, automata) = options[random.Next(options.Length)];
        if (head is Atom atom)
        {
            if (IntegerParts.Literally(atom.Type) is { } integers)
            {
                return terms.Numeral(SampleNumber(integers, size, random));
            }

            if (atom.Type.Kind == Kind.Data)
            {
                return terms.Numeral(random.Next(LargestElement));
            }

            return atom.Arguments == 0 ? makeAtom(atom.Type) : null;
        }

        var parts = new Term[automata.Length];
        var left = size - (head.Kind == Kind.Tag ? 1 : 0);
        var last = Array.FindLastIndex(automata, part => part.Cycle == automaton.Cycle);
        for (var index = 0; index < parts.Length; index++)
        {
            var isOnCycle = automaton.Cycle.Length > 0 && automata[index].Cycle == automaton.Cycle;
            var share =
                automaton.Cycle.Length == 0 ? (parts.Length == 1 ? size : random.Next(Math.Max(size, 0) + 1))
                : !isOnCycle ? random.Next(LargestElement + 1)
                : index == last ? left
                : random.Next(Math.Max(left, 0) + 1);
            left -= isOnCycle ? share : 0;
            if (Sample(automata[index], share, random, makeAtom) is not { } part)
            {
                return null;
            }

            parts[index] = part;
        }

        return head is RecordSymbol { IsOpen: true } open
            ? terms.Record([
                .. open.Labels.Zip(parts),
                .. random.Next(3) > 0 ? [] : new[] { (terms.FieldLabel("?"), terms.Numeral(random.Next(2))) },
            ])
            : terms.Make(head, parts);
    }

    // Mistakes are made near zero and near the ends of a range.
    private static BigInteger SampleNumber(IntegerSet range, int size, Random random)
    {
        var (nearest, (low, high)) = (range.NearestZero()!.Value, range.Hull!.Value);
        var number = (new[] { nearest, nearest, low, high }[random.Next(4)] ?? nearest) + random.Next(-Math.Abs(size), Math.Abs(size) + 1);
        return range.Contains(number) ? number : nearest;
    }

    private int HeightOf(Alternative alternative) => 1 + alternative.Parts.Select(HeightOf).DefaultIfEmpty().Max();

    // The height of its lowest value, found for a whole cycle at once.
    private int HeightOf(Automaton automaton)
    {
        if (automaton.Alternatives.Length == 0 || heights.ContainsKey(automaton))
        {
            return heights.GetValueOrDefault(automaton);
        }

        var members = automaton.Cycle.Length == 0 ? [automaton] : automaton.Cycle;
        Array.ForEach(members, member => heights[member] = Unreachable);
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            foreach (var member in members.Reverse())
            {
                var height = member.Alternatives.Min(HeightOf);
                hasChanged |= height < heights[member];
                heights[member] = Math.Min(height, heights[member]);
            }
        }

        return heights[automaton];
    }
}
