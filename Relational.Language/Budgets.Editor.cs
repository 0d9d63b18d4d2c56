namespace Relational;

// What the language server spends on one request. Reaching one of these only leaves out an offer.
internal sealed partial class Budgets
{
    /// <summary>Diagnostics in a selection that get fixes. Each may search the project.</summary>
    public const int FixedDiagnostics = 20;

    /// <summary>Modules that are offered for one unbound name.</summary>
    public const int OfferedImports = 8;

    /// <summary>Arrows of one function that signature help lists.</summary>
    public const int OfferedSignatures = 20;

    /// <summary>Steps of running a counterexample again, to find the path that it lacks.</summary>
    public const int RerunSteps = 1_000_000;

    /// <summary>Characters of the value that a new path's pattern is made from.</summary>
    public const int UnmatchedValueLength = 2000;
}
