using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>An assumed constraint.</summary>
/// <param name="Rank">Names the height of its derivation, for induction; 0 if nothing is known of that.</param>
internal readonly record struct Fact(Bound Bound, int Rank = 0)
{
    public Fact(Term lower, Term upper, int rank = 0)
        : this(new Bound(lower, upper), rank) { }

    public Term Lower => Bound.Lower;

    public Term Upper => Bound.Upper;
}

/// <summary>
/// For all closed and type variables such that the facts hold and every call in the goal returns, there are open
/// variables such that all the claims hold.
/// </summary>
internal sealed record Goal(ImmutableArray<Fact> Facts, ImmutableArray<Bound> Claims)
{
    /// <summary>
    /// No variable or rank has this number or a higher one. Replaying a proof therefore repeats its variables.
    /// </summary>
    public int NextNumber { get; init; } = 1;

    /// <summary>What the variables that were solved on the way here turned out to be.</summary>
    public ImmutableDictionary<Term, Term> Solved { get; init; } = [];

    /// <summary>For each rank, the rank of the fact that it was unfolded from.</summary>
    public ImmutableDictionary<int, int> RankParents { get; init; } = [];

    /// <summary>The opaque values whose declared types are among the facts already.</summary>
    public ImmutableHashSet<Term> Declared { get; init; } = [];

    /// <summary>Names for variables, from the source. They mean nothing.</summary>
    public ImmutableDictionary<Term, string> Names { get; init; } = [];

    /// <summary>How many calls deep the claim lies, and the number of the goal from which they are counted.</summary>
    public (int Origin, int Calls) Depth { get; init; }

    public IEnumerable<Bound> Bounds => Claims.Concat(Facts.Select(fact => fact.Bound));

    public Goal Assuming(params IEnumerable<Bound> bounds) =>
        this with
        {
            Facts = [.. Facts, .. bounds.Select(bound => new Fact(bound))],
        };

    public Goal Claiming(params IEnumerable<Bound> claims) => this with { Claims = [.. claims] };

    /// <summary>
    /// The distinct subterms of one kind, those of the claims first, and each after its own subterms.
    /// </summary>
    public List<Term> Subterms(Kind kind, Contents holding) => SubtermsOf(Bounds, kind, holding);

    public static List<Term> SubtermsOf(IEnumerable<Bound> bounds, Kind kind, Contents holding)
    {
        var (seen, found) = (new HashSet<Term>(), new List<Term>());
        foreach (var bound in bounds)
        {
            bound.Lower.CollectSubterms(holding, seen, found);
            bound.Upper.CollectSubterms(holding, seen, found);
        }

        found.RemoveAll(part => part.Kind != kind);
        return found;
    }
}

/// <summary>Hands out the new variables and ranks of a goal's successor.</summary>
internal sealed class Supply(Terms terms, Goal goal)
{
    private int next = goal.NextNumber;
    private ImmutableDictionary<Term, string> names = goal.Names;

    public int Number() => next++;

    public Term Variable(Kind kind, string? name = null)
    {
        var variable = terms.Variable(kind, next++);
        names = name is null ? names : names.SetItem(variable, name);
        return variable;
    }

    /// <summary>A closed variable for a value, and a type variable for a type.</summary>
    public Term Closed(BoundVariable variable) =>
        Variable(variable.IsValue ? Kind.Closed : Kind.TypeVariable, variable.Name);

    public Term Open(BoundVariable variable) => Variable(Kind.Open, variable.Name);

    public Goal Stamp(Goal successor) => successor with { NextNumber = next, Names = names };
}
