using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>Derives claims from the facts and automata of a world (Rules 4.3.6, 4.3.7, 4.3.13 and 4.3.14).</summary>
internal sealed class Entailment(World world, int firstNumber = 0)
    : Derivation(world.Engine, world.Congruence, Math.Max(firstNumber, world.Goal.NextNumber))
{
    private bool MaySuppose { get; init; } = true;

    /// <summary>The goal holds with no case split and no hypothesis.</summary>
    public static bool Settles(World world) =>
        new Entailment(world).Proves(world.Goal.Claims) || world.HasEmptyAutomaton() || DerivesWhatIsDenied(world);

    /// <summary>The claims are normal. After a success, <see cref="Derivation.Resolve"/> gives the witnesses.</summary>
    public bool Proves(IReadOnlyCollection<Bound> claims) =>
        Solve(
            claims,
            Budgets.DerivationDepth,
            Budgets.DerivationSteps
                + (
                    200L * claims.Sum(claim => claim.Lower.Has(Contents.Call) ? 0L : Math.Min(claim.Lower.Size, 50_000))
                ),
            () => true
        );

    protected override bool? Settle(ref Term value, ref Term type)
    {
        if (!value.IsValue || value.Has(Contents.Open) || type.Has(Contents.Open))
        {
            return null;
        }

        var claim = new Bound(value, type);
        if (world.Goal.Facts.Any(fact => fact.Bound == claim) || (value.Head as OpaqueSymbol)?.Type == type)
        {
            return true;
        }

        // The allowance is for the search; what the automata analysis spends is remembered, and would not be spent twice.
        var isProved = Uncounted(() =>
            claim.Upper.Kind == Kind.Safe ? IsSafe(claim.Lower[0], claim.Lower[1]) : HoldsByAutomaton(claim)
        );
        return isProved ? true : null;
    }

    protected override IEnumerable<Bound[]> Shortcuts(Term value, Term type)
    {
        if (type.IsValue || type.Kind is Kind.Top or Kind.Tag or Kind.Pair or Kind.Intersection)
        {
            yield break;
        }

        foreach (var fact in world.Goal.Facts.Where(fact => fact.Upper.Head == type.Head))
        {
            var equations = new List<Bound>();
            if (
                (value.Has(Contents.Open) || type.Has(Contents.Open) || !fact.Lower.IsValue)
                && Aligns(type, fact.Upper, equations)
                && Congruence.Test(value, fact.Lower) != Truth.No
            )
            {
                yield return [new Bound(value, fact.Lower), .. equations];
            }
        }
    }

    // The types are one if the open variables of the first equal the values that stand opposite them.
    private static bool Aligns(Term wanted, Term known, List<Bound> equations)
    {
        if (wanted.Kind == Kind.Open && known.IsValue)
        {
            equations.Add(new Bound(wanted, known));
            return true;
        }

        return wanted == known
            || (
                wanted.Has(Contents.Open)
                && wanted.Head == known.Head
                && wanted.Arguments.Length == known.Arguments.Length
                && wanted.Arguments.Zip(known.Arguments).All(pair => Aligns(pair.First, pair.Second, equations))
            );
    }

    protected override Truth Judge(Term lower, Term upper)
    {
        if (lower.Has(Contents.Open) || upper.Has(Contents.Open))
        {
            return Truth.Maybe;
        }

        var holds = lower.IsValue
            ? upper.Kind == Kind.Not && (IsRefuted(lower, upper[0]) || Contradicts(new Bound(lower, upper[0])))
            : world.Goal.Facts.Any(fact => fact.Bound == new Bound(lower, upper))
                || Engine.Regular.IsSubtype(lower, upper)
                || Engine.Automata.IsIn(Engine.Automata.AutomatonOf(lower), upper);
        return holds ? Truth.Yes : Truth.Maybe;
    }

    // A lower side that is a type may be empty, and then it denies nothing.
    private static bool IsDenial(Fact fact) =>
        fact.Lower.IsValue && fact.Upper.Kind == Kind.Not && !Congruence.IsPlain(fact.Upper);

    private static bool DerivesWhatIsDenied(World world) =>
        world.Goal.Facts.Any(fact =>
            IsDenial(fact)
            && new Entailment(world) { MaySuppose = false }.Proves([fact.Bound with { Upper = fact.Upper[0] }])
        );

    private bool Contradicts(Bound supposed) =>
        MaySuppose
        && !Congruence.IsPlain(supposed.Upper)
        && world.Goal.Facts.Any(IsDenial)
        && (
            World.Of(Engine, world.Goal.Assuming(supposed).Claiming(new Bound(Terms.Unit, Terms.Bottom)))
                is not { } other
            || DerivesWhatIsDenied(other)
        );

    private bool IsSafe(Term callee, Term argument)
    {
        var call = Terms.Call(callee, argument);
        return world.Normaliser.Reduce(call).IsSafe
            || !world.SummaryOf(callee, argument).MayStick
            || world.Returned.Contains(call);
    }

    private bool HoldsByAutomaton(Bound claim) =>
        (
            claim.Upper.IsValue
                ? claim.Upper.IsRegular && !claim.Lower.IsConstructed
                : !claim.Upper.Has(Contents.Closed)
                    && (!claim.Upper.Has(Contents.Exists) || claim.Upper.Has(Contents.Arrow))
        ) && Engine.Automata.IsIn(world.AutomatonOf(claim.Lower), claim.Upper);

    // Rule 4.3.3 asks only that a proof of membership fail. That is a refutation only if the value is fully known and
    // the search was exhaustive.
    private bool IsRefuted(Term value, Term type)
    {
        var search = new Derivation(Engine, Congruence, 0);
        return value.IsRegular
            && !type.Has(Contents.Variable | Contents.Call | Contents.Opaque)
            && !search.Solve([new Bound(value, type)], Budgets.DerivationDepth, Budgets.DerivationSteps, () => true)
            && !search.WasCut;
    }
}
