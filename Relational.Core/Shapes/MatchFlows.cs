using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// Turns the patterns of a match into demands, one for each position in the value, as OCaml does for polymorphic
/// variants: a position takes only the forms that some pattern mentions, unless the other arms cover the rest.
/// </summary>
internal sealed class MatchFlows(Heads heads, Descriptions descriptions, FlowGraph graph, Node[] slots)
    : IMatchDomain<MatchFlows.Position>
{
    private readonly List<Test[]> rows = [];
    private readonly List<Test> row = [];
    private Few<Position> positions;
    private int fuel = Budgets.ShapeCoverSteps;

    /// <summary>Makes the demands of a block's arms on a value, and fills the slots of their patterns.</summary>
    public void Match(Node value, Block block)
    {
        var root = NewPosition(null);
        var taken = default(Few<Symbol>);
        var catchesAll = false;
        graph.Connect(value, root.Node);
        foreach (var arm in block.Arms)
        {
            row.Clear();
            this.Match(root, arm.Pattern);
            rows.Add([.. row]);
            catchesAll |= row.Count == 0;
            if (arm.Pattern.Kind == Kind.Slot && taken.Count > 0)
            {
                graph.Connect(root.Node, slots[arm.Pattern.Index] = graph.NewNode(), taken.Items.ToArray().ToHashSet());
            }
            else if (arm.Pattern.Kind == Kind.Tag
                && row.FindLastIndex(test => test.Head.Kind is Kind.Tag or Kind.TypeVariable) == 0)
            {
                taken.Add(row[0].Head);
            }
        }

        foreach (var position in positions.Items)
        {
            if (position.Forms.Count > 0)
            {
                var isOpen = catchesAll || IsOpen(position);
                graph.Require(
                    position.Node, new Demand(CasesAt(position, isOpen), isOpen ? Openness.Open : Openness.Closed));
            }
        }
    }

    Opening IMatchDomain<Position>.Open(Position value, Term form, out Position opened)
    {
        opened = value;
        var test = new Test(value, form.IsLargeNumber ? descriptions.AtomOf(form) : form.Head);
        row.Add(test);
        if (value.PartsUnder(test.Head) is null)
        {
            heads.RankOf(test.Head);
            var parts = new Position[form.IsLargeNumber ? 0 : form.Arguments.Length];
            for (var index = 0; index < parts.Length; index++)
            {
                parts[index] = NewPosition(test);
            }

            value.Add(test.Head, parts);
        }

        return form.IsLargeNumber ? Opening.Settled : Opening.Opened;
    }

    Position IMatchDomain<Position>.PartOf(Position opened, Term form, int index) =>
        opened.PartsUnder(form.Head)![index];

    void IMatchDomain<Position>.Bind(Position value, Term leaf) => slots[leaf.Index] = value.Node;

    /// <summary>The rows that are left when a test comes out true, without that test.</summary>
    private static List<Test[]> Given(List<Test[]> rows, Test outcome)
    {
        List<Test[]> left = [];
        foreach (var tests in rows)
        {
            var (place, agrees) = (-1, true);
            for (var index = 0; index < tests.Length; index++)
            {
                if (tests[index].Position == outcome.Position)
                {
                    agrees &= tests[index].AgreesWith(outcome);
                    place = tests[index].Head == outcome.Head ? index : place;
                }
            }

            if (agrees)
            {
                left.Add(place < 0 ? tests : [.. tests.AsSpan(..place), .. tests.AsSpan((place + 1)..)]);
            }
        }

        return left;
    }

    private static bool Looks(Test[] tests, Position position)
    {
        foreach (var test in tests)
        {
            if (test.Position == position)
            {
                return true;
            }
        }

        return false;
    }

    private Position NewPosition(Test? above)
    {
        var position = new Position(graph.NewNode(), above);
        positions.Add(position);
        return position;
    }

    // A large number says nothing where the other numbers are taken too.
    private Case<Node>[] CasesAt(Position position, bool isOpen)
    {
        var (cases, fields) = (default(Few<Case<Node>>), default(List<(Label, Node)>));
        foreach (var (head, parts) in position.Forms.Items)
        {
            if (head.Kind == Kind.Field)
            {
                (fields ??= []).Add(((Label)head, parts[0].Node));
            }
            else if (!isOpen || head is not WholeType)
            {
                cases.Add(new Case<Node>(head, Array.ConvertAll(parts, part => part.Node)));
            }
        }

        return fields is null ? cases.Items.ToArray() : [.. cases.Items, heads.Record(fields)];
    }

    private bool IsOpen(Position position)
    {
        if (rows.Count == 1 || (fuel -= rows.Count) < 0)
        {
            return false;
        }

        List<Test[]> left = [];
        foreach (var tests in rows)
        {
            if (!Looks(tests, position))
            {
                left.Add(tests);
            }
        }

        for (var above = position.Above; above is { } test && left.Count > 0; above = test.Position.Above)
        {
            left = Given(left, test);
        }

        return Cover(left);
    }

    // Maranget's test, with each position taking only the forms that are mentioned.
    private bool Cover(List<Test[]> left)
    {
        if (left.Count == 0 || (fuel -= left.Count) <= 0)
        {
            return false;
        }

        if (left.Exists(tests => tests.Length == 0))
        {
            return true;
        }

        var first = left[0][0];
        if (first.Head.Kind == Kind.Field)
        {
            return Cover(Given(left, first));
        }

        foreach (var (head, _) in first.Position.Forms.Items)
        {
            if (!Cover(Given(left, first with { Head = head })))
            {
                return false;
            }
        }

        return true;
    }

    internal readonly record struct Test(Position Position, Symbol Head)
    {
        public bool AgreesWith(Test other) =>
            Head == other.Head || (Head.Kind == Kind.Field && other.Head.Kind == Kind.Field);
    }

    /// <param name="above">The test that a value must pass to have this position.</param>
    internal sealed class Position(Node node, Test? above)
    {
        private Few<(Symbol Head, Position[] Parts)> forms;
        private Dictionary<Symbol, Position[]>? later;

        public Node Node { get; } = node;

        public Test? Above { get; } = above;

        public Few<(Symbol Head, Position[] Parts)> Forms => forms;

        public void Add(Symbol head, Position[] parts)
        {
            forms.Add((head, parts));
            if (forms.Count > Budgets.ShapeListed)
            {
                (later ??= [])[head] = parts;
            }
        }

        public Position[]? PartsUnder(Symbol head)
        {
            foreach (var form in forms.Items[..Math.Min(forms.Count, Budgets.ShapeListed)])
            {
                if (form.Head == head)
                {
                    return form.Parts;
                }
            }

            return later?.GetValueOrDefault(head);
        }
    }
}
