namespace Relational;

/// <summary>Lifting, simplifying goals, and showing that recursion makes progress.</summary>
internal sealed partial class Budgets
{
    /// <summary>
    /// Nodes of a value that a <c>let</c> puts in place of its name. A larger one gets a slot, so that repeated lets
    /// cannot double a term's size again and again.
    /// </summary>
    public static int InlinedValueSize => Threshold(32);

    /// <summary>Size-change graphs in one closure.</summary>
    public const int SizeGraphs = 4000;

    /// <summary>Measures of one function.</summary>
    public static int Measures => Threshold(64);

    /// <summary>Nodes in two values whose sizes are compared.</summary>
    public static int MeasuredSize => Threshold(25_000);

    /// <summary>Unfoldings for one call whose arguments are fully known.</summary>
    public const int GroundUnfoldings = 400_000;

    /// <summary>
    /// Steps in working out a definition's value, after which the evaluator is asked how long that is.
    /// </summary>
    public const int ShortValueSteps = 60_000;

    /// <summary>
    /// Evaluation steps past which a definition's value is not worked out, and is known by its types.
    /// </summary>
    public const int LongValueSteps = 2 * GroundUnfoldings;

    /// <summary>Unfoldings for one call whose arguments are partly unknown.</summary>
    public const int SymbolicUnfoldings = 4000;

    /// <summary>Constructors inside one another in a type whose emptiness is being decided.</summary>
    public const int TypeDepth = 25_000;

    /// <summary>Calls in progress at once.</summary>
    public const int CallDepth = 50_000;

    /// <summary>
    /// Nodes in a type of one form that a fact is taken apart by at once, before anything asks for it.
    /// </summary>
    public static int EagerForm => Threshold(256);

    /// <summary>Times that the facts of a goal are simplified by one another.</summary>
    public static int SimplificationPasses => Threshold(12);

    /// <summary>Calls followed when finding what a goal's own calls are known to have made.</summary>
    public static int TracedCalls => Threshold(80);

    /// <summary>Unfoldings in a row that do not shrink the claim, when a claim is derived from facts.</summary>
    public const int DerivationDepth = 4;

    /// <summary>Steps for one such derivation, beyond those that its size calls for.</summary>
    public const int DerivationSteps = 3000;

    /// <summary>Further ways through the outer stages of curried loops that a proof of their ending follows.</summary>
    public static int CurriedChoices => Threshold(64);

    /// <summary>Fields inside one another in a measure.</summary>
    public static int MeasureDepth => Threshold(6);

    /// <summary>Further steps for each node of a claim's value, up to <see cref="DerivedSize"/> of them.</summary>
    public const int DerivationStepsForANode = 200;

    public static int DerivedSize => Threshold(50_000);

    /// <summary>Nodes in a value past which a walk remembers where it has been, since it may share its parts.</summary>
    public static int UnsharedValue => Threshold(64);

    /// <summary>The same for a template whose slots are filled.</summary>
    public static int UnsharedTemplate => Threshold(128);

    /// <summary>The same for a term whose variables are replaced.</summary>
    public static int UnsharedReplacement => Threshold(32);

    /// <summary>Arms of a match that are tried one by one. More are looked up by their tags.</summary>
    public static int ListedArms => Threshold(8);

    /// <summary>Steps for showing that a value is outside a relation by trying every clause.</summary>
    public const int RefutationSteps = 6000;

    /// <summary>Unfoldings on one branch of that.</summary>
    public static int RefutationDepth => Threshold(24);

    /// <summary>Plain patterns that one with alternatives is spread into.</summary>
    public const int PatternWays = 64;

    /// <summary>Arms that are copied to follow a guard.</summary>
    public const int CopiedArms = 2;

    /// <summary>Nodes in the arms that are copied.</summary>
    public const int CopiedNodes = 24;
}
