using Relational.Kernel;

namespace Relational.Direct;

internal static class TypeParts
{
    /// <summary>
    /// Holds what stands at one place in those values of a type that have this tag, this field, or are pairs.
    /// </summary>
    public static Term PartUnder(this Terms terms, Term type, Symbol head, int index)
    {
        if (type.Head == head)
        {
            return type[index];
        }

        switch (type.Kind)
        {
            case Kind.Named:
                return terms.PartUnder(terms.UnfoldGuarded(type), head, index);
            case Kind.Union or Kind.Intersection:
                var parts = new Term[type.Arguments.Length];
                for (var member = 0; member < parts.Length; member++)
                {
                    parts[member] = terms.PartUnder(type[member], head, index);
                }

                return terms.Build(type.Head, parts);
            case Kind.Pair or Kind.Record when head.Kind == Kind.Field:
                return terms.FieldIndex(type.Head, head) is >= 0 and var place ? type[place] : terms.Top;
            case Kind.Bottom or Kind.Unit or Kind.Tag or Kind.Pair or Kind.Arrow or Kind.Closure:
                return terms.Bottom;
            default:
                return type.Kind == Kind.Data ? type : terms.Top;
        }
    }
}
