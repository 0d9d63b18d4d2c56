using Relational.Automata;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>What all the goals of one analysis share: its terms, its budget, and what is true in every world.</summary>
internal sealed class Engine
{
    public Engine(CancellationToken cancellation)
    {
        Meter = new Meter(cancellation);
        Regular = new RegularTypes(Terms, Meter);
        CallGraph = new CallGraph(Terms);
        Completions = new Completions(Terms);
        Automata = new AutomatonAnalysis(Terms, Regular, CallGraph, Meter);
    }

    public Terms Terms { get; } = new();

    public Meter Meter { get; }

    public RegularTypes Regular { get; }

    public CallGraph CallGraph { get; }

    public Completions Completions { get; }

    public AutomatonAnalysis Automata { get; }

    /// <summary>The calls that were worked out without using any fact.</summary>
    public Dictionary<Term, Reduction> Reductions { get; } = [];
}
