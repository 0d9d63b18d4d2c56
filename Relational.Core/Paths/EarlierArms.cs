using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Paths;

/// <summary>
/// Tells whether an earlier arm takes a value first. There are infinitely many tags and labels, so whatever is still
/// unchosen can be chosen to miss every pattern: several arms cover a value only if one of them does alone.
/// </summary>
internal sealed class EarlierArms(Cells cells)
{
    private readonly Dictionary<ImmutableArray<Arm>, Node> tries = [];

    /// <summary>True if one of the first <paramref name="count"/> arms surely matches, and false if none can.</summary>
    public bool? Match(ImmutableArray<Arm> arms, int count, Cell value)
    {
        if (count > Budgets.PathListedArms)
        {
            return Covers(TrieOf(arms), new Pending(value, null), count) ? true : null;
        }

        bool? any = false;
        for (var index = 0; index < count && any != true; index++)
        {
            any |= cells.IsIn(value, arms[index].Pattern);
        }

        return any;
    }

    public bool NoneCanMatch(ImmutableArray<Arm> arms, Cell value) =>
        arms.All(arm => cells.IsIn(value, arm.Pattern) == false);

    // The trie spells a pattern in preorder. A field leaves its record pending, for the next field or a last wildcard.
    private static Node Insert(Node node, Term pattern, int arm)
    {
        if (pattern.Kind is Kind.Field or Kind.Intersection)
        {
            foreach (var field in pattern.Operands(Kind.Intersection).Where(member => member.Kind == Kind.Field))
            {
                node = Insert(node.After(field.Head, arm), field[0], arm);
            }
        }

        if (pattern.IsLargeNumber)
        {
            return (node.Numbers ??= []).TryGetValue(pattern, out var next) ? next : node.Numbers[pattern] = new(arm);
        }

        return pattern.IsConstructed
            ? pattern.Arguments.Aggregate(node.After(pattern.Head, arm), (before, part) => Insert(before, part, arm))
            : node.After(Symbol.Top, arm);
    }

    private Node TrieOf(ImmutableArray<Arm> arms)
    {
        if (!tries.TryGetValue(arms, out var root))
        {
            tries[arms] = root = new Node(0);
            foreach (var (index, arm) in arms.Index())
            {
                Insert(root, arm.Pattern, index);
            }
        }

        return root;
    }

    private bool Covers(Node? node, Pending? pending, int count)
    {
        if (node is null || node.FirstArm >= count || pending is null)
        {
            return node?.FirstArm < count;
        }

        var value = pending.Value.Current;
        return Covers(node.Edges.GetValueOrDefault(Symbol.Top), pending.Rest, count)
            || (node.Numbers is { } numbers && cells.DataOf(value) is { } number
                && Covers(numbers.GetValueOrDefault(number), pending.Rest, count))
            || (value.Head is { } head && node.Edges.TryGetValue(head, out var inside)
                && Covers(inside, Push(cells.PartsOf(value), pending.Rest), count))
            || (value.Head?.Kind is Kind.Record or Kind.Pair && LabelsToTry(node, value).Any(label =>
                cells.KnownField(value, label) is { } field
                && Covers(node.Edges.GetValueOrDefault(label), new Pending(field, pending), count)));
    }

    private static Pending? Push(Cell[] parts, Pending? rest) =>
        Enumerable.Reverse(parts).Aggregate(rest, (later, part) => new Pending(part, later));

    private static IEnumerable<Symbol> LabelsToTry(Node node, Cell record) =>
        record.Fields?.Count < node.Edges.Count
            ? record.Fields.Keys
            : node.Edges.Keys.Where(head => head.Kind == Kind.Field);

    private sealed record Pending(Cell Value, Pending? Rest);

    private sealed class Node(int firstArm)
    {
        public int FirstArm { get; } = firstArm;

        public Dictionary<Symbol, Node> Edges { get; } = [];

        /// <summary>The edges for numbers that are too large to spell.</summary>
        public Dictionary<Term, Node>? Numbers { get; set; }

        public Node After(Symbol head, int arm) =>
            Edges.TryGetValue(head, out var next) ? next : Edges[head] = new Node(arm);
    }
}
