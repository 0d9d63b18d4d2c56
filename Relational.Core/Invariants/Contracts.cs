using System.Collections.Immutable;
using Relational.Automata;
using Relational.Kernel;
using Relational.Language;
using Relational.Subtyping;

namespace Relational.Invariants;

/// <summary>Finds the contract for each call of a loop, and makes one where there is none yet.</summary>
internal sealed class Contracts(Engine engine, Sorting sorting)
{
    private readonly Terms terms = engine.Terms;
    private readonly Sorting sorting = sorting;
    private readonly Dictionary<(Function, string), CallSorts> growing = [];

    public List<Contract> All { get; } = [];

    /// <summary>A place was found to hold ever larger closures, so the contracts so far are of no use.</summary>
    public bool MustRestart { get; private set; }

    /// <summary>The predicates are defined, so no further contract can be made.</summary>
    public bool AreClosed { get; set; }

    public void Restart()
    {
        All.Clear();
        sorting.Predicates.Clear();
        MustRestart = false;
    }

    /// <summary>Every cycle of calls passes through a loop, or through the last stage of a curried one.</summary>
    public bool IsLoop(Function? function) =>
        function is not null
        && engine.CallGraph.IsRecursive(function)
        && (
            function.IsLoop
            || (
                function.Outer is { } outer
                && IsLoop(outer)
                && outer.Blocks().Any(block => block.Returns && block.Value.Head == function)
            )
        );

    /// <param name="within">The contract whose proof the call is in.</param>
    public (Contract Contract, ImmutableDictionary<Term, Term> Instance)? For(World world, Term call, Contract? within)
    {
        var outline = new Outline(this, world, call, within);
        if (MustRestart)
        {
            return null;
        }

        bool Fits(Contract contract) =>
            contract.Call.Form == outline.Form
            && contract.Call.Sorts.Count == outline.Sorts.Count
            && contract
                .Call.Sorts.Zip(outline.Sorts)
                .All(sorts =>
                    sorts.First == sorts.Second
                    || (
                        sorts.First.Lower == sorts.Second.Lower
                        && sorts.First.Upper.IsRegular
                        && engine.Regular.IsSubtype(sorts.Second.Upper, sorts.First.Upper)
                    )
                );

        var contract = All.Find(Fits);
        if (contract is null && !AreClosed && All.Count < Budgets.Contracts)
        {
            All.Add(contract = Make(outline));
        }

        return contract is null ? null : (contract, outline.Instance.ToImmutableDictionary());
    }

    public List<Described> ResultsOf(Contract contract)
    {
        if (contract.Results is null)
        {
            // Only the sorts count, since the lemmas are about every call that has them.
            var probe = contract.LemmaFor(terms.Safe).Statement.Claiming(new Bound(contract.Call.Form, terms.Bottom));
            var automaton = new World(engine, new Sequent(engine.Context, probe)).AutomatonOf(contract.Call.Form);
            if (automaton.IsAny && contract.Functions.Count > 0)
            {
                var guess = ResultByFunctions(contract);
                contract.GuessedType = sorting.IsFunction(guess) ? terms.Functions : sorting.SortOf(guess);
                automaton = engine.Automata.AutomatonOf(contract.GuessedType);
            }

            contract.Results = sorting.DescribeForms(
                automaton,
                contract.Call.Sorts,
                () => terms.Variable(Kind.Closed, contract.NextNumber++),
                Budgets.ResultForms
            );
        }

        return contract.Results;
    }

    // The automata read no dependent arrow, but they can run the call on the plain arrows of its function parameters.
    private Automaton ResultByFunctions(Contract contract)
    {
        var arrows = contract.Functions.Select(each => new Bound(
            each.Variable,
            terms.Arrow(sorting.SortOf(each.Sort.Input), sorting.SortOf(each.Sort.Output))
        ));
        var probe = new Goal([], []).Assuming([.. contract.Call.Sorts, .. arrows]);
        return new World(engine, new Sequent(engine.Context, probe)).AutomatonOf(contract.Call.Form);
    }

    private Contract Make(Outline outline)
    {
        var typeVariables = outline
            .Sorts.SelectMany(sort => Terms.FreeVariables(sort.Upper))
            .Select(each => each.Index);
        var next = typeVariables.Append(outline.Instance.Count).Max() + 1;
        Term NewVariable() => terms.Variable(Kind.Closed, next++);

        var functions = new List<FunctionParameter>();
        foreach (var (variable, sort) in outline.Functions)
        {
            var input = sorting.DescribeForms(sort.Input, outline.Sorts, NewVariable, most: 1).SingleOrDefault()
                ?? sorting.Describe(terms.Bottom, [], []);
            var outputs = sorting.DescribeForms(sort.Output, [.. outline.Sorts, .. input.Sorts], NewVariable, most: 1);
            functions.Add(new FunctionParameter(variable, sort, input, outputs));
        }

        return new Contract(terms, sorting.Describe(outline.Form, outline.Sorts, []), functions, next);
    }

    private void NoteGrowth(World world, Term call, string place, Term closure, Contract? within)
    {
        var functions = world.AutomatonOf(closure);
        var reached = engine.Automata.Interpreter.Reached(world.AutomatonOf(call[0]), world.AutomatonOf(call[1]));
        var input = engine.Automata.Lattice.Join(
            reached.Where(each => each.Function == closure.Head).Select(each => each.Argument)
        );
        input = input.IsEmpty
            ? engine.Automata.AutomatonOf(terms.Integers)
            : engine.Automata.AutomatonOf(sorting.SortOf(input));
        var output = engine.Automata.Call(functions, input).Result;
        growing[(call.FirstCall.Callee!, place)] = new CallSorts(
            input,
            output.IsAny ? within?.Functions.FirstOrDefault()?.Sort.Output ?? output : output
        );
        MustRestart = true;
    }

    /// <summary>
    /// A call with a variable for each part that is no tuple or closure, and what is known of those parts.
    /// </summary>
    private sealed class Outline
    {
        private readonly Contracts owner;
        private readonly World world;
        private readonly Term call;
        private readonly Contract? within;
        private readonly Dictionary<Term, Term> shared = [];

        public Outline(Contracts owner, World world, Term call, Contract? within)
        {
            (this.owner, this.world, this.call, this.within) = (owner, world, call, within);
            Form = Spine(call, "", []);
        }

        public Term Form { get; }

        public Dictionary<Term, Term> Instance { get; } = [];

        public List<Bound> Sorts { get; } = [];

        public List<(Term Variable, CallSorts Sort)> Functions { get; } = [];

        private Term Spine(Term value, string place, ImmutableDictionary<Symbol, (string, Term)> above)
        {
            var parts = value.Arguments.Select(
                (part, index) =>
                    value.Kind == Kind.Call && index == 0 && part.Kind is Kind.Call or Kind.Closure
                        ? Spine(part, $"{place}{index}.", above)
                        : Visit(part, $"{place}{index}.", above)
            );
            return world.Terms.Make(value.Head, [.. parts]);
        }

        private Term Visit(Term value, string place, ImmutableDictionary<Symbol, (string Place, Term Closure)> above)
        {
            var key = (call.FirstCall.Callee!, place);
            var passedOn = within?.Functions.Find(function => function.Variable == value)?.Sort;
            if ((owner.growing.GetValueOrDefault(key) ?? passedOn) is { } sort)
            {
                Functions.Add((NewVariable(value), sort));
                return Functions[^1].Variable;
            }

            var isFunction =
                value.Kind == Kind.Closure
                || (value.Kind is Kind.Call or Kind.Opaque && owner.sorting.IsFunction(world.AutomatonOf(value)));
            var head = value.FirstCall.Callee ?? value.Head;
            if (isFunction && head is Function && above.TryGetValue(head, out var outer))
            {
                if (!owner.AreClosed && !owner.MustRestart)
                {
                    owner.NoteGrowth(world, call, outer.Place, outer.Closure, within);
                }

                return value;
            }

            var isTuple = value.Kind is Kind.Unit or Kind.Pair || value.Head is RecordSymbol { IsOpen: false };
            if (isFunction || ((isTuple || IsWrapper(value)) && place.Length < 2 * Budgets.ContractDepth))
            {
                above = isFunction ? above.SetItem(head, (place, value)) : above;
                return Spine(value, place, above);
            }

            return Leaf(value);
        }

        // A tag around an integer or a tuple only names it, unless it is a cell of something that may grow.
        private bool IsWrapper(Term value) =>
            value is { Kind: Kind.Tag, Head: Label { Text: not (Notation.Cons or Notation.Succ or Notation.Negative) } }
            && (
                value[0].Kind == Kind.Pair
                    ? !value[0].Subterms(Contents.Closed).Exists(part => part.Head == value.Head)
                    : owner.sorting.IsInteger(world.AutomatonOf(value[0]))
            );

        // Equal integers get two variables, since the invariant can say that they are equal where that matters.
        private Term Leaf(Term value)
        {
            var automaton = world.AutomatonOf(value);
            if (shared.TryGetValue(value, out var known))
            {
                return known;
            }

            var variable = NewVariable(value);
            Sorts.Add(new Bound(variable, owner.sorting.SortOf(automaton)));
            if (!owner.sorting.IsInteger(automaton) && !value.IsConstructed)
            {
                shared[value] = variable;
                foreach (
                    var type in world
                        .TypesOf(value)
                        .Where(type => !type.IsValue && type.Has(Contents.Exists | Contents.All))
                )
                {
                    var fact = new Bound(variable, WithVariables(type));
                    Sorts.Add(fact);
                }
            }

            return variable;
        }

        // The values that a dependent type mentions come along, though the call does not have them.
        private Term WithVariables(Term type) =>
            type.Head is Quantification ? world.Terms.Map(type, part => part.IsValue ? Leaf(part) : WithVariables(part))
            : type.Kind == Kind.Closed ? Leaf(type)
            : type.Has(Contents.Closed | Contents.Exists | Contents.All) ? world.Terms.Map(type, WithVariables)
            : type;

        private Term NewVariable(Term value)
        {
            var variable = world.Terms.Variable(Kind.Closed, Instance.Count + 1);
            Instance[variable] = value;
            return variable;
        }
    }
}
