using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>A type variable of the guesser, with the forms that reach it and the demands that are made of it.</summary>
internal sealed class Node(int id)
{
    public int Id { get; } = id;

    public List<Case<Node>> Forms { get; } = [];

    public List<Demand> Demands { get; } = [];

    /// <summary>Where its values go, except those with some heads, which an earlier arm has taken.</summary>
    public List<(Node Target, IReadOnlySet<Symbol>? Except)> Edges { get; } = [];

    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}

/// <summary>A use of a value, which takes it apart by cases.</summary>
internal sealed class Demand(IReadOnlyList<Case<Node>> cases, Openness openness)
{
    private ILookup<Symbol, Case<Node>>? byHead;

    public IReadOnlyList<Case<Node>> Cases { get; } = cases;

    public Openness Openness { get; } = openness;

    /// <summary>The cases, less some that cannot take a form with this head.</summary>
    public IEnumerable<Case<Node>> CasesFor(Symbol head) =>
        Cases.Count > Budgets.ShapeListedCases && head.Kind == Kind.Tag
            ? (byHead ??= Cases.ToLookup(form => form.Head))[head]
            : Cases;
}

/// <summary>
/// Subtyping constraints, solved as in Simple-sub by carrying each form to each demand. A form that a demand does not
/// take is passed over, since a test that is not modelled here may keep it away: nothing here is trusted.
/// </summary>
internal sealed class FlowGraph(Terms terms)
{
    private readonly HashSet<(Node, object)> known = [];
    private readonly Case<Node> top = new(Symbol.Top, []);
    private int nodes;

    /// <summary>So much has been done that the rest is left out.</summary>
    public bool IsFull => known.Count + nodes > Budgets.ShapeFlows;

    public Node NewNode() => new(nodes++);

    public Node NodeOf(Case<Node> form)
    {
        var node = NewNode();
        Supply(node, form);
        return node;
    }

    public Node Anything() => NodeOf(top);

    public Node Apply(Node callee, Node argument)
    {
        var result = NewNode();
        Require(callee, new Demand([new Case<Node>(Symbol.Arrow, [argument, result])], Openness.Closed));
        return result;
    }

    public void Supply(Node node, Case<Node> form)
    {
        if (IsFull || !known.Add((node, form)))
        {
            return;
        }

        node.Forms.Add(form);
        for (int index = 0, count = node.Demands.Count; index < count; index++)
        {
            Meet(form, node.Demands[index]);
        }

        for (int index = 0, count = node.Edges.Count; index < count; index++)
        {
            Carry(form, node.Edges[index]);
        }
    }

    public void Require(Node node, Demand demand)
    {
        node.Demands.Add(demand);
        for (int index = 0, count = node.Forms.Count; index < count; index++)
        {
            Meet(node.Forms[index], demand);
        }
    }

    public void Connect(Node source, Node target, IReadOnlySet<Symbol>? except = null)
    {
        if (source == target || !known.Add((source, target)))
        {
            return;
        }

        source.Edges.Add((target, except));
        for (int index = 0, count = source.Forms.Count; index < count; index++)
        {
            Carry(source.Forms[index], (target, except));
        }
    }

    /// <summary>A new instance of an automaton.</summary>
    /// <param name="replacements">
    /// Descriptions of types to show in place of some states; their holes are solved for.
    /// </param>
    public Node Instantiate(State root, IReadOnlyDictionary<State, State>? replacements = null)
    {
        var (made, variables) = (new Dictionary<State, Node>(), new Dictionary<int, Node>());
        return Visit(root);

        Node Visit(State state)
        {
            if (made.TryGetValue(state, out var known))
            {
                return known;
            }

            var node = made[state] = NewNode();
            if (replacements?.GetValueOrDefault(state) is { } description)
            {
                var holes = new Dictionary<WholeType, Node>();
                var (output, input) =
                    (Copy(description, isOutput: true, holes), Copy(description, isOutput: false, holes));
                made[state] = state.IsOutput ? output : input;
                Connect(state.IsOutput ? node : output, state.IsOutput ? input : node);
            }

            foreach (var id in state.Variables)
            {
                var variable = variables.TryGetValue(id, out var old) ? old : variables[id] = NewNode();
                Connect(state.IsOutput ? variable : node, state.IsOutput ? node : variable);
            }

            Add(node, state.IsOutput, IsFull ? [] : state.Cases.ConvertAll(form => form.Map(Visit)), state.Openness);
            return made[state];
        }
    }

    /// <summary>A node that gives the values of a described type or, as an input, demands them.</summary>
    public Node Copy(State description, bool isOutput, Dictionary<WholeType, Node> holes)
    {
        var made = new Dictionary<(State, bool), Node>();
        return Visit(description, isOutput);

        Node Visit(State state, bool gives)
        {
            if (made.TryGetValue((state, gives), out var node))
            {
                return node;
            }

            made[(state, gives)] = node = NewNode();
            var (cases, openness) = (new List<Case<Node>>(), Openness.Closed);
            foreach (var form in state.Cases)
            {
                if (form.Head is WholeType { IsHole: true } atom)
                {
                    var hole = holes.TryGetValue(atom, out var old) ? old : holes[atom] = NewNode();
                    var others = gives ? null : state.Cases.Select(other => other.Head).ToHashSet();
                    Connect(gives ? hole : node, gives ? node : hole, others);
                    openness = Openness.Open;
                }
                else if (gives || form.Head != Symbol.Top)
                {
                    cases.Add(new(form.Head,
                        [.. form.Parts.Select((part, index) => Visit(part, gives != form.IsParameter(index)))]));
                }
            }

            Add(node, gives, cases, state.IsTop ? Openness.Open : openness);
            return node;
        }
    }

    private void Add(Node node, bool isOutput, List<Case<Node>> cases, Openness openness)
    {
        if (isOutput)
        {
            cases.ForEach(form => Supply(node, form));
        }
        else if (cases.Count > 0 || openness != Openness.Open)
        {
            Require(node, new Demand(cases, openness));
        }
    }

    private void Carry(Case<Node> form, (Node Target, IReadOnlySet<Symbol>? Except) edge)
    {
        if (edge.Except?.Contains(form.Head) != true)
        {
            Supply(edge.Target, form);
        }
    }

    private void Meet(Case<Node> form, Demand demand)
    {
        if (form.Head is WholeType { Inside: { } inside } && !IsFull && demand.Cases.All(wanted => wanted.Head != form.Head))
        {
            Require(Copy(inside, isOutput: true, []), demand);
        }

        foreach (var wanted in demand.CasesFor(form.Head))
        {
            for (var index = 0; index < wanted.Parts.Length; index++)
            {
                var given = wanted.Head == form.Head ? index
                    : wanted.Head is RecordSymbol record ? terms.FieldIndex(form.Head, record.Labels[index])
                    : -1;
                if (given >= 0)
                {
                    var (part, wantedPart) = (form.Parts[given], wanted.Parts[index]);
                    Connect(form.IsParameter(index) ? wantedPart : part, form.IsParameter(index) ? part : wantedPart);
                }
                else if (form.Head == Symbol.Top && !wanted.IsParameter(index))
                {
                    Supply(wanted.Parts[index], top);
                }
            }
        }
    }
}
