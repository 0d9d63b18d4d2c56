using System.Numerics;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>When an operator returns, and what it gives for operands of some types.</summary>
internal sealed class PrimitiveTypes(Terms terms, RegularTypes regular)
{
    public static Term Declared(Terms terms, Primitive primitive)
    {
        var (integers, booleans) = (terms.Integers, terms.Union(terms.True, terms.False));
        var (left, right, result) = primitive.Kind switch
        {
            PrimitiveKind.SetField =>
                (terms.Field(primitive.Label, terms.Top), terms.Top, terms.Field(primitive.Label, terms.Top)),
            PrimitiveKind.Same => (terms.Top, terms.Top, booleans),
            PrimitiveKind.Divide or PrimitiveKind.Remainder =>
                (integers, terms.Difference(integers, terms.Numeral(0)), integers),
            _ when primitive.IsEquality => (terms.Data, terms.Data, booleans),
            _ => (integers, integers, primitive.IsArithmetic ? integers : booleans),
        };
        return terms.Make(Symbol.TotalArrow, terms.Pair(left, right), result);
    }

    /// <summary>A field may also be added to any record, for which there is no type.</summary>
    public bool Returns(PrimitiveSymbol symbol, Term left, Term right) =>
        symbol.Primitive.Kind == PrimitiveKind.SetField
            ? regular.Cases(left).All(each => each.Head?.Kind is Kind.Pair or Kind.Record or Kind.Field)
            : regular.IsSubtype(terms.Pair(left, right), symbol.Type[0]);

    /// <summary>Holds all that it returns on such operands.</summary>
    public Term ResultOf(PrimitiveSymbol symbol, Term left, Term right)
    {
        var primitive = symbol.Primitive;
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            return Updated(left, terms.FieldLabel(primitive.Label), right);
        }

        if (primitive.IsEquality)
        {
            var areOne = left == right && left.IsValue && left.IsRegular;
            var isSettled = areOne || regular.AreDisjoint(left, right);
            return isSettled ? terms.Boolean(areOne != (primitive.Kind == PrimitiveKind.NotEqual)) : symbol.Type[1];
        }

        if (regular.Integers.AtMost(left).Hull is not var (a, b)
            || regular.Integers.AtMost(right).Hull is not var (c, d))
        {
            return terms.Bottom;
        }

        return primitive.Kind switch
        {
            PrimitiveKind.Add => terms.Range(a + c, b + d),
            PrimitiveKind.Subtract => terms.Range(a - d, b - c),
            // Each product can double the digits of a bound.
            PrimitiveKind.Multiply when Array.Exists([a, b, c, d], end => end?.GetBitLength() > Budgets.BoundBits) =>
                terms.Range(a >= 0 && c >= 0 ? 0 : null, null),
            PrimitiveKind.Multiply when a >= 0 && c >= 0 => terms.Range(a * c, b * d),
            PrimitiveKind.Divide when a >= 0 && c > 0 => terms.Range(a / d ?? 0, b / c),
            PrimitiveKind.Remainder => terms.Range(0, Magnitude(c, d) - 1),
            PrimitiveKind.Less or PrimitiveKind.GreaterOrEqual when b < c || a >= d =>
                terms.Boolean((b < c) == (primitive.Kind == PrimitiveKind.Less)),
            PrimitiveKind.Greater or PrimitiveKind.LessOrEqual when a > d || b <= c =>
                terms.Boolean((a > d) == (primitive.Kind == PrimitiveKind.Greater)),
            _ => symbol.Type[1],
        };
    }

    /// <summary>
    /// Holds the records of a type with a field set. It is no more than those for <see cref="IsListed"/>.
    /// </summary>
    public Term Updated(Term type, Label label, Term field)
    {
        var set = terms.Make(label, field);
        if (type.Kind == Kind.Pair || type.Head is RecordSymbol { IsOpen: false })
        {
            var fields = terms.LabelsOf(type.Head).Zip(type.Arguments).Where(each => each.First != label);
            return terms.Record(fields.Append((label, field)));
        }

        return type.Kind switch
        {
            Kind.Union or Kind.Intersection => terms.Map(type, member => Updated(member, label, field)),
            Kind.Named => Updated(terms.UnfoldGuarded(type), label, field),
            Kind.Bottom or Kind.Unit or Kind.Tag => terms.Bottom,
            Kind.Field when type.Head != label => terms.Intersection(type, set),
            _ => set,
        };
    }

    /// <summary>Each member of the type is a record written field by field, and surely holds a value.</summary>
    public bool IsListed(Term type) =>
        terms.Expand(type).Operands(Kind.Union).Select(terms.Expand).All(member => regular.IsInhabited(member)
            && (member.Kind is Kind.Pair or Kind.Record
                || member.Operands(Kind.Intersection).All(part => part.Kind == Kind.Field)));

    private static BigInteger? Magnitude(BigInteger? low, BigInteger? high) =>
        (low, high) is ({ } least, { } most) ? BigInteger.Max(-least, most) : null;
}
