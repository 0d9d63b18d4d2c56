namespace Relational.Calculi.Intersection;

/// <summary><c>A1, …, Ak |- B</c>: the intersection of the hypotheses is below the goal.</summary>
internal sealed record IscSequent(IReadOnlyList<IscType> Hypotheses, IscType Goal) : CalculusJudgement
{
    public override string ToString() => $"{string.Join(", ", Hypotheses)} |- {Goal}".TrimStart();
}

/// <summary>The judgement of simple subtyping.</summary>
internal sealed record Inequality(IscType Lower, IscType Upper) : CalculusJudgement
{
    public override string ToString() => $"{Lower} <= {Upper}";
}

/// <summary>Writes out the proofs of inclusions that <see cref="Subtyper"/> has found to hold.</summary>
internal sealed class SubtypingProofs(ConstructorTable signature)
{
    private readonly Subtyper subtyper = new(signature);

    public RuleTree Prove(IscType lower, IscType upper) => signature.System == TypeSystem.Simple
        ? ProveSimple((Constructed)lower, (Constructed)upper)
        : Prove(new IscSequent([lower], upper));

    /// <summary>Ends a typing derivation with the subsumption rule, unless it has the type already.</summary>
    public RuleTree Subsume(RuleTree proof, IscType type)
    {
        var typing = (IscTyping)proof.Conclusion;
        return typing.Type.Equals(type) ? proof : new RuleTree("<=", typing with { Type = type }, Premises());

        IEnumerable<RuleTree> Premises()
        {
            yield return proof;
            yield return Prove(typing.Type, type);
        }
    }

    /// <summary>The innermost sequent at which the search for a proof of a false inclusion stops.</summary>
    public IscSequent Obstacle(IscType lower, IscType upper)
    {
        var sequent = new IscSequent([lower], upper);
        while (true)
        {
            var hypotheses = PartsOf(sequent);
            var goal = sequent.Goal.Parts.First(part => !subtyper.Derives(hypotheses, part));
            Constructed[] kept = [.. hypotheses.Select(subtyper.Unfolded).Where(h => subtyper.Keeps(h, goal))];
            if (kept.Length == 0)
            {
                return new IscSequent(hypotheses, goal);
            }

            sequent = CovariantPremises(kept, goal).First(premise => !subtyper.Derives(PartsOf(premise), premise.Goal));
        }
    }

    private static Constructed[] PartsOf(IscSequent sequent) => [.. sequent.Hypotheses.SelectMany(type => type.Parts)];

    private static IEnumerable<IscSequent> ContravariantPremises(Constructed[] kept, Constructed goal) =>
        from i in Enumerable.Range(0, goal.Head.ContravariantArity)
        from hypothesis in kept
        select new IscSequent([goal.Arguments[i]], hypothesis.Arguments[i]);

    private static IEnumerable<IscSequent> CovariantPremises(Constructed[] kept, Constructed goal) =>
        from i in Enumerable.Range(goal.Head.ContravariantArity, goal.Head.CovariantArity)
        select new IscSequent([.. kept.Select(hypothesis => hypothesis.Arguments[i])], goal.Arguments[i]);

    // Table 6 of "A syntactic introduction to intersection types", where (trans) is admissible.
    private static RuleTree ProveSimple(Constructed lower, Constructed upper)
    {
        var conclusion = new Inequality(lower, upper);
        if (lower.Arguments.Length == 0 && lower.Head == upper.Head)
        {
            return new RuleTree("refl", conclusion, []);
        }

        var premises = lower.Arguments.Zip(upper.Arguments).Select((pair, i) => i < upper.Head.ContravariantArity
            ? ProveSimple((Constructed)pair.Second, (Constructed)pair.First)
            : ProveSimple((Constructed)pair.First, (Constructed)pair.Second));
        return new RuleTree(lower.Head == upper.Head ? RuleName(upper.Head, 1) : "order", conclusion, premises);
    }

    private static string RuleName(Constructor head, int kept) =>
        head == Constructor.Arrow ? (kept == 0 ? "->0" : "->")
        : head == Constructor.Product || head == Constructor.Top ? head.Name
        : head.IsAtom ? "atom"
        : "constr";

    private RuleTree Prove(IscSequent sequent)
    {
        if (sequent.Hypotheses.Any(type => type is Meet))
        {
            return Step("&L", sequent, [sequent with { Hypotheses = PartsOf(sequent) }]);
        }

        return sequent.Goal is Meet meet
            ? Step("&R", sequent, meet.Members.Select(member => sequent with { Goal = member }))
            : ProveConstructed(sequent, PartsOf(sequent), (Constructed)sequent.Goal);
    }

    private RuleTree ProveConstructed(IscSequent sequent, Constructed[] hypotheses, Constructed goal)
    {
        Constructed[] kept = goal.IsTop ? [] : [.. hypotheses.Where(h => subtyper.Keeps(h, goal))];
        if (goal.Head.IsAtom && kept.Length == 0)
        {
            return Step("Xr", sequent, [sequent with { Goal = subtyper.Unfolded(goal) }]);
        }

        if (!subtyper.Derives(kept, goal))
        {
            return Step("Xl", sequent, [sequent with { Hypotheses = [.. hypotheses.Select(subtyper.Unfolded)] }]);
        }

        kept = goal.Head.IsAtom ? kept[..1] : kept;
        if (kept.Length < hypotheses.Length)
        {
            return Step("wk", sequent, [sequent with { Hypotheses = kept }]);
        }

        var premises = ContravariantPremises(kept, goal).Concat(CovariantPremises(kept, goal));
        return Step(RuleName(goal.Head, kept.Length), sequent, premises);
    }

    private RuleTree Step(string rule, IscSequent conclusion, IEnumerable<IscSequent> premises) =>
        new(rule, conclusion, premises.Select(Prove));
}
