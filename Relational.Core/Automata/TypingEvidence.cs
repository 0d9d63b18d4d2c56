using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// Tells the kernel why the automata are right, one inclusion at a time. A lower side is first brought to one
/// alternative of its automaton; then the upper side is taken apart as <see cref="AutomatonChecker"/> did.
/// </summary>
internal sealed class TypingEvidence : ITypingEvidence
{
    private const Contents NotDecided = Contents.Exists | Contents.Opaque | Contents.Call;

    private readonly AutomatonAnalysis analysis;
    private readonly Terms terms;
    private readonly AutomatonTypes types;
    private readonly CallEvidence calls;

    // Premises whose reason was settled along with that of their conclusion.
    private readonly Dictionary<Bound, Reason> planned = [];

    public TypingEvidence(AutomatonAnalysis analysis)
    {
        this.analysis = analysis;
        terms = analysis.Terms;
        types = analysis.Types;
        calls = new CallEvidence(analysis, planned);
    }

    public CallReason? ReasonFor(Typing.Call call) => calls.ReasonFor(call);

    public Reason? ReasonFor(Bound inclusion)
    {
        var (lower, upper) = inclusion;
        if (planned.TryGetValue(inclusion, out var reason))
        {
            return reason;
        }

        var isPlain = Congruence.IsPlain(lower) && Congruence.IsPlain(upper);
        if (isPlain || analysis.Regular.IsSubtype(lower, upper))
        {
            return new Reason.Decided();
        }

        if (lower.Kind == Kind.Image)
        {
            return new Reason.Image();
        }

        if ((lower.Has(NotDecided) || HoldsResult(lower)) && Abstract(lower, upper) is { } abstraction)
        {
            return abstraction;
        }

        var automaton = analysis.AutomatonOf(lower);
        if (automaton.IsAny)
        {
            return null;
        }

        if (automaton.Alternatives is [var only] && types.TypeOf(only) == lower)
        {
            return TakeApart(only, upper);
        }

        var cases = new Reason.Cases([.. automaton.Alternatives.Select(types.TypeOf)]);
        return terms.Union(cases.Types) == upper ? null : cases;
    }

    // An automaton keeps an image only for a function that waits for more arguments.
    private bool HoldsResult(Term type) =>
        type.Kind == Kind.Intersection
        && type.Arguments.Any(member => member.Kind == Kind.Image)
        && !type.Arguments.Contains(terms.Functions);

    private static Reason ByMember(Term member) => new Reason.Via(member);

    // One step from a type with relations, opaque values or calls in it towards the type of its automaton.
    private Reason? Abstract(Term lower, Term upper)
    {
        switch (lower.Kind)
        {
            case Kind.Opaque:
                return lower.DeclaredType is { } declared ? new Reason.Via(declared) : null;
            case Kind.Union:
                return new Reason.Cases([.. lower.Arguments]);
            case Kind.Named when lower.Head is TypeDefinition { IsRecursive: true }:
                return types.Behind(lower) is null ? new Reason.Induction(BoundsOfGroup(lower)) : null;
            case Kind.Named:
                return new Reason.Via(terms.Unfold(lower));
            case Kind.Exists:
                var constraints = terms.Open(lower).Constraints;
                return new Reason.Factor([
                    .. constraints.Select(each => types.FactoredType(each.Lower, analysis.AutomatonOf(each.Upper))),
                ]);
            case Kind.Intersection:
                return Through(new Bound(lower, upper), [.. lower.Arguments.Select(AbstractMember)], ByMember);
            case Kind.Tag or Kind.Pair or Kind.Record or Kind.Closure or Kind.Field or Kind.Call:
                var forms = types.FormsOver(lower, Array.ConvertAll(lower.Arguments, AbstractionOf));
                return Through(
                    new Bound(lower, upper),
                    [.. forms.Select(form => (lower, form))],
                    _ => new Reason.Parts()
                );
            default:
                return null;
        }
    }

    private (Term Part, Term Wider) AbstractMember(Term member) =>
        member.Kind == Kind.Image || (member.Has(NotDecided) && member.Kind is not (Kind.Arrow or Kind.All))
            ? (member, AbstractionOf(member))
            : (member, member);

    // The lower side is within each wider type because of a part of it. Null if that comes to the lower side again.
    private Reason? Through(Bound inclusion, List<(Term Part, Term Wider)> steps, Func<Term, Reason> reasonFor)
    {
        if (terms.Intersection(steps.Select(step => step.Wider)) == inclusion.Lower)
        {
            return null;
        }

        steps.ForEach(step => planned.TryAdd(inclusion with { Upper = step.Wider }, reasonFor(step.Part)));
        return planned.GetValueOrDefault(inclusion) ?? new Reason.Via([.. steps.Select(step => step.Wider)]);
    }

    private Term AbstractionOf(Term type) => types.TypeOf(AutomatonOf(type));

    private Automaton AutomatonOf(Term type) =>
        type.Kind == Kind.Image
            ? analysis.Call(AutomatonOf(type[0]), AutomatonOf(type[1])).Result
            : analysis.AutomatonOfTemplate(type);

    private ImmutableDictionary<Term, Term> BoundsOfGroup(Term named)
    {
        var group = new List<Term> { named };
        for (var index = 0; index < group.Count; index++)
        {
            var mentioned = terms.Unfold(group[index]).Subterms(Contents.Recursion);
            group.AddRange(
                mentioned.Where(other => TypeDefinition.AreDefinedTogether(named, other)).Except(group).ToList()
            );
        }

        return [.. group.Select(member => KeyValuePair.Create(member, AbstractionOf(member)))];
    }

    private Reason? TakeApart(Alternative alternative, Term upper)
    {
        var (alone, lower) = (analysis.Store.Of([alternative]), types.TypeOf(alternative));
        switch (upper.Kind)
        {
            case Kind.Intersection:
                return new Reason.Via([.. upper.Arguments]);
            case Kind.Named:
                return new Reason.Unfold();
            case Kind.All:
                return new Reason.Generalise(analysis.Interpreter.Checker.VariablesFor(alone, upper));
            case Kind.Arrow when analysis.Regular.IsFunction(lower):
                return IntroduceArrow(alone, lower, upper);
            case Kind.Union when Array.Find(upper.Arguments, member => analysis.IsIn(alone, member)) is { } member:
                return new Reason.Via(member);
            case Kind.Tag or Kind.Pair or Kind.Record or Kind.Closure when lower.Head == upper.Head:
            case Kind.Field when terms.FieldIndex(lower.Head, upper.Head) >= 0 || lower.Head == upper.Head:
                return new Reason.Parts();
            case Kind.Field when terms.FieldIndex(alternative.Head, upper.Head) is >= 0 and var index:
                return new Reason.Via(terms.Make(upper.Head, types.TypeOf(alternative.Parts[index])));
            default:
                return alternative.Head is Atom { Arguments: 0 } ? Expose(lower, upper) : null;
        }
    }

    private Reason IntroduceArrow(Automaton functions, Term lower, Term arrow)
    {
        var checker = analysis.Interpreter.Checker;
        if (checker.WiderFor(functions, arrow) is { } wider)
        {
            return new Reason.Via(types.TypeOf(wider.Alternatives[0]));
        }

        var domains = checker.CasesOf(arrow[0]);
        var results = Array.ConvertAll(domains, domain =>
            types.TypeOf(analysis.Call(functions, analysis.AutomatonOf(domain)).Result)
        );
        var result = terms.Union(results);
        if (!results.Contains(result))
        {
            planned.TryAdd(new Bound(result, arrow[1]), new Reason.Cases([.. results]));
        }

        if (domains.Length > 1)
        {
            calls.PlanCases(lower, arrow[0], domains);
        }

        return new Reason.Called(result);
    }

    // An ALL that is not a function's may hide a tag or a record.
    private Reason? Expose(Term atoms, Term upper)
    {
        if (atoms.Kind == Kind.All)
        {
            var weaker = types.Weaken(atoms);
            Reason own =
                weaker == terms.Distribute(atoms)
                    ? new Reason.Distribute()
                    : new Reason.Instantiate([.. ((Quantification)atoms.Head).Variables.Select(_ => terms.Bottom)]);
            return weaker == terms.Top ? null : own;
        }

        var members = atoms.Operands(Kind.Intersection).Where(member => member.Kind != Kind.TypeVariable);
        Term Weaker(Term member) =>
            member.Kind == Kind.All && !analysis.Regular.IsFunction(member) ? types.Weaken(member) : member;
        return Through(new Bound(atoms, upper), [.. members.Select(member => (member, Weaker(member)))], ByMember);
    }
}
