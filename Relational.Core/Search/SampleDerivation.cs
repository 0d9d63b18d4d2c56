using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>What a derivation in a made-up world is for.</summary>
internal enum SamplePurpose
{
    /// <summary>To find values that meet facts.</summary>
    Invent,

    /// <summary>
    /// To check claims about given values. A function need only pass a test, so only a failure is sure.
    /// </summary>
    Test,

    /// <summary>To check them so that a success is sure too.</summary>
    Decide,
}

/// <summary>
/// Derivation in a made-up world: it either invents values that meet facts, or checks claims about given ones.
/// </summary>
internal sealed class SampleDerivation(SampleWorld sample, SamplePurpose purpose, int firstNumber)
    : Derivation(sample.Engine, sample.Congruence, firstNumber)
{
    private readonly bool isInventing = purpose == SamplePurpose.Invent;

    /// <summary>The value with anything at all put for the variables that nothing has asked about.</summary>
    public Term Complete(Term value)
    {
        foreach (var variable in Resolve(value).Subterms(Contents.Open).Where(part => part.Kind == Kind.Open))
        {
            Choose(variable, sample.Sample(Engine.Automata.Store.Any)!);
        }

        return Resolve(value);
    }

    protected override bool MustGuess(Bound claim) =>
        isInventing
            ? claim.Map(Resolve) is var resolved
                && resolved.Has(Contents.Open)
                && (resolved.Has(Contents.Call) || base.MustGuess(claim))
            : base.MustGuess(claim);

    protected override bool? Settle(ref Term value, ref Term type)
    {
        if (value.Has(Contents.Call) || type.Has(Contents.Call))
        {
            foreach (var call in Goal.SubtermsOf([new Bound(value, type)], Kind.Call, Contents.Call))
            {
                // Other values of its variables might have done.
                WasCut |= sample.IsExact && call.Has(Contents.Open);
                Complete(call);
            }

            if (sample.Evaluate(Resolve(value)) is not { } lower || sample.Evaluate(Resolve(type)) is not { } upper)
            {
                WasCut = true;
                return false;
            }

            (value, type) = (lower, upper);
        }

        // Functions that captured different values may yet behave alike.
        WasCut |= value != type && value.Kind is Kind.Closure or Kind.Call && value.Head == type.Head;
        if (!isInventing || !value.IsValue || type.Has(Contents.Open))
        {
            return null;
        }

        if (value.Kind is Kind.Open or Kind.Opaque && sample.CallsForNewFunction(type))
        {
            return value.Kind == Kind.Open
                ? Draw(value, SampleFunctions.MakeUp(Terms, type))
                : sample.Functions.Promise(value, type);
        }

        if (
            value.Kind == Kind.Open
            && type.Kind is Kind.Named or Kind.Union or Kind.Intersection or Kind.Not or Kind.All or Kind.Closure
            && (!type.Has(Contents.Exists) || type.Kind is Kind.Not or Kind.All)
        )
        {
            return DrawFromAutomaton(value, type);
        }

        value = type.Kind is Kind.Not or Kind.Safe ? Complete(value) : value;
        return null;
    }

    protected override Truth Judge(Term lower, Term upper)
    {
        if (lower.Has(Contents.Open) || upper.Has(Contents.Open))
        {
            return Truth.Maybe;
        }

        var mustBeSure = purpose == SamplePurpose.Decide || (isInventing && sample.IsExact);
        return sample.Judge(lower, upper, mustBeSure);
    }

    // While there is depth to spare, the clauses that recur come first more often than not.
    protected override IEnumerable<Term> InOrder(List<Term> members, int depth) =>
        isInventing && members.Count > 1
            ? members
                .OrderBy(member =>
                    sample.Random.Next(4)
                    + (
                        member.Has(Contents.Recursion) && member.Kind == Kind.Exists
                            ? depth > 2
                                ? -1
                                : 3
                            : 0
                    )
                )
                .ToList()
            : members;

    private bool Draw(Term variable, Term value)
    {
        Choose(variable, value);
        return true;
    }

    // An automaton may hold more than its type, so what is drawn is tested; if all draws miss, the type is unfolded
    // instead.
    private bool? DrawFromAutomaton(Term variable, Term type)
    {
        var automaton = Engine.Automata.AutomatonOf(type);
        for (var draw = 0; draw < Budgets.SampleDraws; draw++)
        {
            var value = sample.Sample(type.Kind == Kind.All ? Engine.Automata.Types.Expose(automaton) : automaton);
            if (value is not null && IsFitDraw(value, type))
            {
                return Draw(variable, value);
            }
        }

        return type.IsRegular && Engine.Regular.Witness(type) is { } witness ? Draw(variable, witness) : null;
    }

    private bool IsFitDraw(Term value, Term type)
    {
        if (type.IsRegular)
        {
            return Congruence.Test(value, type) == Truth.Yes;
        }

        if (sample.IsExact)
        {
            return sample.IsSurelyIn(value, type);
        }

        return type.Kind != Kind.Not || sample.Check([new Bound(value, type)]) == Truth.Yes;
    }
}
