namespace Relational;

/// <summary>Looking for paths that are hidden or always stuck.</summary>
internal sealed partial class Budgets
{
    /// <summary>Steps of the search for a run through a path, for each step of the path's own text.</summary>
    public const int PathSteps = 400;

    /// <summary>
    /// Steps of the automata analysis that a module starts with, for paths that the search leaves open.
    /// </summary>
    public const int PathAutomatonSteps = 200_000;

    /// <summary>Steps that each such path adds to them.</summary>
    public const int PathAutomatonIncome = 60;

    /// <summary>Steps that are saved up before the next such path is looked at.</summary>
    public const int PathAutomatonLeast = 8000;

    /// <summary>Calls inside one another that the search for a run follows.</summary>
    public const int PathCallDepth = 32;

    /// <summary>Calls of one function inside one another that it follows, unless the argument is a constant.</summary>
    public const int PathUnfoldings = 2;

    /// <summary>Aliases that one of its runs unfolds to choose a value.</summary>
    public const int PathTypeUnfoldings = 16;

    /// <summary>The latest choices of an arm that it checks again at each step.</summary>
    public static int RecheckedArms => Threshold(8);

    /// <summary>Nodes in a value that is searched for a misspelt label.</summary>
    public static int WordedSize => Threshold(1000);

    /// <summary>Runs that use up their steps before the search for a path gives up on all that are left.</summary>
    public const int PathCutRuns = 32;

    /// <summary>Cells that the search for a run keeps, to use again.</summary>
    public static int PathPooledCells => Threshold(4096);

    /// <summary>Arms that are tried one by one. More are looked up in a trie of their patterns.</summary>
    public static int PathListedArms => Threshold(8);
}
