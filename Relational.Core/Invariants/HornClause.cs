using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>A predicate, with a polynomial for each of its features.</summary>
internal sealed record Application(Predicate Predicate, List<Polynomial> Values);

/// <summary>Where the constraints and the body hold, so does the head. Without a head, they must never hold.</summary>
internal sealed record HornClause(List<Disjunction> Constraints, List<Application> Body, Application? Head)
{
    /// <summary>What the predicates must meet for arithmetic to settle a goal.</summary>
    /// <param name="watched">Integers to stand as the head, in place of the goal's claim.</param>
    public static HornClause Of(World world, Dictionary<Term, Predicate> predicates, List<Term>? watched = null)
    {
        (Predicate Predicate, List<Term> Features)? Read(Bound bound)
        {
            if (
                bound.Lower.Kind != Kind.Call
                || bound.Upper != world.Terms.True
                || !predicates.TryGetValue(bound.Lower[0], out var predicate)
            )
            {
                return null;
            }

            return (
                predicate,
                [.. predicate.FeaturesAt(bound.Lower[1]).Select(each => world.Normaliser.Normalise(each) ?? each)]
            );
        }

        var claim = world.Goal.Claims[0];
        var (head, body) = (Read(claim), world.Goal.Facts.Select(fact => Read(fact.Bound)).ToList());
        if (watched is not null)
        {
            head = (
                new Predicate(world.Terms, [], watched),
                watched.ConvertAll(each => world.Normaliser.Normalise(each) ?? each)
            );
        }

        var isArithmetic =
            head is null && claim.Lower.IsValue && !claim.Has(Contents.Open) && world.Integers.IsAboutIntegers(claim);
        var features = body.Append(head).SelectMany(each => each?.Features ?? []);
        var problem = world.Integers.Pose(isArithmetic ? claim : world.Integers.Falsehood, features).Problem;
        Application? Apply((Predicate Predicate, List<Term> Features)? read) =>
            read is var (predicate, values)
                ? new Application(predicate, values.ConvertAll(problem.Polynomials.Of))
                : null;

        var constraints = problem.Parts.FindAll(part => part.Cases is not [[]]);
        return new HornClause(constraints, [.. body.Select(Apply).OfType<Application>()], Apply(head));
    }
}
