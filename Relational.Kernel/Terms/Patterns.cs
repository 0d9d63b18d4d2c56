using System.Runtime.InteropServices;

namespace Relational.Kernel;

/// <summary>What comes of comparing a value with the outermost form of a pattern.</summary>
internal enum Opening
{
    Fails,

    /// <summary>The match goes on, and there is nothing to look at below this place.</summary>
    Settled,

    /// <summary>The value has the form, and its parts must match those of the pattern.</summary>
    Opened,
}

/// <summary>One way to stand for values: as terms, automata, cells of a run, and so on.</summary>
internal interface IMatchDomain<T>
{
    /// <summary>Compares a value with the unit, a tag, a pair or a field.</summary>
    /// <param name="opened">What <see cref="PartOf"/> is then given.</param>
    Opening Open(T value, Term form, out T opened);

    T PartOf(T opened, Term form, int index);

    /// <summary>Meets a slot or, in a type that is read as a pattern, a variable or a difference.</summary>
    void Bind(T value, Term leaf);
}

/// <summary>The one walk over a pattern.</summary>
internal static class Patterns
{
    /// <summary>False if the value cannot match.</summary>
    public static bool Match<T>(this IMatchDomain<T> domain, T value, Term pattern)
    {
        switch (pattern.Kind)
        {
            case Kind.Top:
                return true;
            case Kind.Slot or Kind.TypeVariable or Kind.Closed or Kind.Not:
                domain.Bind(value, pattern);
                return true;
            case Kind.Intersection:
                foreach (var member in pattern.Arguments)
                {
                    if (!domain.Match(value, member))
                    {
                        return false;
                    }
                }

                return true;
            case Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field:
                return MatchForm(domain, value, pattern);
            default:
                throw new ArgumentException($"{pattern.Kind} is no pattern", nameof(pattern));
        }
    }

    /// <summary>The slots that a pattern fills, from left to right.</summary>
    public static List<Term> SlotsOf(Term pattern)
    {
        if (pattern.Size > Budgets.UnsharedTemplate)
        {
            return pattern.Subterms(Contents.Slot).FindAll(part => part.Kind == Kind.Slot);
        }

        List<Term> slots = [];
        AddSlots(pattern, slots);
        return slots;
    }

    private static void AddSlots(Term pattern, List<Term> slots)
    {
        if (pattern.Kind == Kind.Slot && !pattern.IsAmong(CollectionsMarshal.AsSpan(slots)))
        {
            slots.Add(pattern);
        }

        foreach (var part in pattern.Has(Contents.Slot) ? pattern.Arguments : [])
        {
            AddSlots(part, slots);
        }
    }

    private static bool MatchForm<T>(IMatchDomain<T> domain, T value, Term form)
    {
        var opening = domain.Open(value, form, out var opened);
        for (var index = 0; opening == Opening.Opened && index < form.Arguments.Length; index++)
        {
            if (!domain.Match(domain.PartOf(opened, form, index), form[index]))
            {
                return false;
            }
        }

        return opening != Opening.Fails;
    }
}
