namespace Relational.Kernel;

/// <summary>
/// What has been worked out about some terms, whatever the goal. The search runs the kernel's rules in a context of its
/// own, and the <see cref="Checker"/> in one that nothing else can reach.
/// </summary>
internal sealed class Context(Terms terms, Meter meter)
{
    public Terms Terms { get; } = terms;

    public Meter Meter { get; } = meter;

    public RegularTypes Regular { get; } = new(terms, meter);

    public Admission Admission { get; } = new(terms);

    public PrimitiveTypes Primitives => field ??= new PrimitiveTypes(Terms, Regular);

    /// <summary>The calls that were worked out without using any fact.</summary>
    public Dictionary<Term, Reduction> Reductions { get; } = [];
}
