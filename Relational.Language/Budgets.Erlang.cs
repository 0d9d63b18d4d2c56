namespace Relational;

/// <summary>Checking Erlang.</summary>
internal sealed partial class Budgets
{
    /// <summary>Seconds that the VM may take over one request, such as compiling a module.</summary>
    public const int VmSeconds = 180;

    /// <summary>Times that the VM is started in one run, since a call under test can bring it down.</summary>
    public const int VmStarts = 8;

    /// <summary>Reductions for one call under test.</summary>
    public const int CallReductions = 1_000_000;

    /// <summary>Words of heap for it.</summary>
    public const int CallHeapWords = 500_000;

    /// <summary>Calls in one batch that may pass those limits before the rest are dropped.</summary>
    public const int SlowCalls = 3;

    /// <summary>Calls of a function before any proof is tried.</summary>
    public const int FirstCalls = 200;

    /// <summary>Further calls, if a claim is then not proved.</summary>
    public const int FurtherCalls = 2000;

    /// <summary>Rounds of making a counterexample smaller.</summary>
    public const int ShrinkingRounds = 40;

    /// <summary>Nodes of Core Erlang that are copied to the VM for one module's tests.</summary>
    public const int SandboxNodes = 150_000;

    /// <summary>Nodes of Core Erlang in the program of one claim. A callee that does not fit is unknown.</summary>
    public const int LoweredNodes = 12_000;

    /// <summary>Nodes up to which that program is all that the function mentions.</summary>
    public const int WholeProgramNodes = 2500;

    /// <summary>Nodes of its own module that come into a larger one along with a function that is reached.</summary>
    public const int NeighbourNodes = 250;

    /// <summary>Times that such a program is lowered and run on automata, to see what more it reaches.</summary>
    public const int SelectionRounds = 14;

    /// <summary>Steps for lowering that program once.</summary>
    public const int LoweringSteps = 300_000;

    /// <summary>The largest tuples that have a tag for their size.</summary>
    public const int TaggedArity = 48;

    /// <summary>Atoms by which the tuples of one size are kept apart.</summary>
    public const int LeadingAtoms = 24;

    /// <summary>Constant keys that have a slot in each map.</summary>
    public const int MapSlots = 40;

    /// <summary>Named and recursive types in one claim.</summary>
    public const int EncodedTypes = 1500;

    /// <summary>Characters in a type's name and arguments, which an irregular recursion makes ever longer.</summary>
    public const int TypeKeyLength = 2000;

    /// <summary>Lists of argument types that are tried for a function with no spec.</summary>
    public const int GuessedDomains = 400;

    /// <summary>The search for a proof of a claim that is one of many, and is seldom hard.</summary>
    public long ShortSearch { get; } = Scaled(60_000, scale);

    /// <summary>Finding invariants for such a claim.</summary>
    public long ShortInvariants { get; } = Scaled(450_000, scale);
}
