using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>The rules of inclusion that use no facts. Each gives its premises, or null if it does not apply.</summary>
internal sealed class InclusionRules(Context context)
{
    private readonly Terms terms = context.Terms;

    public static bool IsTrivial(Term lower, Term upper) =>
        lower == upper
        || lower.Kind == Kind.Bottom
        || upper.Kind == Kind.Top
        || lower.DeclaredType == upper
        || (lower.Head == Symbol.TotalArrow && upper.Head == Symbol.Arrow
            && lower.Arguments.SequenceEqual(upper.Arguments))
        || (upper.Kind == Kind.Union && HasOperandsOf(upper, lower))
        || (lower.Kind == Kind.Intersection && HasOperandsOf(lower, upper));

    /// <summary>Each part of a value, with what stands in its place in a type of the same outer forms.</summary>
    public static IEnumerable<Bound> Columns(Term value, Term type) =>
        value.Kind is Kind.Tag or Kind.Pair && value.Head == type.Head && !value.IsLargeNumber
            ? Bound.Between(value, type).SelectMany(part => Columns(part.Lower, part.Upper))
            : [new Bound(value, type)];

    /// <summary>The outer forms of a value, with <c>TOP</c> for all else.</summary>
    public static Term Skeleton(Terms terms, Term value) =>
        value.Kind is Kind.Unit or Kind.Tag or Kind.Pair ? terms.Map(value, part => Skeleton(terms, part)) : terms.Top;

    /// <summary>
    /// The body of an <c>ALL</c> for new type variables, or null if they are not new. A variable keeps the bounds that
    /// are about it alone, and leaving out any other constraint only asks for more instances.
    /// </summary>
    public static Term? GeneralBody(Terms terms, Term all, ImmutableArray<Term> variables, params Term[] around)
    {
        var areNew = variables.Distinct().Count() == variables.Length
            && variables.All(each => each.Kind == Kind.TypeVariable && !around.Append(all).Any(t => t.Contains(each)));
        if (all.Kind != Kind.All || !areNew || terms.Open(all, variables) is not { } opened)
        {
            return null;
        }

        var bounds = opened.Constraints
            .Where(bound => !variables.Any(bound.Upper.Contains))
            .ToLookup(bound => bound.Lower, bound => bound.Upper);
        return terms.Replace(
            opened.Body,
            variables.ToDictionary(each => each, each => terms.Intersection(bounds[each].Prepend(each))));
    }

    public IEnumerable<Dependency>? PremisesOf(Term lower, Term upper, Reason? reason) =>
        reason switch
        {
            Reason.Decided when context.Regular.IsSubtype(lower, upper) => [],
            Reason.Via(var types) =>
                [.. types.Select(type => Level(lower, type)), Level(terms.Intersection(types), upper)],
            Reason.Cases(var types) => [Level(lower, terms.Union(types)), .. types.Select(type => Level(type, upper))],
            Reason.Unfold when upper.Kind == Kind.Named => [Level(lower, terms.UnfoldGuarded(upper))],
            Reason.Parts => Parts(lower, upper),
            Reason.Generalise(var variables) when GeneralBody(terms, upper, variables, lower) is { } body =>
                [Level(lower, body)],
            Reason.Instantiate(var types) when Quantification.IsOverTypesAlone(lower) =>
                terms.Open(lower, types) is { } instance ? [Level(instance.Body, upper)] : null,
            Reason.Distribute when Quantification.IsOverTypesAlone(lower) => [Level(terms.Distribute(lower), upper)],
            Reason.Called(var result) when upper.Kind == Kind.Arrow => IntroduceArrow(lower, upper, result),
            Reason.Image when lower.Kind == Kind.Image =>
                [new Dependency(new Typing.Call(lower[0], lower[1], upper, Promise.None), Link.Aside)],
            Reason.Factor(var types) when lower.Kind == Kind.Exists => Factor(lower, upper, types),
            Reason.Induction(var bounds) => Induction(lower, upper, bounds),
            _ => null,
        };

    private static bool HasOperandsOf(Term whole, Term part) =>
        part.Head == whole.Head
            ? whole.Arguments.AsSpan().StartsWith(part.Arguments) || !part.Arguments.Except(whole.Arguments).Any()
            : part.IsAmong(whole.Arguments);

    private static Dependency Level(Term lower, Term upper) => Dependency.On(lower, upper, Link.Level);

    // Rules 4.3.15 and 4.3.16. What a call gives is no larger for being given less, but it is not a part of it.
    private IEnumerable<Dependency>? Parts(Term lower, Term upper)
    {
        if (upper.Kind == Kind.Field && terms.FieldIndex(lower.Head, upper.Head) is >= 0 and var index)
        {
            return [Dependency.On(lower[index], upper[0], Link.Inward)];
        }

        var isForm = lower.Head == upper.Head && (lower.IsConstructed || lower.Kind == Kind.Field);
        var isResult = lower.Kind is Kind.Call or Kind.Image && (upper.Head == lower.Head || upper.Kind == Kind.Image);
        if (!isForm && !isResult)
        {
            return null;
        }

        var link = isForm && !Congruence.IsOpenRecord(lower) ? Link.Inward : Link.Aside;
        return Bound.Between(lower, upper).Select(part => Dependency.On(part.Lower, part.Upper, link));
    }

    // Rule 4.3.17, read as the contract reads arrows: a function, with the right results, that is never stuck.
    private Dependency[] IntroduceArrow(Term functions, Term arrow, Term result)
    {
        // A function that is taken to return inside its own run could be called there for ever.
        var isTotal = arrow.Head == Symbol.TotalArrow;
        var (promise, link) = isTotal ? (Promise.Total, Link.Apart) : (Promise.Safe, Link.Aside);
        return
        [
            Dependency.On(functions, terms.Functions, Link.Apart),
            new Dependency(new Typing.Call(functions, arrow[0], result, promise), link),
            Dependency.On(result, arrow[1], Link.Inward),
        ];
    }

    // Rule 4.3.13: each variable of a clause lies in its column of each constraint.
    private List<Dependency> Factor(Term exists, Term upper, ImmutableArray<Term> types)
    {
        var clause = terms.Open(exists);
        var premises = new List<Dependency>();
        var columns = clause.Variables.ToDictionary(variable => variable, _ => terms.Top);
        var body = clause.Body;

        foreach (var ((value, known), type) in clause.Constraints.Zip(types))
        {
            // A set, or a call that does not return, may be empty, and then it says nothing of the variables beside it.
            if (value.Has(Contents.Set | Contents.Call))
            {
                continue;
            }

            premises.Add(Dependency.On(terms.Intersection(known, Skeleton(terms, value)), type, Link.Aside));
            foreach (var (part, column) in Columns(value, type))
            {
                body = column.Kind == Kind.Bottom ? column : body;
                if (columns.TryGetValue(part, out var earlier))
                {
                    columns[part] = terms.Intersection(earlier, column);
                }
            }
        }

        premises.Add(Level(Loosen(body, columns), upper));
        return premises;
    }

    // A variable may be replaced by its column only where a larger set gives a larger type.
    private Term Loosen(Term type, Dictionary<Term, Term> columns)
    {
        var isMonotone = type.IsConstructed || type.Kind is Kind.Field or Kind.Union or Kind.Intersection;
        if (columns.TryGetValue(type, out var column))
        {
            return column;
        }

        return isMonotone && type.Has(Contents.Closed) ? terms.Map(type, part => Loosen(part, columns)) : type;
    }

    // Rule 4.3.2, as Park's induction: a least fixed point is within any type that is closed under its clauses.
    private IEnumerable<Dependency>? Induction(Term named, Term upper, ImmutableDictionary<Term, Term> bounds)
    {
        if (!bounds.TryGetValue(named, out var own)
            || !bounds.Keys.All(other => TypeDefinition.AreDefinedTogether(named, other)))
        {
            return null;
        }

        return bounds
            .Select(each => Dependency.On(Bounded(terms.Unfold(each.Key), bounds), each.Value, Link.Aside))
            .Append(Level(own, upper));
    }

    // The slot is just the right side of some constraints, so the clause grows with it.
    private static bool IsOnlyAnUpperSide(Quantification clause, Term slot) =>
        !clause.Body.Contains(slot)
        && clause.Constraints.All(bound => bound.Upper == slot ? !bound.Lower.Contains(slot) : !bound.Contains(slot));

    // Outside of arrows a fixed point mentions itself only positively.
    private Term Bounded(Term type, ImmutableDictionary<Term, Term> bounds)
    {
        if (bounds.TryGetValue(type, out var bound))
        {
            return bound;
        }

        context.Meter.Spend();
        if (type.Head is Quantification { Kind: Kind.Exists } clause && clause.Contents.HasFlag(Contents.Arrow))
        {
            return terms.Make(clause, [.. type.Arguments.Select((argument, index) =>
                IsOnlyAnUpperSide(clause, terms.Slot(index)) ? Bounded(argument, bounds) : argument)]);
        }

        var mayRecur = type.Has(Contents.Recursion) && !type.Head.Contents.HasFlag(Contents.Arrow);
        return mayRecur ? terms.Map(type, part => Bounded(part, bounds)) : type;
    }
}
