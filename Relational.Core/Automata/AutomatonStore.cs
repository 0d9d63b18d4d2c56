using System.Text;
using QuikGraph;
using QuikGraph.Algorithms;
using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Makes automata, and keeps each of them minimal and unique.</summary>
internal sealed class AutomatonStore : IEqualityComparer<Alternative[]>
{
    private readonly Meter meter;
    private readonly Dictionary<Symbol, int> headOrder = [];
    private readonly Dictionary<Alternative[], Automaton> byAlternatives;
    private readonly Dictionary<string, Automaton> byCycle = [];
    private readonly Dictionary<(Term, int), Atom> atoms = [];
    private int count;

    public AutomatonStore(Meter meter)
    {
        this.meter = meter;
        Any = new Automaton(count++, isAny: true);
        Empty = new Automaton(count++);
        byAlternatives = new(this) { [[]] = Empty };
    }

    public Automaton Any { get; }

    public Automaton Empty { get; }

    public Atom AtomOf(Term type, int arguments = 0) =>
        atoms.TryGetValue((type, arguments), out var atom)
            ? atom
            : atoms[(type, arguments)] = new Atom(type, arguments);

    public Automaton Of(Symbol head, params Automaton[] parts) =>
        Array.Exists(parts, part => part.IsEmpty) ? Empty : Intern([new Alternative(head, parts)]);

    /// <param name="alternatives">With distinct heads.</param>
    public Automaton Of(IEnumerable<Alternative> alternatives) =>
        Intern([
            .. alternatives
                .Where(alternative => !Array.Exists(alternative.Parts, part => part.IsEmpty))
                .OrderBy(alternative => OrderOf(alternative.Head)),
        ]);

    /// <summary>The automaton of the automaton that starts at a state.</summary>
    /// <param name="known">The finished automaton of a state, if it has one.</param>
    /// <param name="expand">The alternatives of any other state, with distinct heads.</param>
    public Automaton Build<TState>(
        TState start,
        Func<TState, Automaton?> known,
        Func<TState, IEnumerable<(Symbol Head, TState[] Parts)>> expand
    )
        where TState : notnull
    {
        var nodes = new Dictionary<TState, Node>();
        var unfinished = new List<Node>();
        var root = Explore(start);
        if (root.Automaton is null)
        {
            Finish(unfinished);
        }

        return root.Automaton!;

        Node Explore(TState state)
        {
            if (nodes.TryGetValue(state, out var node))
            {
                return node;
            }

            meter.Spend(4);
            nodes[state] = node = new Node { Automaton = known(state) };
            if (node.Automaton is null)
            {
                node.Edges =
                [
                    .. expand(state)
                        .OrderBy(edge => OrderOf(edge.Head))
                        .Select(edge => (edge.Head, edge.Parts.Select(Explore).ToArray())),
                ];
                if (node.Successors.All(next => next.Automaton is not null))
                {
                    node.Automaton = Of(node.Alternatives());
                }
                else
                {
                    unfinished.Add(node);
                }
            }

            return node;
        }
    }

    bool IEqualityComparer<Alternative[]>.Equals(Alternative[]? x, Alternative[]? y)
    {
        if (x!.Length != y!.Length)
        {
            return false;
        }

        for (var index = 0; index < x.Length; index++)
        {
            if (x[index].Head != y[index].Head || !x[index].Parts.AsSpan().SequenceEqual(y[index].Parts))
            {
                return false;
            }
        }

        return true;
    }

    int IEqualityComparer<Alternative[]>.GetHashCode(Alternative[] obj)
    {
        var hash = 0;
        foreach (var (head, parts) in obj)
        {
            hash = (hash * 31) + head.GetHashCode();
            foreach (var part in parts)
            {
                hash = (hash * 31) + part.Id;
            }
        }

        return hash;
    }

    private int OrderOf(Symbol head) =>
        headOrder.TryGetValue(head, out var order) ? order : headOrder[head] = headOrder.Count;

    private Automaton Intern(Alternative[] alternatives)
    {
        meter.Spend(1 + (alternatives.Length / 8));
        return byAlternatives.TryGetValue(alternatives, out var automaton)
            ? automaton
            : byAlternatives[alternatives] = new Automaton(count++) { Alternatives = alternatives };
    }

    private void Finish(List<Node> nodes)
    {
        DropEmptyAlternatives(nodes);
        var graph = new AdjacencyGraph<Node, SEdge<Node>>();
        graph.AddVertexRange(nodes);
        graph.AddEdgeRange(
            nodes.SelectMany(node =>
                node.Successors.Where(next => next.Automaton is null).Select(next => new SEdge<Node>(node, next))
            )
        );
        var components = new Dictionary<Node, int>();
        graph.StronglyConnectedComponents(components);

        // Tarjan's algorithm numbers a component after all those that it leads to.
        foreach (var component in nodes.GroupBy(node => components[node]).OrderBy(component => component.Key))
        {
            if (component.ToList() is [var only] && only.Successors.All(next => next != only))
            {
                only.Automaton = Of(only.Alternatives());
            }
            else
            {
                FinishCycle([.. component]);
            }
        }
    }

    // Values are finite, so a node holds one only if some alternative's parts all do.
    private void DropEmptyAlternatives(List<Node> nodes)
    {
        var inhabited = new HashSet<Node>();
        bool IsLive((Symbol Head, Node[] Parts) edge) =>
            Array.TrueForAll(edge.Parts, part => part.Automaton is null ? inhabited.Contains(part) : !part.Automaton.IsEmpty);
        for (var before = -1; before < inhabited.Count;)
        {
            meter.Spend(nodes.Count);
            before = inhabited.Count;
            inhabited.UnionWith(nodes.Where(node => Array.Exists(node.Edges, IsLive)));
        }

        nodes.ForEach(node => node.Edges = Array.FindAll(node.Edges, IsLive));
    }

    private void FinishCycle(List<Node> cycle)
    {
        // The cycle may be an unrolling of a finished one that it leads to, so those are minimised along with it.
        var finished = cycle
            .SelectMany(node => node.Successors)
            .SelectMany(next => next.Automaton?.Cycle ?? [])
            .Distinct()
            .ToDictionary(automaton => automaton, automaton => new Node { Automaton = automaton });
        Node Shared(Node node) => node.Automaton is null ? node : finished.GetValueOrDefault(node.Automaton, node);
        foreach (var (automaton, node) in finished)
        {
            node.Edges =
            [
                .. automaton.Alternatives.Select(way =>
                    (way.Head, Array.ConvertAll(way.Parts, part => Shared(new Node { Automaton = part })))
                ),
            ];
        }

        cycle.ForEach(node => node.Redirect(Shared));
        var leaders = Minimise([.. finished.Values, .. cycle]);
        var fresh = cycle.FindAll(node => leaders[node] == node);
        fresh.ForEach(node => node.Redirect(part => leaders.GetValueOrDefault(part, part)));
        var keys = fresh.ConvertAll(Describe);
        var isNew = keys.Count > 0 && !byCycle.ContainsKey(keys[0]);
        foreach (var (node, key) in fresh.Zip(keys))
        {
            node.Automaton = isNew ? byCycle[key] = new Automaton(count++) : byCycle[key];
        }

        Automaton[] members = [.. fresh.Select(node => node.Automaton!)];
        foreach (var node in isNew ? fresh : [])
        {
            (node.Automaton!.Alternatives, node.Automaton.Cycle) = ([.. node.Alternatives()], members);
            byAlternatives[node.Automaton.Alternatives] = node.Automaton;
        }

        cycle.ForEach(node => node.Automaton = leaders[node].Automaton);
    }

    // Partition refinement. Each node maps to the first one that cannot be told from it.
    private Dictionary<Node, Node> Minimise(List<Node> nodes)
    {
        var classes = nodes.ToDictionary(node => node, _ => 0);
        for (var before = 1; ;)
        {
            meter.Spend(4 * nodes.Count);
            var numbers = new Dictionary<string, int>();
            var refined = nodes.ToDictionary(
                node => node,
                node =>
                {
                    var text = new StringBuilder().Append(classes[node]);
                    DescribeEdges(text, node, part =>
                        classes.TryGetValue(part, out var number) ? ~number : part.Automaton!.Id
                    );
                    return numbers.TryAdd(text.ToString(), numbers.Count)
                        ? numbers.Count - 1
                        : numbers[text.ToString()];
                }
            );
            classes = refined;
            if (numbers.Count == before)
            {
                var firsts = nodes.DistinctBy(node => refined[node]).ToDictionary(node => refined[node]);
                return nodes.ToDictionary(node => node, node => firsts[refined[node]]);
            }

            before = numbers.Count;
        }
    }

    // The same text for the same place in equal minimal cycles.
    private string Describe(Node start)
    {
        var (text, order, numbers) = (
            new StringBuilder(),
            new List<Node> { start },
            new Dictionary<Node, int> { [start] = 0 }
        );
        for (var index = 0; index < order.Count; index++)
        {
            meter.Spend();
            DescribeEdges(text.Append('/'), order[index], part =>
            {
                if (part.Automaton is null && numbers.TryAdd(part, order.Count))
                {
                    order.Add(part);
                }

                return part.Automaton?.Id ?? ~numbers[part];
            });
        }

        return text.ToString();
    }

    private void DescribeEdges(StringBuilder text, Node node, Func<Node, int> numberOf)
    {
        foreach (var (head, parts) in node.Edges)
        {
            text.Append(';').Append(OrderOf(head)).Append(':').AppendJoin(',', parts.Select(numberOf));
        }
    }

    private sealed class Node
    {
        public Automaton? Automaton { get; set; }

        public (Symbol Head, Node[] Parts)[] Edges { get; set; } = [];

        public IEnumerable<Node> Successors => Edges.SelectMany(edge => edge.Parts);

        public IEnumerable<Alternative> Alternatives() =>
            Edges.Select(edge => new Alternative(edge.Head, Array.ConvertAll(edge.Parts, part => part.Automaton!)));

        public void Redirect(Converter<Node, Node> target) =>
            Edges = [.. Edges.Select(edge => (edge.Head, Array.ConvertAll(edge.Parts, target)))];
    }
}
