using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Why one type or value is within another. It names a rule and the choices in it; the kernel works out the premises.
/// </summary>
internal abstract record Reason
{
    /// <summary>The decision procedure for regular types shows it.</summary>
    public sealed record Decided : Reason;

    /// <summary>The lower side is within each of these, and their intersection is within the upper side.</summary>
    public sealed record Via(params ImmutableArray<Term> Types) : Reason;

    /// <summary>The lower side is within the union of these, and each is within the upper side.</summary>
    public sealed record Cases(ImmutableArray<Term> Types) : Reason;

    /// <summary>The upper side is an alias or a fixed point, and the lower side is within its body.</summary>
    public sealed record Unfold : Reason;

    /// <summary>The two sides have one form, and each part is within the other's.</summary>
    public sealed record Parts : Reason;

    /// <summary>The upper side is an <c>ALL</c>, and its body holds for variables that occur nowhere else.</summary>
    public sealed record Generalise(ImmutableArray<Term> Variables) : Reason;

    /// <summary>The lower side is an <c>ALL</c>, and is within its body for these types.</summary>
    public sealed record Instantiate(ImmutableArray<Term> Types) : Reason;

    /// <summary>The lower side is an <c>ALL</c>, which moves inward through the forms of its body.</summary>
    public sealed record Distribute : Reason;

    /// <summary>The upper side is an arrow, and a call on its domain is safe and has this result.</summary>
    public sealed record Called(Term Result) : Reason;

    /// <summary>The lower side is the result of some calls, which all give a value of the upper side.</summary>
    public sealed record Image : Reason;

    /// <summary>The lower side is an <c>EXI</c>, and the left side of each constraint is in one of these.</summary>
    public sealed record Factor(ImmutableArray<Term> Types) : Reason;

    /// <summary>The lower side is a fixed point. It and those defined with it are within these closed types.</summary>
    public sealed record Induction(ImmutableDictionary<Term, Term> Bounds) : Reason;

    // The rest hold only in a goal.

    /// <summary>The value's forms and the types of its unknown parts show it.</summary>
    public sealed record Evident : Reason;

    /// <summary>The upper side is an <c>EXI</c>, and these values do for its variables (Rule 4.3.8).</summary>
    public sealed record Witnesses(ImmutableArray<Term> Values) : Reason;

    /// <summary>The value is a part of one that is in a type, and the upper side stands in the same place.</summary>
    public sealed record Inside(Term Whole, Term Type) : Reason;

    /// <summary>This value is in no type, so the facts cannot all hold.</summary>
    public sealed record Contradiction(Term Value) : Reason;

    /// <summary>The claim is that a call is safe or returns, and calls of these types do.</summary>
    public sealed record Runs(Term Callee, Term Argument, ITypingEvidence Evidence) : Reason;

    /// <summary>
    /// The claim is that an operator returns, on operands in its domain; that equal values are found equal; or that a
    /// call returns a value of a type, which its normal form is in.
    /// </summary>
    public sealed record Computed : Reason;

    /// <summary>These hold, and no integers meet them and the denial of the claim.</summary>
    public sealed record Arithmetic(ImmutableArray<Bound> Facts, ArithmeticProof Proof) : Reason;

    /// <summary>It holds whatever the facts are.</summary>
    public sealed record Always(ITypingEvidence Evidence) : Reason;

    /// <summary>It has a proof of its own.</summary>
    public sealed record Proved(Certificate Certificate) : Reason;
}

/// <summary>Why some calls have a result type, and keep a <see cref="Promise"/>.</summary>
internal abstract record CallReason
{
    /// <summary>These cover the callees and the arguments, and each call among them has the result.</summary>
    public sealed record Cases(ImmutableArray<Term> Callees, ImmutableArray<Term> Arguments, Term Result) : CallReason;

    /// <summary>The calls have each of these results. The first alone answers for the promise.</summary>
    public sealed record Meet(ImmutableArray<Term> Results) : CallReason;

    /// <summary>
    /// The result is an <c>ALL</c>, and the calls have its body for variables that occur nowhere else.
    /// </summary>
    public sealed record Generalise(ImmutableArray<Term> Variables) : CallReason;

    /// <summary>The callee is an operator, and its operands are in these types.</summary>
    public sealed record Operands(Term Left, Term Right) : CallReason;

    /// <summary>No callee is a function, so nothing is returned.</summary>
    public sealed record NoFunction : CallReason;

    /// <summary>A declared type is used for the last of some calls in a row; see <see cref="Route"/>.</summary>
    public sealed record Declared(int Arguments, int Route, ImmutableArray<Term> Types) : CallReason;

    /// <summary>The callees are closures of one function, whose blocks have these types.</summary>
    /// <param name="Blocks">Null for a block that no run reaches.</param>
    /// <param name="Ranking">Why the function's recursion ends, where that is promised.</param>
    public sealed record Body(Func<Block, BlockTyping?> Blocks, Ranking? Ranking) : CallReason;
}

/// <summary>The types in one block of a function.</summary>
/// <param name="Subject">Holds the values that the arm which leads here takes.</param>
/// <param name="Variables">One for each slot that the arm's pattern fills.</param>
/// <param name="Rest">Holds the values that are left for the arms after it.</param>
/// <param name="Results">One for each call, up to the first that never returns.</param>
internal sealed record BlockTyping(Term Subject, Term[] Variables, Term Rest, Term[] Results);

/// <summary>Gives the reason for each typing that the checker comes to, or null if it has none.</summary>
internal interface ITypingEvidence
{
    Reason? ReasonFor(Bound inclusion);

    CallReason? ReasonFor(Typing.Call calls);
}
