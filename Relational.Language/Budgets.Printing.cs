namespace Relational;

/// <summary>Printing types, and reading them back as functions.</summary>
internal sealed partial class Budgets
{
    /// <summary>Unknown values that a printed type names one by one, before its users name the whole as one.</summary>
    public static int NamedConstants => Threshold(32);

    /// <summary>Steps for reading one alias or one <c>assume</c> as a function.</summary>
    public const int ReadingSteps = 4_000_000;

    /// <summary>
    /// What it costs a reading to expand an alias with parameters, which can double a type each time.
    /// </summary>
    public const int ReadingStepsForAnInstance = 200;

    /// <summary>Aliases that one reading expands because each use is another record or function.</summary>
    public static int ReadingCopies => Threshold(256);

    /// <summary>Nodes in a pattern or a value with variables that is read from a type.</summary>
    public static int ReadSize => Threshold(200_000);

    /// <summary>Worlds of a nameless function that is printed as part of its caller.</summary>
    public static int InlinedWorlds => Threshold(12);

    /// <summary>Calls and matches on the longest way through such a function.</summary>
    public static int InlinedSteps => Threshold(32);

    /// <summary>Nodes of an operation that is printed in the place of its result.</summary>
    public static int InlinedOperationSize => Threshold(64);

    /// <summary>Steps of an operation on constants that is worked out while a function is only looked at.</summary>
    public const int FoldedOperationSteps = 16;

    /// <summary>Steps for seeing that a type with no name is a set of integers.</summary>
    public const int IntegerNamingSteps = 20_000;

    /// <summary>Earlier patterns that a printed world subtracts one by one, before they get a name together.</summary>
    public static int SpelledOutDifferences => Threshold(6);

    /// <summary>Levels of a pattern by which the earlier patterns that may overlap it are looked up.</summary>
    public static int IndexedPatternDepth => Threshold(8);

    /// <summary>
    /// Tests on the way to a world. Past them the rest is printed apart, so that a long chain stays linear.
    /// </summary>
    public static int PrintedWayLength => Threshold(32);

    /// <summary>
    /// Nodes of a value, or of an inner function, whose functions are printed in full and not by name.
    /// </summary>
    public static int PrintedValueSize => Threshold(256);

    /// <summary>Blocks of a function that is written out again for a second binding.</summary>
    public static int RepeatedFunctionBlocks => Threshold(16);

    /// <summary>Nodes from which a term that several others hold is printed once, as an alias.</summary>
    public static int SharedTermSize => Threshold(100);

    /// <summary>
    /// Levels of a printed type. Deeper parts get an alias, so that the text stays within the limit on nesting.
    /// </summary>
    public static int PrintedDepth => Threshold(2000);
}
