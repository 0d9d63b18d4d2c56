namespace Relational;

/// <summary>
/// All that the engine may spend, in steps unless said otherwise. Reaching a limit can lose a proof, and can never gain
/// one. The static members are fixed, and are filed by topic; the others follow the user's factor. A size at which the
/// engine changes its method is a <see cref="Threshold"/>.
/// </summary>
internal sealed partial class Budgets(double scale, double claimShare = 1)
{
    /// <summary>Bits of an integer that arithmetic may give: about 315,000 digits.</summary>
    public const int IntegerBits = 1 << 20;

    /// <summary>Constants of a program and its types that the model tries as inputs.</summary>
    public const int TriedConstants = 32;

    /// <summary>Expressions, patterns and types that are looked through for them.</summary>
    public const int NodesSearchedForConstants = 20_000;

    /// <summary>Trials on large integers that may use all their steps before the rest are cut short.</summary>
    public const int SlowLargeTrials = 16;

    /// <summary>Steps that each of the rest then has.</summary>
    public const int LargeTrialSteps = 1000;

    /// <summary>Steps for finding values on which a condition is stuck.</summary>
    public const int ConditionSteps = 4000;

    /// <summary>Steps for one question or definition of a companion calculus, unless the user gives a number.</summary>
    public const long CalculusSteps = 5_000_000;

    /// <summary>One annotation, or the safety of one definition.</summary>
    public long Claim { get; } = Scaled(5_000_000, scale * claimShare);

    /// <summary>The part of that for one obligation before any exploration.</summary>
    public long Direct { get; } = Scaled(250_000, scale);

    /// <summary>A first try at a claim, before it is tested.</summary>
    public long Brief { get; } = Scaled(30_000, scale);

    /// <summary>One conjecture from exploration.</summary>
    public long Conjecture { get; } = Scaled(120_000, scale);

    /// <summary>Replaying one proof. A small factor lowers it only in a quick test of the prover.</summary>
    public long Replay { get; } = Scaled(24_000_000, claimShare < 1 ? scale : Math.Max(scale, 1));

    /// <summary>Verifying one guess at a shape.</summary>
    public long Shape { get; } = Scaled(200_000, scale);

    /// <summary>A lemma that may itself use this many layers of lemmas.</summary>
    public long Lemma(int layers) => Scaled(30_000L << (3 * layers), scale);

    private static long Scaled(long steps, double scale) => (long)Math.Clamp(steps * scale, 1, 1e15);
}
