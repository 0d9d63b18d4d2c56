using Relational.Kernel;
using Relational.Language;

namespace Relational.Shapes;

/// <summary>Generates the constraints of a group of functions and of the values that they mention.</summary>
internal sealed class ValueFlows
{
    private readonly Heads heads;
    private readonly Descriptions descriptions;
    private readonly Schemes schemes;
    private readonly Dictionary<Function, (Node[] Slots, Node Closure)> members = [];
    private readonly Dictionary<Term, Node> constants = [];
    private readonly HashSet<State> used = [];
    private readonly List<Join> joins = [];
    private readonly bool isMonomorphic;
    private int size;
    private int usedStates;

    /// <param name="isMonomorphic">
    /// If false, their calls of one another go by the schemes that they have already.
    /// </param>
    public ValueFlows(
        Heads heads, Descriptions descriptions, Schemes schemes, IReadOnlyList<Function> functions, bool isMonomorphic =
            true)
    {
        (this.heads, this.descriptions, this.schemes) = (heads, descriptions, schemes);
        this.isMonomorphic = isMonomorphic;
        Graph = new FlowGraph(heads);
        var results = new List<Node>();
        foreach (var function in functions)
        {
            var slots = function.NewFrame(
                function.CaptureSlots.IsEmpty ? [] : NewNodes(function.CaptureSlots.Length), Graph.NewNode());
            results.Add(Graph.NewNode());
            members[function] = (slots, Graph.NodeOf(new Case<Node>(Symbol.Arrow, [slots[0], results[^1]])));
        }

        for (var index = 0; index < functions.Count; index++)
        {
            Constrain(functions[index].Body, members[functions[index]].Slots, results[index]);
        }

        ConstrainJoins();
    }

    public FlowGraph Graph { get; }

    /// <summary>A member is called with a constant for some part of its argument.</summary>
    public bool RecursOnConstant { get; private set; }

    /// <summary>A member as a function of its captures, one at a time, and then of its argument.</summary>
    public Node Curried(Function member)
    {
        var (slots, curried) = members[member];
        for (var index = member.CaptureSlots.Length - 1; index >= 0; index--)
        {
            curried = Graph.NodeOf(new Case<Node>(Symbol.Arrow, [slots[member.CaptureSlots[index]], curried]));
        }

        return curried;
    }

    /// <summary>A value over the slots of a member.</summary>
    public Node Load(Term value, Function member) => Load(value, members[member].Slots);

    // A scheme may be as large as its text, or as the schemes that it uses together, but cannot keep on doubling.
    public Scheme SchemeOf(Node node, bool mergesArrows)
    {
        var most = Math.Max(
            Budgets.ShapeLeastStates + (4 * size), Math.Min(usedStates, Budgets.ShapeStates));
        return new Scheme(
            heads.Compaction.Read(
                node, new CompactionOptions(Optimism.Undecided, most) { MergesArrows = mergesArrows }));
    }

    /// <summary>Loads the outermost form of a value, even if the whole has a scheme.</summary>
    public Node LoadAfresh(Term value, Node[] slots)
    {
        if (value.IsLargeNumber || IsText(value))
        {
            return Graph.Copy(value.IsLargeNumber ? descriptions.Around(value) : schemes.Text, isOutput: true, []);
        }

        var parts = value.Arguments.Length == 0 ? [] : new Node[value.Arguments.Length];
        for (var index = 0; index < parts.Length; index++)
        {
            parts[index] = Load(value[index], slots);
        }

        switch (value.Head)
        {
            case Function function when isMonomorphic && members.TryGetValue(function, out var member):
                for (var index = 0; index < parts.Length; index++)
                {
                    Graph.Connect(parts[index], member.Slots[function.CaptureSlots[index]]);
                }

                return member.Closure;
            case Function function:
                return parts.Aggregate(Instantiate(schemes.Of(function)), Graph.Apply);
            case OpaqueSymbol opaque:
                var description = descriptions.Of(opaque.Type);
                size += description.Family.Count;
                return Graph.Copy(description, isOutput: true, []);
            case RecordSymbol record:
                return record.Labels.IsEmpty ? Graph.Anything() : Graph.NodeOf(heads.Record(record.Labels.Zip(parts)));
            default:
                heads.RankOf(value.Head);
                return value.Kind == Kind.Call ? Graph.Apply(parts[0], parts[1])
                    : value.IsConstructed ? Graph.NodeOf(new Case<Node>(value.Head, parts))
                    : Graph.Anything();
        }
    }

    private static bool IsText(Term value) =>
        value is { IsOwnType: true, Head: Label { Text: Notation.Text } }
            && value[0].Head is Label { Text: Notation.Nil or Notation.Cons };

    private static bool HasConstant(Term argument) =>
        argument.IsOwnType || (argument.Kind == Kind.Pair && (HasConstant(argument[0]) || HasConstant(argument[1])));

    private Node[] NewNodes(int count) => [.. Enumerable.Range(0, count).Select(_ => Graph.NewNode())];

    private Node Load(Term value, Node[] slots)
    {
        size++;
        if (value.Kind == Kind.Slot || Graph.IsFull)
        {
            return (Graph.IsFull ? null : slots[value.Index]) ?? Graph.Anything();
        }

        if (value.Has(Contents.Slot) || (value.Head is Function function && members.ContainsKey(function)))
        {
            return LoadAfresh(value, slots);
        }

        return value.Kind is Kind.Closure or Kind.Call or Kind.Opaque ? Instantiate(schemes.Of(value))
            : value.Has(Contents.Irregular) && value.Size <= Budgets.ShapeLeastStates ? LoadAfresh(value, slots)
            : constants.TryGetValue(value, out var node) ? node
            : constants[value] = LoadAfresh(value, slots);
    }

    private Node Instantiate(Scheme scheme)
    {
        usedStates += used.Add(scheme.Root) ? scheme.Size : 0;
        return Graph.Instantiate(scheme.Root);
    }

    private void Constrain(Block block, Node[] slots, Node result)
    {
        foreach (var call in block.Calls)
        {
            slots[call.Result] = ResultOf(call, slots);
        }

        if (block.Returns)
        {
            Graph.Connect(Load(block.Value, slots), result);
        }
        else
        {
            new MatchFlows(heads, descriptions, Graph, slots).Match(Load(block.Value, slots), block);
        }

        foreach (var arm in block.Arms)
        {
            size += arm.Pattern.Size;
            Constrain(arm.Body, slots, result);
        }
    }

    private Node ResultOf(CallStep call, Node[] slots)
    {
        var (callee, argument) = (call.Callee.Head, call.Argument);
        if (callee is PrimitiveSymbol { Primitive: { Kind: PrimitiveKind.SetField } setting }
            && argument.Kind == Kind.Pair)
        {
            var (update, record) = (heads.UpdateOf(setting.Label), Load(argument[0], slots));
            Graph.Require(record, new Demand([heads.Record([(update.Label, Graph.NewNode())])], Openness.Closed));
            return Graph.NodeOf(new Case<Node>(update, [record, Load(argument[1], slots)]));
        }

        var predeclared = (callee as Function)?.Predeclared;
        if (predeclared == Prelude.Join && argument.Kind == Kind.Pair)
        {
            joins.Add(new Join(Load(argument[0], slots), Load(argument[1], slots), Graph.NewNode()));
            return joins[^1].Result;
        }

        RecursOnConstant |= callee is Function function && members.ContainsKey(function) && HasConstant(argument);
        return predeclared == Prelude.Unreachable
            ? Graph.NewNode()
            : Graph.Apply(Load(call.Callee, slots), Load(argument, slots));
    }

    // A join of texts may show another to be one, so lists come last.
    private void ConstrainJoins()
    {
        while (joins.Count > 0 && !Graph.IsFull && joins.FindAll(join => join.IsOfTexts()) is [_, ..] ofTexts)
        {
            foreach (var join in ofTexts)
            {
                joins.Remove(join);
                Graph.Connect(join.Left, Graph.Copy(schemes.Text, isOutput: false, []));
                Graph.Connect(join.Right, Graph.Copy(schemes.Text, isOutput: false, []));
                Graph.Connect(Graph.Copy(schemes.Text, isOutput: true, []), join.Result);
            }
        }

        foreach (var (left, right, result) in joins)
        {
            var append = Instantiate(schemes.Of(heads.Terms.Predeclared(Prelude.Append)));
            Graph.Connect(Graph.Apply(append, Graph.NodeOf(new Case<Node>(Symbol.Pair, [left, right]))), result);
        }
    }
}
