using Relational.Inference;
using Relational.Shapes;
using Relational.Types;

namespace Relational.Subtyping;

/// <summary>What all the goals of one analysis share: its terms, its budget, and what is true in every world.</summary>
internal sealed class Engine
{
    public Engine(CancellationToken cancellation)
    {
        Meter = new Meter(cancellation);
        Regular = new RegularTypes(Terms, Meter);
        Recursion = new Recursion(Terms);
        Completions = new Completions(Terms);
        Shapes = new ShapeAnalysis(Terms, Regular, Recursion, Meter);
    }

    public Terms Terms { get; } = new();

    public Meter Meter { get; }

    public RegularTypes Regular { get; }

    public Recursion Recursion { get; }

    public Completions Completions { get; }

    public ShapeAnalysis Shapes { get; }

    /// <summary>The calls that were worked out without using any fact.</summary>
    public Dictionary<Term, Reduction> Reductions { get; } = [];
}
