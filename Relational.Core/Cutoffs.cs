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

    /// <summary>Steps of the search for a run through a path, for each step of the path's own text.</summary>
    public const int PathSteps = 400;

    /// <summary>Calls inside one another that the search for a run follows.</summary>
    public const int PathCallDepth = 32;

    /// <summary>Calls of one function inside one another that it follows, unless the argument is a constant.</summary>
    public const int PathUnfoldings = 2;

    /// <summary>Aliases that one of its runs unfolds to choose a value.</summary>
    public const int PathTypeUnfoldings = 16;

    /// <summary>The latest choices of an arm that it checks again at each step.</summary>
    public const int RecheckedArms = 8;

    /// <summary>Nodes in a value that is searched for a misspelt label.</summary>
    public const int WordedSize = 1000;
}
