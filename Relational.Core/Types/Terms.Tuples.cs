namespace Relational.Types;

/// <summary>The forms that the printing and the reading of exact types share.</summary>
internal sealed partial class Terms
{
    /// <summary>One or more terms as pairs nested to the right.</summary>
    public Term Tuple(IEnumerable<Term> items) => items.Reverse().Aggregate((rest, item) => Pair(item, rest));

    /// <summary>The relation of a relational arrow, or null for any other type.</summary>
    public Term? RelationOf(Term type) => type.Head is Quantification { IsRelationalArrow: true } binder
        ? Fill(binder.Constraints[0].Upper, type.Arguments)
        : null;

    /// <summary>The constraint that a function type, or a relation, takes this argument to this result.</summary>
    public Bound CallBound(Term callee, bool isRelation, Term argument, Term result) =>
        isRelation ? new Bound(Pair(argument, result), callee) : new Bound(callee, Arrow(argument, result));

    /// <summary>The type of the function that hands its argument, wrapped, to a function type or a relation.</summary>
    public Term Forwarder(Term callee, bool isRelation, Func<Term, Term> wrap)
    {
        var sort = isRelation ? Kind.Closed : Kind.TypeVariable;
        var (x, y) = (Temporary(sort), Temporary(sort));
        return Quantify(Kind.All, [(x, "X"), (y, "Y")], [CallBound(callee, isRelation, wrap(x), y)], Arrow(x, y));
    }
}
