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

    /// <summary>Steps on one branch of the directed search.</summary>
    public const int DirectedSteps = 96;

    /// <summary>Case splits on such a branch that are no induction, and may not be needed.</summary>
    public const int DirectedSplits = 2;

    /// <summary>Rounds of citing on such a branch.</summary>
    public const int DirectedUses = 8;

    /// <summary>Case splits on such a branch for the sake of functions that are not recursive.</summary>
    public const int Unwrappings = 10;

    /// <summary>Claims that are proved apart, each for the sake of the last.</summary>
    public const int NestedCuts = 2;

    /// <summary>Premises of one citation that are proved apart.</summary>
    public const int Premises = 4;

    /// <summary>Loops whose recursion is followed, one after another, for one conjecture.</summary>
    public const int Inductions = 3;

    /// <summary>Steps for an attempt at a goal with no induction and no new lemma.</summary>
    public const int LocalSteps = 20_000;

    /// <summary>Steps for guessing a simpler term for a call.</summary>
    public const int GuessSteps = 40_000;

    /// <summary>Functions and types of the module that a conjecture may bring in.</summary>
    public const int Inventory = 48;

    /// <summary>Properties seen in examples, from which the conditions of a conjecture are chosen.</summary>
    public const int Properties = 48;

    /// <summary>Numbers and measures among which such properties are looked for.</summary>
    public const int MeasuredColumns = 8;

    /// <summary>Times that those conditions are chosen again for new counterexamples.</summary>
    public const int MendingRounds = 10;

    /// <summary>Places in a constructor that are tried as its item, when a predicate is defined.</summary>
    public const int Columns = 3;

    /// <summary>Symbols in the terms that exploration compares.</summary>
    public const int ExploredSize = 8;

    /// <summary>Unfoldings for one call in exploration; a term that needs more is left out.</summary>
    public const int ExploredUnfoldings = 120;

    /// <summary>Terms that one exploration keeps.</summary>
    public const int ExploredTerms = 5000;

    /// <summary>Conjectures that are tried again each time that exploration has found new lemmas.</summary>
    public const int RetriedConjectures = 4;
}
