namespace Relational;

/// <summary>Testing goals in made-up worlds.</summary>
internal sealed partial class Budgets
{
    /// <summary>Random worlds in which a conjecture must hold before it is worth a proof.</summary>
    public const int Samples = 24;

    /// <summary>Examples in one test of a conjecture of the directed search.</summary>
    public const int Examples = 24;

    /// <summary>Examples from which something may be guessed.</summary>
    public const int FewestExamples = 6;

    /// <summary>Steps for finding one example, on average.</summary>
    public const int ExampleSteps = 200;

    /// <summary>Values that are drawn for one variable of an example before an earlier one is drawn again.</summary>
    public const int ExampleDraws = 4;

    /// <summary>Points of one run that are kept as examples of a loop's state.</summary>
    public const int LoopStates = 10;

    /// <summary>Values on which a function is run, to see whether it compares them.</summary>
    public const int ComparedValues = 8;

    /// <summary>Steps for all of those worlds.</summary>
    public const int TestSteps = 4000;

    /// <summary>Steps for making up one such world.</summary>
    public const int SampleSteps = 600;

    /// <summary>Unfoldings for one call in such a world.</summary>
    public const int SampleUnfoldings = 500;

    /// <summary>Tests of functions, or inventions of values, inside one another in such a world.</summary>
    public const int SampleCallDepth = 4;

    /// <summary>Values drawn from a type's automaton before the type is unfolded instead.</summary>
    public const int SampleDraws = 3;

    /// <summary>Rounds in which the arguments of a made-up polymorphic function add to its instance.</summary>
    public const int SampleInstanceRounds = 3;
}
