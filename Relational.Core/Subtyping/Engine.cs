using Relational.Automata;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// What all the searches of one analysis share: its terms, its budget, and what is true in every world.
/// </summary>
internal sealed class Engine
{
    public Engine(CancellationToken cancellation)
    {
        Meter = new Meter(cancellation);
        Context = new Context(Terms, Meter);
        CallGraph = new CallGraph(Terms);
        Automata = new AutomatonAnalysis(Terms, Regular, CallGraph, Meter);
    }

    public Terms Terms { get; } = new();

    public Meter Meter { get; }

    /// <summary>The search's own; the checker never sees it.</summary>
    public Context Context { get; }

    public RegularTypes Regular => Context.Regular;

    public CallGraph CallGraph { get; }

    public AutomatonAnalysis Automata { get; }
}
