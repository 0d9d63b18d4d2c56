using System.Collections.Immutable;
using Relational.Evaluation;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// Chooses the deductions that take a goal's facts apart into equations, types of unknowns, fields and atoms of
/// relations. A method that returns false has deduced that the facts cannot all hold.
/// </summary>
/// <param name="log">Gets each deduction, if the kernel is to replay them.</param>
internal sealed class Simplifier(Engine engine, Goal goal, List<Deduction>? log)
{
    private const int NoCeiling = int.MaxValue;

    private readonly Terms terms = engine.Terms;
    private readonly Simplification state = new(engine.Context, goal);
    private readonly Dictionary<Term, Fact> types = [];
    private readonly List<Fact> kept = [];
    private readonly List<Fact> inclusions = [];
    private bool hasLearned;

    private Congruence Congruence => state.Congruence;

    /// <summary>The goal with its facts in simplest form and its claims worked out, or null if it is absurd.</summary>
    public Goal? Simplify()
    {
        var facts = goal.Facts;
        var undeclared = UndeclaredIn(facts);
        do
        {
            facts = facts.AddRange(undeclared.SelectMany(opaque => Deduce(new Deduction.Declare(opaque))!));
            if (Simplify(facts) is not { } simpler || Deduce(new Deduction.EvaluateClaims()) is null)
            {
                return null;
            }

            (facts, undeclared) = (simpler, UndeclaredIn(simpler));
        } while (undeclared.Count > 0);

        return state.Finish(facts.Any(MayBeTotal) ? WithTotality(facts) : facts)
            ?? throw new InvalidOperationException("a fact was kept that had not been deduced");
    }

    private static bool MayBeTotal(Fact fact) => fact.Upper.Head == Symbol.Arrow;

    private static int Urgency(Fact fact) =>
        (fact.Lower.Kind, fact.Upper) switch
        {
            (Kind.Closed, { IsValue: true }) => 0,
            (_, { Kind: Kind.Field, Arguments: [{ IsValue: true }] }) => 1,
            (Kind.Closed, var type) when Congruence.IsPlain(type) => 2,
            _ => 3,
        };

    // Variables are solved, the newest first; otherwise the larger unknown is rewritten to the smaller, or to a form.
    private static bool ShouldRewrite(Term first, Term second) =>
        (first.Kind, second.Kind) switch
        {
            _ when first.IsConstructed || second.IsConstructed => second.IsConstructed,
            (Kind.Closed, Kind.Closed) => first.Index > second.Index,
            (Kind.Closed, _) => !second.Contains(first),
            (_, Kind.Closed) => first.Contains(second),
            _ when IsSum(first) != IsSum(second) && !first.Contains(second) && !second.Contains(first) => IsSum(second),
            _ => first.Size != second.Size ? first.Size > second.Size : first.Id > second.Id,
        };

    // A call is rewritten to a sum, and not the reverse, since a sum is seldom met again in just the same form.
    private static bool IsSum(Term value) => value.Operator is { IsArithmetic: true };

    private Fact[]? Deduce(Deduction deduction)
    {
        log?.Add(deduction);
        return state.Deduce(deduction);
    }

    private bool Survives(Fact fact) => Deduce(new Deduction.Refute(fact)) is not null;

    private bool Eliminate(Fact fact, int ceiling) =>
        Deduce(new Deduction.Eliminate(fact)) is { } parts && Array.TrueForAll(parts, part => Assume(part, ceiling));

    private List<Term> UndeclaredIn(ImmutableArray<Fact> facts) =>
        Goal.SubtermsOf(state.Claims.Concat(facts.Select(fact => fact.Bound)), Kind.Opaque, Contents.Opaque)
            .FindAll(opaque => opaque.DeclaredType is not null && !state.Declared.Contains(opaque));

    // Lemmas may bring in only calls that return, so a function is taken to be total as soon as that is allowed.
    private ImmutableArray<Fact> WithTotality(ImmutableArray<Fact> facts)
    {
        var whole = new Goal(facts, state.Claims);
        Fact Total(Fact fact) =>
            fact with
            {
                Bound = fact.Bound with { Upper = terms.Make(Symbol.TotalArrow, fact.Upper.Arguments) },
            };

        return
        [
            .. facts.Select(fact =>
                MayBeTotal(fact) && Totality.MayBeAssumed(engine.Context, whole, fact) ? Total(fact) : fact
            ),
        ];
    }

    private ImmutableArray<Fact>? Simplify(ImmutableArray<Fact> facts)
    {
        // Equations go in first, so that every fact is simplified by all the others from the start.
        foreach (var fact in facts.Where(fact => fact.Lower.Kind is Kind.Call or Kind.Opaque && fact.Upper.IsValue))
        {
            Deduce(new Deduction.Learn(fact));
        }

        for (var pass = 0; pass < Budgets.SimplificationPasses; pass++)
        {
            if (Pass(facts) is not { } next)
            {
                return null;
            }

            var mayChange =
                pass <= 1
                && !next.SequenceEqual(facts)
                && next.Any(fact => fact.Bound.Has(Contents.Call) || !fact.Lower.IsNeutral);
            facts = next;
            if (!hasLearned && !mayChange)
            {
                break;
            }
        }

        return facts;
    }

    private ImmutableArray<Fact>? Pass(ImmutableArray<Fact> facts)
    {
        hasLearned = false;
        kept.Clear();
        types.Clear();
        inclusions.Clear();
        inclusions.AddRange(facts.Where(fact => !fact.Lower.IsValue));
        Deduce(new Deduction.Forget(null));

        // The fields of a smaller call go in first, since a larger one may be waiting for them.
        var ordered = facts.OrderBy(Urgency).ThenBy(fact => fact.Upper.Kind == Kind.Field ? fact.Lower.Size : 0);
        return ordered.All(Reassume) ? [.. types.Values, .. kept] : null;
    }

    private bool Reassume(Fact fact)
    {
        if (
            fact.Lower.Kind is not (Kind.Call or Kind.Opaque)
            || Congruence.Values.GetValueOrDefault(fact.Lower) != fact.Upper
        )
        {
            return Assume(fact, NoCeiling);
        }

        // An equation must not be used to simplify itself away.
        Deduce(new Deduction.Forget(fact.Lower));
        var hadLearned = hasLearned;
        var holds = Assume(fact, NoCeiling);
        hasLearned = Congruence.Values.GetValueOrDefault(fact.Lower) == fact.Upper ? hadLearned : hasLearned;
        return holds;
    }

    /// <param name="ceiling">An atom is unfolded only if it is smaller, which ends every chain of unfoldings.</param>
    private bool Assume(Fact fact, int ceiling)
    {
        engine.Meter.Spend();
        if (fact.Bound.Has(Contents.Call | Contents.Closed | Contents.Opaque))
        {
            if (Deduce(new Deduction.Evaluate(fact)) is not [var normal])
            {
                return false;
            }

            fact = normal;
        }

        var (value, type) = fact.Bound;
        if (!value.IsValue || type.IsValue)
        {
            return value.IsValue ? Equate(fact) : Survives(fact) && Keep(fact);
        }

        var isKnown = value.IsConstructed || Congruence.Fields.ContainsKey(value);
        return type.Kind switch
        {
            Kind.Top => true,
            _ when value.Number is not null && type.IsRegular => Survives(fact),
            Kind.Named when type.Head is RangeDefinition && !isKnown => Keep(fact),
            Kind.Data when value.IsConstructed => value.IsRegular || (Survives(fact) && Eliminate(fact, ceiling)),
            Kind.Returns when value.Kind == Kind.Pair => Eliminate(fact, ceiling),
            Kind.Intersection or Kind.Exists or Kind.Tag or Kind.Pair or Kind.Record => Eliminate(fact, ceiling),
            Kind.Field => EliminateField(fact, ceiling),
            Kind.Named => EliminateName(fact, isKnown, ceiling),
            Kind.Union when isKnown || !Congruence.IsPlain(type) => EliminateUnion(fact, ceiling),
            Kind.Not when isKnown || !Congruence.IsPlain(type) => EliminateNegation(fact),
            Kind.Safe => EliminateSafety(fact, ceiling),
            Kind.All when !engine.Regular.IsFunction(type) => Distribute(fact, ceiling),
            _ => Congruence.Test(value, type) == Truth.No ? Survives(fact) : Keep(fact),
        };
    }

    private bool EliminateField(Fact fact, int ceiling)
    {
        var parts = Deduce(new Deduction.Eliminate(fact));
        if (parts is [var named, _])
        {
            Deduce(new Deduction.Learn(named));
            kept.Add(named);
            hasLearned |= named.Upper != fact.Upper;
        }

        return parts is not null && Assume(parts[^1], ceiling);
    }

    // Rule 4.3.2, where no choice is left: a value that only one clause can give came from that clause.
    private bool EliminateName(Fact fact, bool isKnown, int ceiling)
    {
        var (value, named) = fact.Bound;
        var body = terms.UnfoldGuarded(named);
        if (!named.Has(Contents.Exists) || !((TypeDefinition)named.Head).IsRecursive)
        {
            if (engine.Regular.IsEmpty(named))
            {
                return Survives(fact);
            }

            // A type of one form is unfolded. That ends, because one whose form went on for ever would be empty.
            var hasCases = !named.Has(Contents.Exists) && body.Kind is Kind.Union or Kind.Not;
            var waits = !isKnown && (hasCases || (Congruence.IsPlain(named) && !IsSmallForm(body)));
            return waits ? Keep(fact) : Eliminate(fact, ceiling);
        }

        var clauses = Congruence.Viable(value, body).Count;
        if (clauses == 0)
        {
            return Deduce(new Deduction.Eliminate(fact)) is [var unfolded] && Survives(unfolded);
        }

        if (clauses == 1 && value.Size < ceiling && body.Kind != Kind.Exists)
        {
            return Eliminate(fact, value.Size);
        }

        return IsKept(fact) || Keep(fact.Rank != 0 ? fact : Deduce(new Deduction.Rank(fact))![0]);
    }

    // Aliases can double a tuple again and again, and each of its parts would become a variable.
    private bool IsSmallForm(Term type)
    {
        var fuel = Budgets.EagerForm;
        bool Fits(Term part) =>
            --fuel > 0
            && part.Kind switch
            {
                _ when IsForm(part) => Array.TrueForAll(part.Arguments, Fits),
                Kind.Named => Fits(terms.UnfoldGuarded(part)),
                _ => true,
            };

        return IsForm(type) && Fits(type);
    }

    private static bool IsForm(Term type) =>
        type.Kind is Kind.Tag or Kind.Pair or Kind.Record or Kind.Field
        || (type.Kind == Kind.Intersection && Array.Exists(type.Arguments, member => member.Kind == Kind.Field));

    private bool EliminateUnion(Fact fact, int ceiling)
    {
        var narrowed = Deduce(new Deduction.Eliminate(fact))![0];
        var hasCases = narrowed.Lower == fact.Lower && narrowed.Upper.Kind == Kind.Union;
        return hasCases ? Keep(narrowed) : Assume(narrowed, ceiling);
    }

    private bool EliminateNegation(Fact fact)
    {
        if (Congruence.Test(fact.Lower, fact.Upper) is not Truth.Maybe and var truth)
        {
            return truth == Truth.Yes || Survives(fact);
        }

        var pushed = Deduce(new Deduction.Eliminate(fact))![0];
        return pushed.Upper == fact.Upper ? Keep(fact) : Assume(pushed, ceiling: 0);
    }

    // Only a call that hands on a smaller argument, and does nothing else, is as good as the call that it makes.
    private bool EliminateSafety(Fact fact, int ceiling)
    {
        var pair = fact.Lower;
        var call = terms.Call(pair[0], pair[1]);
        return (call.Callee is not null && pair.Size < ceiling ? state.Normaliser.Unfold(call) : null) switch
        {
            { Calls: [], Failure: not null } => Eliminate(fact, pair.Size),
            { Calls: [var (only, _)], Result: not null } when only[1].Size < call[1].Size => Eliminate(fact, pair.Size),
            _ => Keep(fact),
        };
    }

    private bool Distribute(Fact fact, int ceiling)
    {
        var moved = Deduce(new Deduction.Eliminate(fact))![0];
        return moved.Upper.Kind == Kind.All ? Keep(fact) : Assume(moved, ceiling);
    }

    private bool IsKept(Fact fact) => kept.Exists(other => other.Bound == fact.Bound);

    private bool Keep(Fact fact)
    {
        var (value, type) = fact.Bound;
        var isType = value.IsValue && Congruence.IsPlain(type) && (value.IsNeutral || Congruence.IsOpenRecord(value));
        if (isType)
        {
            var both = types.TryGetValue(value, out var known) ? Meet(known, fact) : fact;
            if (both == known || engine.Regular.IsEmpty(both.Upper))
            {
                return both == known || Survives(both);
            }

            Deduce(new Deduction.Learn(types[value] = both));
        }
        else if (IsKept(fact))
        {
            return true;
        }
        else
        {
            kept.Add(fact);
        }

        return !value.IsValue
            || inclusions
                .FindAll(inclusion => inclusion.Lower == type)
                .TrueForAll(inclusion => Assume(Deduce(new Deduction.Widen(fact, inclusion))![0], ceiling: 0));
    }

    private Fact Meet(Fact known, Fact added)
    {
        if (engine.Regular.IsSubtype(known.Upper, added.Upper))
        {
            return known;
        }

        return engine.Regular.IsSubtype(added.Upper, known.Upper)
            ? added
            : Deduce(new Deduction.Meet(known, added))![0];
    }

    private bool Equate(Fact equation)
    {
        var (first, second) = equation.Bound;
        if (first == second)
        {
            return true;
        }

        if (first.IsConstructed && second.IsConstructed)
        {
            var isFlipped = Congruence.IsOpenRecord(second) && !Congruence.IsOpenRecord(first);
            equation = isFlipped ? Flip(equation) : equation;
            return (!Congruence.IsOpenRecord(equation.Lower) || Keep(equation)) && Eliminate(equation, ceiling: 0);
        }

        equation = ShouldRewrite(first, second) ? equation : Flip(equation);
        return equation.Lower.Operator is { IsComparison: true } ? EliminateTest(equation) : Orient(equation);
    }

    // An equality that holds gives way to its equation. Any other test stays, and may tell the type of an operand.
    private bool EliminateTest(Fact test)
    {
        var parts = Deduce(new Deduction.Eliminate(test));
        if (parts is null or [_])
        {
            return parts is not null && Assume(parts[0], ceiling: 0);
        }

        bool IsTelling(Fact part) =>
            Congruence.IsPlain(part.Upper)
            && (part.Lower.Kind == Kind.Closed || part.Upper.Kind == Kind.Not)
            && Congruence.Test(part.Lower, part.Upper) != Truth.Yes;

        return Orient(test) && parts.Where(IsTelling).All(part => Assume(part, ceiling: 0));
    }

    private Fact Flip(Fact equation) => Deduce(new Deduction.Flip(equation))![0];

    private bool Orient(Fact equation)
    {
        // What an equation gives for a call may still name variables that were solved since.
        var (from, to) = equation.Bound;
        if (from.Kind == Kind.Closed && Congruence.Values.ContainsKey(from))
        {
            return Assume(equation, ceiling: 0);
        }

        if (Eliminations.IsProperPart(from, to))
        {
            return Survives(equation);
        }

        var isCircular = Mentions(to, from);
        if (!isCircular)
        {
            if (Congruence.Values.ContainsKey(from))
            {
                Deduce(new Deduction.Forget(from));
            }

            Deduce(new Deduction.Learn(equation));
            hasLearned = true;
        }

        if (from.Kind != Kind.Closed || isCircular)
        {
            kept.Add(equation);
        }

        return true;
    }

    private bool Mentions(Term whole, Term part) =>
        whole.Contains(part)
        || (
            part.Kind == Kind.Closed
            && Terms
                .FreeVariables(whole)
                .Any(each => Congruence.Values.TryGetValue(each, out var value) && Mentions(value, part))
        );
}
