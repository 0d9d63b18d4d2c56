namespace Relational;

/// <summary>Checking a module, and keeping its verdicts.</summary>
internal sealed partial class Budgets
{
    /// <summary>The latest functions above a claim, and the latest claims of its group, that its search is shown.</summary>
    public const int Neighbours = 48;

    /// <summary>Verdicts that a file keeps for its earlier versions, beyond one for each definition.</summary>
    public const int SpareVerdicts = 256;
}
