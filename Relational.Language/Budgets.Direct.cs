namespace Relational;

/// <summary>Typing a function in one pass, and comparing types form by form.</summary>
internal sealed partial class Budgets
{
    /// <summary>Pairs of types that one comparison looks at before it is left to the decision procedure.</summary>
    public const int StructuralSteps = 256;

    /// <summary>Steps for typing one value in one pass, the kernel's check included.</summary>
    public const int DirectSteps = 20_000;

    /// <summary>Bodies of functions with no known type that such a pass enters, one inside another.</summary>
    public static int DirectDepth => Threshold(12);

    /// <summary>Paths of one match that such a pass goes through.</summary>
    public static int DirectArms => Threshold(48);
}
