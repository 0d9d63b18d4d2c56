using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Derivation in a made-up world: it either invents values that meet facts, or checks claims about given ones.
/// </summary>
internal sealed class SampleDerivation(SampleWorld sample, bool isInventing, int firstNumber)
    : Derivation(sample.Engine, sample.Congruence, firstNumber)
{
    private const int Draws = 3;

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
                Complete(call);
            }

            if (sample.Evaluate(Resolve(value)) is not { } lower || sample.Evaluate(Resolve(type)) is not { } upper)
            {
                WasCut = true;
                return false;
            }

            (value, type) = (lower, upper);
        }

        if (!isInventing || !value.IsValue || type.Has(Contents.Open))
        {
            return null;
        }

        if (value.Kind is Kind.Open or Kind.Opaque && sample.CallsForNewFunction(type))
        {
            return value.Kind == Kind.Open ? Draw(value, Terms.Opaque("f", type)) : sample.Promise(value, type);
        }

        if (
            value.Kind == Kind.Open
            && type.Kind is Kind.Named or Kind.Union or Kind.Intersection or Kind.Not or Kind.All
            && (!type.Has(Contents.Exists) || type.Kind is Kind.Not or Kind.All)
        )
        {
            return DrawFromAutomaton(value, type);
        }

        value = type.Kind is Kind.Not or Kind.Safe ? Complete(value) : value;
        return null;
    }

    protected override Truth Judge(Term lower, Term upper) =>
        lower.Has(Contents.Open) || upper.Has(Contents.Open) ? Truth.Maybe : sample.Judge(lower, upper);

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

    // An automaton may hold more than its type, so what is drawn is tested; if all draws miss, the type is unfolded instead.
    private bool? DrawFromAutomaton(Term variable, Term type)
    {
        var automaton = Engine.Automata.AutomatonOf(type);
        for (var draw = 0; draw < Draws; draw++)
        {
            if (
                sample.Sample(type.Kind == Kind.All ? Engine.Automata.Types.Expose(automaton) : automaton) is { } value
                && (
                    type.IsRegular
                        ? Congruence.Test(value, type) == Truth.Yes
                        : type.Kind != Kind.Not || sample.Check([new Bound(value, type)]) == Truth.Yes
                )
            )
            {
                return Draw(variable, value);
            }
        }

        return type.IsRegular && Engine.Regular.Witness(type) is { } witness ? Draw(variable, witness) : null;
    }
}
