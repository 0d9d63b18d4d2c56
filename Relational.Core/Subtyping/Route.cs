using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// One way to use a declared type for some calls in a row: for any choice of the variables that meets the constraints,
/// arguments in the domains are safe and give a value in the result.
/// </summary>
internal sealed record Route(
    ImmutableList<Term> Variables,
    ImmutableList<Bound> Constraints,
    ImmutableList<Term> Domains,
    Term Result
)
{
    public IEnumerable<Term> TypeVariables => Variables.Where(variable => !variable.IsValue);

    /// <summary>
    /// The routes through <c>ALL</c> and intersections that take exactly this many arguments. A variable is opened
    /// once for all of them, so <c>ALL[A] A -&gt; A -&gt; A</c> is instantiated knowing both.
    /// </summary>
    public static IEnumerable<Route> Through(Terms terms, Term type, int arguments, Func<BoundVariable, Term> fresh) =>
        new Route([], [], [], type).Extend(terms, arguments, fresh, []);

    // Meeting a name again before the next arrow leads nowhere new.
    private IEnumerable<Route> Extend(
        Terms terms,
        int arguments,
        Func<BoundVariable, Term> fresh,
        ImmutableHashSet<Term> passed
    ) =>
        Domains.Count == arguments
            ? [this]
            : Result.Kind switch
            {
                Kind.Arrow => (this with { Domains = Domains.Add(Result[0]), Result = Result[1] }).Extend(
                    terms,
                    arguments,
                    fresh,
                    []
                ),
                Kind.Intersection => Result.Arguments.SelectMany(member =>
                    (this with { Result = member }).Extend(terms, arguments, fresh, passed)
                ),
                Kind.Named when !passed.Contains(Result) => (this with { Result = terms.UnfoldGuarded(Result) }).Extend(
                    terms,
                    arguments,
                    fresh,
                    passed.Add(Result)
                ),
                Kind.All when terms.Open(Result, fresh) is var all => new Route(
                    Variables.AddRange(all.Variables),
                    Constraints.AddRange(all.Constraints),
                    Domains,
                    all.Body
                ).Extend(terms, arguments, fresh, passed),
                _ => [],
            };
}
