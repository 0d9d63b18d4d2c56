using Relational.Language;

namespace Relational.Kernel;

/// <summary>
/// The elimination rules that need no cases. Each takes a fact about one value apart by one level, and gives facts
/// that follow from it, or null if it cannot hold.
/// </summary>
internal sealed class Eliminations(Context context, Congruence congruence, Normaliser normaliser, Supply supply)
{
    private readonly Terms terms = context.Terms;

    /// <summary>Values are finite, so none is a proper part of itself.</summary>
    public static bool IsProperPart(Term part, Term whole) =>
        whole is { IsConstructed: true, Kind: not Kind.Closure }
        && !Congruence.IsOpenRecord(whole)
        && Array.Exists(whole.Arguments, inner => inner == part || (inner.Contains(part) && IsProperPart(part, inner)));

    public Fact[]? Apply(Fact fact)
    {
        var (value, type) = fact.Bound;
        if (type.IsValue)
        {
            return Unranked(EliminateEquation(value, type));
        }

        return type.Kind switch
        {
            Kind.Intersection => Within(fact, type.Arguments.Select(member => new Bound(value, member))),
            Kind.Exists => Within(fact, EliminateExistential(value, type)),
            Kind.Tag or Kind.Pair or Kind.Record => Within(fact, EliminateForm(value, type)),
            Kind.Field => Within(fact, EliminateField(value, type)),
            Kind.Union => Within(fact, [EliminateUnion(value, type)]),
            Kind.Named => [fact.ByClause(terms.UnfoldGuarded(type))],
            Kind.Not => Unranked([new Bound(value, PushNegation(value, type[0]))]),
            Kind.All => Unranked([new Bound(value, Distribute(value, type))]),
            Kind.Safe => Unranked(EliminateSafety(value)),
            Kind.Returns when value.Kind == Kind.Pair => [new Fact(terms.Call(value[0], value[1]), type[0])],
            Kind.Data when value.IsConstructed => [.. value.Arguments.Select(part => new Fact(part, type))],
            _ => [],
        };
    }

    public bool IsFalse(Bound bound)
    {
        var (lower, upper) = bound;
        if (!lower.IsValue)
        {
            return lower.IsRegular && upper.IsRegular && !context.Regular.IsSubtype(lower, upper);
        }

        return (upper.IsValue && IsProperPart(lower, upper))
            || congruence.Test(lower, upper) == Truth.No
            || context.Regular.IsEmpty(upper);
    }

    // The parts of a fact lie within its derivation, so whatever is above it is above them.
    private static Fact[]? Within(Fact whole, IEnumerable<Bound>? parts) =>
        parts?.Select(part => new Fact(part, Above: whole.Above)).ToArray();

    private static Fact[]? Unranked(IEnumerable<Bound>? bounds) => bounds?.Select(bound => new Fact(bound)).ToArray();

    private IEnumerable<Bound>? EliminateEquation(Term first, Term second)
    {
        if (congruence.Test(first, second) == Truth.No)
        {
            return null;
        }

        if (first.Operator is { IsComparison: true } test && (second == terms.True || second == terms.False))
        {
            return EliminateTest(test, first[1][0], first[1][1], second == terms.True);
        }

        if (first.Head is RecordSymbol { IsOpen: true } open)
        {
            return open.Labels.Zip(first.Arguments, (label, field) => new Bound(second, terms.Make(label, field)));
        }

        // Nothing follows from two functions being equal, since two texts may be one function.
        var isData = first is { IsConstructed: true, Kind: not Kind.Closure };
        return isData && first.Head == second.Head ? Bound.Between(first, second) : [];
    }

    private Bound[] EliminateTest(Primitive test, Term left, Term right, bool truth)
    {
        if (!test.IsEquality)
        {
            return [new Bound(left, terms.Integers), new Bound(right, terms.Integers)];
        }

        // A function that is supposed to be total must not turn out to be one that is not; see Totality.
        bool IsData(Term side) => congruence.Test(side, terms.Data) == Truth.Yes;
        if (test.Kind == PrimitiveKind.Same && !IsData(left) && !IsData(right))
        {
            return [];
        }

        return truth != (test.Kind == PrimitiveKind.NotEqual)
            ? [new Bound(left, right)]
            : [new Bound(left, terms.Not(right)), new Bound(right, terms.Not(left))];
    }

    // Rule 4.3.5: the variables are closed, and the constraints are assumed.
    private Bound[] EliminateExistential(Term value, Term type)
    {
        var opened = terms.Open(type, supply.Closed);
        return [new Bound(value, opened.Body), .. opened.Constraints];
    }

    // Rules 4.3.15 and 4.3.16. An unknown value takes the form, with new variables for its parts.
    private IEnumerable<Bound> EliminateForm(Term value, Term form)
    {
        if (value.Head == form.Head)
        {
            return Bound.Between(value, form);
        }

        var parts = terms.Map(form, part => part.IsValue ? part : supply.Variable(Kind.Closed));
        return [new Bound(value, parts), new Bound(parts, form)];
    }

    // A field that is not known yet gets a name first.
    private Bound[]? EliminateField(Term value, Term type)
    {
        if (congruence.FieldOf(value, type.Head) is { } known)
        {
            return [new Bound(known, type[0])];
        }

        var field = type[0].IsValue ? type[0] : supply.Variable(Kind.Closed, ((Label)type.Head).Text);
        if ((value.IsConstructed && !Congruence.IsOpenRecord(value)) || field == value || IsProperPart(value, field))
        {
            return null;
        }

        return [new Bound(value, terms.Make(type.Head, field)), new Bound(field, type[0])];
    }

    // Rule 4.3.4, as far as it goes without cases.
    private Bound EliminateUnion(Term value, Term union)
    {
        var members = congruence.Viable(value, union);
        return members.Count > 1 && value.Kind == Kind.Tag && members.TrueForAll(member => member.Head == value.Head)
            ? new Bound(value[0], terms.Union(members.Select(member => member[0])))
            : new Bound(value, terms.Union(members));
    }

    // Rule 4.3.11, by De Morgan's laws.
    private Term PushNegation(Term value, Term type) =>
        type.Kind switch
        {
            Kind.Union => terms.Intersection(type.Arguments.Select(terms.Not)),
            Kind.Intersection => terms.Union(type.Arguments.Select(terms.Not)),
            Kind.Named when Congruence.IsPlain(type) => terms.Not(terms.UnfoldGuarded(type)),
            Kind.Tag when value.Head == type.Head => terms.Make(type.Head, terms.Not(type[0])),
            Kind.Field when congruence.FieldOf(value, type.Head) is not null => terms.Map(type, terms.Not),
            Kind.Pair or Kind.Record when value.Head == type.Head && !Congruence.IsOpenRecord(type) =>
                terms.Union(type.Arguments.Select((_, index) => OutsideAt(type, index))),
            _ => terms.Not(type),
        };

    private Term OutsideAt(Term form, int place) =>
        terms.Make(form.Head, [.. form.Arguments.Select((part, at) => at == place ? terms.Not(part) : terms.Top)]);

    // ALL moves inward through whatever has only one way to hold, so that each function inside stays polymorphic.
    private Term Distribute(Term value, Term all)
    {
        if (!Quantification.IsOverTypesAlone(all))
        {
            return all;
        }

        var opened = terms.Open(all);
        var body = opened.Body.Kind == Kind.Named ? terms.UnfoldGuarded(opened.Body) : opened.Body;
        if (body.Kind == Kind.Union && congruence.Viable(value, body) is [var only])
        {
            body = only;
        }

        return terms.QuantifyInside(opened.Variables, body);
    }

    // A safe call has a path, and the first call that it makes is safe. Later ones are made only if that one returns.
    private Bound[]? EliminateSafety(Term pair)
    {
        if (pair is not { Kind: Kind.Pair, Arguments: [{ Head: Function } callee, var argument] })
        {
            return [];
        }

        return normaliser.Unfold(terms.Call(callee, argument)) switch
        {
            { Calls: [], Failure: not null } => null,
            { Calls: [var (first, _), ..] } => [Goal.Safety(terms, first)],
            _ => [],
        };
    }
}
