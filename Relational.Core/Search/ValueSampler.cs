using Relational.Shapes;
using Relational.Subtyping;
using Relational.Types;

namespace Relational.Search;

/// <summary>Draws random values from shapes.</summary>
internal sealed class ValueSampler(Engine engine)
{
    private const int Unreachable = 1 << 20;
    private const int LargestElement = 3;

    private readonly Terms terms = engine.Terms;
    private readonly Dictionary<Shape, int> heights = [];

    /// <summary>A value of about this size; null if the shape has only values that cannot be made up.</summary>
    /// <param name="makeAtom">Makes a value of a type that shapes do not look into.</param>
    public Term? Sample(Shape shape, int size, Random random, Func<Term, Term?> makeAtom)
    {
        engine.Meter.Spend();
        if (shape.IsAny || shape.IsEmpty)
        {
            return shape.IsEmpty ? null
                : random.Next(12) == 0 ? engine.Regular.Stranger
                : terms.Numeral(random.Next(LargestElement));
        }

        var all = shape.Alternatives;
        var growing = Array.FindAll(all, alternative =>
            Array.Exists(alternative.Parts, part => part.Cycle.Length > 0 && part.Cycle == shape.Cycle)
        );
        var options =
            growing.Length == 0 ? all
            : size > 0 ? growing
            : Array.FindAll(all, alternative => HeightOf(alternative) == HeightOf(shape));
        var (head, shapes) = options[random.Next(options.Length)];
        if (head is Atom atom)
        {
            return atom.Arguments == 0 ? makeAtom(atom.Type) : null;
        }

        var parts = new Term[shapes.Length];
        var left = size - (head.Kind == Kind.Tag ? 1 : 0);
        var last = Array.FindLastIndex(shapes, part => part.Cycle == shape.Cycle);
        for (var index = 0; index < parts.Length; index++)
        {
            var isOnCycle = shape.Cycle.Length > 0 && shapes[index].Cycle == shape.Cycle;
            var share =
                shape.Cycle.Length == 0 ? (parts.Length == 1 ? size : random.Next(Math.Max(size, 0) + 1))
                : !isOnCycle ? random.Next(LargestElement + 1)
                : index == last ? left
                : random.Next(Math.Max(left, 0) + 1);
            left -= isOnCycle ? share : 0;
            if (Sample(shapes[index], share, random, makeAtom) is not { } part)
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

    private int HeightOf(Alternative alternative) => 1 + alternative.Parts.Select(HeightOf).DefaultIfEmpty().Max();

    // The height of its lowest value, found for a whole cycle at once.
    private int HeightOf(Shape shape)
    {
        if (shape.Alternatives.Length == 0 || heights.ContainsKey(shape))
        {
            return heights.GetValueOrDefault(shape);
        }

        var members = shape.Cycle.Length == 0 ? [shape] : shape.Cycle;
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

        return heights[shape];
    }
}
