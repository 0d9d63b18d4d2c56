namespace Relational.Search;

/// <summary>What the search for one proof may spend, in steps unless said otherwise.</summary>
/// <param name="scale">The user's <see cref="CheckOptions.Budget"/>.</param>
internal sealed class SearchBudget(double scale)
{
    /// <summary>Random worlds in which a conjecture must hold before it is worth a proof.</summary>
    public const int Trials = 24;

    /// <summary>Steps for all of those worlds.</summary>
    public const int TestSteps = 4000;

    /// <summary>Steps for making up one such world.</summary>
    public const int TrialSteps = 600;

    /// <summary>Unfoldings for one call in such a world.</summary>
    public const int TrialUnfoldings = 500;

    /// <summary>Steps on one branch that need no choice, such as splitting on a condition.</summary>
    public const int ForcedSteps = 48;

    /// <summary>Nodes of a constraint that cost one step at each goal that has it.</summary>
    public const int NodesForAStep = 256;

    /// <summary>Facts that may be gathered while a goal is split into obligations.</summary>
    public const int PlannedFacts = 12;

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

    /// <summary>One annotation, or the safety of one definition.</summary>
    public long Claim { get; } = Scaled(5_000_000, scale);

    /// <summary>The part of that for one obligation before any exploration.</summary>
    public long Direct { get; } = Scaled(250_000, scale);

    /// <summary>A first try at a claim, before it is tested.</summary>
    public long Brief { get; } = Scaled(30_000, scale);

    /// <summary>One conjecture from exploration.</summary>
    public long Conjecture { get; } = Scaled(120_000, scale);

    /// <summary>Replaying one proof.</summary>
    public long Replay { get; } = Scaled(24_000_000, Math.Max(scale, 1));

    /// <summary>Verifying one guess at a shape.</summary>
    public long Shape { get; } = Scaled(200_000, scale);

    /// <summary>A lemma that may itself use this many layers of lemmas.</summary>
    public long Lemma(int layers) => Scaled(30_000L << (3 * layers), scale);

    private static long Scaled(long steps, double scale) => (long)Math.Clamp(steps * scale, 1, 1e15);
}
