using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>A lemma or an earlier goal of the branch, with terms for its variables.</summary>
/// <param name="Height">Without a lemma, the place of the earlier goal on the branch, counted from the root.</param>
internal sealed record Citation(Lemma? Lemma, int Height, ImmutableDictionary<Term, Term> Instance);

/// <summary>One side of a claim with a cited equation applied in some places, before it is normalised again.</summary>
internal sealed record Rewriting(Citation Citation, bool IsUpper, Term Result);

/// <summary>One use of a rule; <see cref="Rules"/> says what each means.</summary>
internal abstract record Step
{
    /// <summary>The claims follow from the facts.</summary>
    public sealed record Derive : Step;

    /// <summary>Claims that share no open variable are proved one by one.</summary>
    public sealed record Separate : Step;

    /// <summary>The claim's <c>ALL</c>, arrow, negation or lower type is moved into the facts.</summary>
    public sealed record Introduce : Step;

    /// <summary>A claim is proved by one member of its union, or one clause of its fixed point.</summary>
    public sealed record Choose(int Claim, int Member) : Step;

    /// <summary>A value has one of these forms or, unless they are exhaustive, none of them.</summary>
    /// <param name="Noted">A type of the value, which becomes a fact in each case.</param>
    public sealed record Split(Term Value, ImmutableArray<Term> Forms, bool IsExhaustive, Term Noted) : Step;

    /// <summary>A fact holds by one member of its union, or one clause of its fixed point.</summary>
    public sealed record Unfold(int Fact) : Step;

    /// <summary>A call is safe if the calls that it makes are, and one of its paths matches.</summary>
    /// <param name="Cases">What to split on where the body waits for an unknown value.</param>
    public sealed record Enter(Split? Cases) : Step;

    /// <summary>A function's declared type is used for a call.</summary>
    /// <param name="Call">The last of some calls in a row, or null for the one whose safety is claimed.</param>
    /// <param name="Arguments">How many calls in a row.</param>
    /// <param name="Type">A type that the first callee is known to have.</param>
    /// <param name="Types">The choice for the route's type variables.</param>
    public sealed record Apply(Term? Call, int Arguments, Term Type, int Route, ImmutableArray<Term> Types) : Step;

    /// <summary>A function that may be stuck is replaced by its completion.</summary>
    /// <param name="Results">For a claim of safety, a type that holds the function's results.</param>
    public sealed record Complete(Completion Completion, Term Results) : Step;

    /// <summary>Some functions get signatures, which are assumed of their calls and proved of their bodies.</summary>
    public sealed record Recurse(FixpointInduction FixpointInduction) : Step;

    /// <summary>A claim about the goal's values is proved first, and then assumed.</summary>
    public sealed record Cut(Bound Claim) : Step;

    /// <summary>The goal is an instance of the cited one.</summary>
    public sealed record Repeat(Citation Citation) : Step;

    /// <summary>The claims of the cited goals become facts.</summary>
    public sealed record Use(ImmutableArray<Citation> Citations) : Step;

    /// <summary>Cited equations change the only claim, one after another.</summary>
    public sealed record Rewrite(ImmutableArray<Rewriting> Rewritings) : Step;
}
