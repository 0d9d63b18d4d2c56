using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Proofs;

/// <summary>
/// The rules that cite a lemma or an earlier goal. Whether citing an earlier goal is induction, and not a circle, is
/// for <see cref="Progress"/> to say.
/// </summary>
/// <param name="debts">
/// Gets the calls that must return for the citation to hold, and that the world does not show to.
/// </param>
internal sealed class Citing(World world, IReadOnlyList<Goal> earlier, List<Term> debts)
{
    private readonly Terms terms = world.Terms;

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
        goal.Claims is [var claim] && claim.Lower.IsValue && claim.Upper.IsValue && !claim.Has(Contents.Open)
            ? claim
            : null;

    public List<Goal>? Apply(Step step) =>
        step switch
        {
            Step.Repeat repeat => Repeats(repeat.Citation) ? [] : null,
            Step.Use use => Use(use.Citations),
            Step.Rewrite rewrite => Rewrite(rewrite.Rewritings),
            _ => null,
        };

    /// <summary>The instance gives every variable a value, and the cited goal's facts hold of those values.</summary>
    /// <param name="alsoReturned">A term whose calls are known to return, besides those of the goal.</param>
    public bool Applies(Citation citation, Term? alsoReturned = null)
    {
        var cited = Cited(citation);
        if (
            !cited
                .Subterms(Kind.Closed, Contents.Closed)
                .TrueForAll(variable =>
                    citation.Instance.TryGetValue(variable, out var value) && value.IsValue && !value.Has(Contents.Open)
                ) || citation.Instance.Keys.Any(variable => variable.Kind == Kind.TypeVariable)
        )
        {
            return false;
        }

        var premises = cited.Facts.Select(fact => Normal(fact.Bound, citation)).ToList();
        if (premises.Contains(null) || !new Entailment(world).Proves([.. premises.Select(premise => premise!.Value)]))
        {
            return false;
        }

        var calls = Goal.SubtermsOf(
            cited.Bounds.Select(bound => Instantiate(bound, citation)),
            Kind.Call,
            Contents.Call
        );
        foreach (var call in calls.Select(world.Normaliser.NormaliseArguments))
        {
            if (call is null)
            {
                return false;
            }

            if (alsoReturned?.Contains(call) != true && !world.Returns(call))
            {
                debts.Add(call);
            }
        }

        return true;
    }

    private static bool DiffersOnlyBy(Term before, Term after, Bound equation) =>
        before == after
        || equation == new Bound(before, after)
        || equation == new Bound(after, before)
        || (
            before.Head == after.Head
            && before.Arguments.Length == after.Arguments.Length
            && before.Arguments.Zip(after.Arguments).All(pair => DiffersOnlyBy(pair.First, pair.Second, equation))
        );

    private Goal Cited(Citation citation) => citation.Lemma?.Statement ?? earlier[citation.Height];

    private Bound Instantiate(Bound bound, Citation citation) =>
        bound.Map(side => terms.Replace(side, citation.Instance));

    private Bound? Normal(Bound bound, Citation citation) => world.Normaliser.Normalise(Instantiate(bound, citation));

    // The cited goal's open variables may only be renamed, since it does not say which values they have.
    private bool Repeats(Citation citation)
    {
        var witnesses = Goal.SubtermsOf(Cited(citation).Claims, Kind.Open, Contents.Open)
            .ConvertAll(citation.Instance.GetValueOrDefault);
        var proved = Cited(citation).Claims.Select(claim => Normal(claim, citation)).ToList();
        return witnesses.TrueForAll(witness => witness?.Kind == Kind.Open)
            && witnesses.Distinct().Count() == witnesses.Count
            && world.Goal.Claims.All(claim =>
                proved.Contains(claim)
                || (claim.Upper.IsValue && claim.Lower.IsValue && proved.Contains(new Bound(claim.Upper, claim.Lower)))
            )
            && Applies(citation);
    }

    private List<Goal>? Use(IEnumerable<Citation> citations)
    {
        var (supply, goal) = (new Supply(terms, world.Goal), world.Goal);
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
        if (world.Goal.Claims is not [var claim])
        {
            return null;
        }

        foreach (var (citation, isUpper, result) in rewritings)
        {
            var side = isUpper ? claim.Upper : claim.Lower;
            if (
                EquationOf(Cited(citation)) is not { } equation
                || !DiffersOnlyBy(side, result, Instantiate(equation, citation))
                || !Applies(citation, side)
                || world.Normaliser.Normalise(result) is not { } normal
            )
            {
                return null;
            }

            claim = isUpper ? claim with { Upper = normal } : claim with { Lower = normal };
        }

        return [world.Goal.Claiming(claim)];
    }
}
