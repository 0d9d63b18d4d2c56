using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Generates the constraints of a group of functions and of the values that they mention.</summary>
internal sealed class ValueFlows
{
    private readonly Heads heads;
    private readonly Descriptions descriptions;
    private readonly Schemes schemes;
    private readonly Dictionary<Function, (Node[] Slots, Node Closure)> members = [];
    private readonly Dictionary<Term, Node> constants = [];
    private readonly HashSet<Scheme> used = [];
    private int size;

    public ValueFlows(Heads heads, Descriptions descriptions, Schemes schemes, IReadOnlyList<Function> functions)
    {
        (this.heads, this.descriptions, this.schemes) = (heads, descriptions, schemes);
        Graph = new FlowGraph(heads.Terms);
        var results = new List<Node>();
        foreach (var function in functions)
        {
            var slots = function.NewFrame([.. function.CaptureSlots.Select(_ => Graph.NewNode())], Graph.NewNode());
            results.Add(Graph.NewNode());
            members[function] = (slots, Graph.NodeOf(new Case<Node>(Symbol.Arrow, [slots[0], results[^1]])));
        }

        foreach (var (function, result) in functions.Zip(results))
        {
            foreach (var block in function.Blocks())
            {
                Constrain(block, members[function].Slots, result);
            }
        }
    }

    public FlowGraph Graph { get; }

    /// <summary>A member as a function of its captures, one at a time, and then of its argument.</summary>
    public Node Curried(Function member) => member.CaptureSlots.Reverse().Aggregate(
        members[member].Closure,
        (result, slot) => Graph.NodeOf(new Case<Node>(Symbol.Arrow, [members[member].Slots[slot], result])));

    /// <summary>A value over the slots of a member.</summary>
    public Node Load(Term value, Function member) => Load(value, members[member].Slots);

    // A scheme may be as large as its text, or as the schemes that it uses together, but cannot keep on doubling.
    public Scheme SchemeOf(Node node, bool mergesArrows)
    {
        var most = Math.Max(
            Budgets.ShapeLeastStates + (4 * size), Math.Min(used.Sum(scheme => scheme.Size), Budgets.ShapeStates));
        return new Scheme(
            Compaction.Of(node, heads, new CompactionOptions(Optimism.Undecided, most) { MergesArrows = mergesArrows }));
    }

    /// <summary>Loads the outermost form of a value, even if the whole has a scheme.</summary>
    public Node LoadAfresh(Term value, Node[] slots)
    {
        var parts = Array.ConvertAll(value.Arguments, part => Load(part, slots));
        switch (value.Head)
        {
            case Function function when members.TryGetValue(function, out var member):
                foreach (var (part, slot) in parts.Zip(function.CaptureSlots))
                {
                    Graph.Connect(part, member.Slots[slot]);
                }

                return member.Closure;
            case Function function:
                return parts.Aggregate(Instantiate(schemes.Of(function)), Graph.Apply);
            case OpaqueSymbol opaque:
                var description = descriptions.Of(opaque.Type);
                size += description.Reachable().Count;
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
        used.Add(scheme);
        return Graph.Instantiate(scheme.Root);
    }

    private void Constrain(Block block, Node[] slots, Node result)
    {
        foreach (var call in block.Calls)
        {
            slots[call.Result] = Graph.Apply(Load(call.Callee, slots), Load(call.Argument, slots));
        }

        if (block.Returns)
        {
            Graph.Connect(Load(block.Value, slots), result);
        }
        else
        {
            size += block.Arms.Sum(arm => arm.Pattern.Size);
            new MatchFlows(heads, Graph, slots).Match(Load(block.Value, slots), block);
        }
    }
}
