namespace Relational.Calculi.Intersection;

/// <summary>A type constructor of ISC. There is one object for each, so they compare by reference.</summary>
/// <param name="epsilon">
/// The fewest hypotheses that the rule (constr) needs. With 0, a type whose covariant parts are all top is top.
/// </param>
internal sealed class Constructor(string name, int contravariantArity, int covariantArity, int epsilon)
{
    public static readonly Constructor Top = new("TOP", 0, 0, 0);
    public static readonly Constructor Arrow = new("->", 1, 1, 0);
    public static readonly Constructor Product = new("*", 0, 2, 1);

    public string Name { get; } = name;

    public int ContravariantArity { get; } = contravariantArity;

    public int CovariantArity { get; } = covariantArity;

    public int Arity { get; } = contravariantArity + covariantArity;

    public int Epsilon { get; } = epsilon;

    /// <summary>A base type.</summary>
    public bool IsAtom { get; } = contravariantArity + covariantArity == 0 && epsilon == 1;

    /// <summary>
    /// Its signature compares it with another. The flag saves a look-up in subtyping's innermost loop.
    /// </summary>
    public bool IsOrdered { get; set; }
}
