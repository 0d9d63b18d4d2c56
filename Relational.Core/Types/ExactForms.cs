using Relational.Kernel;

namespace Relational.Types;

/// <summary>The forms that the printing and the reading of exact types share.</summary>
internal static class ExactForms
{
    /// <summary>The relation of a relational arrow, or null for any other type.</summary>
    public static Term? RelationOf(this Terms terms, Term type) => type.Head is Quantification { IsRelationalArrow: true } binder
        ? terms.Fill(binder.Constraints[0].Upper, type.Arguments)
        : null;

    /// <summary>The constraint that a function type, or a relation, takes this argument to this result.</summary>
    public static Bound CallBound(this Terms terms, Term callee, bool isRelation, Term argument, Term result) =>
        isRelation ? new Bound(terms.Pair(argument, result), callee) : new Bound(callee, terms.Arrow(argument, result));

    /// <summary>The type of the function that hands its argument, wrapped, to a function type or a relation.</summary>
    public static Term Forwarder(this Terms terms, Term callee, bool isRelation, Func<Term, Term> wrap)
    {
        var sort = isRelation ? Kind.Closed : Kind.TypeVariable;
        var (x, y) = (terms.Temporary(sort), terms.Temporary(sort));
        return terms.Quantify(Kind.All, [(x, "X"), (y, "Y")], [terms.CallBound(callee, isRelation, wrap(x), y)], terms.Arrow(x, y));
    }
}
