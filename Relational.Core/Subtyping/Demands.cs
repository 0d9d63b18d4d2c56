using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Shapes;

namespace Relational.Subtyping;

/// <summary>
/// The introduction rules of proof subtyping that need no choice. They take a goal's claims apart, and solve the open
/// variables that can have only one value. What they yield implies what they were given.
/// </summary>
internal sealed class Demands(Terms terms, Congruence congruence, Supply supply)
{
    private const int SmallValue = 64;

    private readonly List<Bound> kept = [];
    private readonly Dictionary<Term, Term> chosen = [];

    // A value that shares its parts is exponentially larger as a tree, so a demand on a large one is met only once.
    private readonly HashSet<Bound> met = [];

    /// <summary>The claims that are left; just <c>@ &lt;: BOT</c> if one of them is plainly false.</summary>
    public ImmutableArray<Bound> Simplify(IEnumerable<Bound> claims)
    {
        for (int pass = 0, solved = -1; solved < chosen.Count && pass < Budgets.SimplificationPasses; pass++)
        {
            solved = chosen.Count;
            var pending = claims.ToList();
            kept.Clear();
            met.Clear();
            if (!pending.TrueForAll(claim => Demand(claim.Lower, claim.Upper, int.MaxValue)))
            {
                return [new Bound(terms.Unit, terms.Bottom)];
            }

            claims = kept;
        }

        return [.. kept.Select(claim => claim.Map(Resolve)).Distinct()];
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
            Kind.Tag or Kind.Pair when value.Head == type.Head => value
                .Arguments.Zip(type.Arguments, (part, form) => Obstacle(terms, part, form))
                .FirstOrDefault(found => found is not null),
            _ => null,
        };

    private Term Resolve(Term term) =>
        !term.Has(Contents.Open) ? term
        : chosen.TryGetValue(term, out var value) ? Resolve(value)
        : terms.Map(term, Resolve);

    /// <param name="ceiling">
    /// An atom is unfolded only if it is smaller than this, which ends every chain of unfoldings.
    /// </param>
    private bool Demand(Term lower, Term upper, int ceiling)
    {
        var (value, type) = (Resolve(lower), Resolve(upper));
        if (value == type || (value.Size > SmallValue && !met.Add(new Bound(value, type))))
        {
            return true;
        }

        if (!value.IsValue)
        {
            return Keep(value, type);
        }

        if (type.Kind == Kind.Open || (value.Kind == Kind.Open && type.IsValue))
        {
            var (variable, choice) = type.Kind == Kind.Open ? (type, value) : (value, type);
            return choice.Contains(variable) ? Keep(value, type) : chosen.TryAdd(variable, choice);
        }

        // Forms are compared one level at a time, which keeps long values linear.
        if (value.Head == type.Head && type.IsConstructed)
        {
            return value.Arguments.Zip(type.Arguments).All(pair => Demand(pair.First, pair.Second, ceiling));
        }

        if (
            type.Kind is Kind.Top or Kind.Bottom
            || (
                type.Kind != Kind.Exists && (!value.IsConstructed || type.Kind != Kind.Named || Congruence.IsPlain(type))
            )
        )
        {
            if (congruence.Test(value, type) is not Truth.Maybe and var truth)
            {
                return truth == Truth.Yes;
            }
        }

        return type.Kind switch
        {
            Kind.Intersection => Array.TrueForAll(type.Arguments, member => Demand(value, member, ceiling)),
            Kind.Exists => IntroduceExistential(value, type, ceiling),
            Kind.Tag or Kind.Pair when value.Kind == Kind.Open => chosen.TryAdd(
                value,
                terms.Map(type, _ => supply.Variable(Kind.Open))
            ) && Demand(value, type, ceiling),
            Kind.Field when congruence.FieldOf(value, type.Head) is { } field => Demand(field, type[0], ceiling),
            Kind.Named => IntroduceName(value, type, ceiling),
            Kind.Union => IntroduceUnion(value, type, ceiling),
            _ => Keep(value, type),
        };
    }

    // Rule 4.3.8: the variables are open, and the constraints are claimed.
    private bool IntroduceExistential(Term value, Term type, int ceiling)
    {
        var opened = terms.Open(type, supply.Open);
        return Demand(value, opened.Body, ceiling)
            && opened.Constraints.All(bound => Demand(bound.Lower, bound.Upper, ceiling));
    }

    // Rule 4.3.12. A claim is decomposable when just one clause can give its value, and its forms are all in sight.
    private bool IntroduceName(Term value, Term named, int ceiling)
    {
        var body = terms.UnfoldGuarded(named);
        if (!((TypeDefinition)named.Head).IsRecursive)
        {
            return Congruence.IsPlain(named) && !value.IsConstructed ? Keep(value, named) : Demand(value, body, ceiling);
        }

        var clauses = congruence.Viable(value, body);
        var isDecomposable =
            value.IsConstructed
            && value.Kind != Kind.Closure
            && value.Size < ceiling
            && (
                !named.Has(Contents.Exists)
                || (clauses is [var only] && body.Kind == Kind.Union && Obstacle(terms, value, only) is null)
            );
        return clauses.Count > 0
            && (isDecomposable ? Demand(value, terms.Union(clauses), value.Size) : Keep(value, named));
    }

    // Rules 4.3.9 and 4.3.10, where no choice is left.
    private bool IntroduceUnion(Term value, Term union, int ceiling)
    {
        var members = congruence.Viable(value, union);
        return members.Count == 1 ? Demand(value, members[0], ceiling)
            : value.Kind == Kind.Tag && members.TrueForAll(member => member.Head == value.Head)
                ? Demand(value[0], terms.Union(members.Select(member => member[0])), ceiling)
            : Keep(value, terms.Union(members));
    }

    private bool Keep(Term lower, Term upper)
    {
        kept.Add(new Bound(lower, upper));
        return true;
    }
}
