using Relational.Kernel;

namespace Relational.Search;

/// <summary>One-way matching, in which the pattern's closed and open variables are holes.</summary>
internal static class Matching
{
    /// <summary>The instance extended so that it takes the pattern to the term, or null.</summary>
    public static Dictionary<Term, Term>? Extend(IReadOnlyDictionary<Term, Term>? instance, Term pattern, Term term)
    {
        if (!MayMatch(pattern, term))
        {
            return null;
        }

        var extended = instance is null ? [] : new Dictionary<Term, Term>(instance);
        return Match(extended, pattern, term) ? extended : null;
    }

    public static Dictionary<Term, Term>? Extend(
        IReadOnlyDictionary<Term, Term>? instance,
        Bound pattern,
        Bound bound
    ) =>
        MayMatch(pattern.Upper, bound.Upper)
        && Extend(instance, pattern.Lower, bound.Lower) is { } extended
        && Match(extended, pattern.Upper, bound.Upper)
            ? extended
            : null;

    private static bool IsHole(Term pattern) => pattern.Kind is Kind.Closed or Kind.Open;

    // Most attempts fail, and this finds that out without allocating.
    private static bool MayMatch(Term pattern, Term term)
    {
        if (IsHole(pattern) || !pattern.Has(Contents.Closed | Contents.Open))
        {
            return IsHole(pattern) ? term.IsValue : pattern == term;
        }

        if (pattern.Head != term.Head || pattern.Arguments.Length != term.Arguments.Length)
        {
            return false;
        }

        for (var index = 0; index < pattern.Arguments.Length; index++)
        {
            if (!MayMatch(pattern[index], term[index]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool Match(Dictionary<Term, Term> instance, Term pattern, Term term)
    {
        if (IsHole(pattern))
        {
            return (pattern.Kind == Kind.Open ? term.Kind == Kind.Open : !term.Has(Contents.Open))
                && (instance.TryAdd(pattern, term) || instance[pattern] == term);
        }

        for (var index = 0; index < pattern.Arguments.Length && pattern.Has(Contents.Closed | Contents.Open); index++)
        {
            if (!Match(instance, pattern[index], term[index]))
            {
                return false;
            }
        }

        return true;
    }
}
