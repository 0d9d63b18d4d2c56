using System.Runtime.InteropServices;

namespace Relational.Calculi.Intersection;

/// <summary>
/// Decides the sequents of ISC (Laurent, "Intersection Subtyping with Constructors", Table 7 and the conclusion).
/// </summary>
/// <remarks>
/// There is no backtracking: weakening is admissible, so (constr) may as well keep every hypothesis whose
/// contravariant premises hold. A node on the left therefore meets a node on the right at most once, and the time is
/// at most the product of the two sizes. Without <c>&amp;</c> and <c>TOP</c> exactly one hypothesis is ever kept,
/// which is simple subtyping. The eta rules make a base type <c>X</c> equal to <c>TOP -> X</c>.
/// </remarks>
internal sealed class Subtyper(Signature signature)
{
    private readonly bool eta = signature.System == TypeSystem.BcdEta;

    // The left sides of all open sequents, end to end. Wide intersections make millions of small sequents, and this
    // way none of them allocates.
    private readonly List<Constructed> stack = [];

    public bool Holds(IscType lower, IscType upper) => Derives(lower.Parts, upper);

    public bool Derives(ReadOnlySpan<Constructed> hypotheses, IscType goal)
    {
        if (goal.IsTop)
        {
            return true;
        }

        foreach (var part in goal.Parts)
        {
            if (!part.IsTop && !DerivesPart(hypotheses, part))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether (constr) may keep this hypothesis: its constructor and its contravariant premises fit.</summary>
    public bool Keeps(Constructed hypothesis, Constructed goal)
    {
        if (!signature.IsBelow(hypothesis.Head, goal.Head))
        {
            return false;
        }

        for (var i = 0; i < goal.Head.ContravariantArity; i++)
        {
            if (!Derives(goal.Arguments[i].Parts, hypothesis.Arguments[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The type that rules (Xl) and (Xr) make equal to a base type; any other type stays.</summary>
    public Constructed Unfolded(Constructed type) =>
        eta && type.Head.IsAtom ? IscType.Arrow(IscType.Top, type) : type;

    private bool DerivesPart(ReadOnlySpan<Constructed> hypotheses, Constructed goal)
    {
        var head = goal.Head;
        if (head.IsAtom)
        {
            return DerivesAtom(hypotheses, goal);
        }

        var start = stack.Count;
        var atomsAreArrows = eta && head == Constructor.Arrow;
        foreach (var hypothesis in hypotheses)
        {
            if (atomsAreArrows && hypothesis.Head.IsAtom || Keeps(hypothesis, goal))
            {
                stack.Add(hypothesis);
            }
        }

        // The goal is not top, so it needs a hypothesis whatever its epsilon.
        var kept = From(start);
        var holds = kept.Length > 0;
        for (var i = head.ContravariantArity; holds && i < head.Arity; i++)
        {
            var premise = stack.Count;
            foreach (var hypothesis in kept)
            {
                Push(hypothesis.Head.IsAtom ? hypothesis : hypothesis.Arguments[i]);
            }

            holds = Derives(From(premise), goal.Arguments[i]);
            CollectionsMarshal.SetCount(stack, premise);
        }

        CollectionsMarshal.SetCount(stack, start);
        return holds;
    }

    private bool DerivesAtom(ReadOnlySpan<Constructed> hypotheses, Constructed goal)
    {
        var (head, ordered) = (goal.Head, signature.IsOrdered);
        foreach (var hypothesis in hypotheses)
        {
            if (hypothesis.Head == head || ordered && signature.IsBelow(hypothesis.Head, head))
            {
                return true;
            }
        }

        return eta && DerivesAtomFromArrows(hypotheses, goal);
    }

    // (Xr): show TOP -> X. The other atoms cannot help, and without them the left side shrinks, so this ends.
    private bool DerivesAtomFromArrows(ReadOnlySpan<Constructed> hypotheses, Constructed goal)
    {
        var start = stack.Count;
        foreach (var hypothesis in hypotheses)
        {
            if (hypothesis.Head == Constructor.Arrow && hypothesis.Arguments[0].IsTop)
            {
                Push(hypothesis.Arguments[1]);
            }
        }

        var holds = stack.Count > start && DerivesAtom(From(start), goal);
        CollectionsMarshal.SetCount(stack, start);
        return holds;
    }

    private void Push(IscType type)
    {
        foreach (var part in type.Parts)
        {
            stack.Add(part);
        }
    }

    // The span stays valid when the list grows: it keeps the old array, and nothing below the top is ever rewritten.
    private ReadOnlySpan<Constructed> From(int start) => CollectionsMarshal.AsSpan(stack)[start..];
}
