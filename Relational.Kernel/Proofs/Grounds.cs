namespace Relational.Kernel;

/// <summary>
/// What the checker met in one proof that may come from outside its goal. The theorem holds in any program that has
/// these values and these theorems.
/// </summary>
internal sealed class Grounds
{
    /// <summary>What a term has if it mentions a declared value, whose type the checker believes.</summary>
    public const Contents Declared = Contents.Opaque | Contents.Closure;

    public HashSet<Term> Mentioned { get; } = [];

    public HashSet<Theorem> Cited { get; } = [];

    public void Mention(Bound bound)
    {
        Mention(bound.Lower);
        Mention(bound.Upper);
    }

    private void Mention(Term term)
    {
        if (term.Has(Declared))
        {
            Mentioned.Add(term);
        }
    }
}
