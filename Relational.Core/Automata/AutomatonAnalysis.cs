using Relational.Kernel;
using Relational.Subtyping;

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

    public AutomatonAnalysis(Terms terms, RegularTypes regular, CallGraph recursion, Meter meter)
    {
        this.meter = meter;
        Store = new AutomatonStore(meter);
        Lattice = new AutomatonLattice(Store, meter);
        Types = new AutomatonTypes(terms, Store, Lattice, regular, meter);
        Interpreter = new AutomatonInterpreter(terms, Store, Lattice, Types, regular, recursion, meter);
    }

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
            : calls[(callee, argument)] = meter.Within(
                Budgets.AutomataSteps,
                () => Interpreter.Call(callee, argument),
                Interpreter.Anything
            );

    /// <summary>It is proved that every value of the automaton is in the type.</summary>
    public bool IsIn(Automaton automaton, Term type) =>
        memberships.TryGetValue((automaton, type), out var holds)
            ? holds
            : memberships[(automaton, type)] = meter.Within(
                Budgets.AutomataSteps,
                () => Interpreter.Checker.IsIn(automaton, type),
                false
            );

    /// <summary>The automaton of a value, given that all of its calls return.</summary>
    /// <param name="known">Automata found so far, which this adds to.</param>
    /// <param name="boundOf">An automaton that a variable or a call is known to be in, if any.</param>
    public Automaton AutomatonOfValue(Term value, Dictionary<Term, Automaton> known, Func<Term, Automaton?>? boundOf = null)
    {
        if (known.TryGetValue(value, out var automaton))
        {
            return automaton;
        }

        var parts = Array.ConvertAll(value.Arguments, part => AutomatonOfValue(part, known, boundOf));
        automaton = value.Head switch
        {
            OpaqueSymbol opaque => AutomatonOf(opaque.Type),
            Numbered => Store.Any,
            { Kind: Kind.Call } => Call(parts[0], parts[1]).Result,
            _ => Interpreter.Construct(value.Head, parts),
        };
        return known[value] = boundOf?.Invoke(value) is { } bound ? Types.Meet(automaton, bound) : automaton;
    }
}
