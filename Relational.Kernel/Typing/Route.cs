using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// One way to use a declared type for some calls in a row: for any choice of the variables that meets the constraints,
/// arguments in the domains are safe and give a value in the result.
/// </summary>
internal sealed record Route(
    ImmutableList<Term> Variables,
    ImmutableList<Bound> Constraints,
    ImmutableList<Term> Domains,
    Term Result)
{
    public IEnumerable<Term> TypeVariables => Variables.Where(variable => !variable.IsValue);

    /// <summary>
    /// The routes through <c>ALL</c> and intersections that take exactly this many arguments. A variable is opened
    /// once for all of them, so <c>ALL[A] A -&gt; A -&gt; A</c> is instantiated knowing both.
    /// </summary>
    /// <param name="fresh">Makes the variables; by default they occur nowhere else.</param>
    public static IEnumerable<Route> Through(
        Terms terms,
        Term type,
        int arguments,
        Func<BoundVariable, Term>? fresh = null) =>
        new Route([], [], [], type).Extend(terms, arguments, fresh ?? terms.Temporary, []);

    /// <param name="passed">The names since the last arrow. Meeting one again leads nowhere new.</param>
    private IEnumerable<Route> Extend(
        Terms terms,
        int arguments,
        Func<BoundVariable, Term> fresh,
        ImmutableHashSet<Term> passed)
    {
        IEnumerable<Route> Then(Route next, ImmutableHashSet<Term> names) =>
            next.Extend(terms, arguments, fresh, names);

        if (Domains.Count == arguments)
        {
            return [this];
        }

        switch (Result.Kind)
        {
            case Kind.Arrow:
                return Then(this with { Domains = Domains.Add(Result[0]), Result = Result[1] }, []);
            case Kind.Intersection:
                return Result.Arguments.SelectMany(member => Then(this with { Result = member }, passed));
            case Kind.Named when !passed.Contains(Result):
                return Then(this with { Result = terms.UnfoldGuarded(Result) }, passed.Add(Result));
            case Kind.All:
                var (variables, constraints, body) = terms.Open(Result, fresh);
                var opened = new Route([.. Variables, .. variables], [.. Constraints, .. constraints], Domains, body);
                return Then(opened, passed);
            default:
                return [];
        }
    }
}
