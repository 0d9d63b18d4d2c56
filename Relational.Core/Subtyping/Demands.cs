using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The introduction rules of proof subtyping that need no choice. They take a goal's claims apart, and solve the open
/// variables that can have only one value. What they yield implies what they were given.
/// </summary>
/// <param name="log">Gets the reasons for that, if the kernel is to check them.</param>
internal sealed class Demands(Terms terms, Congruence congruence, Supply supply, ReasonLog? log)
{
    private readonly List<Bound> kept = [];
    private readonly Dictionary<Term, Term> chosen = [];

    // A value that shares its parts is exponentially larger as a tree, so a demand on a large one is met only once.
    private readonly HashSet<Bound> met = [];

    /// <summary>Why the claims that were given follow from those that are left.</summary>
    public Derived Sufficiency
    {
        get
        {
            var reasons = log!.Resolved(Resolve);
            return new Derived(chosen.Keys.ToDictionary(variable => variable, Resolve), claim =>
                reasons.GetValueOrDefault(claim) ?? new Reason.Decided()
            );
        }
    }

    /// <summary>The first unknown part of a value that stands where the type asks for a form.</summary>
    public static Blocker? Obstacle(Terms terms, Term value, Term type) =>
        type.Kind switch
        {
            Kind.Exists => Obstacle(terms, value, terms.Outline(type)),
            Kind.Union or Kind.Intersection or Kind.Not => type
                .Arguments.Select(member => Obstacle(terms, value, member))
                .FirstOrDefault(found => found is not null),
            Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field when value.IsNeutral => new Blocker(value, type),
            Kind.Tag or Kind.Pair when value.Head == type.Head && value.Number is null => value
                .Arguments.Zip(type.Arguments, (part, form) => Obstacle(terms, part, form))
                .FirstOrDefault(found => found is not null),
            _ => null,
        };

    /// <summary>The claims that are left; just <c>@ &lt;: BOT</c> if one of them is plainly false.</summary>
    public ImmutableArray<Bound> Simplify(ImmutableArray<Bound> claims)
    {
        IEnumerable<Bound> left = claims;
        for (int pass = 0, solved = -1; solved < chosen.Count && pass < Budgets.SimplificationPasses; pass++)
        {
            solved = chosen.Count;
            var pending = left.ToList();
            kept.Clear();
            met.Clear();
            if (!pending.TrueForAll(claim => Demand(claim.Lower, claim.Upper, int.MaxValue)))
            {
                chosen.Clear();
                log?.Truncate(0);
                return [new Bound(terms.Unit, terms.Bottom)];
            }

            left = kept;
        }

        return [.. kept.Select(claim => claim.Map(Resolve)).Distinct()];
    }

    private Term Resolve(Term term)
    {
        if (!term.Has(Contents.Open))
        {
            return term;
        }

        return chosen.TryGetValue(term, out var value) ? Resolve(value) : terms.Map(term, Resolve);
    }

    /// <param name="ceiling">An atom is unfolded only if it is smaller, which ends every chain of unfoldings.</param>
    private bool Demand(Term lower, Term upper, int ceiling)
    {
        var claim = new Bound(Resolve(lower), Resolve(upper));
        var isLarge = claim.Lower.Size > Budgets.UnsharedValue;
        if (claim.Lower == claim.Upper || (isLarge && met.Contains(claim)))
        {
            return true;
        }

        var mayHold = TakeApart(claim.Lower, claim.Upper, ceiling);
        if (isLarge)
        {
            met.Add(claim);
        }

        return mayHold;
    }

    private bool TakeApart(Term value, Term type, int ceiling)
    {
        bool By(Reason reason, params IEnumerable<Bound> premises) => DemandAll(value, type, reason, premises, ceiling);

        if (!value.IsValue)
        {
            return Keep(value, type);
        }

        if (type.Kind == Kind.Open || (value.Kind == Kind.Open && type.IsValue))
        {
            var (variable, choice) = type.Kind == Kind.Open ? (type, value) : (value, type);
            return choice.Contains(variable) ? Keep(value, type) : chosen.TryAdd(variable, choice);
        }

        if (value.Operator is not null && type.Kind == Kind.Named && terms.Expand(type).IsValue)
        {
            return By(new Reason.Unfold(), new Bound(value, terms.UnfoldGuarded(type)));
        }

        if (Computations.OfEquality(terms, new Bound(value, type)) is { } premises)
        {
            return By(new Reason.Computed(), premises);
        }

        // Forms are compared one level at a time, which keeps long values linear.
        if (
            value.Head == type.Head
            && value.Number is null
            && type.IsConstructed
            && (type.IsValue || type.Kind != Kind.Closure)
        )
        {
            return By(new Reason.Parts(), Bound.Between(value, type));
        }

        var isRelation =
            type.Kind == Kind.Exists || (value.IsConstructed && type.Kind == Kind.Named && !Congruence.IsPlain(type));
        if (!isRelation && congruence.Test(value, type) is not Truth.Maybe and var truth)
        {
            return truth == Truth.Yes && By(new Reason.Evident());
        }

        switch (type.Kind)
        {
            case Kind.Intersection:
                return By(new Reason.Via([.. type.Arguments]), type.Arguments.Select(each => new Bound(value, each)));
            case Kind.Exists:
                // Rule 4.3.8: the variables are open, and the constraints are claimed.
                var opened = terms.Open(type, supply.Open);
                return By(
                    new Reason.Witnesses(opened.Variables),
                    [new Bound(value, opened.Body), .. opened.Constraints]
                );
            case Kind.Tag when value.Head == type.Head:
                return By(new Reason.Parts(), Bound.Between(value, type));
            case Kind.Tag or Kind.Pair or Kind.Record when value.Kind == Kind.Open:
                chosen.Add(value, terms.Map(type, _ => supply.Variable(Kind.Open)));
                return Demand(value, type, ceiling);
            case Kind.Field when congruence.FieldOf(value, type.Head) is { } field:
                return By(new Reason.Parts(), new Bound(field, type[0]));
            case Kind.Named when type.Head is not RangeDefinition:
                return IntroduceName(value, type, ceiling);
            case Kind.Union:
                return IntroduceUnion(value, type, ceiling);
            default:
                return Keep(value, type);
        }
    }

    private bool DemandAll(Term value, Term type, Reason reason, IEnumerable<Bound> premises, int ceiling)
    {
        log?.Add(value, type, reason);
        return premises.All(premise => Demand(premise.Lower, premise.Upper, ceiling));
    }

    // Rule 4.3.12. A claim is decomposable when just one clause can give its value, and its forms are all in sight.
    private bool IntroduceName(Term value, Term named, int ceiling)
    {
        var body = terms.UnfoldGuarded(named);
        if (!((TypeDefinition)named.Head).IsRecursive)
        {
            return Congruence.IsPlain(named) && !value.IsConstructed && !terms.Expand(body).IsValue
                ? Keep(value, named)
                : DemandAll(value, named, new Reason.Unfold(), [new Bound(value, body)], ceiling);
        }

        var clauses = congruence.Viable(value, body);
        var hasOneWay = clauses is [var only] && body.Kind == Kind.Union && Obstacle(terms, value, only) is null;
        var isDecomposable =
            value is { IsConstructed: true, Kind: not Kind.Closure }
            && value.Size < ceiling
            && (!named.Has(Contents.Exists) || hasOneWay);
        if (clauses.Count == 0 || !isDecomposable)
        {
            return clauses.Count > 0 && Keep(value, named);
        }

        log?.Add(value, named, new Reason.Unfold());
        return DemandWithin(value, body, terms.Union(clauses), value.Size);
    }

    // Rules 4.3.9 and 4.3.10, where no choice is left.
    private bool IntroduceUnion(Term value, Term union, int ceiling)
    {
        var members = congruence.Viable(value, union);
        if (members.Count > 1 && value.Kind == Kind.Tag && members.TrueForAll(member => member.Head == value.Head))
        {
            var bodies = terms.Union(members.Select(member => member[0]));
            return DemandWithin(value, union, terms.Make(value.Head, bodies), ceiling);
        }

        var viable = terms.Union(members);
        return viable == union ? Keep(value, union) : DemandWithin(value, union, viable, ceiling);
    }

    private bool DemandWithin(Term value, Term type, Term smaller, int ceiling) =>
        DemandAll(value, type, new Reason.Via(smaller), [new Bound(value, smaller)], ceiling);

    private bool Keep(Term lower, Term upper)
    {
        kept.Add(new Bound(lower, upper));
        return true;
    }
}
