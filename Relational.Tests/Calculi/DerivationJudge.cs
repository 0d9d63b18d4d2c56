using Relational.Calculi;
using Relational.Calculi.Intersection;

namespace Relational.Tests.Calculi;

/// <summary>Checks that each step of a derivation is an instance of its rule. It does no search.</summary>
internal sealed class DerivationJudge(ConstructorTable signature)
{
    private readonly Reducer reduction = new(new Meter(long.MaxValue));

    public void AssertProves(CalculusJudgement claim, RuleTree? proof)
    {
        Assert.NotNull(proof);
        Assert.Equal(claim.ToString(), proof.Conclusion.ToString());
        AssertValid(proof);
    }

    private static bool Same(object left, object right) => left.ToString() == right.ToString();

    private static bool AreExactly(CalculusJudgement[] premises, params IEnumerable<CalculusJudgement> wanted) =>
        premises.Select(premise => premise.ToString()).SequenceEqual(wanted.Select(premise => premise.ToString()));

    private static IEnumerable<IscType> Flat(IscType type) =>
        type is Meet meet ? meet.Members.SelectMany(Flat) : [type];

    private static IscType Unfolded(IscType type) =>
        type is Constructed { Head.IsAtom: true } ? IscType.Arrow(IscType.Top, type) : type;

    private void AssertValid(RuleTree proof)
    {
        RuleTree[] subproofs = [.. proof.Premises];
        var premises = Array.ConvertAll(subproofs, subproof => subproof.Conclusion);
        var isInstance = proof.Conclusion switch
        {
            IscSequent sequent => IsSequentRule(proof.Rule, sequent, premises),
            Inequality inequality => IsSimpleRule(inequality, premises),
            var typing => IsTypingRule(proof.Rule, (IscTyping)typing, premises),
        };
        Assert.True(
            isInstance,
            $"({proof.Rule}) does not give {proof.Conclusion} from {string.Join<CalculusJudgement>("; ", premises)}");
        Array.ForEach(subproofs, AssertValid);
    }

    private bool IsSimpleRule(Inequality step, CalculusJudgement[] premises) =>
        step is { Lower: Constructed lower, Upper: Constructed upper }
        && signature.IsBelow(lower.Head, upper.Head)
        && AreExactly(premises, lower.Arguments.Zip(upper.Arguments).Select((pair, i) =>
            i < lower.Head.ContravariantArity
                ? new Inequality(pair.Second, pair.First)
                : new(pair.First, pair.Second)));

    private bool IsSequentRule(string rule, IscSequent step, CalculusJudgement[] premises) => (rule, premises) switch
    {
        ("&L", [IscSequent above]) =>
            above.Goal.Equals(step.Goal) && above.Hypotheses.ToHashSet().SetEquals(step.Hypotheses.SelectMany(Flat)),
        ("wk", [IscSequent above]) => above.Goal.Equals(step.Goal) && above.Hypotheses.All(step.Hypotheses.Contains),
        ("&R", _) =>
            step.Goal is Meet meet && AreExactly(premises, meet.Members.Select(member => step with { Goal = member })),
        ("Xl" or "Xr", _) when signature.System != TypeSystem.BcdEta => false,
        ("Xl", _) => AreExactly(premises, step with { Hypotheses = [.. step.Hypotheses.Select(Unfolded)] }),
        ("Xr", _) => AreExactly(premises, step with { Goal = Unfolded(step.Goal) }),
        _ => IsConstructorRule([.. step.Hypotheses.Cast<Constructed>()], (Constructed)step.Goal, premises),
    };

    private bool IsConstructorRule(Constructed[] hypotheses, Constructed goal, CalculusJudgement[] premises) =>
        goal.Head.Epsilon <= hypotheses.Length
        && hypotheses.All(hypothesis => signature.IsBelow(hypothesis.Head, goal.Head))
        && AreExactly(premises, goal.Arguments.SelectMany((argument, i) => i < goal.Head.ContravariantArity
            ? hypotheses.Select(hypothesis => new IscSequent([argument], hypothesis.Arguments[i]))
            : [new IscSequent([.. hypotheses.Select(hypothesis => hypothesis.Arguments[i])], argument)]));

    private bool IsTypingRule(
        string rule, IscTyping step, CalculusJudgement[] premises) => (rule, step.Term, premises) switch
        {
            ("var", Free variable, []) => step.Basis[variable.Name].Equals(step.Type),
            ("TOP", _, []) => step.Type.Equals(IscType.Top),
            ("&", _, _) =>
                step.Type is Meet meet
                    && AreExactly(premises, meet.Members.Select(member => step with { Type = member })),
            ("<=", _, [IscTyping above, var inclusion]) => Same(above, step with { Type = above.Type })
                && (Same(inclusion, new IscSequent([above.Type], step.Type))
                    || Same(inclusion, new Inequality(above.Type, step.Type))),
            ("abs", Lambda lambda, [IscTyping { Basis.Names: [.., var name] } body]) =>
                step.Type.Equals(IscType.Arrow(body.Basis[name], body.Type))
                && Same(body.Basis, step.Basis.With(name, body.Basis[name]))
                && Same(body.Term, reduction.Open(lambda, new Free(name))),
            ("app", Applied call, [_, IscTyping argument]) => AreExactly(
                premises,
                new IscTyping(step.Basis, call.Function, IscType.Arrow(argument.Type, step.Type)),
                new IscTyping(step.Basis, call.Argument, argument.Type)),
            ("pair", Pair pair, [IscTyping left, IscTyping right]) =>
                step.Type.Equals(IscType.Product(left.Type, right.Type))
                && AreExactly(
                    premises,
                    new IscTyping(step.Basis, pair.Left, left.Type),
                    new IscTyping(step.Basis, pair.Right, right.Type)),
            ("fst" or "snd", Projection projection, [IscTyping { Type: Constructed product } above]) =>
                product.Head == Constructor.Product && product.Arguments[projection.Index].Equals(step.Type)
                && Same(above, new IscTyping(step.Basis, projection.Operand, product)),
            ("Y", Fixpoint, []) => step.Type is Constructed { Arguments: [_, var invariant] }
                && step.Type.Equals(IscType.Arrow(IscType.Arrow(invariant, invariant), invariant)),
            (_, _, [IscTyping reduct]) when rule.StartsWith("expansion", StringComparison.Ordinal) =>
                signature.System != TypeSystem.Simple && Same(reduct, step with { Term = reduct.Term })
                && ReducesTo(step.Term, reduct.Term),
            _ => false,
        };

    private bool ReducesTo(IscTerm term, IscTerm reduct)
    {
        const int MaxSteps = 1000;
        IscTerm? current = term;
        for (var i = 0; i < MaxSteps && current is not null && !Same(current, reduct); i++)
        {
            current = reduction.Steps(current, ReductionRules.Beta | ReductionRules.Projection).FirstOrDefault().Result;
        }

        return current is not null && Same(current, reduct);
    }
}
