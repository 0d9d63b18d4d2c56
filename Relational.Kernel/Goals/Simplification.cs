using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Draws consequences from the facts of a goal, one <see cref="Deduction"/> at a time. Whoever drives it chooses the
/// steps, when to stop and which facts to keep, and no choice can make a false goal true.
/// </summary>
internal sealed class Simplification
{
    private readonly Context context;
    private readonly Goal goal;
    private readonly Supply supply;
    private readonly Eliminations eliminations;
    private readonly HashSet<Fact> known;
    private ImmutableDictionary<int, int> rankParents;

    public Simplification(Context context, Goal goal)
    {
        this.context = context;
        this.goal = goal;
        supply = new Supply(context.Terms, goal);
        Congruence = new Congruence(context);
        Normaliser = new Normaliser(context, Congruence);
        eliminations = new Eliminations(context, Congruence, Normaliser, supply);
        known = [.. goal.Facts];
        rankParents = goal.RankParents;
        Claims = goal.Claims;
        Declared = goal.Declared;
    }

    public Congruence Congruence { get; }

    public Normaliser Normaliser { get; }

    public ImmutableArray<Bound> Claims { get; private set; }

    public ImmutableHashSet<Term> Declared { get; private set; }

    /// <summary>The facts cannot all hold, or a call in the goal never returns. Either way the goal is true.</summary>
    public bool IsAbsurd { get; private set; }

    /// <summary>The facts that follow: null if the goal is absurd, and none if the step does not apply.</summary>
    public Fact[]? Deduce(Deduction deduction)
    {
        var consequences = ConsequencesOf(deduction);
        IsAbsurd |= consequences is null;
        known.UnionWith(consequences ?? []);
        return consequences;
    }

    /// <summary>The goal with just these facts, or null if one of them has not been deduced.</summary>
    public Goal? Finish(ImmutableArray<Fact> kept)
    {
        var simpler = supply.Stamp(goal) with
        {
            Facts = kept,
            Claims = Claims,
            Declared = Declared,
            RankParents = rankParents,
        };
        if (!kept.All(fact => known.Contains(fact) || IsKnownButForTotality(fact, simpler)))
        {
            return null;
        }

        // What a variable was solved to says nothing of it once it is a variable of a goal that may be cited.
        var solved = Congruence.Values.Where(entry => entry.Key.Kind == Kind.Closed).ToList();
        solved.RemoveAll(entry => simpler.Bounds.Any(bound => bound.Contains(entry.Key)));
        return simpler with { Solved = goal.Solved.SetItems(solved) };
    }

    private bool IsKnownButForTotality(Fact fact, Goal simpler) =>
        fact.Upper.Head == Symbol.TotalArrow
        && known.Contains(fact with { Bound = fact.Bound with { Upper = context.Terms.WithoutTotality(fact.Upper) } })
        && Totality.MayBeAssumed(context, simpler, fact);

    private Fact[]? ConsequencesOf(Deduction deduction) =>
        deduction switch
        {
            Deduction.Evaluate(var fact) when known.Contains(fact) => Evaluate(fact),
            Deduction.EvaluateClaims => EvaluateClaims(),
            Deduction.Eliminate(var fact) when known.Contains(fact) && fact.Lower.IsValue => eliminations.Apply(fact),
            Deduction.Refute(var fact) when known.Contains(fact) && eliminations.IsFalse(fact.Bound) => null,
            Deduction.Flip(var fact) when known.Contains(fact) && fact.Bound.IsEquation =>
                [new Fact(fact.Upper, fact.Lower)],
            Deduction.Meet(var fact, var other) when AreKnown(fact, other) && fact.Lower == other.Lower =>
                [new Fact(fact.Lower, context.Regular.Meet(fact.Upper, other.Upper))],
            Deduction.Widen(var fact, var inclusion) when AreKnown(fact, inclusion) && fact.Upper == inclusion.Lower =>
                [new Fact(fact.Lower, inclusion.Upper)],
            Deduction.Declare(var opaque) when opaque.DeclaredType is { } type => Declare(opaque, type),
            Deduction.Rank(var fact) when known.Contains(fact) && fact.Rank == 0 => [Rank(fact)],
            Deduction.Learn(var fact) when known.Contains(fact) => Learn(fact),
            Deduction.Forget(var value) => Forget(value),
            _ => [],
        };

    private bool AreKnown(Fact first, Fact second) => known.Contains(first) && known.Contains(second);

    private Fact[]? Evaluate(Fact fact) =>
        Normaliser.Normalise(fact.Bound) is { } normal ? [fact with { Bound = normal }] : null;

    private Fact[]? EvaluateClaims()
    {
        var normal = Claims.Select(Normaliser.Normalise).ToList();
        if (normal.Contains(null))
        {
            return null;
        }

        Claims = [.. normal.Select(claim => claim!.Value)];
        return [];
    }

    private Fact[] Declare(Term opaque, Term type)
    {
        Declared = Declared.Add(opaque);
        return [new Fact(opaque, type)];
    }

    private Fact Rank(Fact fact)
    {
        var rank = supply.Number();
        rankParents = fact.Above == 0 ? rankParents : rankParents.Add(rank, fact.Above);
        return fact with { Rank = rank };
    }

    private Fact[] Learn(Fact fact)
    {
        Congruence.Learn(fact.Bound);

        // Types are learned often, and a call that was worked out without one is still right.
        if (fact.Upper.IsValue || fact.Upper.Kind == Kind.Field)
        {
            Normaliser.Forget();
        }

        return [];
    }

    private Fact[] Forget(Term? value)
    {
        if (value is null)
        {
            Congruence.Types.Clear();
            Congruence.Fields.Clear();
        }
        else
        {
            Congruence.Values.Remove(value);
        }

        Normaliser.Forget();
        return [];
    }
}
