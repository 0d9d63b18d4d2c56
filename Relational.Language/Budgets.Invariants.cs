namespace Relational;

// The search for integer invariants, and for failing runs by solving.
internal sealed partial class Budgets
{
    /// <summary>Contracts for the loops of one goal.</summary>
    public const int Contracts = 32;

    /// <summary>Steps on one branch of the walk through a contract.</summary>
    public const int WalkDepth = 120;

    /// <summary>Tuples and closures inside one another in the call of a contract.</summary>
    public const int ContractDepth = 12;

    /// <summary>Forms of a result that each get a predicate of their own.</summary>
    public const int ResultForms = 6;

    /// <summary>Tests of the program under which a predicate may say more.</summary>
    public const int InvariantGuards = 5;

    /// <summary>Constants of the program that are tried as bounds.</summary>
    public const int InvariantConstants = 8;

    /// <summary>Integers of a predicate past which it relates no three of them, and no products.</summary>
    public const int RichFeatures = 7;

    /// <summary>Integer measures that are tried for one contract.</summary>
    public const int RankCandidates = 14;

    /// <summary>Steps for one question about a clause.</summary>
    public const int ClauseSteps = 4000;

    /// <summary>Inputs from solving that are run before the search for a failing one ends.</summary>
    public const int SolvedInputs = 12;

    /// <summary>Finding the invariants for one obligation.</summary>
    public long Invariants { get; } = Scaled(2_500_000, scale * claimShare);

    /// <summary>Following the paths of one claim, to solve for an input that fails.</summary>
    public long Unrolling { get; } = Scaled(600_000, scale * claimShare);
}
