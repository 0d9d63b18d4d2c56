using Relational.Kernel;
using Relational.Language;

namespace Relational.Types;

/// <summary>The forms that the printing and the reading of exact types share.</summary>
internal static class ExactForms
{
    /// <summary>The relation of a relational arrow, or null for any other type.</summary>
    public static Term? RelationOf(this Terms terms, Term type) =>
        type.Head is Quantification { IsRelationalArrow: true } binder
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
        var call = terms.CallBound(callee, isRelation, wrap(x), y);
        return terms.Quantify(Kind.All, [(x, "X"), (y, "Y")], [call], terms.Arrow(x, y));
    }

    /// <summary>It is the type of all functions, or one arrow to <c>BOT</c>. Reading it gains nothing.</summary>
    public static bool SaysNothingOfResults(this Terms terms, Term type) =>
        terms.Expand(type) is { Kind: Kind.Arrow } arrow && (arrow == terms.Functions || arrow[1] == terms.Bottom);

    public static bool IsTag(this Term term, string name) =>
        term is { Kind: Kind.Tag, Head: Label label } && label.Text == name;

    /// <summary>The callees and arguments of a block's calls, and the value that it returns or matches.</summary>
    public static IEnumerable<Term> Values(this Block block) =>
        block.Calls.SelectMany(call => new[] { call.Callee, call.Argument }).Append(block.Value);

    public static Primitive? AsOperator(this Term callee) => (callee.Head as PrimitiveSymbol)?.Primitive;

    /// <summary>
    /// What an operator other than an update gives on two constants: <c>BOT</c> if it is stuck, and null if the numbers
    /// are too long to work with.
    /// </summary>
    public static Term? Calculated(this Terms terms, Primitive primitive, Term left, Term right)
    {
        if (primitive.IsEquality)
        {
            return terms.Boolean(left == right != (primitive.Kind == PrimitiveKind.NotEqual));
        }

        if ((left.Number, right.Number) is not ({ } first, { } second))
        {
            return terms.Bottom;
        }

        if (primitive.IsComparison)
        {
            return terms.Boolean(primitive.Compare(first, second));
        }

        if (primitive.Cost(first, second) > Budgets.FoldedOperationSteps)
        {
            return null;
        }

        return primitive.Calculate(first, second) is { } number ? terms.Numeral(number) : terms.Bottom;
    }

    /// <summary>The comparison that is stuck on the same values, and gives the other answer on the rest.</summary>
    public static Primitive Opposite(this Primitive comparison) => new(comparison.Kind switch
    {
        PrimitiveKind.Equal => PrimitiveKind.NotEqual,
        PrimitiveKind.NotEqual => PrimitiveKind.Equal,
        PrimitiveKind.Less => PrimitiveKind.GreaterOrEqual,
        PrimitiveKind.GreaterOrEqual => PrimitiveKind.Less,
        PrimitiveKind.Greater => PrimitiveKind.LessOrEqual,
        PrimitiveKind.LessOrEqual => PrimitiveKind.Greater,
        _ => throw new ArgumentException($"{comparison.Symbol} has no opposite.", nameof(comparison)),
    });

    /// <summary>The label and the two types of <c>{record with label: field}</c>; null for any other type.</summary>
    public static (string Label, Term Record, Term Field)? AsUpdate(this Term type)
    {
        // A lifted type repeats the field beside the image.
        var image = type is { Kind: Kind.Intersection, Arguments: [var first, { Kind: Kind.Field }] } ? first : type;
        if (image.Kind != Kind.Image || image[1].Kind != Kind.Pair
            || image[0].AsOperator() is not (PrimitiveKind.SetField, var label))
        {
            return null;
        }

        var isJustThat = image == type || (((Label)type[1].Head).Text == label && type[1][0] == image[1][1]);
        return isJustThat ? (label, image[1][0], image[1][1]) : null;
    }

    /// <summary>Whenever each of its variables stands for one value, so does the type.</summary>
    public static bool IsOneValue(this Term type)
    {
        if (type.IsValue || type.Kind == Kind.TypeVariable)
        {
            return true;
        }

        return type.AsUpdate() is var (_, record, field)
            ? record.IsOneValue() && field.IsOneValue()
            : type.IsConstructed && Array.TrueForAll(type.Arguments, IsOneValue);
    }

    /// <summary>The function of a constraint that was written as <c>if c</c>; null for any other.</summary>
    public static Function? ConditionOf(this Bound constraint) =>
        constraint.Upper.Kind == Kind.Returns && constraint.Lower.Kind == Kind.Pair
        && constraint.Lower[0].Head is Function { IsCondition: true } function
            ? function
            : null;

    /// <summary>The block at which the text of a condition starts, with its variables in their slots.</summary>
    public static (Block Start, Term[] Frame) EnterCondition(this Bound condition)
    {
        var (function, variables) = (condition.ConditionOf()!, condition.Lower[1]);
        var frame = function.NewFrame([], variables);
        var takesTuple = function.Body is { Calls: [], Value: { Kind: Kind.Slot, Index: 0 }, Arms: [{ Path: null }] }
            && Spread(variables, function.Body.Arms[0].Pattern);
        return (takesTuple ? function.Body.Arms[0].Body : function.Body, frame);

        bool Spread(Term value, Term pattern)
        {
            if (pattern.Kind == Kind.Slot)
            {
                frame[pattern.Index] = value;
                return true;
            }

            return pattern.Kind == Kind.Pair && value.Kind == Kind.Pair
                && Spread(value[0], pattern[0]) && Spread(value[1], pattern[1]);
        }
    }
}
