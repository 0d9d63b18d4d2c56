namespace Relational;

/// <summary>Checking a module, and keeping its verdicts.</summary>
internal sealed partial class Budgets
{
    /// <summary>Verdicts that a file keeps for its earlier versions, beyond one for each definition.</summary>
    public const int SpareVerdicts = 256;
}
