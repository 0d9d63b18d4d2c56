namespace Relational;

/// <summary>Guessing shapes.</summary>
internal sealed partial class Budgets
{
    /// <summary>Columns that a shape should fit in.</summary>
    public const int ShapeWidth = 96;

    /// <summary>Variables and constraints in one graph of the guesser of shapes.</summary>
    public const int ShapeFlows = 200_000;

    /// <summary>Nodes that each declared type adds to what the guesser may read of all of them.</summary>
    public const int ShapeDescriptionIncome = 2000;

    /// <summary>States of one guessed automaton.</summary>
    public const int ShapeStates = 12_000;

    /// <summary>Nodes of data that a module's shapes sum up. Past them, a value's shape is its type.</summary>
    public static int ShapeData => Threshold(300_000);

    /// <summary>States that the scheme of a function may have however short its text is.</summary>
    public static int ShapeLeastStates => Threshold(200);

    /// <summary>Calls of one parameter that get an arrow each.</summary>
    public static int ShapeArrows => Threshold(4);

    /// <summary>Rows looked at to tell which positions of a match are covered by its wildcards.</summary>
    public const int ShapeCoverSteps = 4000;

    /// <summary>Aliases tried for one part of a shape.</summary>
    public const int ShapeAliases = 32;

    /// <summary>Rounds in which parts of a shape are replaced by aliases.</summary>
    public const int ShapeRounds = 10;

    /// <summary>Smaller domains, or smaller results, tried for one shape.</summary>
    public const int ShapeAttempts = 32;

    /// <summary>Arrows in a shape that lists the cases of a function.</summary>
    public static int ShapeWorlds => Threshold(6);

    /// <summary>Integers in a result that are each tried as natural numbers.</summary>
    public const int ShapeNaturals = 3;

    /// <summary>
    /// Entries past which a table that is used over and over is made anew, since clearing it would be slow.
    /// </summary>
    public const int ShapeScratch = 256;

    /// <summary>Steps for guessing and proving the shape of one binding.</summary>
    public const int ShapeGuessSteps = 6_000_000;

    /// <summary>What one state of a guess costs each time that the guess is rewritten.</summary>
    public const int ShapeStepsForAState = 200;

    /// <summary>Steps of a recursive type that one guess at a domain takes at once, as <c>Even</c> takes two.</summary>
    public const int ShapePeriod = 4;

    /// <summary>Cases of an input for which narrower domains are guessed.</summary>
    public const int ShapeSplitCases = 8;

    /// <summary>Levels that are kept of a guess that is cut short.</summary>
    public const int ShapeTruncation = 3;

    /// <summary>Curried arguments for which a domain is looked for.</summary>
    public const int ShapeArguments = 4;

    /// <summary>Cases, forms or edges that are looked through one by one. More are looked up.</summary>
    public static int ShapeListed => Threshold(8);

    /// <summary>Calls of one function inside one another in a short run that tests a guess.</summary>
    public const int ShapeRunUnfoldings = 3;
}
