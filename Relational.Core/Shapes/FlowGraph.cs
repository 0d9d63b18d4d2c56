using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// Subtyping constraints, solved as in Simple-sub by carrying each form to each demand. A form that a demand does not
/// take is passed over, since a test that is not modelled here may keep it away: nothing here is trusted.
/// </summary>
internal sealed class FlowGraph(Heads heads)
{
    private static readonly Case<Node> Top = new(Symbol.Top, []);

    // The forms and edges of a node past its first few, and the fields that have been asked of it through an update.
    private HashSet<(Node, object)>? known;
    private int nodes;
    private int constraints;

    /// <summary>So much has been done that the rest is left out.</summary>
    public bool IsFull => constraints + nodes > Budgets.ShapeFlows;

    public Node NewNode() => new(nodes++);

    public Node NodeOf(Case<Node> form)
    {
        var node = NewNode();
        Supply(node, form);
        return node;
    }

    public Node Anything() => NodeOf(Top);

    public Node Apply(Node callee, Node argument)
    {
        var result = NewNode();
        Require(callee, new Demand([new Case<Node>(Symbol.Arrow, [argument, result])], Openness.Closed));
        return result;
    }

    public void Supply(Node node, Case<Node> form)
    {
        var listed = Math.Min(node.Forms.Count, Budgets.ShapeListed);
        foreach (var old in node.Forms.Items[..listed])
        {
            if (old == form)
            {
                return;
            }
        }

        if (IsFull || (listed == Budgets.ShapeListed && !IsNew(node, form)))
        {
            return;
        }

        constraints++;
        node.Forms.Add(form);
        foreach (var demand in node.Demands.Items)
        {
            Meet(form, demand);
        }

        foreach (var (target, except) in node.Edges.Items)
        {
            Carry(form, target, except);
        }
    }

    public void Require(Node node, Demand demand)
    {
        node.Demands.Add(demand);
        foreach (var form in node.Forms.Items)
        {
            Meet(form, demand);
        }
    }

    public void Connect(Node source, Node target, IReadOnlySet<Symbol>? except = null)
    {
        var listed = Math.Min(source.Edges.Count, Budgets.ShapeListed);
        foreach (var old in source.Edges.Items[..listed])
        {
            if (old.Target == target)
            {
                return;
            }
        }

        if (source == target || (listed == Budgets.ShapeListed && !IsNew(source, target)))
        {
            return;
        }

        constraints++;
        source.Edges.Add((target, except));
        foreach (var form in source.Forms.Items)
        {
            Carry(form, target, except);
        }
    }

    /// <summary>A new instance of an automaton.</summary>
    /// <param name="replacements">
    /// By the places of some states, descriptions of types to show there instead; their holes are solved for.
    /// </param>
    public Node Instantiate(State root, State?[]? replacements = null)
    {
        var made = new Node?[root.Family.Count];
        var variables = default(Few<Node>);
        return Visit(root);

        Node Visit(State state)
        {
            if (made[state.Place] is { } known)
            {
                return known;
            }

            var node = made[state.Place] = NewNode();
            if (replacements?[state.Place] is { } description)
            {
                var holes = new Dictionary<WholeType, Node>();
                var output = Copy(description, isOutput: true, holes);
                var input = Copy(description, isOutput: false, holes);
                made[state.Place] = state.IsOutput ? output : input;
                Connect(state.IsOutput ? node : output, state.IsOutput ? input : node);
            }

            foreach (var id in state.Variables)
            {
                while (variables.Count <= id)
                {
                    variables.Add(NewNode());
                }

                Connect(state.IsOutput ? variables.Items[id] : node, state.IsOutput ? node : variables.Items[id]);
            }

            var cases = IsFull || state.Cases.Length == 0 ? [] : new Case<Node>[state.Cases.Length];
            for (var index = 0; index < cases.Length; index++)
            {
                var form = state.Cases[index];
                cases[index] =
                    new Case<Node>(form.Head, form.Parts.Length == 0 ? [] : new Node[form.Parts.Length], form.IsSure);
                for (var part = 0; part < form.Parts.Length; part++)
                {
                    cases[index].Parts[part] = Visit(form.Parts[part]);
                }
            }

            Add(node, state.IsOutput, cases, state.Openness);
            return made[state.Place]!;
        }
    }

    /// <summary>A node that gives the values of a described type or, as an input, demands them.</summary>
    public Node Copy(State description, bool isOutput, Dictionary<WholeType, Node> holes)
    {
        var made = new Node?[2 * description.Family.Count];
        return Visit(description, isOutput);

        Node Visit(State state, bool gives)
        {
            var place = (2 * state.Place) + (gives ? 1 : 0);
            if (made[place] is { } known)
            {
                return known;
            }

            var node = made[place] = NewNode();
            var (cases, openness) = (default(Few<Case<Node>>), Openness.Closed);
            foreach (var form in state.Cases)
            {
                if (form.Head is WholeType { IsHole: true } atom)
                {
                    var hole = holes.TryGetValue(atom, out var old) ? old : holes[atom] = NewNode();
                    var others =
                        gives || state.Cases.Length == 1 ? null : state.Cases.Select(other => other.Head).ToHashSet();
                    Connect(gives ? hole : node, gives ? node : hole, others);
                    openness = Openness.Open;
                }
                else if (gives || form.Head != Symbol.Top)
                {
                    var parts = form.Parts.Length == 0 ? [] : new Node[form.Parts.Length];
                    for (var index = 0; index < parts.Length; index++)
                    {
                        parts[index] = Visit(form.Parts[index], gives != form.IsParameter(index));
                    }

                    cases.Add(new Case<Node>(form.Head, parts));
                }
            }

            Add(node, gives, cases.Items.ToArray(), state.IsTop ? Openness.Open : openness);
            return node;
        }
    }

    private bool IsNew(Node node, object constraint) => (known ??= []).Add((node, constraint));

    private void Add(Node node, bool isOutput, Case<Node>[] cases, Openness openness)
    {
        foreach (var form in isOutput ? cases : [])
        {
            Supply(node, form);
        }

        if (!isOutput && (cases.Length > 0 || openness != Openness.Open))
        {
            Require(node, new Demand(cases, openness));
        }
    }

    private void Carry(Case<Node> form, Node target, IReadOnlySet<Symbol>? except)
    {
        if (except?.Contains(form.Head) != true)
        {
            Supply(target, form);
        }
    }

    private void Meet(Case<Node> form, Demand demand)
    {
        if (form.Head.Kind is Kind.TypeVariable or Kind.Image)
        {
            MeetHidden(form, demand);
            return;
        }

        foreach (var wanted in demand.CasesFor(form.Head))
        {
            for (var index = 0; index < wanted.Parts.Length; index++)
            {
                var given = wanted.Head == form.Head ? index
                    : wanted.Head is RecordSymbol record ? heads.Terms.FieldIndex(form.Head, record.Labels[index])
                    : -1;
                if (given >= 0)
                {
                    var (part, wantedPart) = (form.Parts[given], wanted.Parts[index]);
                    Connect(form.IsParameter(index) ? wantedPart : part, form.IsParameter(index) ? part : wantedPart);
                }
                else if (form.Head == Symbol.Top && !wanted.IsParameter(index))
                {
                    Supply(wanted.Parts[index], Top);
                }
            }
        }
    }

    // A whole type is looked into only by a demand that does not name it, and an update passes on the other fields.
    private void MeetHidden(Case<Node> form, Demand demand)
    {
        if (form.Head is WholeType { Inside: { } inside } && !IsFull
            && Array.TrueForAll(demand.Cases, wanted => wanted.Head != form.Head))
        {
            Require(Copy(inside, isOutput: true, []), demand);
        }

        foreach (var wanted in form.Head is Update ? demand.Cases : [])
        {
            foreach (var (label, part) in heads.Terms.LabelsOf(wanted.Head).Zip(wanted.Parts))
            {
                if (label == ((Update)form.Head).Label)
                {
                    Connect(form.Parts[1], part);
                }
                else if (IsNew(form.Parts[0], (label, part)))
                {
                    Require(form.Parts[0], new Demand([heads.Record([(label, part)])], demand.Openness));
                }
            }
        }
    }
}
