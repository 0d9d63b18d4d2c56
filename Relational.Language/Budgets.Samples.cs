namespace Relational;

/// <summary>Testing goals in made-up worlds.</summary>
internal sealed partial class Budgets
{
    /// <summary>Random worlds in which a conjecture must hold before it is worth a proof.</summary>
    public const int Samples = 24;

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
