using QuikGraph;
using QuikGraph.Algorithms;

namespace Relational.Syntax;

/// <summary>
/// A run of <c>type</c> declarations in which some name is not declared above its use, and so refers to a later one.
/// </summary>
internal sealed class AliasRun
{
    private readonly IReadOnlyList<TypeDeclaration> _declarations;
    private readonly Scope _before;
    private readonly Dictionary<string, List<int>> _positions = [];
    private readonly List<int>[] _mentioned;

    private AliasRun(IReadOnlyList<TypeDeclaration> declarations, Scope before)
    {
        _declarations = declarations;
        _before = before;
        Aliases = new Alias[declarations.Count];
        for (var at = 0; at < declarations.Count; at++)
        {
            _positions.TryAdd(declarations[at].Name.Text, []);
            _positions[declarations[at].Name.Text].Add(at);
        }

        _mentioned = [.. declarations.Select(MentionedBy)];
    }

    /// <summary>The binder fills these in, group by group.</summary>
    public Alias[] Aliases { get; }

    /// <summary>Null if each declaration mentions only itself and those above it.</summary>
    public static AliasRun? WithForwardReferences(IReadOnlyList<TypeDeclaration> declarations, Scope before)
    {
        if (declarations.Count == 1)
        {
            return null;
        }

        var run = new AliasRun(declarations, before);
        return run._mentioned.Where((mentioned, at) => mentioned.Exists(other => other > at)).Any() ? run : null;
    }

    /// <summary>The positions of mutually recursive declarations, each group after those that it mentions.</summary>
    public IEnumerable<int[]> Groups()
    {
        var positions = Enumerable.Range(0, _declarations.Count);
        var graph = new AdjacencyGraph<int, Edge<int>>();
        graph.AddVertexRange(positions);
        graph.AddEdgeRange(positions.SelectMany(at => _mentioned[at].Select(other => new Edge<int>(at, other))));
        var components = new Dictionary<int, int>();
        graph.StronglyConnectedComponents(components);

        // Tarjan's algorithm numbers a component after all that it reaches.
        return positions.GroupBy(at => components[at]).OrderBy(group => group.Key).Select(group => group.ToArray());
    }

    /// <summary>What the declaration at a position sees.</summary>
    public Scope ScopeAt(int position) => new View(this, position);

    /// <summary>The position in the run that a name refers to from another, if it refers to one.</summary>
    public int? Resolve(string name, int from)
    {
        if (!_positions.TryGetValue(name, out var positions))
        {
            return null;
        }

        var found = positions.BinarySearch(from);
        var earlier = found >= 0 ? found : ~found;
        if (earlier > 0)
        {
            return positions[earlier - 1];
        }

        return found >= 0 || _before.FindType(name) is not null ? null : positions[0];
    }

    private List<int> MentionedBy(TypeDeclaration declaration, int position) =>
    [
        .. Occurrences.In(declaration)
            .Where(use => use.Node is NamedType)
            .Select(use => Resolve(use.Name, position))
            .OfType<int>(),
    ];

    private sealed class View(AliasRun run, int position) : Scope
    {
        public override IEnumerable<Definition> Values => run._before.Values;

        public override IEnumerable<Alias> Types => run._before.Types
            .Concat(run.Aliases)
            .Where(alias => alias is not null && FindType(alias.Declaration.Name.Text) == alias);

        public override Definition? FindValue(string name) => run._before.FindValue(name);

        public override Alias? FindType(string name) =>
            run.Resolve(name, position) is { } at ? run.Aliases[at] : run._before.FindType(name);
    }
}
