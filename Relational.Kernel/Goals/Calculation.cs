using System.Numerics;
using Relational.Language;

namespace Relational.Kernel;

/// <summary>Works out calls of the operators, as far as their operands are known.</summary>
internal sealed class Calculation(Context context, Congruence congruence)
{
    private static readonly Reduction Stuck = new(null, IsSafe: false, UsesFacts: true, IsStuck: true);
    private readonly Terms terms = context.Terms;

    public Reduction Reduce(Term call, Primitive primitive)
    {
        var (left, right) = (call[1][0], call[1][1]);
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            return SetField(call, primitive, left, right);
        }

        if ((left.Number, right.Number) is ({ } first, { } second))
        {
            return OnNumbers(primitive, first, second);
        }

        var fits = congruence.Test(call[1], call[0].DeclaredType![0]);
        if (fits == Truth.No)
        {
            return Stuck;
        }

        var value = primitive.IsEquality ? Equality(primitive, left, right) : OnIntegers(primitive, left, right);
        return new Reduction(congruence.Values.GetValueOrDefault(value, value), fits == Truth.Yes, !call[1].IsRegular);
    }

    private Reduction OnNumbers(Primitive primitive, BigInteger first, BigInteger second)
    {
        context.Meter.Spend(primitive.Cost(first, second));
        if (!primitive.IsArithmetic)
        {
            return new Reduction(terms.Boolean(primitive.Compare(first, second)), IsSafe: true, UsesFacts: false);
        }

        if (primitive.Calculate(first, second) is not { } result)
        {
            return Stuck;
        }

        return Primitive.IsEnormous(result)
            ? throw new OutOfBudgetException()
            : new Reduction(terms.Numeral(result), IsSafe: true, UsesFacts: false);
    }

    private Reduction SetField(Term call, Primitive primitive, Term record, Term field)
    {
        if (record.IsConstructed && !Congruence.IsOpenRecord(record))
        {
            var updated = context.Primitives.Updated(record, terms.FieldLabel(primitive.Label), field);
            return record.Kind is Kind.Pair or Kind.Record ? new Reduction(updated, true, UsesFacts: false) : Stuck;
        }

        var value = record.Operator == primitive ? terms.Operation(primitive, record[1][0], field) : call;
        var isRecord = congruence.Fields.ContainsKey(record) || record.Operator?.Kind == PrimitiveKind.SetField;
        return new Reduction(congruence.Values.GetValueOrDefault(value, value), isRecord, UsesFacts: true);
    }

    private Term Equality(Primitive primitive, Term left, Term right)
    {
        var isNegated = primitive.Kind == PrimitiveKind.NotEqual;
        var truth = congruence.Test(left, right);
        truth = truth == Truth.Maybe ? congruence.Test(right, left) : truth;
        if (truth != Truth.Maybe)
        {
            return terms.Boolean((truth == Truth.Yes) != isNegated);
        }

        if (left.Head == right.Head && left.Kind is Kind.Tag or Kind.Pair
            && Bound.Between(left, right).Where(part => part.Lower != part.Upper).ToList() is [var (first, second)])
        {
            return Equality(primitive, first, second);
        }

        var opposite = isNegated ? PrimitiveKind.Equal : PrimitiveKind.NotEqual;
        return Known(primitive.Kind, right, left, isOpposite: false)
            ?? Known(opposite, left, right, isOpposite: true)
            ?? Known(opposite, right, left, isOpposite: true)
            ?? terms.Operation(primitive, left, right);
    }

    private Term OnIntegers(Primitive primitive, Term left, Term right)
    {
        var polynomials = new Polynomials(terms, context.Meter);
        switch (primitive.Kind)
        {
            case PrimitiveKind.Greater:
                return OnIntegers(new Primitive(PrimitiveKind.Less), right, left);
            case PrimitiveKind.GreaterOrEqual:
                return OnIntegers(new Primitive(PrimitiveKind.LessOrEqual), right, left);
            case PrimitiveKind.Less or PrimitiveKind.LessOrEqual:
                var opposite = primitive.Kind == PrimitiveKind.Less ? PrimitiveKind.LessOrEqual : PrimitiveKind.Less;
                return polynomials.Of(left) - polynomials.Of(right) is { IsConstant: true } gap
                    ? terms.Boolean(primitive.Compare(gap.Constant, 0))
                    : Known(opposite, right, left, isOpposite: true) ?? terms.Operation(primitive, left, right);
            default:
                return polynomials.TermOf(polynomials.Of(terms.Operation(primitive, left, right)));
        }
    }

    // What the facts say of another test that has the same answer, or the opposite one.
    private Term? Known(PrimitiveKind kind, Term left, Term right, bool isOpposite)
    {
        if (congruence.Values.Count == 0)
        {
            return null;
        }

        var value = congruence.Values.GetValueOrDefault(terms.Operation(kind, left, right));
        return value == terms.True || value == terms.False ? terms.Boolean((value == terms.True) != isOpposite) : null;
    }
}
