using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>The part of the search that deals with calls of functions that are known only by their types.</summary>
internal sealed partial class InductionSearch
{
    /// <summary>True if the search went on by such a call, with this attempt.</summary>
    private bool UseDeclaredTypes(World world, Branch branch, out Solved? solved)
    {
        if (WiderTypeOfCallee(world) is { } wider)
        {
            solved = Take(world, new Step.Cut(wider), branch.AfterForcedStep);
            return true;
        }

        var instantiations = new Instantiations(world);
        foreach (var call in world.Returned.Where(call => call is { Callee: null, Operator: null } && !branch.Applied.Contains(call)))
        {
            var routes = instantiations.For(call, isResultWanted: true).ToList();
            if (routes.TrueForAll(way => IsLeftToAutomata(world, call, way.Route, routes.Count)))
            {
                continue;
            }

            if (SplitOnDomains(world, call, routes.ConvertAll(way => way.Route)) is { } split)
            {
                solved = Take(world, split, branch.AfterForcedStep);
                return true;
            }

            if (
                ApplyAll(
                    world,
                    branch with
                    {
                        Applied = branch.Applied.Add(call),
                    },
                    call,
                    routes.ConvertAll(way => way.Guesses),
                    out solved
                )
            )
            {
                return true;
            }
        }

        solved = null;
        if (world.SafetyClaim is not { Callee: null } claimed || claimed[0].IsConstructed)
        {
            return false;
        }

        var ways = instantiations.For(claimed, isResultWanted: false).ToList();
        solved = ways.SelectMany(way => way.Guesses)
            .Select(step => Take(world, step, branch.AfterForcedStep))
            .FirstOrDefault(found => found is not null)
            ?? (
                SplitOnDomains(world, claimed, ways.ConvertAll(way => way.Route)) is { } byDomain
                    ? Take(world, byDomain, branch.AfterForcedStep)
                    : null
            );
        return solved is not null;
    }

    // A fact may say of a whole type that it is within an arrow, and so of each function that is called and has the
    // type.
    private static Bound? WiderTypeOfCallee(World world) => (
        from inclusion in world.Goal.Facts
        where !inclusion.Lower.IsValue && inclusion.Upper.Kind == Kind.Arrow && inclusion.Lower.Has(Contents.Arrow)
        from call in world.SafetyClaim is { } claimed ? world.Returned.Append(claimed) : world.Returned
        where call[0].IsNeutral && !world.TypesOf(call[0]).Contains(inclusion.Upper)
        where world.Hold([new Bound(call[0], inclusion.Lower)])
        select (Bound?)new Bound(call[0], inclusion.Upper)).FirstOrDefault();

    // One plain arrow says no more than the automata know. A polymorphic function waits for its last argument.
    private bool IsLeftToAutomata(World world, Term call, Route route, int routes) =>
        route.Variables.IsEmpty
            ? routes == 1
                && !route.Result.IsValue
                && !route.Result.Has(Contents.Exists)
                && engine.Automata.IsIn(world.AutomatonOf(call), route.Result)
                && !route.Result.Has(Contents.Arrow)
            : engine.Automata.Types.IsFunction(route.Result);

    // With several arrows, each applies in the cases where the argument is in its domain.
    private static Step? SplitOnDomains(World world, Term call, List<Route> routes) =>
        SplitOnRegularDomains(world, call, routes) ?? (Step?)SplitOnMembers(world, call);

    // A type variable is no form to split on, but the argument's own type may list the cases.
    private static Step.Unfold? SplitOnMembers(World world, Term call) => (
        from fact in world.Goal.Facts.Index()
        where world.TypesOf(call[0]).SelectMany(type => Route.Through(world.Terms, type, 1)).Skip(1).Any()
        where fact.Item.Upper.Kind == Kind.Union && fact.Item.Upper.Has(Contents.TypeVariable)
        where Calls.Components(call[1]).Contains(fact.Item.Lower)
        select new Step.Unfold(fact.Index)).FirstOrDefault();

    private static Step.Split? SplitOnRegularDomains(World world, Term call, List<Route> routes) =>
        (
            from route in routes
            where routes.Count > 1
            from given in Rules.Spine(call, route.Domains.Count)!.Value.Arguments.Zip(route.Domains)
            from domain in route
                .Constraints.Where(bound => bound.Lower == given.Second)
                .Select(bound => bound.Upper)
                .Prepend(given.Second)
            where domain.IsRegular && IsUndecided(world, given.First, domain)
            select world.SplitOn(given.First, [domain])
        ).FirstOrDefault();

    private static bool IsUndecided(World world, Term value, Term type) =>
        world.Congruence.Test(value, type) == Truth.Maybe
        && !world.Engine.Automata.IsIn(world.AutomatonOf(value), type)
        && !world.Goal.Facts.Any(fact => fact.Lower == value && fact.Upper == world.Terms.Not(type));

    // Takes the first guess whose premises can be proved. The call stays open for its other routes.
    private bool ApplyAll(
        World world,
        Branch branch,
        Term call,
        List<IEnumerable<Step.Apply>> routes,
        out Solved? solved
    )
    {
        foreach (var (index, guesses) in routes.Index())
        {
            foreach (var step in guesses)
            {
                var mark = terms.Make(Symbol.Pair, call, step.Type, terms.Numeral(step.Route));
                if (
                    branch.Applied.Contains(mark) || world.Apply(step, branch.Above, []) is not [var premises, _]
                )
                {
                    continue;
                }

                var applied = branch.Applied.Add(mark);
                var next = branch with { Applied = index + 1 < routes.Count ? applied.Remove(call) : applied };
                var side = next with
                {
                    Splits = Math.Max(next.Splits, 1),
                    Applied = applied,
                    Forced = next.Forced - 1,
                    Stage = Stage.Fresh,
                };
                if (Solve(premises, side with { Above = side.Above.Add(world.Goal) }) is not null)
                {
                    solved = Take(world, step, next, solve: (child, goal, below) =>
                        Solve(goal, child == 0 ? side with { Above = below.Above } : below)
                    );
                    return true;
                }
            }
        }

        solved = null;
        return false;
    }
}
