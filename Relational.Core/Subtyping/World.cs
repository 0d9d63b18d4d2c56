using Relational.Automata;
using Relational.Evaluation;
using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>A goal in its simplest form, with all that the search can tell of its terms.</summary>
internal sealed class World(Engine engine, Sequent sequent) : IJudge
{
    private ValueAutomata? automata;

    public Engine Engine { get; } = engine;

    public Sequent Sequent { get; } = sequent;

    public Terms Terms => Engine.Terms;

    public Goal Goal => Sequent.Goal;

    public Congruence Congruence => Sequent.Congruence;

    public Normaliser Normaliser => Sequent.Normaliser;

    public IReadOnlyList<Term> Returned => Sequent.Returned;

    public Term? SafetyClaim => Sequent.RunClaim;

    public WorldIntegers Integers => field ??= new WorldIntegers(this);

    public ValueAutomata Automata => automata ??= new ValueAutomata(Engine.Automata, Sequent);

    /// <summary>Null if simplifying settles the goal: its facts cannot all hold, or no claim is left.</summary>
    public static World? Of(Engine engine, Goal goal) =>
        Simplify(engine, goal, null, null).Sequent is { Goal.Claims.IsEmpty: false } sequent
            ? new World(engine, sequent)
            : null;

    /// <summary>The goal in simplest form, or nothing if it is absurd. The logs get the evidence for that.</summary>
    public static (Sequent? Sequent, Demands? Demands) Simplify(
        Engine engine,
        Goal goal,
        List<Deduction>? deductions,
        ReasonLog? reasons
    )
    {
        if (new Simplifier(engine, goal, deductions).Simplify() is not { } simpler)
        {
            return default;
        }

        var (sequent, supply) = (new Sequent(engine.Context, simpler), new Supply(engine.Terms, simpler));
        var demands = new Demands(engine.Terms, sequent.Congruence, supply, reasons);
        var claims = demands.Simplify(simpler.Claims);
        return (sequent.WithClaimsOf(supply.Stamp(simpler).Claiming(claims)), demands);
    }

    public Term Recall(Term term) => Sequent.Recall(term);

    public Automaton AutomatonOf(Term value) => Automata.Of(value);

    /// <summary>What may happen in a call, given that its arguments have returned.</summary>
    public Summary SummaryOf(Term callee, Term argument) =>
        Engine.Automata.Call(AutomatonOf(callee), AutomatonOf(argument));

    /// <summary>The types that the facts, or a declaration, give a value.</summary>
    public IEnumerable<Term> TypesOf(Term value) =>
        Goal
            .Facts.Where(fact => fact.Lower == value)
            .Select(fact => fact.Upper)
            .Concat(value.Head is OpaqueSymbol opaque && !Goal.Declared.Contains(value) ? [opaque.Type] : []);

    /// <summary>The goals that a step would leave, or null if it does not apply.</summary>
    public List<Goal>? Apply(Step step, IReadOnlyList<Goal> earlier, List<Term> debts)
    {
        if (step is Step.Derive)
        {
            return Entailment.Settles(this) ? [] : null;
        }

        return new Rules(Sequent, this).Apply(step, earlier, debts);
    }

    public List<Goal>? Apply(Step step) => Apply(step, [], []);

    public bool Hold(IReadOnlyList<Bound> claims) => new Entailment(this).Proves(claims);

    /// <summary>Cases on these forms. What a call's automaton says is noted, as its parts have no other type.</summary>
    public Step.Split SplitOn(Term value, IEnumerable<Term> forms)
    {
        var (types, automaton) = (Engine.Automata.Types, AutomatonOf(value));
        var split = new Step.Split(
            value,
            [.. forms],
            false,
            value is { Kind: Kind.Call, Operator: null } ? types.TypeOf(automaton) : Terms.Top
        );
        var isExhaustive = Engine.Regular.IsSubtype(types.TypeOf(types.Expose(automaton)), Terms.Union(split.Forms));
        return split with { IsExhaustive = isExhaustive };
    }

    /// <summary>Cases on a blocking value: all the forms that it may have, or else the one that is asked for.</summary>
    public Step.Split SplitFor(Blocker blocker)
    {
        if (IsTestOfNumber(blocker))
        {
            return SplitOn(blocker.Value, [blocker.Pattern]);
        }

        var automaton = Engine.Automata.Types.Expose(AutomatonOf(blocker.Value));
        var isListed =
            !automaton.IsAny
            && blocker.Pattern.Kind != Kind.Field
            && Array.TrueForAll(automaton.Alternatives, each => each.Head.Kind is Kind.Unit or Kind.Tag or Kind.Pair);
        return SplitOn(
            blocker.Value,
            isListed ? automaton.Alternatives.Select(FormOf) : [Terms.Map(blocker.Pattern, _ => Terms.Top)]
        );
    }

    /// <summary>A match asks for one number, and taking the value apart tag by tag would not be an induction.</summary>
    public bool IsTestOfNumber(Blocker blocker) =>
        blocker.Pattern.Number is not null
        && (
            blocker.Pattern.IsLargeNumber
            || blocker.Value.Operator is not null
            || Array.Exists(AutomatonOf(blocker.Value).Alternatives, way =>
                way.Head == Terms.Negative || way.Head is Atom
            )
        );

    /// <summary>The step into the body of the call whose safety is claimed.</summary>
    public Step.Enter Enter() => new(Normaliser.BlockerOf(SafetyClaim!) is { } blocker ? SplitFor(blocker) : null);

    // A part that can only be a tuple or the unit is spelled out too, which takes no further case.
    private Term FormOf(Alternative alternative) =>
        Terms.Make(
            alternative.Head,
            Array.ConvertAll(alternative.Parts, part =>
                part.Alternatives is [{ Head.Kind: Kind.Unit or Kind.Pair } only] ? FormOf(only) : Terms.Top
            )
        );
}
