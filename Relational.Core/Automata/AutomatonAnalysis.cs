using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// The automata analysis as one part: sound, quick and blind to relations. Past its allowance it knows nothing.
/// </summary>
internal sealed class AutomatonAnalysis
{
    private readonly Meter meter;
    private readonly Dictionary<Term, Automaton> automata = [];
    private readonly Dictionary<(Automaton, Automaton), Summary> calls = [];
    private readonly Dictionary<(Automaton, Term), bool> memberships = [];
    private readonly Dictionary<Term, Automaton> templates = [];

    public AutomatonAnalysis(Terms terms, RegularTypes regular, CallGraph recursion, Meter meter)
    {
        this.meter = meter;
        Terms = terms;
        Regular = regular;
        CallGraph = recursion;
        Store = new AutomatonStore(meter);
        Lattice = new AutomatonLattice(Store, meter);
        Types = new AutomatonTypes(terms, Store, Lattice, regular, meter);
        Lattice.IntegersAbove = automaton =>
            automaton.PartsUnder(terms.Negative) is not null
            && Lattice.IsWithin(automaton, Types.AutomatonOf(terms.Integers))
                ? Types.AutomatonOf(terms.Integers)
                : null;
        Interpreter = new AutomatonInterpreter(terms, Store, Lattice, Types, regular, recursion, meter);
    }

    public Terms Terms { get; }

    public RegularTypes Regular { get; }

    public CallGraph CallGraph { get; }

    public AutomatonStore Store { get; }

    public AutomatonLattice Lattice { get; }

    public AutomatonTypes Types { get; }

    public AutomatonInterpreter Interpreter { get; }

    public Datatypes Datatypes => Interpreter.Datatypes;

    public Automaton AutomatonOf(Term type) =>
        automata.TryGetValue(type, out var automaton)
            ? automaton
            : automata[type] = meter.Within(Budgets.AutomataSteps, () => Types.AutomatonOf(type), Store.Any);

    public Summary Call(Automaton callee, Automaton argument) =>
        calls.TryGetValue((callee, argument), out var summary)
            ? summary
            : calls[(callee, argument)] = Answer(() => Interpreter.Call(callee, argument), Interpreter.Anything);

    /// <summary>It is proved that every value of the automaton is in the type.</summary>
    public bool IsIn(Automaton automaton, Term type) =>
        memberships.TryGetValue((automaton, type), out var holds)
            ? holds
            : memberships[(automaton, type)] = Answer(() => Interpreter.Checker.IsIn(automaton, type), false);

    /// <summary>
    /// The automaton of a value or a type that may hold opaque values and calls, given that those return.
    /// </summary>
    public Automaton AutomatonOfTemplate(Term term)
    {
        var isBuilt = term.IsConstructed || term.Kind is Kind.Call or Kind.Opaque;
        if (!isBuilt || !term.Has(Contents.Call | Contents.Opaque | Contents.Closure))
        {
            return AutomatonOf(term);
        }

        return templates.TryGetValue(term, out var automaton)
            ? automaton
            : templates[term] = Combine(term, Array.ConvertAll(term.Arguments, AutomatonOfTemplate));
    }

    /// <summary>The automaton of a value, from those of its arguments.</summary>
    public Automaton Combine(Term value, Automaton[] parts) =>
        value.Head switch
        {
            OpaqueSymbol opaque => AutomatonOf(opaque.Type),
            Numbered => Store.Any,
            { Kind: Kind.Call } => Call(parts[0], parts[1]).Result,
            _ => Interpreter.Construct(value.Head, parts),
        };

    // Exact automata of mutually recursive data can grow for a long time, and then the declared datatypes stand in.
    private T Answer<T>(Func<T> question, T otherwise)
        where T : struct
    {
        if (meter.Within<T?>(Budgets.ExactAutomataSteps, () => question(), null) is { } exact)
        {
            return exact;
        }

        Interpreter.IsRounding = true;
        try
        {
            return meter.Within(Budgets.AutomataSteps, question, otherwise);
        }
        finally
        {
            Interpreter.IsRounding = false;
        }
    }
}
