using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>Whether claims hold in a made-up world.</summary>
internal sealed partial class SampleWorld
{
    /// <summary>Whether claims hold; "yes" for a function means only that it passed a test.</summary>
    public Truth Check(Bound[] claims, int firstNumber = 0)
    {
        var search = new SampleDerivation(this, SamplePurpose.Test, firstNumber);
        if (Solve(search, claims))
        {
            return Truth.Yes;
        }

        return search.WasCut && !Array.Exists(claims, IsOutsideAutomaton) ? Truth.Maybe : Truth.No;
    }

    public bool IsSurelyIn(Term value, Term type) =>
        Solve(new SampleDerivation(this, SamplePurpose.Decide, 0), [new Bound(value, type)]);

    /// <summary>Like <see cref="Run"/>, but the choices for the goal in hand stay as they are.</summary>
    public Truth? RunAside(Goal goal)
    {
        var (model, types) = (Model, TypeChoices);
        var truth = Run(goal);
        (Model, TypeChoices) = (model, types);
        return truth;
    }

    /// <summary>Judges a claim that cannot be taken apart.</summary>
    /// <param name="mustBeSure">Passing a test is not enough for "yes".</param>
    public Truth Judge(Term lower, Term upper, bool mustBeSure)
    {
        if (depth >= Budgets.SampleCallDepth)
        {
            return mustBeSure ? Truth.Maybe : Truth.Yes;
        }

        depth++;
        var truth = mustBeSure ? Decide(lower, upper) : Test(lower, upper);
        depth--;
        return truth;
    }

    public bool IsStuck(Term call) =>
        Normaliser.NormaliseArguments(call) is { } normal && Normaliser.Reduce(normal).IsStuck;

    private bool Solve(SampleDerivation search, Bound[] claims) =>
        search.Solve(claims, Size + Budgets.DerivationDepth, 10 * Budgets.SampleSteps, () => true);

    private Truth Test(Term lower, Term upper)
    {
        if (!lower.IsValue)
        {
            return Invent(lower) is { } member ? Check([new Bound(member, upper)]) : Truth.Yes;
        }

        switch (upper.Kind)
        {
            case Kind.Not:
                return JudgeNegation(lower, upper[0]);
            case Kind.Safe:
                return TestCall(terms.Call(lower[0], lower[1]), terms.Top);
            case Kind.Returns:
                return JudgeReturn(terms.Call(lower[0], lower[1]), upper[0]);
            case Kind.Arrow:
                return Invent(upper[0]) is { } argument ? TestCall(terms.Call(lower, argument), upper[1]) : Truth.Yes;
            case Kind.Closure or Kind.Image when !IsExact && !upper.IsValue:
                return Engine.Automata.IsIn(Engine.Automata.AutomatonOfTemplate(lower), upper) ? Truth.Yes : Truth.No;
            case Kind.All:
                return TestUniversal(lower, upper);
            default:
                return JudgeData(lower, upper);
        }
    }

    private Truth Decide(Term lower, Term upper)
    {
        if (!lower.IsValue)
        {
            return IsSurelyWithin(lower, upper) ? Truth.Yes : Truth.Maybe;
        }

        return upper.Kind switch
        {
            Kind.Not => JudgeNegation(lower, upper[0]),
            Kind.Returns => JudgeReturn(terms.Call(lower[0], lower[1]), upper[0]),
            Kind.Safe => Evaluate(terms.Call(lower[0], lower[1])) is null ? Truth.Maybe : Truth.Yes,
            Kind.Arrow or Kind.All when Functions.Declares(lower, upper) => Truth.Yes,
            Kind.Arrow when upper[0].IsOwnType && SurelyGives(terms.Call(lower, upper[0]), upper[1]) => Truth.Yes,
            _ => JudgeData(lower, upper),
        };
    }

    private bool SurelyGives(Term call, Term type) => Evaluate(call) is { } result && IsSurelyIn(result, type);

    private bool IsSurelyWithin(Term lower, Term upper)
    {
        if (lower.IsRegular && upper.IsRegular)
        {
            return Engine.Regular.IsSubtype(lower, upper);
        }

        return lower.Kind == Kind.Union && Array.TrueForAll(lower.Arguments, member => IsSurelyIn(member, upper));
    }

    // What is negated must be decided: that it passed a test says nothing against it.
    private Truth JudgeNegation(Term value, Term negated)
    {
        if (negated.Has(Contents.Arrow))
        {
            return Truth.Maybe;
        }

        var truth = Check([new Bound(value, negated)]);
        return IsExact && truth == Truth.Yes && !IsSurelyIn(value, negated) ? Truth.Maybe : Truth.Yes - (int)truth;
    }

    private Truth JudgeData(Term value, Term type) =>
        Functions.IsMadeUp(value) && type.Kind is Kind.Unit or Kind.Tag or Kind.Pair or Kind.Field
            ? Truth.No
            : Truth.Maybe;

    private Truth JudgeReturn(Term call, Term resultType)
    {
        if (Evaluate(call) is { } result)
        {
            return Congruence.Test(result, resultType);
        }

        return IsStuck(call) ? Truth.No : Truth.Maybe;
    }

    private Truth TestCall(Term call, Term resultType)
    {
        if (Evaluate(call) is { } result)
        {
            return Check([new Bound(result, resultType)]);
        }

        return IsStuck(call) ? Truth.No : Truth.Yes;
    }

    private Truth TestUniversal(Term value, Term all)
    {
        var supply = new Supply(terms, new Goal([], []));
        var opened = terms.Open(all, supply.Closed);
        var goal = supply.Stamp(new Goal([], [new Bound(value, opened.Body)])).Assuming(opened.Constraints);
        return RunAside(goal) ?? Truth.Yes;
    }

    private bool IsOutsideAutomaton(Bound claim) =>
        claim.Lower.IsValue
        && claim.Lower.IsRegular
        && !claim.Upper.Has(Contents.Open)
        && claim.Upper.Kind is not (Kind.Safe or Kind.Returns)
        && Congruence.Test(claim.Lower, Widened(claim.Upper)) == Truth.No;
}
