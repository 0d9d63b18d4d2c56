using Relational.Kernel;
using Relational.Types;

namespace Relational.Shapes;

/// <summary>
/// Turns the patterns of a match into demands, one for each position in the value, as OCaml does for polymorphic
/// variants: a position takes only the forms that some pattern mentions, unless the other arms cover the rest.
/// </summary>
internal sealed class MatchFlows(Heads heads, FlowGraph graph, Node[] slots)
{
    private readonly List<List<Test>> rows = [];
    private readonly List<Position> positions = [];
    private int fuel = Budgets.ShapeCoverSteps;

    /// <summary>Makes the demands of a block's arms on a value, and fills the slots of their patterns.</summary>
    public void Match(Node value, Block block)
    {
        var root = NewPosition(null);
        var taken = new HashSet<Symbol>();
        graph.Connect(value, root.Node);
        foreach (var arm in block.Arms)
        {
            rows.Add([]);
            Enter(arm.Pattern, root);
            if (arm.Pattern.Kind == Kind.Slot && taken.Count > 0)
            {
                graph.Connect(root.Node, slots[arm.Pattern.Index] = graph.NewNode(), taken.ToHashSet());
            }
            else if (arm.Pattern.Kind == Kind.Tag && rows[^1].Count(test => test.Head.Kind == Kind.Tag) == 1)
            {
                taken.Add(arm.Pattern.Head);
            }
        }

        var catchesAll = rows.Exists(row => row.Count == 0);
        foreach (var position in positions.Where(position => position.Parts.Count > 0))
        {
            graph.Require(position.Node,
                new Demand(CasesAt(position), catchesAll || IsOpen(position) ? Openness.Open : Openness.Closed));
        }
    }

    /// <summary>The rows that are left when a test comes out true, without that test.</summary>
    private static List<List<Test>> Given(List<List<Test>> rows, Test outcome) =>
    [
        .. rows.Where(row => !row.Exists(test => test.Position == outcome.Position && !test.AgreesWith(outcome)))
            .Select(row => row.FindAll(test => test != outcome)),
    ];

    private Position NewPosition(Test? above)
    {
        positions.Add(new Position(graph.NewNode(), above));
        return positions[^1];
    }

    private void Enter(Term pattern, Position position)
    {
        if (pattern.Kind == Kind.Slot)
        {
            slots[pattern.Index] = position.Node;
        }
        else if (pattern.Kind == Kind.Intersection)
        {
            Array.ForEach(pattern.Arguments, field => Enter(field, position));
        }
        else if (pattern.Kind != Kind.Top)
        {
            var test = new Test(position, pattern.Head);
            rows[^1].Add(test);
            if (!position.Parts.TryGetValue(pattern.Head, out var parts))
            {
                heads.RankOf(pattern.Head);
                position.Parts[pattern.Head] = parts = Array.ConvertAll(pattern.Arguments, _ => NewPosition(test));
            }

            for (var index = 0; index < parts.Length; index++)
            {
                Enter(pattern[index], parts[index]);
            }
        }
    }

    private List<Case<Node>> CasesAt(Position position)
    {
        var cases = position.Parts.Select(
            entry => new Case<Node>(entry.Key, Array.ConvertAll(entry.Value, part => part.Node))).ToList();
        var fields = cases.FindAll(form => form.Head.Kind == Kind.Field);
        return fields.Count == 0
            ? cases
            : [.. cases.Except(fields), heads.Record(fields.Select(field => ((Label)field.Head, field.Parts[0])))];
    }

    private bool IsOpen(Position position)
    {
        if (rows.Count == 1 || (fuel -= rows.Count) < 0)
        {
            return false;
        }

        var left = rows.FindAll(row => !row.Exists(test => test.Position == position));
        for (var above = position.Above; above is { } test && left.Count > 0; above = test.Position.Above)
        {
            left = Given(left, test);
        }

        return Cover(left);
    }

    // Maranget's test, with each position taking only the forms that are mentioned.
    private bool Cover(List<List<Test>> left) =>
        left.Count > 0 && (fuel -= left.Count) > 0 && (left.Exists(row => row.Count == 0)
            || (left[0][0] is { Head.Kind: Kind.Field } field
                ? Cover(Given(left, field))
                : left[0][0].Position.Parts.Keys.All(head => Cover(Given(left, new Test(left[0][0].Position, head))))));

    private readonly record struct Test(Position Position, Symbol Head)
    {
        public bool AgreesWith(Test other) =>
            Head == other.Head || (Head.Kind == Kind.Field && other.Head.Kind == Kind.Field);
    }

    /// <param name="above">The test that a value must pass to have this position.</param>
    private sealed class Position(Node node, Test? above)
    {
        public Node Node { get; } = node;

        public Test? Above { get; } = above;

        public Dictionary<Symbol, Position[]> Parts { get; } = [];
    }
}
