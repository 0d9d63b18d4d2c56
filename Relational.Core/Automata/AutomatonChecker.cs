using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Automata;

/// <summary>
/// Proves that every value of an automaton is in a type. A function is in an arrow if running it on the domain shows so.
/// </summary>
internal sealed class AutomatonChecker(
    Terms terms,
    AutomatonStore store,
    AutomatonLattice lattice,
    AutomatonTypes types,
    RegularTypes regular,
    AutomatonInterpreter interpreter,
    Meter meter
)
{
    private readonly Dictionary<(Automaton, Term), (ImmutableArray<Term> Variables, Term Body)> instances = [];
    private readonly Dictionary<(Automaton, Term), Automaton> widenings = [];
    private readonly HashSet<(Automaton, Term, ImmutableStack<Assumption>)> generalising = [];

    public bool IsIn(Automaton automaton, Term type) => IsIn(automaton, type, []);

    /// <summary>The variables for which the automaton was shown to be in the body of an <c>ALL</c>.</summary>
    public ImmutableArray<Term> VariablesFor(Automaton automaton, Term all) => Instance(automaton, all).Variables;

    /// <summary>The larger set of functions that was shown to be in an arrow in place of these, if one was.</summary>
    public Automaton? WiderFor(Automaton functions, Term arrow) => widenings.GetValueOrDefault((functions, arrow));

    private static bool IsFirstOrder(Term type) => !type.Has(Contents.Irregular & ~Contents.TypeVariable);

    // An assumption is met again only below a constructor, where values are smaller, or after a call.
    private bool IsIn(Automaton automaton, Term type, ImmutableStack<Assumption> assumed)
    {
        meter.Spend();
        if (
            automaton.IsEmpty
            || type.Kind == Kind.Top
            || (types.Behind(type) is { } behind && lattice.IsWithin(automaton, behind))
        )
        {
            return true;
        }

        if (IsFirstOrder(type) && regular.IsSubtype(types.TypeOf(automaton), type))
        {
            return true;
        }

        // Only an atom can be in a first-order type without the decision procedure seeing it.
        if (IsFirstOrder(type) && !types.TypeOf(automaton).Has(Contents.All))
        {
            return false;
        }

        var assumption = new Assumption(automaton, type, IsCalled: false);
        if (automaton.IsAny || assumed.Contains(assumption))
        {
            return !automaton.IsAny || regular.IsSubtype(terms.Top, type);
        }

        assumed = assumed.Push(assumption);
        return Array.TrueForAll(automaton.Alternatives, alternative => IsIn(alternative, type, assumed));
    }

    private bool IsIn(Alternative alternative, Term type, ImmutableStack<Assumption> assumed)
    {
        meter.Spend();
        var (head, parts) = alternative;
        var alone = store.Of([alternative]);
        if (
            type.Kind == Kind.Top
            || (types.Behind(type) is { } behind && lattice.IsWithin(alone, behind))
            || (
                head is Atom { Arguments: 0 } atom
                && (atom.Type == type || (atom.Type.Kind == Kind.Intersection && atom.Type.Arguments.Contains(type)))
            )
        )
        {
            return true;
        }

        switch (type.Kind)
        {
            case Kind.Intersection:
                return Array.TrueForAll(type.Arguments, member => IsIn(alternative, member, assumed));
            case Kind.Named:
                return IsIn(alternative, terms.UnfoldGuarded(type), assumed);
            case Kind.All when !generalising.Add((alone, type, assumed)):
                // The same question with no form or call in between: a least fixed point gains nothing by that.
                return false;
            case Kind.All:
                try
                {
                    return type.Head is Quantification { IsRelationalArrow: false }
                        && IsIn(alternative, Instance(alone, type).Body, assumed);
                }
                finally
                {
                    generalising.Remove((alone, type, assumed));
                }

            case Kind.Arrow:
                return IsInArrow(alone, type, assumed);
            case Kind.Union when Array.Exists(type.Arguments, member => IsIn(alternative, member, assumed)):
                return true;
            case Kind.Not when IsFirstOrder(type) && regular.IsSubtype(types.TypeOf(alone), type):
                return true;
            case Kind.Unit
            or Kind.Tag
            or Kind.Pair
            or Kind.Record
            or Kind.Closure when head == type.Head && head is not RecordSymbol { IsOpen: true }:
                return parts.Zip(type.Arguments).All(pair => IsIn(pair.First, pair.Second, assumed));
            case Kind.Field when terms.FieldIndex(head, type.Head) is >= 0 and var index:
                return IsIn(parts[index], type[0], assumed);
            default:
                return types.Expose(alone) is var exposed && exposed != alone && IsIn(exposed, type, assumed);
        }
    }

    private bool IsInArrow(Automaton functions, Term arrow, ImmutableStack<Assumption> assumed)
    {
        var head = functions.Alternatives[0].Head;
        if (head is Atom { Arguments: 0 } atom ? !types.IsFunction(atom.Type) : head is not (Function or Atom))
        {
            return false;
        }

        // A stream returns closures whose captures grow, and widening them lets the check come round.
        var earlier = assumed
            .Where(entry => entry.IsCalled && entry.Type == arrow && entry.Automaton.PartsUnder(head) is not null)
            .ToList();
        var asked = functions;
        if (earlier.Find(entry => lattice.IsWithin(asked, entry.Automaton)).Automaton is { } covering)
        {
            return NoteWidening(asked, arrow, covering);
        }

        if (earlier.Count >= Budgets.ExactRecursiveInputs)
        {
            var widened = lattice.Widen(
                lattice.Join(earlier[0].Automaton, earlier[1].Automaton),
                functions,
                earlier.Count
            );
            functions = widened.IsAny ? widened : store.Of(head, widened.PartsUnder(head)!);
        }

        assumed = assumed.Push(new Assumption(functions, arrow, IsCalled: true));
        foreach (var side in arrow.Arguments.Where(IsFirstOrder))
        {
            interpreter.Datatypes.Declare(types.AutomatonOf(side));
        }

        return !functions.IsAny
            && CasesOf(arrow[0])
                .All(domain =>
                    interpreter.Call(functions, types.AutomatonOf(domain)) is { MayStick: false } call
                    && (call.IsTotal || arrow.Head != Symbol.TotalArrow)
                    && IsIn(call.Result, arrow[1], assumed)
                )
            && NoteWidening(asked, arrow, functions);
    }

    private bool NoteWidening(Automaton functions, Term arrow, Automaton wider)
    {
        if (wider != functions)
        {
            widenings[(functions, arrow)] = wider;
        }

        return true;
    }

    // The members of a union of pairs or records are taken one by one, since their joint automaton would unrelate the
    // parts.
    public Term[] CasesOf(Term domain) =>
        terms.Expand(domain) is { Kind: Kind.Union } union
        && union.Arguments.Count(member => member.Kind is not (Kind.Tag or Kind.Unit)) > 1
            ? union.Arguments
            : [domain];

    private (ImmutableArray<Term> Variables, Term Body) Instance(Automaton automaton, Term all)
    {
        if (!instances.TryGetValue((automaton, all), out var instance))
        {
            ImmutableArray<Term> variables =
            [
                .. ((Quantification)all.Head).Variables.Select(_ => terms.Temporary(Kind.TypeVariable)),
            ];
            instances[(automaton, all)] = instance = (variables, InclusionRules.GeneralBody(terms, all, variables)!);
        }

        return instance;
    }

    /// <param name="IsCalled">The type is an arrow, and the check has gone on to what the call returns.</param>
    private readonly record struct Assumption(Automaton Automaton, Term Type, bool IsCalled);
}
