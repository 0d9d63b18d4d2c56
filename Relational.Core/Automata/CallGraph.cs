using QuikGraph;
using QuikGraph.Algorithms;
using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Which functions mention one another, and whether their recursion is sure to end.</summary>
internal sealed class CallGraph(Terms terms)
{
    private readonly Dictionary<Function, Group> groups = [];
    private readonly Dictionary<Function, Function[]> mentions = [];

    /// <summary>The functions whose closures appear in the body of <paramref name="function"/>.</summary>
    public IReadOnlyList<Function> Mentions(Function function)
    {
        if (mentions.TryGetValue(function, out var known))
        {
            return known;
        }

        var (seen, parts) = (new HashSet<Term>(), new List<Term>());
        foreach (var block in function.Blocks())
        {
            block.Value.CollectSubterms(Contents.Closure, seen, parts);
            foreach (var call in block.Calls)
            {
                call.Callee.CollectSubterms(Contents.Closure, seen, parts);
                call.Argument.CollectSubterms(Contents.Closure, seen, parts);
            }
        }

        return mentions[function] = [.. parts.Select(part => part.Head).OfType<Function>().Distinct()];
    }

    /// <summary>It can reach itself through the functions that it mentions.</summary>
    public bool IsRecursive(Function function) => GroupOf(function).IsRecursive;

    /// <summary>The function and all that are mutually recursive with it.</summary>
    public IReadOnlyList<Function> Members(Function function) => GroupOf(function).Members;

    /// <summary>
    /// The direct calls (see <see cref="IsDirect"/>) among its group cannot go on for ever. That says nothing of other
    /// groups, nor of calls through parameters and results.
    /// </summary>
    public bool Terminates(Function function) => !IsRecursive(function) || RankingOf(function) is not null;

    /// <summary>Why they cannot; null if there are none, or that is not seen.</summary>
    public Ranking? RankingOf(Function function) => IsRecursive(function) ? TerminationOf(function).Ranking : null;

    /// <summary>The callee can be read off the function's text, as with <c>self(n)</c> and <c>self(n)(m)</c>.</summary>
    public bool IsDirect(Function caller, CallStep call) =>
        call.Callee.Kind == Kind.Closure || call.Callee.Head is PrimitiveSymbol || (IsRecursive(caller) && TerminationOf(caller).Calls.Holds(caller, call));

    private Termination TerminationOf(Function function)
    {
        var group = GroupOf(function);
        return group.Termination ??= new Termination(terms, group.Members);
    }

    private Group GroupOf(Function function)
    {
        if (groups.TryGetValue(function, out var group))
        {
            return group;
        }

        if (Mentions(function).All(other => other == function || groups.ContainsKey(other)))
        {
            return groups[function] = new Group([function], Mentions(function).Contains(function));
        }

        var graph = new AdjacencyGraph<Function, SEdge<Function>>();
        graph.AddVertex(function);
        var pending = new Stack<Function>([function]);
        while (pending.TryPop(out var source))
        {
            foreach (var target in Mentions(source).Where(target => !groups.ContainsKey(target)))
            {
                if (graph.AddVertex(target))
                {
                    pending.Push(target);
                }

                graph.AddEdge(new SEdge<Function>(source, target));
            }
        }

        var components = new Dictionary<Function, int>();
        graph.StronglyConnectedComponents(components);
        foreach (var component in graph.Vertices.GroupBy(vertex => components[vertex]))
        {
            Function[] members = [.. component];
            var found = new Group(members, members.Length > 1 || Mentions(members[0]).Contains(members[0]));
            Array.ForEach(members, member => groups[member] = found);
        }

        return groups[function];
    }

    private sealed record Group(Function[] Members, bool IsRecursive)
    {
        public Termination? Termination { get; set; }
    }
}
