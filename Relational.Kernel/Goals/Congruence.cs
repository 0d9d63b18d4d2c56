using Relational.Language;

namespace Relational.Kernel;

internal enum Truth
{
    No,
    Maybe,
    Yes,
}

/// <summary>What one goal knows of its unknown values, indexed by the value, and what follows at a glance.</summary>
internal sealed class Congruence(Context context)
{
    private readonly Terms terms = context.Terms;

    /// <summary>The value that a variable, an opaque value or a call is known to equal.</summary>
    public Dictionary<Term, Term> Values { get; } = [];

    /// <summary>A type without relations that an unknown value is in.</summary>
    public Dictionary<Term, Term> Types { get; } = [];

    /// <summary>The fields that an unknown value or an open record is known to have.</summary>
    public Dictionary<Term, Dictionary<Symbol, Term>> Fields { get; } = [];

    public static bool IsOpenRecord(Term value) => value.Head is RecordSymbol { IsOpen: true };

    /// <summary>A type that the decision procedure can say all about.</summary>
    public static bool IsPlain(Term type) => !type.Has(Contents.Irregular & ~Contents.TypeVariable);

    /// <summary>Indexes a fact that holds, if it is an equation, a field or a plain type of an unknown value.</summary>
    public void Learn(Bound fact)
    {
        var (value, type) = fact;
        if (!value.IsValue || !(value.IsNeutral || IsOpenRecord(value)))
        {
            return;
        }

        if (value.IsNeutral && type.IsValue)
        {
            if (!type.Contains(value))
            {
                Values.TryAdd(value, type);
            }
        }
        else if (type.Kind == Kind.Field && type[0].IsValue)
        {
            Fields.TryAdd(value, []);
            Fields[value].TryAdd(type.Head, type[0]);
        }
        else if (IsPlain(type))
        {
            Types[value] = type;
        }
    }

    public Term? FieldOf(Term value, Symbol label)
    {
        if (terms.FieldIndex(value.Head, label) is >= 0 and var index)
        {
            return value[index];
        }

        var field = Fields.GetValueOrDefault(value)?.GetValueOrDefault(label);
        if (field is not null || value.Operator is not { Kind: PrimitiveKind.SetField } update)
        {
            return field;
        }

        return terms.FieldLabel(update.Label) == label ? value[1][1] : FieldOf(value[1][0], label);
    }

    /// <summary>
    /// Whether a value is in a type, judging by its constructors and by the plain types of its unknown parts.
    /// </summary>
    public Truth Test(Term value, Term type)
    {
        context.Meter.Spend();
        if (value == type || type.Kind is Kind.Top or Kind.Bottom)
        {
            return type.Kind == Kind.Bottom ? Truth.No : Truth.Yes;
        }

        if (IsPlain(type) && TypeOf(value) is { } known && TestPlain(known, type) is not Truth.Maybe and var settled)
        {
            return settled;
        }

        if (HoldsNumber(type, value) is { } isIn)
        {
            return isIn ? Truth.Yes : Truth.No;
        }

        return type.Kind switch
        {
            Kind.Data when value.IsRegular || value.Kind == Kind.Closure => value.IsRegular ? Truth.Yes : Truth.No,
            Kind.Data when value.IsConstructed => value.Arguments.Min(part => Test(part, type)),
            Kind.Union => Fold(type.Arguments, value, Truth.Yes),
            Kind.Intersection => Fold(type.Arguments, value, Truth.No),
            Kind.Not => Truth.Yes - (int)Test(value, type[0]),
            Kind.Field when FieldOf(value, type.Head) is { } field => Test(field, type[0]),
            _ when !value.IsConstructed && !Fields.ContainsKey(value) => Truth.Maybe,
            Kind.Named => Test(value, terms.UnfoldGuarded(type)),
            Kind.Exists => Least(Truth.Maybe, Test(value, terms.Outline(type))),
            Kind.Arrow when value.Kind != Kind.Closure => Truth.No,
            Kind.Arrow => type == terms.Functions ? Truth.Yes : Truth.Maybe,
            Kind.Field => value.IsConstructed && !IsOpenRecord(value) ? Truth.No : Truth.Maybe,
            _ => type.IsConstructed ? TestForm(value, type) : Truth.Maybe,
        };
    }

    /// <summary>The members of a union, or the type itself, that the value may be in.</summary>
    public List<Term> Viable(Term value, Term type) =>
        [.. (type.Kind == Kind.Union ? type.Arguments : [type]).Where(member => Test(value, member) != Truth.No)];

    /// <summary>
    /// An unknown value or an open record surely does not match a pattern's outermost form, or its type excludes the
    /// pattern.
    /// </summary>
    public bool Excludes(Term value, Term pattern) =>
        (IsRecord(value) && (pattern.Kind is Kind.Unit or Kind.Tag || (pattern.Kind == Kind.Pair && !MayBePair(value))))
        || (TypeOf(value) is { } known && context.Regular.AreDisjoint(known, terms.PatternType(pattern)));

    private static Truth Least(Truth first, Truth second) => first < second ? first : second;

    // Null unless the value is a number that need not be taken apart tag by tag.
    private bool? HoldsNumber(Term type, Term value)
    {
        if (value.Number is not { } number)
        {
            return null;
        }

        if (type.Number is not null)
        {
            return type == value;
        }

        if (type.Head is RangeDefinition range)
        {
            return !(number < range.Low || number > range.High);
        }

        return value.IsLargeNumber && type.IsRegular ? context.Regular.Integers.AtMost(type).Contains(number) : null;
    }

    private Term? TypeOf(Term value)
    {
        var known = Types.GetValueOrDefault(value);
        return value.Operator is null ? known : terms.Intersection(value[0].DeclaredType![1], known ?? terms.Top);
    }

    private bool IsRecord(Term value) => IsOpenRecord(value) || Fields.ContainsKey(value);

    private bool MayBePair(Term record) =>
        ((record.Head as RecordSymbol)?.Labels ?? [])
            .Concat(Fields.GetValueOrDefault(record)?.Keys ?? Enumerable.Empty<Symbol>())
            .All(label => label == terms.Left || label == terms.Right);

    private Truth TestPlain(Term known, Term type) =>
        context.Regular.IsSubtype(known, type) ? Truth.Yes
        : context.Regular.AreDisjoint(known, type) ? Truth.No
        : Truth.Maybe;

    private Truth Fold(Term[] members, Term value, Truth decisive)
    {
        var truth = Truth.Yes - (int)decisive;
        foreach (var member in members)
        {
            var next = Test(value, member);
            if (next == decisive)
            {
                return next;
            }

            truth = next == Truth.Maybe ? next : truth;
        }

        return truth;
    }

    // Two closures, or an open record and a record, may be one value although they are different terms.
    private Truth TestForm(Term value, Term form)
    {
        if (IsRecord(value) || IsOpenRecord(form))
        {
            var differs = value.Kind is Kind.Unit or Kind.Tag or Kind.Closure
                || form.Kind is Kind.Unit or Kind.Tag or Kind.Closure
                || (form.Kind == Kind.Pair && !MayBePair(value));
            return differs ? Truth.No : Truth.Maybe;
        }

        if (value.Head != form.Head || value.Kind == Kind.Closure)
        {
            return value.Kind == Kind.Closure && form.Kind == Kind.Closure ? Truth.Maybe : Truth.No;
        }

        var truth = Truth.Yes;
        for (var index = 0; index < value.Arguments.Length && truth != Truth.No; index++)
        {
            truth = Least(truth, Test(value[index], form[index]));
        }

        return truth;
    }
}
