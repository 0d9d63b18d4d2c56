using System.Collections.Immutable;
using QuikGraph;
using QuikGraph.Algorithms.Search;
using Relational.Diagnostics;
using ImportEdge = QuikGraph.TaggedEdge<Relational.Modules.SourceModule, Relational.Modules.Import>;

namespace Relational.Modules;

/// <summary>The modules that some inputs reach. Each import that closes a cycle is cut, and becomes an error.</summary>
internal sealed class ModuleGraph
{
    /// <summary>A longer cycle is shown by its two ends.</summary>
    private const int LongestCycleShown = 20;

    public ModuleGraph(ImmutableArray<SourceModule> inputs)
    {
        Inputs = inputs;
        Order = inputs.All(input => input.Imports.IsEmpty) ? [.. inputs.Distinct()] : Sort(Build(inputs));
    }

    /// <summary>The module of each input, in the order given.</summary>
    public ImmutableArray<SourceModule> Inputs { get; }

    /// <summary>Each module after its imports, and all that one input needs before what only later ones need.</summary>
    public ImmutableArray<SourceModule> Order { get; }

    /// <summary>
    /// The errors of the files that a module imports, however indirectly, deepest first. The files in
    /// <paramref name="reported"/> are left out, and the others are added to it.
    /// </summary>
    public static List<Diagnostic> ImportedErrors(SourceModule module, HashSet<SourceModule> reported)
    {
        List<SourceModule> failed = [module];
        for (var at = 0; at < failed.Count; at++)
        {
            failed.AddRange(failed[at].Dependencies
                .Reverse()
                .Where(target => target.Report!.Status != Status.Accepted && reported.Add(target)));
        }

        return [.. failed.Skip(1).Reverse().SelectMany(target => target.Report!.Diagnostics.Errors())];
    }

    private static AdjacencyGraph<SourceModule, ImportEdge> Build(ImmutableArray<SourceModule> inputs)
    {
        var graph = new AdjacencyGraph<SourceModule, ImportEdge>();
        var pending = new Queue<SourceModule>(inputs.Where(graph.AddVertex));
        while (pending.TryDequeue(out var importer))
        {
            foreach (var import in importer.Imports.Where(import => import.Target is not null))
            {
                if (graph.AddVertex(import.Target!))
                {
                    pending.Enqueue(import.Target!);
                }

                graph.AddEdge(new ImportEdge(importer, import.Target!, import));
            }
        }

        return graph;
    }

    /// <summary>
    /// A depth-first search finishes vertices in topological order, and meets each cycle as a back edge.
    /// </summary>
    private static ImmutableArray<SourceModule> Sort(AdjacencyGraph<SourceModule, ImportEdge> graph)
    {
        var order = ImmutableArray.CreateBuilder<SourceModule>(graph.VertexCount);
        List<SourceModule> trail = [];
        var search = new DepthFirstSearchAlgorithm<SourceModule, ImportEdge>(graph);
        search.DiscoverVertex += trail.Add;
        search.FinishVertex += module =>
        {
            trail.RemoveAt(trail.Count - 1);
            order.Add(module);
        };
        search.BackEdge += edge => edge.Tag!.Fail(CycleError(edge, trail[trail.LastIndexOf(edge.Target)..]));
        search.Compute();
        return order.MoveToImmutable();
    }

    private static Diagnostic CycleError(ImportEdge edge, List<SourceModule> cycle)
    {
        var paths = cycle.Append(edge.Target).Select(module => module.Source.Path);
        if (cycle.Count > LongestCycleShown)
        {
            paths = [.. paths.Take(LongestCycleShown / 2), "…", .. paths.TakeLast(LongestCycleShown / 2)];
        }

        var message = $"this import closes a cycle: {string.Join(" -> ", paths)}";
        var span = edge.Tag!.Declaration.Span;
        return Diagnostic.Error(DiagnosticCodes.ImportCycle, message, edge.Source.Source, span) with
        {
            Notes = ["move what these files share into a file of its own"],
        };
    }
}
