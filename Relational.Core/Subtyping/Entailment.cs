using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>Derives claims from the facts and automata of a world (Rules 4.3.6, 4.3.7, 4.3.13 and 4.3.14).</summary>
internal sealed class Entailment(World world, int firstNumber = 0)
    : Derivation(world.Engine, world.Congruence, Math.Max(firstNumber, world.Goal.NextNumber))
{
    /// <summary>A claim that a value is outside a relation may be proved by supposing that it is inside.</summary>
    public bool MaySuppose { get; init; } = true;

    /// <summary>The goal holds with no case split and no hypothesis.</summary>
    public static bool Settles(World world, bool maySuppose = true) =>
        new Entailment(world) { MaySuppose = maySuppose }.Proves(world.Goal.Claims)
        || world.Automata.FindImpossible() is not null
        || FindDenied(world) is not null
        || world.Integers.AreAbsurd;

    /// <summary>A claim that the facts deny and yet give.</summary>
    public static Bound? FindDenied(World world) =>
        world.Goal.Facts
            .Where(IsDenial)
            .Select(fact => (Bound?)new Bound(fact.Lower, fact.Upper[0]))
            .FirstOrDefault(denied => new Entailment(world) { MaySuppose = false }.Proves([denied!.Value]));

    /// <summary>The claims are normal. After a success, <see cref="Derivation.Resolve"/> gives the witnesses.</summary>
    public bool Proves(IReadOnlyCollection<Bound> claims)
    {
        var size = claims.Sum(claim => claim.Lower.Has(Contents.Call) ? 0L : Math.Min(claim.Lower.Size, Budgets.DerivedSize));
        var steps = Budgets.DerivationSteps + (Budgets.DerivationStepsForANode * size);
        return Solve(claims, Budgets.DerivationDepth, steps, () => true);
    }

    protected override bool? Settle(ref Term value, ref Term type)
    {
        var claim = new Bound(value, type);
        if (!value.IsValue || claim.Has(Contents.Open))
        {
            return null;
        }

        if (InclusionRules.IsTrivial(value, type) || world.Goal.Facts.Any(fact => fact.Bound == claim))
        {
            return true;
        }

        // The allowance is for the search; what the automata spend is remembered, and would not be spent twice.
        bool Holds() => HoldsByAutomata(claim)
            || world.Integers.Proves(claim)
            || new PlainTypes(world).IsWithin(claim.Lower, claim.Upper);
        return Uncounted(Holds) ? true : null;
    }

    protected override IEnumerable<Bound[]> Shortcuts(Term value, Term type)
    {
        if (type.IsValue || type.Kind is Kind.Top or Kind.Tag or Kind.Pair or Kind.Intersection)
        {
            yield break;
        }

        var total = type.Head == Symbol.Arrow ? new Bound(value, Terms.Make(Symbol.TotalArrow, type.Arguments)) : default;
        if (world.Goal.Facts.Any(fact => fact.Bound == total))
        {
            yield return [total];
        }

        foreach (var fact in world.Goal.Facts.Where(fact => fact.Upper.Head == type.Head))
        {
            var equations = new List<Bound>();
            if ((value.Has(Contents.Open) || type.Has(Contents.Open) || !fact.Lower.IsValue)
                && Aligns(type, fact.Upper, equations)
                && Congruence.Test(value, fact.Lower) != Truth.No)
            {
                yield return [new Bound(value, fact.Lower), .. equations];
            }
        }
    }

    protected override Bound[]? Computed(Bound claim) =>
        claim.Has(Contents.Open) ? null : Computations.PremisesOf(Terms, world.Normaliser, claim);

    protected override Truth Judge(Term lower, Term upper)
    {
        var claim = new Bound(lower, upper);
        if (claim.Has(Contents.Open))
        {
            return Truth.Maybe;
        }

        var holds = lower.IsValue
            ? MayRefute(claim) && Refutations.Prove(Engine, world.Goal.Afresh(claim)) is not null
            : world.Goal.Facts.Any(fact => fact.Bound == claim)
                || Engine.Regular.IsSubtype(lower, upper)
                || Engine.Automata.IsIn(Engine.Automata.AutomatonOf(lower), upper);
        return holds ? Truth.Yes : Truth.Maybe;
    }

    // A lower side that is a type may be empty, and then it denies nothing.
    private static bool IsDenial(Fact fact) =>
        fact.Lower.IsValue && fact.Upper.Kind == Kind.Not && !Congruence.IsPlain(fact.Upper);

    // The types are one if the open variables of the first equal the values that stand opposite them.
    private static bool Aligns(Term wanted, Term known, List<Bound> equations)
    {
        if (wanted.Kind == Kind.Open && known.IsValue)
        {
            equations.Add(new Bound(wanted, known));
            return true;
        }

        return wanted == known
            || (wanted.Has(Contents.Open)
                && wanted.Head == known.Head
                && wanted.Arguments.Length == known.Arguments.Length
                && Bound.Between(wanted, known).All(part => Aligns(part.Lower, part.Upper, equations)));
    }

    // Supposing is dear, so it is tried only of a value that is fully known, or where the facts deny something.
    private bool MayRefute(Bound claim) =>
        MaySuppose
        && claim.Upper.Kind == Kind.Not
        && !Congruence.IsPlain(claim.Upper)
        && (claim.Lower.IsRegular || world.Goal.Facts.Any(IsDenial));

    private bool HoldsByAutomata(Bound claim)
    {
        var (value, type) = claim;
        if (type.Kind is Kind.Safe or Kind.Returns)
        {
            var call = Terms.Call(value[0], value[1]);
            if (type.Kind == Kind.Safe)
            {
                return world.Normaliser.Reduce(call).IsSafe
                    || !world.SummaryOf(value[0], value[1]).MayStick
                    || world.Returned.Contains(call);
            }

            return type[0].Kind == Kind.Top
                && (world.SummaryOf(value[0], value[1]).IsTotal || world.Normaliser.Reduce(call).IsSafe);
        }

        var isWorthAsking = type.IsValue
            ? type.IsRegular && !value.IsConstructed
            : !type.Has(Contents.Closed) && (!type.Has(Contents.Exists) || type.Has(Contents.Arrow));
        return isWorthAsking && Engine.Automata.IsIn(world.AutomatonOf(value), type);
    }
}
