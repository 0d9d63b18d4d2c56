using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>An assumed constraint.</summary>
/// <param name="Rank">Names the height of its least derivation, for induction; 0 if that has no name.</param>
/// <param name="Above">The rank of a fact whose derivation is higher; 0 if none is known.</param>
internal readonly record struct Fact(Bound Bound, int Rank = 0, int Above = 0)
{
    public Fact(Term lower, Term upper)
        : this(new Bound(lower, upper)) { }

    public Term Lower => Bound.Lower;

    public Term Upper => Bound.Upper;

    /// <summary>
    /// The fact in the case that its least derivation goes through this clause or member of its type.
    /// </summary>
    public Fact ByClause(Term clause) =>
        new(new Bound(Lower, clause), Above: Rank != 0 && Upper.Kind == Kind.Named ? Rank : Above);
}

/// <summary>
/// For all closed and type variables such that the facts hold and every call in the goal returns, there are open
/// variables such that all the claims hold.
/// </summary>
internal sealed record Goal(ImmutableArray<Fact> Facts, ImmutableArray<Bound> Claims)
{
    /// <summary>No variable or rank has this number or a higher one, so a replay repeats its variables.</summary>
    public int NextNumber { get; init; } = 1;

    /// <summary>What the variables that were solved on the way here turned out to be.</summary>
    public ImmutableDictionary<Term, Term> Solved { get; init; } = [];

    /// <summary>For each rank, the rank of the fact that it was unfolded from.</summary>
    public ImmutableDictionary<int, int> RankParents { get; init; } = [];

    /// <summary>How many calls deep the claim lies, and the number of the goal from which they are counted.</summary>
    public (int Origin, int Calls) Depth { get; init; }

    /// <summary>The opaque values whose declared types have been made facts. No rule relies on this.</summary>
    public ImmutableHashSet<Term> Declared { get; init; } = [];

    /// <summary>Names for variables, from the source. They mean nothing.</summary>
    public ImmutableDictionary<Term, string> Names { get; init; } = [];

    public IEnumerable<Bound> Bounds => Claims.Concat(Facts.Select(fact => fact.Bound));

    /// <summary>The claim that a call is not stuck.</summary>
    public static Bound Safety(Terms terms, Term call) => new(terms.Pair(call[0], call[1]), terms.Safe);

    /// <summary>The claim that a call returns a value of this type.</summary>
    public static Bound Return(Terms terms, Term call, Term type) =>
        new(terms.Pair(call[0], call[1]), terms.Make(Symbol.Returns, type));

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

    /// <summary>The distinct subterms of one kind, those of the claims first, and each after its own.</summary>
    public List<Term> Subterms(Kind kind, Contents holding) => SubtermsOf(Bounds, kind, holding);

    /// <summary>
    /// The term has a meaning here: its calls are of values, and its variables are neither solved, nor still to be
    /// handed out, nor the placeholders of a binder.
    /// </summary>
    public bool MayMention(Context context, Term term)
    {
        bool IsFit(Term part) => part.Kind switch
        {
            Kind.Call => part.IsValue,
            Kind.Closed => part.Index >= 0 && part.Index < NextNumber && !Solved.ContainsKey(part),
            Kind.Open or Kind.TypeVariable => part.Index < NextNumber,
            _ => true,
        };

        return !term.Has(Contents.Slot)
            && context.Admission.Admits(term)
            && term.Subterms(Contents.Variable | Contents.Call).TrueForAll(IsFit);
    }

    public Goal Assuming(params IEnumerable<Bound> bounds) =>
        this with { Facts = [.. Facts, .. bounds.Select(bound => new Fact(bound))] };

    public Goal Claiming(params IEnumerable<Bound> claims) => this with { Claims = [.. claims] };

    /// <summary>Its claim is about what a call in the last one does, so it fails sooner if it fails.</summary>
    public Goal OneCallDeeper() => this with { Depth = (Depth.Origin, Depth.Calls + 1) };

    /// <summary>Its claim is no part of the last one, so its depth is counted afresh.</summary>
    public Goal Aside() => this with { Depth = (NextNumber, 0), NextNumber = NextNumber + 1 };

    /// <summary>A goal with the same facts and no past, which can be proved by itself.</summary>
    public Goal Afresh(params IEnumerable<Bound> claims) =>
        new([.. Facts.Select(fact => new Fact(fact.Bound))], [.. claims])
        {
            NextNumber = NextNumber,
            Declared = Declared,
            Names = Names,
        };
}
