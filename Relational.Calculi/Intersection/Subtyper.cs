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
internal sealed class Subtyper(ConstructorTable signature)
{
    // Up to this many goals, scanning the hypotheses for each is quicker than indexing them.
    private const int FewGoals = 8;

    private readonly bool eta = signature.System == TypeSystem.BcdEta;

    // The left sides of all open sequents, end to end. Wide intersections make millions of small sequents, and this
    // way none of them allocates.
    private readonly List<Constructed> stack = [];

    public bool Holds(IscType lower, IscType upper) => Derives(lower.Parts, upper);

    public bool Derives(ReadOnlySpan<Constructed> hypotheses, IscType goal) => Derives(hypotheses, null, goal);

    /// <summary>
    /// Whether (constr) may keep this hypothesis: its constructor and its contravariant premises fit.
    /// </summary>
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

    /// <summary>Goals that differ only in covariant places keep the same hypotheses, so they are one goal.</summary>
    private static Constructed[] Merged(IEnumerable<Constructed> goals) =>
    [
        .. from goal in goals
           group goal by new Constructed(goal.Head, goal.Arguments[..goal.Head.ContravariantArity]) into alike
           let head = alike.Key.Head
           let covariant = Enumerable.Range(head.ContravariantArity, head.CovariantArity)
               .Select(i => IscType.MeetOf(alike.Select(member => member.Arguments[i])))
           select new Constructed(head, [.. alike.Key.Arguments, .. covariant]),
    ];

    /// <param name="atoms">Further hypotheses.</param>
    private bool Derives(ReadOnlySpan<Constructed> hypotheses, Atoms? atoms, IscType goal)
    {
        var parts = goal.Parts;
        if (parts is [{ Head.IsAtom: true } atom])
        {
            return DerivesAtom(hypotheses, atoms, atom.Head);
        }

        // (ax) is admissible, and wide intersections often share most of their members.
        parts = parts.Length > FewGoals ? Merged(parts.Except(hypotheses.ToArray())) : parts;
        var start = stack.Count;
        if (eta || parts.Length > FewGoals)
        {
            atoms = SetAtomsAside(hypotheses, atoms);
            hypotheses = From(start);
        }

        var holds = true;
        for (var i = 0; holds && i < parts.Length; i++)
        {
            var part = parts[i];
            holds = part.IsTop
                || (part.Head.IsAtom
                    ? DerivesAtom(hypotheses, atoms, part.Head)
                    : DerivesCompound(hypotheses, atoms, part));
        }

        CollectionsMarshal.SetCount(stack, start);
        return holds;
    }

    /// <summary>Indexes the base types among the hypotheses, and pushes the rest.</summary>
    private Atoms? SetAtomsAside(ReadOnlySpan<Constructed> hypotheses, Atoms? outer)
    {
        HashSet<Constructor>? implied = null;
        foreach (var hypothesis in hypotheses)
        {
            if (hypothesis.Head.IsAtom)
            {
                (implied ??= []).Add(hypothesis.Head);
                signature.AddAbove(hypothesis.Head, implied);
            }
            else
            {
                stack.Add(hypothesis);
            }
        }

        return implied is null ? outer : new Atoms(implied, outer);
    }

    // (constr). By (Xl) a base type is an arrow that accepts everything and returns itself, so it passes to the result.
    private bool DerivesCompound(ReadOnlySpan<Constructed> hypotheses, Atoms? atoms, Constructed goal)
    {
        var (head, start) = (goal.Head, stack.Count);
        var passed = eta && head == Constructor.Arrow ? atoms : null;
        foreach (var hypothesis in hypotheses)
        {
            if (Keeps(hypothesis, goal))
            {
                stack.Add(hypothesis);
            }
        }

        // The goal is not top, so it needs a hypothesis whatever its epsilon.
        var kept = From(start);
        var holds = kept.Length > 0 || passed is not null;
        for (var i = head.ContravariantArity; holds && i < head.Arity; i++)
        {
            var premise = stack.Count;
            foreach (var hypothesis in kept)
            {
                Push(hypothesis.Arguments[i]);
            }

            holds = Derives(From(premise), passed, goal.Arguments[i]);
            CollectionsMarshal.SetCount(stack, premise);
        }

        CollectionsMarshal.SetCount(stack, start);
        return holds;
    }

    private bool DerivesAtom(ReadOnlySpan<Constructed> hypotheses, Atoms? atoms, Constructor goal)
    {
        for (; atoms is not null; atoms = atoms.Outer)
        {
            if (atoms.Implied.Contains(goal))
            {
                return true;
            }
        }

        foreach (var hypothesis in hypotheses)
        {
            if (signature.IsBelow(hypothesis.Head, goal))
            {
                return true;
            }
        }

        return eta && DerivesAtomFromArrows(hypotheses, goal);
    }

    // (Xr): show TOP -> X. The other atoms cannot help, and without them the left side shrinks, so this ends.
    private bool DerivesAtomFromArrows(ReadOnlySpan<Constructed> hypotheses, Constructor goal)
    {
        var start = stack.Count;
        foreach (var hypothesis in hypotheses)
        {
            if (hypothesis.Head == Constructor.Arrow && hypothesis.Arguments[0].IsTop)
            {
                Push(hypothesis.Arguments[1]);
            }
        }

        var holds = stack.Count > start && DerivesAtom(From(start), null, goal);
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

    /// <summary>The base types that some hypotheses imply, chained so that passing them on copies nothing.</summary>
    private sealed record Atoms(HashSet<Constructor> Implied, Atoms? Outer);
}
