using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Checks that claims follow from the facts of one goal, by a finite derivation. A call that does not return counts as
/// the empty type here, so a rule needs its terms to be given only where it takes a value to exist.
/// </summary>
internal sealed class Judge(
    Checker checker,
    TypingChecker typings,
    Sequent sequent,
    Func<IReadOnlyList<Bound>, Derived?> evidenceFor) : IJudge
{
    private readonly Terms terms = sequent.Terms;
    private readonly InclusionRules inclusions = new(sequent.Context);

    public bool Hold(IReadOnlyList<Bound> claims) =>
        claims.Count == 0 || (evidenceFor(claims) is { } derived && Follow(claims, [], derived));

    /// <summary>The goal's claims follow once these hold. Their open variables are fixed meanwhile.</summary>
    public bool Suffice(ImmutableArray<Bound> simpler, Derived derived) =>
        simpler is [{ Lower.Kind: Kind.Unit, Upper.Kind: Kind.Bottom }]
        || (simpler.All(claim => sequent.IsGiven(claim.Lower, this) && sequent.IsGiven(claim.Upper, this))
            && Follow(sequent.Goal.Claims, simpler, derived));

    // Induction on how soon a claim fails needs a simpler claim to fail no later. One without arrows fails at once. An
    // arrow must be a part of the claim's own type: a true inclusion may lead from a late failure to an early one.
    private bool FailsNoLater(Bound premise, Bound claim, Reason reason) =>
        !premise.Upper.Has(Contents.Arrow)
        || premise.Upper == terms.Functions
        || reason switch
        {
            Reason.Unfold or Reason.Witnesses => true,
            Reason.Parts => claim.Upper.Kind == Kind.Field || claim.Lower.Kind is not (Kind.Call or Kind.Closure),
            Reason.Via(var types) =>
                premise.Upper == claim.Upper || InclusionRules.IsTrivial(terms.Intersection(types), claim.Upper),
            _ => false,
        };

    private bool Follow(IEnumerable<Bound> claims, ImmutableArray<Bound> granted, Derived derived)
    {
        if (!derived.Witnesses.All(each => each.Key.Kind == Kind.Open && Exists(each.Value, terms.Unit)))
        {
            return false;
        }

        // A claim counts as false until its derivation is complete, so none can rest on itself.
        var answers = new Dictionary<Bound, bool>();
        foreach (var fact in sequent.Goal.Facts)
        {
            answers[fact.Bound] = true;
        }

        var restingOnGranted = granted.Where(claim => answers.TryAdd(claim, true)).ToHashSet();

        bool Holds(Bound claim)
        {
            sequent.Context.Meter.Spend();
            if (InclusionRules.IsTrivial(claim.Lower, claim.Upper))
            {
                return true;
            }

            if (answers.TryAdd(claim, false) && Admits(claim) && derived.ReasonFor(claim) is { } reason)
            {
                checker.Grounds.Mention(claim);
                answers[claim] = PremisesOf(claim, reason)?.All(premise => Supports(premise, claim, reason)) == true;
            }

            return answers[claim];
        }

        bool Supports(Bound premise, Bound claim, Reason reason)
        {
            var holds = Holds(premise);
            if (!restingOnGranted.Contains(premise))
            {
                return holds;
            }

            restingOnGranted.Add(claim);
            return holds && FailsNoLater(premise, claim, reason);
        }

        return claims.All(claim => Holds(claim.Map(side => terms.Replace(side, derived.Witnesses))));
    }

    private bool Admits(Bound claim) =>
        sequent.Context.Admission.Admits(claim.Lower) && sequent.Context.Admission.Admits(claim.Upper);

    // If the value that a claim is about does not exist, the claim holds anyway.
    private bool Exists(Term value, Term subject) =>
        value.IsValue && sequent.IsGiven(value, this, call => subject.IsValue && subject.Contains(call));

    private IEnumerable<Bound>? PremisesOf(Bound claim, Reason reason)
    {
        var (lower, upper) = claim;
        return reason switch
        {
            Reason.Evident when lower.IsValue && IsEvident(lower, upper) => [],
            Reason.Parts when upper.Kind == Kind.Field && sequent.Congruence.FieldOf(lower, upper.Head) is { } field =>
                [new Bound(field, upper[0])],
            Reason.Decided or Reason.Via or Reason.Unfold or Reason.Parts => inclusions.PremisesOf(lower, upper, reason)
                ?.Select(premise => (Typing.Within)premise.Typing)
                .Select(premise => new Bound(premise.Lower, premise.Upper)),
            Reason.Witnesses(var values) when upper.Kind == Kind.Exists => IntroduceExistential(claim, values),
            Reason.Inside(var whole, var type) when Exists(whole, lower) =>
                InclusionRules.Columns(whole, type).Contains(claim) ? [new Bound(whole, type)] : null,
            Reason.Contradiction(var value) when Exists(value, lower) => [new Bound(value, terms.Bottom)],
            Reason.Runs runs when lower.Kind == Kind.Pair => ByTypeOfCall(claim, runs),
            Reason.Computed when lower.IsValue => Computations.PremisesOf(terms, sequent.Normaliser, claim),
            Reason.Arithmetic arithmetic when lower.IsValue => ByArithmetic(claim, arithmetic),
            Reason.Always(var evidence) when typings.Holds(new Typing.Within(lower, upper), evidence) => [],
            Reason.Proved(var certificate) when IsProved(claim, certificate) => [],
            _ => null,
        };
    }

    private bool IsEvident(Term value, Term type)
    {
        if (type.Kind is not (Kind.Safe or Kind.Returns) || value.Kind != Kind.Pair)
        {
            return sequent.Congruence.Test(value, type) == Truth.Yes;
        }

        var call = terms.Call(value[0], value[1]);
        return (type.Kind == Kind.Safe || type[0].Kind == Kind.Top)
            && (sequent.Returned.Contains(call) || sequent.Normaliser.Reduce(call).IsSafe);
    }

    // Arithmetic takes every value to exist, while a premise about a call that does not return would hold anyway.
    private IEnumerable<Bound>? ByArithmetic(Bound claim, Reason.Arithmetic arithmetic)
    {
        bool IsAboutValues(Bound bound) =>
            Exists(bound.Lower, claim.Lower) && sequent.IsGiven(bound.Upper, this, claim.Lower.Contains);

        if (!arithmetic.Facts.Append(claim).All(IsAboutValues))
        {
            return null;
        }

        var problem = new IntegerProblem(sequent.Context);
        foreach (var fact in arithmetic.Facts)
        {
            problem.Assume(fact);
        }

        problem.Deny(claim);
        return ArithmeticChecker.Refutes(problem.Parts, arithmetic.Proof, sequent.Context.Meter)
            ? arithmetic.Facts.Concat(problem.Integers.Select(value => new Bound(value, terms.Integers)))
            : null;
    }

    private Bound[]? IntroduceExistential(Bound claim, ImmutableArray<Term> values) =>
        values.All(value => Exists(value, claim.Lower)) && terms.Open(claim.Upper, values) is { } opened
            ? [claim with { Upper = opened.Body }, .. opened.Constraints]
            : null;

    private Bound[]? ByTypeOfCall(Bound claim, Reason.Runs runs)
    {
        var calls = claim.Upper.Kind switch
        {
            Kind.Safe => new Typing.Call(runs.Callee, runs.Argument, terms.Top, Promise.Safe),
            Kind.Returns => new Typing.Call(runs.Callee, runs.Argument, claim.Upper[0], Promise.Total),
            _ => null,
        };
        return calls is not null && typings.Holds(calls, runs.Evidence)
            ? [new Bound(claim.Lower[0], runs.Callee), new Bound(claim.Lower[1], runs.Argument)]
            : null;
    }

    private bool IsProved(Bound claim, Certificate certificate) =>
        !claim.Has(Contents.Open)
        && Exists(claim.Lower, claim.Lower)
        && sequent.IsGiven(claim.Upper, this, claim.Lower.Contains)
        && checker.Accepts(sequent.Goal.Afresh(claim), certificate);
}
