namespace Relational;

/// <summary>The fixed cut-offs of the engine. Reaching one can lose a proof, and can never gain one.</summary>
internal static class Cutoffs
{
    /// <summary>Size-change graphs in one closure.</summary>
    public const int SizeGraphs = 4000;

    /// <summary>Measures of one function.</summary>
    public const int Measures = 64;

    /// <summary>Nodes in two values whose sizes are compared.</summary>
    public const int MeasuredSize = 25_000;
}
