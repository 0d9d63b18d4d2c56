namespace Relational.Kernel;

/// <summary>
/// The rules that cite a lemma or an earlier goal. Whether citing an earlier goal is induction, and not a circle, is
/// for <see cref="Progress"/> to say.
/// </summary>
/// <param name="debts">
/// Gets the calls that must return for a citation to hold, and that the goal does not show to.
/// </param>
internal sealed class Citing(Sequent sequent, IJudge judge, IReadOnlyList<Goal> earlier, List<Term> debts)
{
    private readonly Terms terms = sequent.Terms;

    public static IEnumerable<Citation> CitationsOf(Step step) =>
        step switch
        {
            Step.Repeat repeat => [repeat.Citation],
            Step.Use use => use.Citations,
            Step.Rewrite rewrite => rewrite.Rewritings.Select(rewriting => rewriting.Citation),
            _ => [],
        };

    /// <summary>The two sides of a goal whose only claim is that they are equal.</summary>
    public static Bound? EquationOf(Goal goal) =>
        goal.Claims is [{ IsEquation: true } claim] && !claim.Has(Contents.Open) ? claim : null;

    public List<Goal>? Apply(Step step) =>
        step switch
        {
            Step.Repeat repeat => Repeats(repeat.Citation) ? [] : null,
            Step.Use use => Use(use.Citations),
            Step.Rewrite rewrite => Rewrite(rewrite.Rewritings),
            _ => throw new ArgumentException($"no rule for {step}", nameof(step)),
        };

    /// <summary>The instance gives every variable a value, and the cited goal's facts hold of those values.</summary>
    /// <param name="alsoReturned">A term whose calls are known to return, besides those of the goal.</param>
    public bool Applies(Citation citation, Term? alsoReturned = null)
    {
        var cited = Cited(citation);
        var premises = cited.Facts.Select(fact => Normal(fact.Bound, citation)).ToList();
        if (!IsComplete(citation) || premises.Contains(null) || !judge.Hold(premises.ConvertAll(each => each!.Value)))
        {
            return false;
        }

        var instances = cited.Bounds.Select(bound => Instantiate(bound, citation));
        foreach (var call in Goal.SubtermsOf(instances, Kind.Call, Contents.Call))
        {
            if (sequent.Normaliser.NormaliseArguments(call) is not { } normal)
            {
                return false;
            }

            if (alsoReturned?.Contains(normal) != true && !sequent.Returns(normal, judge))
            {
                debts.Add(normal);
            }
        }

        return true;
    }

    private static bool DiffersOnlyBy(Term before, Term after, Bound equation) =>
        before == after
        || equation == new Bound(before, after)
        || equation == new Bound(after, before)
        || (before.Head == after.Head
            && before.Arguments.Length == after.Arguments.Length
            && Bound.Between(before, after).All(part => DiffersOnlyBy(part.Lower, part.Upper, equation)));

    private Goal Cited(Citation citation) => citation.Lemma?.Statement ?? earlier[citation.Height];

    // A type variable that is given no type stands for itself.
    private bool IsComplete(Citation citation) =>
        Cited(citation).Subterms(Kind.Closed, Contents.Closed).TrueForAll(citation.Instance.ContainsKey)
        && citation.Instance.All(each => each.Key.Kind switch
        {
            Kind.Closed => each.Value.IsValue && !each.Value.Has(Contents.Open) && sequent.IsInScope(each.Value),
            Kind.TypeVariable => !each.Value.Has(Contents.Open) && sequent.IsInScope(each.Value),
            _ => each.Key.Kind == Kind.Open,
        });

    private Bound Instantiate(Bound bound, Citation citation) =>
        bound.Map(side => terms.Replace(side, citation.Instance));

    private Bound? Normal(Bound bound, Citation citation) => sequent.Normaliser.Normalise(Instantiate(bound, citation));

    // The cited goal's open variables may only be renamed, since it does not say which values they have.
    private bool Repeats(Citation citation)
    {
        var claims = Cited(citation).Claims;
        var witnesses = Goal.SubtermsOf(claims, Kind.Open, Contents.Open)
            .ConvertAll(citation.Instance.GetValueOrDefault);
        var proved = claims.Select(claim => Normal(claim, citation)).ToList();
        bool IsProved(Bound claim) =>
            proved.Contains(claim) || (claim.IsEquation && proved.Contains(new Bound(claim.Upper, claim.Lower)));

        return witnesses.TrueForAll(witness => witness?.Kind == Kind.Open)
            && witnesses.Distinct().Count() == witnesses.Count
            && sequent.Goal.Claims.All(IsProved)
            && Applies(citation);
    }

    private List<Goal>? Use(IReadOnlyList<Citation> citations)
    {
        // A type variable that a lemma brings in must not be taken for a new one later.
        var brought = citations.Select(Cited)
            .Where(cited => cited.Claims.Any(claim => claim.Has(Contents.TypeVariable)))
            .Select(cited => cited.NextNumber);
        var goal = sequent.Goal with { NextNumber = brought.Append(sequent.Goal.NextNumber).Max() };
        var supply = new Supply(terms, goal);
        foreach (var citation in citations)
        {
            if (!Applies(citation))
            {
                return null;
            }

            var claims = Cited(citation).Claims;
            var witnesses = Goal.SubtermsOf(claims, Kind.Open, Contents.Open)
                .Select(open => KeyValuePair.Create(open, supply.Variable(Kind.Closed)));
            var closed = citation with { Instance = citation.Instance.SetItems(witnesses) };
            goal = goal.Assuming(claims.Select(claim => Instantiate(claim, closed)));
        }

        return [supply.Stamp(goal)];
    }

    private List<Goal>? Rewrite(IEnumerable<Rewriting> rewritings)
    {
        if (sequent.Goal.Claims is not [var claim])
        {
            return null;
        }

        foreach (var (citation, isUpper, result) in rewritings)
        {
            var side = isUpper ? claim.Upper : claim.Lower;
            if (EquationOf(Cited(citation)) is not { } equation
                || !DiffersOnlyBy(side, result, Instantiate(equation, citation))
                || !Applies(citation, side)
                || sequent.Normaliser.Normalise(result) is not { } normal)
            {
                return null;
            }

            claim = isUpper ? claim with { Upper = normal } : claim with { Lower = normal };
        }

        return [sequent.Goal.Claiming(claim)];
    }
}
