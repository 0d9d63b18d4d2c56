using Relational.Automata;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>A goal in its simplest form, with all that its facts tell about its terms.</summary>
internal sealed class World
{
    private readonly Dictionary<Term, Automaton> automata = [];
    private readonly HashSet<Term> beingAbstracted = [];
    private Dictionary<Term, Automaton>? columns;
    private List<Term>? returned;

    private World(Engine engine, Goal goal)
    {
        (Engine, Goal) = (engine, goal);
        Congruence = new Congruence(engine);
        Normaliser = new Normaliser(engine, Congruence);
    }

    public Engine Engine { get; }

    public Terms Terms => Engine.Terms;

    public Goal Goal { get; private set; }

    public Congruence Congruence { get; }

    public Normaliser Normaliser { get; }

    /// <summary>The calls that are known to return: those in the goal, and those that they are seen to make.</summary>
    public IReadOnlyList<Term> Returned => returned ??= Traced(Goal.Subterms(Kind.Call, Contents.Call));

    /// <summary>Null if simplifying settles the goal: its facts cannot all hold, or no claim is left.</summary>
    public static World? Of(Engine engine, Goal goal)
    {
        var world = new World(engine, goal);
        return world.Simplify() ? world : null;
    }

    /// <summary>The calls, and those that they are seen to make.</summary>
    public List<Term> Traced(IEnumerable<Term> calls)
    {
        var roots = calls.ToList();
        var made = new List<Term>();
        roots.ForEach(call => Normaliser.Trace(call, made));
        return [.. roots.Union(made)];
    }

    /// <summary>A term of an earlier goal on this branch, with its variables as they were solved since.</summary>
    public Term Recall(Term term) =>
        !term.Has(Contents.Closed) ? term
        : Goal.Solved.TryGetValue(term, out var value) ? Recall(value)
        : Terms.Map(term, Recall);

    public Automaton AutomatonOf(Term value) => Engine.Automata.AutomatonOfValue(value, automata, BoundOf);

    /// <summary>What may happen in a call, given that its arguments have returned.</summary>
    public Summary SummaryOf(Term callee, Term argument) => Engine.Automata.Call(AutomatonOf(callee), AutomatonOf(argument));

    /// <summary>A call whose arguments are normal is sure to return.</summary>
    public bool Returns(Term call) =>
        Returned.Contains(call) || SummaryOf(call[0], call[1]).IsTotal || Normaliser.Reduce(call).IsSafe;

    /// <summary>The types that the facts, or a declaration, give a value.</summary>
    public IEnumerable<Term> TypesOf(Term value) =>
        Goal
            .Facts.Where(fact => fact.Lower == value)
            .Select(fact => fact.Upper)
            .Concat(value.Head is OpaqueSymbol opaque && !Goal.Declared.Contains(value) ? [opaque.Type] : []);

    /// <summary>The automata show that the facts cannot all hold.</summary>
    public bool HasEmptyAutomaton() =>
        Goal.Bounds.Any(bound =>
            bound.Lower.IsValue
            && !bound.Lower.Has(Contents.Open)
            && Engine.Automata.Types.Expose(AutomatonOf(bound.Lower)).IsEmpty
        )
        || Goal.Facts.Any(fact =>
            fact.Lower.IsValue
            && fact.Upper.Kind != Kind.Safe
            && Engine
                .Automata.Types.Meet(
                    AutomatonOf(fact.Lower),
                    fact.Upper.IsValue ? AutomatonOf(fact.Upper) : Engine.Automata.AutomatonOf(fact.Upper)
                )
                .IsEmpty
            && !fact.Bound.Has(Contents.Closure | Contents.Arrow)
        );

    private bool Simplify()
    {
        var supply = new Supply(Terms, Goal);
        var assumptions = new Assumptions(Engine, Congruence, Normaliser, supply, Goal);
        for (var isFirst = true; ; isFirst = false)
        {
            var undeclared = Goal.Subterms(Kind.Opaque, Contents.Opaque)
                .FindAll(opaque => !Goal.Declared.Contains(opaque));
            if (!isFirst && undeclared.Count == 0)
            {
                break;
            }

            Goal = Goal.Assuming(undeclared.Select(opaque => new Bound(opaque, ((OpaqueSymbol)opaque.Head).Type)));
            if (assumptions.Simplify(Goal.Facts) is not { } facts)
            {
                return false;
            }

            var claims = Goal
                .Claims.Select(claim =>
                    (Lower: Normaliser.Normalise(claim.Lower), Upper: Normaliser.Normalise(claim.Upper))
                )
                .ToList();
            if (claims.Exists(claim => claim.Lower is null || claim.Upper is null))
            {
                return false;
            }

            Goal = Goal with
            {
                Facts = facts,
                Claims = [.. claims.Select(claim => new Bound(claim.Lower!, claim.Upper!))],
                Declared = Goal.Declared.Union(undeclared),
            };
        }

        var demanded = new Demands(Terms, Congruence, supply).Simplify(Goal.Claims);
        Goal = supply.Stamp(Goal) with
        {
            Claims = demanded,
            Solved = Goal.Solved.SetItems(Congruence.Values.Where(entry => entry.Key.Kind == Kind.Closed)),
            RankParents = assumptions.RankParents,
        };
        return !demanded.IsEmpty;
    }

    private Automaton? BoundOf(Term value)
    {
        if (value.IsConstructed && !Congruence.IsOpenRecord(value))
        {
            return null;
        }

        var analysis = Engine.Automata;
        var automaton = (columns ??= FindColumns()).GetValueOrDefault(value, analysis.Store.Any);
        if (Congruence.Fields.TryGetValue(value, out var fields) && beingAbstracted.Add(value))
        {
            var sorted = fields.OrderBy(field => ((Label)field.Key).Text, StringComparer.Ordinal).ToList();
            var head = Terms.RecordHead([.. sorted.Select(field => (Label)field.Key)], isOpen: true);
            automaton = analysis.Types.Meet(
                automaton,
                analysis.Store.Of(head, [.. sorted.Select(field => AutomatonOf(field.Value))])
            );
            beingAbstracted.Remove(value);
        }

        return automaton;
    }

    // Factoring (Rule 4.3.6): each unknown in a fact lies in the matching column of the fact's type.
    private Dictionary<Term, Automaton> FindColumns()
    {
        var (found, analysis) = (new Dictionary<Term, Automaton>(), Engine.Automata);
        foreach (
            var fact in Goal.Facts.Where(fact =>
                fact.Lower.IsValue && !fact.Upper.IsValue && fact.Upper.Kind != Kind.Safe
            )
        )
        {
            Note(fact.Lower, analysis.AutomatonOf(fact.Upper));
        }

        return found;

        void Note(Term value, Automaton automaton)
        {
            if (!value.IsConstructed || Congruence.IsOpenRecord(value))
            {
                found[value] = analysis.Types.Meet(found.GetValueOrDefault(value, analysis.Store.Any), automaton);
            }
            else if (
                value.Kind is Kind.Tag or Kind.Pair
                && analysis.Types.Expose(automaton) is var exposed
                && !Array.Exists(exposed.Alternatives, alternative => alternative.Head is RecordSymbol { IsOpen: true })
            )
            {
                value
                    .Arguments.Zip(exposed.PartsUnder(value.Head) ?? [])
                    .ToList()
                    .ForEach(pair => Note(pair.First, pair.Second));
            }
        }
    }
}
