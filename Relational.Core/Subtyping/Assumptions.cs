using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The elimination rules of proof subtyping that need no choice. They take a goal's facts apart into equations, types
/// of unknowns, fields and atoms of relations. Everything that they yield follows from what they were given.
/// </summary>
internal sealed class Assumptions(Engine engine, Congruence congruence, Normaliser normaliser, Supply supply, Goal goal)
{
    private readonly Terms terms = engine.Terms;
    private readonly List<Fact> kept = [];
    private readonly List<Bound> inclusions = [];
    private bool hasLearned;

    public ImmutableDictionary<int, int> RankParents { get; private set; } = goal.RankParents;

    /// <summary>The facts in their simplest form, or null if they contradict one another.</summary>
    public ImmutableArray<Fact>? Simplify(ImmutableArray<Fact> facts)
    {
        // Equations go in first, so that every fact is simplified by all the others from the start.
        foreach (
            var fact in facts.Where(fact =>
                fact.Lower.Kind is Kind.Call or Kind.Opaque && fact.Upper.IsValue && !fact.Upper.Contains(fact.Lower)
            )
        )
        {
            congruence.Values.TryAdd(fact.Lower, fact.Upper);
        }

        for (var pass = 0; pass < Budgets.SimplificationPasses; pass++)
        {
            hasLearned = false;
            kept.Clear();
            congruence.Types.Clear();
            congruence.Fields.Clear();
            normaliser.Forget();
            inclusions.Clear();
            inclusions.AddRange(facts.Where(fact => !fact.Lower.IsValue).Select(fact => fact.Bound));

            // The fields of a smaller call go in first, since a larger one may be waiting for them.
            var ordered = facts.OrderBy(Urgency).ThenBy(fact => fact.Upper.Kind == Kind.Field ? fact.Lower.Size : 0);
            if (!ordered.All(Reassume))
            {
                return null;
            }

            ImmutableArray<Fact> next = [.. congruence.Types.Select(entry => new Fact(entry.Key, entry.Value)), .. kept];
            if (
                !hasLearned
                && (
                    next.SequenceEqual(facts)
                    || !next.Any(fact => fact.Bound.Has(Contents.Call) || !fact.Lower.IsNeutral)
                    || pass > 1
                )
            )
            {
                return next;
            }

            facts = next;
        }

        return facts;
    }

    private static int Urgency(Fact fact) =>
        fact.Lower.Kind == Kind.Closed && fact.Upper.IsValue ? 0
        : fact.Upper.Kind == Kind.Field && fact.Upper[0].IsValue ? 1
        : fact.Lower.Kind == Kind.Closed && Congruence.IsPlain(fact.Upper) ? 2
        : 3;

    private static bool HoldsAsPart(Term whole, Term part) =>
        whole == part
        || (
            whole.IsConstructed
            && whole.Kind != Kind.Closure
            && !Congruence.IsOpenRecord(whole)
            && Array.Exists(whole.Arguments, argument => argument.Contains(part) && HoldsAsPart(argument, part))
        );

    private bool Reassume(Fact fact)
    {
        if (
            fact.Lower.Kind is not (Kind.Call or Kind.Opaque)
            || congruence.Values.GetValueOrDefault(fact.Lower) != fact.Upper
        )
        {
            return Assume(fact.Lower, fact.Upper, fact.Rank, int.MaxValue);
        }

        // An equation must not be used to simplify itself away.
        congruence.Values.Remove(fact.Lower);
        normaliser.Forget();
        var hadLearned = hasLearned;
        var holds = Assume(fact.Lower, fact.Upper, 0, int.MaxValue);
        hasLearned = congruence.Values.GetValueOrDefault(fact.Lower) == fact.Upper ? hadLearned : hasLearned;
        return holds;
    }

    /// <param name="ceiling">
    /// An atom is unfolded only if it is smaller than this, which ends every chain of unfoldings.
    /// </param>
    private bool Assume(Term lower, Term upper, int rank, int ceiling)
    {
        engine.Meter.Spend();
        if (normaliser.Normalise(lower) is not { } value || normaliser.Normalise(upper) is not { } type)
        {
            return false;
        }

        if (!value.IsValue)
        {
            return Keep(value, type, 0)
                && !(value.IsRegular && type.IsRegular && !engine.Regular.IsSubtype(value, type));
        }

        if (type.IsValue)
        {
            return Equate(value, type);
        }

        var isKnown = value.IsConstructed || congruence.Fields.ContainsKey(value);
        return type.Kind switch
        {
            Kind.Top => true,
            Kind.Bottom => false,
            Kind.Intersection => Array.TrueForAll(type.Arguments, member => Assume(value, member, rank, ceiling)),
            Kind.Exists => EliminateExistential(value, type, rank, ceiling),
            Kind.Tag or Kind.Pair or Kind.Record => EliminateForm(value, type, rank, ceiling),
            Kind.Field => EliminateField(value, type, rank, ceiling),
            Kind.Named => EliminateName(value, type, isKnown, rank, ceiling),
            Kind.Union when isKnown || !Congruence.IsPlain(type) => EliminateUnion(value, type, rank, ceiling),
            Kind.Not when isKnown || !Congruence.IsPlain(type) => EliminateNegation(value, type[0]),
            Kind.Safe => EliminateSafety(value, ceiling),
            Kind.All when Distribute(type, value) is { } distributed => Assume(value, distributed, 0, ceiling),
            _ => congruence.Test(value, type) != Truth.No && Keep(value, type, rank),
        };
    }

    // Rule 4.3.5: the variables are closed, and the constraints are assumed.
    private bool EliminateExistential(Term value, Term type, int rank, int ceiling)
    {
        var opened = terms.Open(type, supply.Closed);
        return Assume(value, opened.Body, rank, ceiling)
            && opened.Constraints.All(bound => Assume(bound.Lower, bound.Upper, rank, ceiling));
    }

    // Rules 4.3.15 and 4.3.16. An unknown value takes the form, with new variables for its parts.
    private bool EliminateForm(Term value, Term form, int rank, int ceiling)
    {
        if (value.Head != form.Head)
        {
            var parts = terms.Map(form, part => part.IsValue ? part : supply.Variable(Kind.Closed));
            return Equate(value, parts) && EliminateForm(parts, form, rank, ceiling);
        }

        return value.Arguments.Zip(form.Arguments).All(pair => Assume(pair.First, pair.Second, rank, ceiling));
    }

    private bool EliminateField(Term value, Term type, int rank, int ceiling)
    {
        if (congruence.FieldOf(value, type.Head) is not { } field)
        {
            field = type[0].IsValue ? type[0] : supply.Variable(Kind.Closed, ((Label)type.Head).Text);
            if ((value.IsConstructed && !Congruence.IsOpenRecord(value)) || HoldsAsPart(field, value))
            {
                return false;
            }

            congruence.Fields.TryAdd(value, []);
            congruence.Fields[value][type.Head] = field;
            kept.Add(new Fact(value, terms.Make(type.Head, field)));
            normaliser.Forget();
            hasLearned |= field != type[0];
        }

        return Assume(field, type[0], rank, ceiling);
    }

    // Rule 4.3.2, where no choice is left: a value that only one clause can give came from that clause.
    private bool EliminateName(Term value, Term named, bool isKnown, int rank, int ceiling)
    {
        var body = terms.UnfoldGuarded(named);
        if (!named.Has(Contents.Exists) || !((TypeDefinition)named.Head).IsRecursive)
        {
            // A type of one form is unfolded. That ends, because one whose form went on for ever would be empty.
            return !engine.Regular.IsEmpty(named)
                && (
                    !isKnown && !named.Has(Contents.Exists) && body.Kind is Kind.Union or Kind.Not
                    || (!isKnown && Congruence.IsPlain(named) && !IsSmallForm(body))
                        ? Keep(value, named, 0)
                        : Assume(value, body, rank, ceiling)
                );
        }

        var clauses = congruence.Viable(value, body);
        if (clauses.Count == 1 && value.Size < ceiling && body.Kind != Kind.Exists)
        {
            return Assume(value, clauses[0], rank == 0 ? 0 : Below(rank), value.Size);
        }

        return clauses.Count > 0 && Keep(value, named, rank == 0 ? supply.Number() : rank);
    }

    // Aliases can double a tuple again and again, and each of its parts would become a variable.
    private bool IsSmallForm(Term type)
    {
        var fuel = Budgets.EagerForm;
        bool Fits(Term part) =>
            --fuel > 0
            && part.Kind switch
            {
                Kind.Tag or Kind.Pair => Array.TrueForAll(part.Arguments, Fits),
                Kind.Named => Fits(terms.UnfoldGuarded(part)),
                _ => true,
            };

        return type.Kind is Kind.Tag or Kind.Pair && Fits(type);
    }

    // Rule 4.3.4, where no choice is left.
    private bool EliminateUnion(Term value, Term union, int rank, int ceiling)
    {
        var members = congruence.Viable(value, union);
        return members.Count <= 1 ? members.Count == 1 && Assume(value, members[0], rank, ceiling)
            : value.Kind == Kind.Tag && members.TrueForAll(member => member.Head == value.Head)
                ? Assume(value[0], terms.Union(members.Select(member => member[0])), rank, ceiling)
            : Keep(value, terms.Union(members), rank);
    }

    // Rule 4.3.11, by De Morgan's laws.
    private bool EliminateNegation(Term value, Term type)
    {
        var truth = congruence.Test(value, type);
        var pushed =
            truth != Truth.Maybe
                ? null
                : type.Kind switch
                {
                    Kind.Union => terms.Intersection(type.Arguments.Select(terms.Not)),
                    Kind.Intersection => terms.Union(type.Arguments.Select(terms.Not)),
                    Kind.Named when Congruence.IsPlain(type) => terms.Not(terms.UnfoldGuarded(type)),
                    Kind.Tag when value.Head == type.Head => terms.Make(type.Head, terms.Not(type[0])),
                    Kind.Field when congruence.FieldOf(value, type.Head) is not null => terms.Make(
                        type.Head,
                        terms.Not(type[0])
                    ),
                    Kind.Pair when value.Head == type.Head => terms.Union(
                        terms.Pair(terms.Not(type[0]), terms.Top),
                        terms.Pair(terms.Top, terms.Not(type[1]))
                    ),
                    _ => null,
                };
        return truth != Truth.Maybe ? truth == Truth.No
            : pushed is null ? Keep(value, terms.Not(type), 0)
            : Assume(value, pushed, 0, 0);
    }

    // A safe call has a path, and the first call that it makes is safe. Later ones are made only if that one returns.
    private bool EliminateSafety(Term pair, int ceiling)
    {
        var call = terms.Call(pair[0], pair[1]);
        return (call.Callee is not null && pair.Size < ceiling ? normaliser.Unfold(call) : null) switch
        {
            { Calls: [], Failure: not null } => false,
            { Calls: [var (only, _)], Result: not null } when only[1].Size < call[1].Size => Assume(
                terms.Pair(only[0], only[1]),
                terms.Safe,
                0,
                pair.Size
            ),
            _ => Keep(pair, terms.Safe, 0),
        };
    }

    // ALL moves inward through whatever has only one way to hold, so that each function inside stays polymorphic.
    private Term? Distribute(Term all, Term value)
    {
        var opened = terms.Open(all);
        var body = opened.Body.Kind == Kind.Named ? terms.UnfoldGuarded(opened.Body) : opened.Body;
        body = body.Kind == Kind.Union && congruence.Viable(value, body) is [var only] ? only : body;
        return
            opened.Constraints.IsEmpty
            && !opened.Variables.Any(variable => variable.IsValue)
            && terms.QuantifyInside(opened.Variables, body) is { Kind: not Kind.All } moved
            && !engine.Automata.Types.IsFunction(all)
            ? moved
            : null;
    }

    private int Below(int rank)
    {
        var lower = supply.Number();
        RankParents = RankParents.Add(lower, rank);
        return lower;
    }

    // The premises of one clause have heights of their own, so no two facts may share a rank.
    private int Beside(int rank) => RankParents.TryGetValue(rank, out var parent) ? Below(parent) : supply.Number();

    private bool Keep(Term lower, Term upper, int rank)
    {
        if (lower.IsValue && Congruence.IsPlain(upper) && (lower.IsNeutral || Congruence.IsOpenRecord(lower)))
        {
            var known = congruence.Types.GetValueOrDefault(lower, terms.Top);
            var both =
                known == terms.Top ? upper
                : engine.Regular.IsSubtype(known, upper) ? known
                : engine.Regular.IsSubtype(upper, known) ? upper
                : engine.Regular.Meet(known, upper);
            congruence.Types[lower] = both;
            if (engine.Regular.IsEmpty(both) || both == known)
            {
                return both == known;
            }
        }
        else if (kept.Exists(fact => fact.Lower == lower && fact.Upper == upper))
        {
            return true;
        }
        else
        {
            kept.Add(new Fact(lower, upper, rank != 0 && kept.Exists(fact => fact.Rank == rank) ? Beside(rank) : rank));
        }

        // Rule 4.3.6: what is in a closed type variable is in its bounds.
        return !lower.IsValue
            || inclusions
                .Where(bound => bound.Lower == upper)
                .ToList()
                .TrueForAll(bound => Assume(lower, bound.Upper, 0, 0));
    }

    private bool Equate(Term first, Term second)
    {
        if (first == second)
        {
            return true;
        }

        if (first.IsConstructed && second.IsConstructed)
        {
            return congruence.Test(first, second) != Truth.No && EquateParts(first, second);
        }

        var (from, to) = ShouldRewrite(first, second) ? (first, second) : (second, first);
        if (from.Kind == Kind.Closed && congruence.Values.TryGetValue(from, out var solved))
        {
            return Assume(solved, to, 0, 0);
        }

        if (HoldsAsPart(to, from))
        {
            return false;
        }

        // What an equation gives for a call may still name variables that were solved since; they must not form a
        // circle.
        var isCircular = Mentions(to, from);
        if (!isCircular)
        {
            congruence.Values[from] = to;
            normaliser.Forget();
            hasLearned = true;
        }

        if (from.Kind != Kind.Closed || isCircular)
        {
            kept.Add(new Fact(from, to));
        }

        return true;
    }

    private bool Mentions(Term whole, Term part) =>
        whole.Contains(part)
        || (
            part.Kind == Kind.Closed
            && whole
                .Subterms(Contents.Closed)
                .Exists(variable =>
                    variable.Kind == Kind.Closed
                    && congruence.Values.TryGetValue(variable, out var value)
                    && Mentions(value, part)
                )
        );

    private bool EquateParts(Term first, Term second)
    {
        if (Congruence.IsOpenRecord(first) || Congruence.IsOpenRecord(second))
        {
            var (open, other) = Congruence.IsOpenRecord(first) ? (first, second) : (second, first);
            return Keep(open, other, 0)
                && ((RecordSymbol)open.Head)
                    .Labels.Zip(open.Arguments)
                    .All(field => Assume(other, terms.Make(field.First, field.Second), 0, 0));
        }

        // Nothing follows from two functions being equal, since a function read from a type is not known in full.
        return first.Kind == Kind.Closure
            || first.Arguments.Zip(second.Arguments).All(pair => Assume(pair.First, pair.Second, 0, 0));
    }

    // Variables are solved, the newest first; otherwise the larger unknown is rewritten to the smaller, or to a form.
    private static bool ShouldRewrite(Term first, Term second) =>
        (first.Kind, second.Kind) switch
        {
            _ when first.IsConstructed || second.IsConstructed => second.IsConstructed,
            (Kind.Closed, Kind.Closed) => first.Index > second.Index,
            (Kind.Closed, _) => !second.Contains(first),
            (_, Kind.Closed) => first.Contains(second),
            _ => first.Size != second.Size ? first.Size > second.Size : first.Id > second.Id,
        };
}
