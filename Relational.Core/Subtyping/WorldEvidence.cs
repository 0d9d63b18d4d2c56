using Relational.Automata;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>Tells the kernel why claims follow from the facts of a world, by deriving them once more.</summary>
internal sealed class WorldEvidence(World world, Certifier certifier, TypingEvidence typings)
{
    private readonly Terms terms = world.Terms;

    // That each value is in the type of its automaton.
    private readonly Dictionary<Bound, Reason?> abstractions = [];

    /// <summary>For claims that are known as they stand.</summary>
    public static Derived None { get; } = new(new Dictionary<Term, Term>(), _ => null);

    public Derived? For(IReadOnlyList<Bound> claims) => Derive(claims) ?? ByContradiction(claims);

    private static Dictionary<Term, Term> WitnessesOf(IReadOnlyList<Bound> claims, Func<Term, Term> choose) =>
        Goal.SubtermsOf(claims, Kind.Open, Contents.Open).ToDictionary(variable => variable, choose);

    private Derived? Derive(IReadOnlyList<Bound> claims)
    {
        var log = new ReasonLog();
        var solver = new Entailment(world) { Log = log };
        if (!solver.Proves(claims))
        {
            return null;
        }

        var reasons = log.Resolved(term => AnyValueForOpen(solver.Resolve(term)));
        return new Derived(
            WitnessesOf(claims, variable => AnyValueForOpen(solver.Resolve(variable))),
            claim => abstractions.GetValueOrDefault(claim) ?? reasons.GetValueOrDefault(claim) ?? AsAWhole(claim));
    }

    // Nothing asked about a variable that is still open.
    private Term AnyValueForOpen(Term term)
    {
        if (!term.Has(Contents.Open))
        {
            return term;
        }

        return term.Kind == Kind.Open ? terms.Unit : terms.Map(term, AnyValueForOpen);
    }

    private Derived? ByContradiction(IReadOnlyList<Bound> claims)
    {
        var (reasons, rest) = (new Dictionary<Bound, Reason?>(), (Func<Bound, Reason?>)AsAWhole);
        Term value;
        if (world.Automata.FindImpossible() is { } impossible)
        {
            value = impossible;
            var own = world.Automata.Justify(value, abstractions);
            var known = world.Goal.Facts.Where(fact => fact.Lower == value).Select(fact => fact.Upper).ToList();
            var types = known.ConvertAll(type => type.IsValue ? world.Automata.Justify(type, abstractions) : type);
            known.Zip(types).ToList().ForEach(each => reasons[new Bound(value, each.Second)] = new Reason.Via(each.First));
            reasons[new Bound(value, terms.Bottom)] = own == terms.Bottom ? null : new Reason.Via([own, .. types]);
        }
        else if (world.Integers.AreAbsurd)
        {
            value = terms.Unit;
            reasons[world.Integers.Falsehood] = world.Integers.ReasonFor(world.Integers.Falsehood);
        }
        else if (Entailment.FindDenied(world) is { } denied && Derive([denied]) is { } derived)
        {
            (value, rest) = (denied.Lower, derived.ReasonFor);
            reasons[new Bound(value, terms.Bottom)] = new Reason.Via(denied.Upper, terms.Not(denied.Upper));
        }
        else
        {
            return null;
        }

        foreach (var claim in claims.Select(claim => claim.Map(AnyValueForOpen)))
        {
            reasons.TryAdd(claim, new Reason.Contradiction(value));
        }

        return new Derived(
            WitnessesOf(claims, _ => terms.Unit),
            claim => abstractions.GetValueOrDefault(claim) ?? reasons.GetValueOrDefault(claim) ?? rest(claim));
    }

    private Reason? AsAWhole(Bound claim)
    {
        var (value, type) = claim;
        if (!value.IsValue)
        {
            return new Reason.Always(typings);
        }

        if (type.Kind is Kind.Safe or Kind.Returns)
        {
            var call = terms.Call(value[0], value[1]);
            return world.Returned.Contains(call) || world.Normaliser.Reduce(call).IsSafe
                ? new Reason.Evident()
                : new Reason.Runs(Justify(value[0]), Justify(value[1]), typings);
        }

        if (world.Congruence.Test(value, type) == Truth.Yes)
        {
            return new Reason.Evident();
        }

        if (world.Integers.ReasonFor(claim) is { } arithmetic)
        {
            return arithmetic;
        }

        if (type.Kind == Kind.Not && !world.Engine.Automata.IsIn(world.AutomatonOf(value), type))
        {
            var goal = world.Goal.Afresh(claim);
            return new Reason.Proved(certifier.CertificateFor(goal, Refutations.Prove(world.Engine, goal), []));
        }

        if (!world.Engine.Automata.IsIn(world.AutomatonOf(value), type)
            && new PlainTypes(world).IsWithin(value, type, abstractions))
        {
            return abstractions.GetValueOrDefault(claim);
        }

        var own = Justify(value);

        // The value's own type may rest on this very claim, which then has a reason of its own.
        if (own != value && own != type && abstractions.GetValueOrDefault(claim) is null)
        {
            return new Reason.Via(own);
        }

        return abstractions.GetValueOrDefault(claim) ?? new Reason.Always(typings);
    }

    private Term Justify(Term value) => world.Automata.Justify(value, abstractions);
}
