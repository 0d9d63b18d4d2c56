using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Direct;

/// <summary>
/// Tells the kernel why a value has a type in the way of an ML checker: by one pass over each body, with the type
/// assumed of the recursive calls. It checks nothing itself, so the kernel refuses its reasons where more is needed.
/// </summary>
/// <param name="signatures">Proved types of closed functions, to be used in place of their bodies.</param>
internal sealed class DirectEvidence(Context context, IReadOnlyDictionary<Term, Term> signatures) : ITypingEvidence
{
    private const Contents Functional =
        Contents.Opaque | Contents.Closure | Contents.Arrow | Contents.All | Contents.Primitive;

    private static readonly Reason Decided = new Reason.Decided();

    private readonly Terms terms = context.Terms;
    private readonly DirectCalls calls = new(context, signatures);

    // Every proof takes its variables from here, so that their types are unfolded only once.
    private readonly List<Term> variables = [];

    /// <summary>Whether a claim is of the kind that this can show.</summary>
    public static bool Suits(Bound claim) =>
        claim.Lower.Kind is Kind.Closure or Kind.Opaque
        && !claim.Has(Contents.Variable | Contents.Call | Contents.Exists)
        && !claim.Upper.Has(Contents.Closure);

    /// <summary>Starts on the proof of a value's type, in which its own signature is not to be used.</summary>
    public void Start(Term value) => calls.Start(value);

    public CallReason? ReasonFor(Typing.Call call) => calls.ReasonFor(call);

    public Reason? ReasonFor(Bound inclusion)
    {
        var (lower, upper) = inclusion;
        if (!lower.Has(Functional))
        {
            return Decided;
        }

        if (calls.PlannedFor(inclusion) is { } planned)
        {
            return planned;
        }

        var regular = context.Regular;
        if (upper == terms.Functions ? regular.IsFunction(lower) : regular.Structure.Shows(lower, upper))
        {
            return Decided;
        }

        return lower.Kind switch
        {
            Kind.Opaque => lower.DeclaredType is { } declared ? new Reason.Via(declared) : null,
            Kind.Union => new Reason.Cases([.. lower.Arguments]),
            Kind.Named => new Reason.Via(terms.UnfoldGuarded(lower)),
            _ => ByUpperSide(lower, upper),
        };
    }

    private Reason? ByUpperSide(Term lower, Term upper) => upper.Kind switch
    {
        Kind.Arrow => upper.Head == Symbol.Arrow && upper != terms.Functions ? new Reason.Called(upper[1]) : null,
        Kind.All => NewVariables(lower, upper) is { } fresh ? new Reason.Generalise(fresh) : null,
        Kind.Intersection => new Reason.Via([.. upper.Arguments]),
        Kind.Named => new Reason.Unfold(),
        Kind.Union when Array.Find(upper.Arguments, member => member.Head == lower.Head) is { } member =>
            new Reason.Via(member),
        _ when lower.IsConstructed && (lower.Head == upper.Head || upper.Kind == Kind.Field) => new Reason.Parts(),
        _ => Decided,
    };

    private ImmutableArray<Term>? NewVariables(Term lower, Term all)
    {
        var wanted = ((Quantification)all.Head).Variables;
        if (wanted.Any(variable => variable.IsValue))
        {
            return null;
        }

        var fresh = ImmutableArray.CreateBuilder<Term>(wanted.Length);
        for (var index = 0; fresh.Count < wanted.Length; index++)
        {
            if (index == variables.Count)
            {
                variables.Add(terms.Temporary(Kind.TypeVariable));
            }

            if (!lower.Contains(variables[index]) && !all.Contains(variables[index]))
            {
                fresh.Add(variables[index]);
            }
        }

        return fresh.MoveToImmutable();
    }
}
