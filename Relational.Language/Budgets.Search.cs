namespace Relational;

/// <summary>The search for proofs by induction.</summary>
internal sealed partial class Budgets
{
    /// <summary>Steps on one branch that need no choice, such as splitting on a condition.</summary>
    public const int ForcedSteps = 48;

    /// <summary>Nodes of a constraint that cost one step at each goal that has it.</summary>
    public const int NodesForAStep = 256;

    /// <summary>Facts that may be gathered while a goal is split into obligations.</summary>
    public static int PlannedFacts => Threshold(12);

    /// <summary>Rewritten forms of a claim that is no equation.</summary>
    public const int Variants = 10;

    /// <summary>Instances of one hypothesis or lemma that are tried at one goal.</summary>
    public const int Instances = 8;

    /// <summary>Claims that are proved apart, so that an earlier goal can be cited or a witness taken.</summary>
    public const int Conditions = 2;

    /// <summary>Variables or facts that are tried for a case split at one goal.</summary>
    public const int SplitChoices = 4;

    /// <summary>Steps for rewriting the two sides of an equation in every way.</summary>
    public const int RewritingSteps = 1000;

    /// <summary>Rewrites on the way to the least form of a term.</summary>
    public const int OrderedRewrites = 60;

    /// <summary>Symbols in the terms that exploration compares.</summary>
    public const int ExploredSize = 8;

    /// <summary>Unfoldings for one call in exploration; a term that needs more is left out.</summary>
    public const int ExploredUnfoldings = 120;

    /// <summary>Terms that one exploration keeps.</summary>
    public const int ExploredTerms = 5000;

    /// <summary>Conjectures that are tried again each time that exploration has found new lemmas.</summary>
    public const int RetriedConjectures = 4;
}
