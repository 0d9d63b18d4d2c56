using System.Runtime.InteropServices;

namespace Relational.Kernel;

/// <summary>
/// Shows the inclusions that follow from comparing two types form by form, which is most of those in ordinary code.
/// It spares <see cref="RegularTypes"/> its search, and where it does not see an inclusion it says nothing.
/// </summary>
internal sealed class StructuralInclusion(Terms terms, Meter meter)
{
    // Values are finite, so an inclusion of two forms may be assumed of their parts.
    private readonly List<Bound> assumed = [];
    private int fuel;

    public bool Shows(Term lower, Term upper)
    {
        assumed.Clear();
        var allowed = fuel = Budgets.StructuralSteps + (4 * (WidthOf(lower) + WidthOf(upper)));
        var holds = IsWithin(lower, upper);
        meter.Spend((allowed - fuel) / 4);
        return holds;
    }

    /// <summary>
    /// Exactly the values of a type that are in a pattern's type, with the two merged where that is easy.
    /// </summary>
    public Term Matching(Term type, Term pattern)
    {
        fuel = Budgets.StructuralSteps;
        return Split(type, pattern, matches: true);
    }

    /// <summary>Exactly its other values.</summary>
    public Term Missing(Term type, Term pattern)
    {
        fuel = Budgets.StructuralSteps;
        return Split(type, pattern, matches: false);
    }

    private static int WidthOf(Term type) => type.Kind is Kind.Union or Kind.Intersection ? type.Arguments.Length : 0;

    private static bool IsData(Term type) => type.Kind is Kind.Unit or Kind.Tag or Kind.Pair;

    private static bool IsForm(Term type) => IsData(type) || type.Head is RecordSymbol { IsOpen: false };

    private bool IsWithin(Term lower, Term upper)
    {
        if (lower == upper || lower.Kind == Kind.Bottom || upper.Kind == Kind.Top)
        {
            return true;
        }

        if (--fuel < 0)
        {
            return false;
        }

        if (lower.Kind == Kind.Union || upper.Kind == Kind.Intersection)
        {
            return AreAllWithin(lower, upper);
        }

        if (upper.Kind == Kind.Union && lower.IsAmong(upper.Arguments))
        {
            return true;
        }

        if (upper.Head is RangeDefinition range && IntegerParts.Literally(lower)?.Hull is var (low, high))
        {
            return (range.Low is null || low >= range.Low) && (range.High is null || high <= range.High);
        }

        return lower.Kind switch
        {
            Kind.Intersection => IsIntersectionWithin(lower, upper),
            _ when upper.Kind == Kind.Data && (lower.Head is RangeDefinition || lower is Term.Numeral) => true,
            _ when lower.Head is RangeDefinition { High: not null } || lower.IsLargeNumber =>
                upper.Kind is Kind.Union or Kind.Named && IsWithinMember(lower, upper),
            Kind.Named => IsWithin(terms.UnfoldGuarded(lower), upper),
            _ => IsWithinMember(lower, upper),
        };
    }

    private bool AreAllWithin(Term lower, Term upper)
    {
        var isUnion = lower.Kind == Kind.Union;
        foreach (var member in isUnion ? lower.Arguments : upper.Arguments)
        {
            if (!(isUnion ? IsWithin(member, upper) : IsWithin(lower, member)))
            {
                return false;
            }
        }

        return true;
    }

    private bool IsIntersectionWithin(Term lower, Term upper)
    {
        var merged = lower[0];
        for (var index = 1; index < lower.Arguments.Length && merged.Kind != Kind.Intersection; index++)
        {
            var isExcluded = lower[index].Kind == Kind.Not;
            merged = Split(merged, isExcluded ? lower[index][0] : lower[index], matches: !isExcluded);
        }

        if (merged.Kind != Kind.Intersection)
        {
            return IsWithin(merged, upper);
        }

        foreach (var member in lower.Arguments)
        {
            var isOtherField =
                member.Kind == Kind.Field && member.Head != upper.Head && upper.Kind is Kind.Field or Kind.Bottom;
            if (member.Kind != Kind.Not && !isOtherField && IsWithin(member, upper))
            {
                return true;
            }
        }

        // Nothing is left where all of the rest is excluded.
        var last = lower.Arguments[^1];
        return last.Kind == Kind.Not && IsWithin(terms.Intersection(lower.Arguments.AsSpan(..^1)), last[0]);
    }

    private bool IsWithinMember(Term lower, Term upper)
    {
        switch (upper.Kind)
        {
            case Kind.Named:
                return IsWithin(lower, terms.UnfoldGuarded(upper));
            case Kind.Union:
                foreach (var member in upper.Arguments)
                {
                    if ((member.Head == lower.Head || !IsData(member)) && IsWithin(lower, member))
                    {
                        return true;
                    }
                }

                return false;
            case Kind.Not:
                return Split(lower, upper[0], matches: true).Kind == Kind.Bottom;
            case Kind.Field when IsForm(lower):
                return terms.FieldIndex(lower.Head, upper.Head) is >= 0 and var index
                    && IsWithin(lower[index], upper[0]);
            case Kind.Arrow:
                return upper == terms.Functions && lower.Kind is Kind.Arrow or Kind.Closure;
            case Kind.Data:
                return IsForm(lower) && ArePartsWithin(lower, upper);
            default:
                return lower.Head == upper.Head && (IsForm(lower) || lower.Kind == Kind.Field)
                    && ArePartsWithin(lower, upper);
        }
    }

    private bool ArePartsWithin(Term lower, Term upper)
    {
        foreach (var earlier in CollectionsMarshal.AsSpan(assumed))
        {
            if (earlier.Lower == lower && earlier.Upper == upper)
            {
                return true;
            }
        }

        assumed.Add(new Bound(lower, upper));
        var holds = true;
        for (var index = 0; holds && index < lower.Arguments.Length; index++)
        {
            holds = IsWithin(lower[index], upper.Kind == Kind.Data ? upper : upper[index]);
        }

        assumed.RemoveAt(assumed.Count - 1);
        return holds;
    }

    private Term Split(Term type, Term pattern, bool matches)
    {
        if (pattern.Kind == Kind.Top || type == pattern || type.Kind == Kind.Bottom)
        {
            return matches ? type : terms.Bottom;
        }

        if (IsData(pattern) && !pattern.IsLargeNumber && --fuel >= 0)
        {
            switch (type.Kind)
            {
                case Kind.Named:
                    return Split(terms.UnfoldGuarded(type), pattern, matches);
                case Kind.Union:
                    var members = new Term[type.Arguments.Length];
                    for (var index = 0; index < members.Length; index++)
                    {
                        // A wide union is mostly of other tags, which cost no fuel.
                        var other = matches ? terms.Bottom : type[index];
                        var isOther = IsData(type[index]) && type[index].Head != pattern.Head;
                        members[index] = isOther ? other : Split(type[index], pattern, matches);
                    }

                    return terms.Union(members);
                case Kind.Tag or Kind.Pair when type.Head == pattern.Head:
                    return SplitParts(type, pattern, matches);
                case Kind.Unit or Kind.Tag or Kind.Pair or Kind.Arrow or Kind.Closure:
                    return matches ? terms.Bottom : type;
            }
        }

        return terms.Intersection(type, matches ? pattern : terms.Not(pattern));
    }

    private Term SplitParts(Term type, Term pattern, bool matches)
    {
        if (type.Kind == Kind.Tag)
        {
            var body = Split(type[0], pattern[0], matches);
            return body.Kind == Kind.Bottom ? body : terms.Make(type.Head, body);
        }

        var matched = Split(type[0], pattern[0], matches: true);
        if (matched.Kind == Kind.Bottom)
        {
            return matches ? matched : type;
        }

        var bySecond = Pair(matched, Split(type[1], pattern[1], matches));
        return matches ? bySecond : terms.Union(Pair(Split(type[0], pattern[0], matches: false), type[1]), bySecond);
    }

    private Term Pair(Term left, Term right) =>
        left.Kind == Kind.Bottom || right.Kind == Kind.Bottom ? terms.Bottom : terms.Pair(left, right);
}
