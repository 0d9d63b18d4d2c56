using System.Collections.Immutable;

namespace Relational.Kernel;

/// <summary>
/// Fixed-point induction (Scott). Some functions get signatures, and each mention of one is replaced by an unknown
/// function of that type. If each body then has its signature, so has every finite unfolding of the real functions, and
/// so have they. The signature of a function with captures is that of a function from their tuple to the closure.
/// </summary>
internal sealed class FixpointInduction
{
    private readonly Terms terms;
    private readonly Dictionary<Function, Term> unknowns = [];
    private readonly Dictionary<Function, Function> replacements = [];
    private readonly Dictionary<Term, Term> replaced = [];

    /// <param name="callers">
    /// The other functions to look into. One that is left out goes on using the real ones.
    /// </param>
    private FixpointInduction(
        Terms terms,
        ImmutableArray<Bound> claims,
        IReadOnlyList<(Function Function, Term Type)> signatures,
        IEnumerable<Function> callers)
    {
        this.terms = terms;
        Claims = claims;
        foreach (var (function, type) in signatures)
        {
            unknowns.Add(function, terms.Opaque(function.Name, type));
            replacements[function] = Forwarder(function);
        }

        var copied = callers.Where(caller => replacements.TryAdd(caller, caller.WithoutBody())).ToList();
        copied.ForEach(caller => replacements[caller].Body = Replace(caller.Body));
        Obligations =
        [
            .. signatures.Select(each => new Bound(Unfolded(each.Function), each.Type)),
            .. claims.Select(claim => claim with { Lower = ReplaceInCalls(claim.Lower) }),
        ];
    }

    /// <summary>What it proves. They were made before the unknown functions, so they say nothing of those.</summary>
    public ImmutableArray<Bound> Claims { get; }

    /// <summary>That each body has its signature, and then the claims with the unknown functions in place.</summary>
    public ImmutableArray<Bound> Obligations { get; }

    /// <summary>Null if a signature is not one that induction can prove.</summary>
    public static FixpointInduction? Of(
        Terms terms,
        ImmutableArray<Bound> claims,
        IReadOnlyList<(Function Function, Term Type)> signatures,
        IEnumerable<Function> callers)
    {
        const Contents Unbound = Contents.Variable | Contents.Slot | Contents.Call;
        bool IsSignature(Term type) =>
            !type.Has(Unbound) && IsMadeOfArrows(terms, type) && DeniesNothing(terms, type, isChosen: false, []);

        var isSound = signatures.All(each => IsSignature(each.Type))
            && claims.All(claim => claim.Lower.IsValue && !claim.Has(Contents.Variable));
        return isSound ? new FixpointInduction(terms, claims, signatures, callers) : null;
    }

    // Such a type holds the function that never returns.
    private static bool IsMadeOfArrows(Terms terms, Term type)
    {
        type = terms.Expand(type);
        return type.Kind switch
        {
            Kind.Intersection => Array.TrueForAll(type.Arguments, member => IsMadeOfArrows(terms, member)),
            Kind.All => IsMadeOfArrows(terms, terms.Outline(type)),
            _ => type.Head == Symbol.Arrow || type.Kind == Kind.Top,
        };
    }

    // Every finite unfolding may differ from a function that their limit is, so no result may be said to differ from
    // one. Under an EXI, which can name the result, the constraints of an ALL could say that too.
    private static bool DeniesNothing(Terms terms, Term type, bool isChosen, HashSet<(Term, bool)> seen)
    {
        var anything = terms.Variable(Kind.TypeVariable, 0);
        bool Within(Term part) => DeniesNothing(terms, part, isChosen || type.Kind == Kind.Exists, seen);

        if (type.IsRegular || !type.Has(Contents.Negation | Contents.All) || !seen.Add((type, isChosen)))
        {
            return true;
        }

        return type.Head switch
        {
            { Kind: Kind.Not } => false,
            { Kind: Kind.Arrow } => Within(type[1]),
            TypeDefinition => Within(terms.Unfold(type)),
            Quantification { Kind: Kind.All } all =>
                (!isChosen || all.Constraints.IsEmpty) && Within(terms.Open(type, _ => anything).Body),
            Quantification when terms.Open(type, _ => anything) is var (_, constraints, body) =>
                Within(body) && constraints.All(bound => Within(bound.Upper)),
            _ => Array.TrueForAll(type.Arguments, Within),
        };
    }

    private Term CapturesOf(Function function) => terms.Tuple(function.CaptureSlots.Select(terms.Slot));

    // $ argument => unknown(captures)(argument)
    private Function Forwarder(Function function)
    {
        var (closure, result) = (function.SlotNames.Length, function.SlotNames.Length + 1);
        var forwarder = function.WithoutBody(moreSlots: 2);
        var make = new CallStep(closure, unknowns[function], CapturesOf(function), default);
        var call = new CallStep(result, terms.Slot(closure), terms.Slot(0), default);
        forwarder.Body = new Block([make, call], terms.Slot(result), [], default);
        return forwarder;
    }

    // The function's own body over the unknown ones, behind a function that takes its captures if it has any.
    private Term Unfolded(Function function)
    {
        var copy = function.WithoutBody();
        copy.Body = Replace(function.Body);
        var closure = terms.Make(copy, [.. function.CaptureSlots.Select(terms.Slot)]);
        if (function.CaptureSlots.IsEmpty)
        {
            return closure;
        }

        var arm = new Arm(CapturesOf(function), new Block([], closure, [], default), null);
        var body = new Block([], terms.Slot(0), [arm], default);
        var maker = new Function(function.Name) { CaptureSlots = [], SlotNames = function.SlotNames, Body = body };
        return terms.Make(maker);
    }

    private Block Replace(Block block) =>
        new(
            [.. block.Calls.Select(Replace)],
            Replace(block.Value),
            [.. block.Arms.Select(arm => arm with { Body = Replace(arm.Body) })],
            block.Span);

    private CallStep Replace(CallStep call) =>
        call with { Callee = Replace(call.Callee), Argument = Replace(call.Argument) };

    private Term ReplaceInCalls(Term term) =>
        term.Has(Contents.Call) && term.Kind != Kind.Closure ? terms.Map(term, ReplaceInCalls) : Replace(term);

    // A call in a body belongs to an earlier definition and has returned, which its replacement need not.
    private Term Replace(Term term)
    {
        if (!term.Has(Contents.Closure) || term.Kind == Kind.Call || replaced.ContainsKey(term))
        {
            return replaced.GetValueOrDefault(term, term);
        }

        var mapped = terms.Map(term, Replace);
        if (term.Head is Function function && replacements.TryGetValue(function, out var other))
        {
            mapped = term.Arguments.Length == 0 && unknowns.TryGetValue(function, out var unknown)
                ? unknown
                : terms.Make(other, mapped.Arguments);
        }

        return replaced[term] = mapped;
    }
}
