namespace Relational;

/// <summary>What is spent on saying why a definition has its verdict. None of it can make one accepted.</summary>
internal sealed partial class Budgets
{
    /// <summary>Nodes of a term that a line of a message shows.</summary>
    public const int WordedNodes = 160;

    /// <summary>Nodes of a definition that an explanation shows.</summary>
    public const int DefinedNodes = 2000;

    /// <summary>Steps for finding an alias that equals a type.</summary>
    public const int AliasSteps = 20_000;

    /// <summary>Aliases inside one another that are opened to guess the arguments of the outermost.</summary>
    public const int AliasDepth = 2;

    /// <summary>Facts that a message lists for one goal.</summary>
    public const int ListedFacts = 5;

    /// <summary>Steps for working out what one step of a proof rests on.</summary>
    public const int ExplainedStep = 100_000;

    /// <summary>
    /// Splits on conditions, and other steps that need no choice, on the way to the case that is left.
    /// </summary>
    public const int StepsToACase = 8;

    /// <summary>Lemmas that are tested, and tried in the proof, before none is suggested.</summary>
    public const int SuggestedLemmas = 5;

    /// <summary>Evaluation steps for testing one of them.</summary>
    public const int LemmaTestSteps = 200_000;

    /// <summary>Evaluation steps for going down to the part of a claim that is false.</summary>
    public const int BlameSteps = 2_000_000;

    /// <summary>Evaluation steps for finding inputs on which a function is slow.</summary>
    public const int EndlessSearchSteps = 6000;

    /// <summary>Steps after which a run counts as slow.</summary>
    public const int SlowRunSteps = 400;

    /// <summary>Slow inputs that are looked into.</summary>
    public const int SlowInputs = 3;

    /// <summary>Steps for which one of them is then watched.</summary>
    public const int WatchedSteps = 10_000;

    /// <summary>
    /// Evaluation steps for breeding inputs, once a proof and the plain search for a fault have failed.
    /// </summary>
    public const int BreedingSteps = 1_500_000;

    /// <summary>Steps for one bred input.</summary>
    public const int BredTrialSteps = 2000;

    /// <summary>Inputs that are kept of each kind.</summary>
    public const int BredOfAKind = 8;

    /// <summary>Tests in a claim, and parts of an input, that tell the kinds apart.</summary>
    public const int BredFeatures = 6;

    /// <summary>How likely a tag of an input is to be chosen afresh, in parts of the input's size.</summary>
    public const int ReopenedParts = 4;

    /// <summary>Nodes of a value that is compared in looking for a call that comes round to itself.</summary>
    public const int WatchedSize = 200;

    /// <summary>Finding the case of a claim that is left, or a lemma for it.</summary>
    public long Advice => 3 * Direct;
}
