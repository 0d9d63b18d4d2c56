using Relational.Kernel;

namespace Relational.Automata;

/// <summary>A route through a declared type that some arguments fit.</summary>
/// <param name="Index">Its place among the type's routes.</param>
/// <param name="Types">The choice for its variables; for one that stands for a value, the type of that.</param>
/// <param name="General">The variables that the choice still mentions, and that the result binds.</param>
internal sealed record DeclaredWay(
    Route Route,
    int Index,
    Dictionary<Term, Term> Types,
    List<Term> General,
    Term Result
);

/// <summary>Runs, on automata, a function of which only the type is known.</summary>
internal sealed class DeclaredCalls(
    Terms terms,
    AutomatonStore store,
    AutomatonLattice lattice,
    AutomatonTypes types,
    RegularTypes regular,
    AutomatonMatcher matcher,
    AutomatonInterpreter interpreter,
    Meter meter
)
{
    private readonly Dictionary<(Term, int), Route[]> routes = [];
    private readonly Dictionary<Automaton, Summary> settled = [];
    private int depth;

    /// <summary>The last of some calls in a row.</summary>
    public Summary Call(Term type, Automaton[] arguments)
    {
        // Instantiating runs the arguments, which may be instantiated in turn, each several times.
        if (depth >= Budgets.NestedInstantiations)
        {
            return interpreter.Anything;
        }

        var key = store.Of(store.AtomOf(type, arguments.Length), arguments);
        if (settled.TryGetValue(key, out var summary))
        {
            return summary;
        }

        var earlyReads = interpreter.EarlyReads;
        depth++;
        try
        {
            meter.Spend(8);
            summary = Summarise(type, arguments);
        }
        finally
        {
            depth--;
        }

        // While the interpreter is iterating, a summary that was read on the way may still grow.
        if (interpreter.IsIdle || interpreter.EarlyReads == earlyReads)
        {
            settled[key] = summary;
        }

        return summary;
    }

    /// <summary>The routes that the arguments are seen to fit.</summary>
    public List<DeclaredWay> WaysThrough(Term type, Automaton[] arguments) =>
        [
            .. RoutesOf(type, arguments.Length)
                .Select((route, index) => Follow(route, index, arguments))
                .OfType<DeclaredWay>(),
        ];

    /// <summary>
    /// A polymorphic function that returns a function is instantiated only when it has all its arguments.
    /// </summary>
    public bool Waits(List<DeclaredWay> ways, int arguments) =>
        arguments < Budgets.CurriedArguments
        && ways.Exists(way => !way.Route.Variables.IsEmpty && types.IsFunction(way.Route.Result));

    /// <summary>
    /// An intersection of arrows is safe on the union of their domains. These are the arrows that may then apply, or
    /// null if the argument is not in that union.
    /// </summary>
    public List<DeclaredWay>? CasesOf(Term type, Automaton[] arguments)
    {
        var all = RoutesOf(type, arguments.Length);
        var plain = all.Select((route, index) => new DeclaredWay(route, index, [], [], route.Result))
            .Where(way => way.Route.Variables.IsEmpty && way.Route.Constraints.IsEmpty)
            .ToList();
        if (
            all.Length < 2
            || arguments is not [var argument]
            || !interpreter.Checker.IsIn(argument, terms.Union(plain.Select(way => way.Route.Domains[0])))
        )
        {
            return null;
        }

        return plain.FindAll(way => !regular.AreDisjoint(types.TypeOf(argument), way.Route.Domains[0]));
    }

    private Summary Summarise(Term type, Automaton[] arguments)
    {
        var ways = WaysThrough(type, arguments);
        if (Waits(ways, arguments.Length))
        {
            return new Summary(store.Of(store.AtomOf(type, arguments.Length), arguments), false, MayDiverge: true);
        }

        var results = ways.ConvertAll(way => types.AutomatonOf(way.Result));
        if (CasesOf(type, arguments) is { } cases)
        {
            results.Add(lattice.Join(cases.Select(way => types.AutomatonOf(way.Result))));
        }

        return results.Count == 0
            ? interpreter.Anything
            : new Summary(results.Aggregate(types.Meet), false, MayDiverge: type.Head != Symbol.TotalArrow);
    }

    /// <summary>
    /// A guess at the least types for a route's variables that let the arguments in: whatever flows to a variable is
    /// added to it, and functions among the arguments are run on what has flowed, until nothing changes.
    /// </summary>
    public Dictionary<Term, Term> Instantiate(Route route, IReadOnlyList<Automaton> arguments)
    {
        var bounds = route.Variables.ToDictionary(variable => variable, _ => store.Empty);
        for (var round = 0; ; round++)
        {
            var chosen = bounds.ToDictionary(entry => entry.Key, entry => types.TypeOf(entry.Value));
            var flow = new Flow(chosen);
            foreach (var (argument, domain) in arguments.Zip(route.Domains))
            {
                Pour(argument, domain, flow);
            }

            foreach (var bound in route.Constraints)
            {
                Pour(types.AutomatonOf(terms.Replace(bound.Lower, chosen)), bound.Upper, flow);
            }

            var next = bounds.ToDictionary(
                entry => entry.Key,
                entry =>
                    lattice.Widen(
                        entry.Value,
                        Absorb(
                            lattice.Join(
                                flow.Poured.Where(poured => poured.Variable == entry.Key)
                                    .Select(poured => poured.Automaton)
                            )
                        ),
                        round
                    )
            );
            if (next.All(entry => entry.Value == bounds[entry.Key]))
            {
                return chosen;
            }

            bounds = next;
        }
    }

    private static int Occurrences(Term type, Term variable) =>
        type == variable ? 1
        : !type.Contains(variable) ? 0
        : type.Kind is Kind.Tag or Kind.Pair ? type.Arguments.Sum(part => Occurrences(part, variable))
        : 2;

    // What a polymorphic function gives for an arrow is often in that arrow again, and then the arrow is the fixed
    // point.
    private Automaton Absorb(Automaton automaton)
    {
        var arrows = automaton
            .Alternatives.Select(alternative => alternative.Head)
            .OfType<Atom>()
            .Where(atom => atom is { Arguments: 0, Type.Kind: Kind.Arrow })
            .ToList();
        return arrows.Count == 0
            ? automaton
            : store.Of(
                automaton.Alternatives.Where(alternative =>
                    alternative.Parts.Length == 0
                    || !arrows.Exists(arrow => interpreter.Checker.IsIn(store.Of([alternative]), arrow.Type))
                )
            );
    }

    private Route[] RoutesOf(Term type, int arguments) =>
        routes.TryGetValue((type, arguments), out var known)
            ? known
            : routes[(type, arguments)] = [.. Route.Through(terms, type, arguments)];

    private DeclaredWay? Follow(Route route, int index, Automaton[] arguments)
    {
        if (route.Variables.Any(variable => variable.IsValue))
        {
            return FollowBoundedValues(route, index, arguments);
        }

        var chosen = route.Variables.IsEmpty ? [] : Instantiate(route, arguments);
        Term Chosen(Term type) => terms.Replace(type, chosen);
        var fits =
            arguments.Zip(route.Domains).All(pair => interpreter.Checker.IsIn(pair.First, Chosen(pair.Second)))
            && route.Constraints.All(bound =>
                interpreter.Checker.IsIn(types.AutomatonOf(Chosen(bound.Lower)), Chosen(bound.Upper))
            );
        if (!fits)
        {
            return null;
        }

        // A variable that no argument bounds from above may be any larger type too, as later calls on the result may
        // need.
        var unbounded = route.Variables.FindAll(variable =>
            route.Constraints.IsEmpty
            && terms.PolarityOf(variable, route.Result).HasFlag(Polarity.Negative)
            && route.Domains.TrueForAll(domain => !terms.PolarityOf(variable, domain).HasFlag(Polarity.Negative))
        );
        unbounded.ForEach(variable => chosen[variable] = terms.Union(chosen[variable], variable));
        var result = Chosen(route.Result);
        if (unbounded.Count > 0)
        {
            result = terms.Distribute(terms.Quantify(Kind.All, unbounded.ConvertAll(each => (each, "A")), [], result));
        }

        return new DeclaredWay(route, index, chosen, [.. unbounded], result);
    }

    // ALL[X ; X <: A] (X, …) -> T is at least (A, …) -> T, with T's mentions of X left unknown.
    private DeclaredWay? FollowBoundedValues(Route route, int index, Automaton[] arguments)
    {
        var domain = route.Domains.Aggregate(terms.Pair);
        var isPlain =
            route.Variables.All(variable => variable.IsValue && Occurrences(domain, variable) == 1)
            && route.Constraints.All(bound =>
                route.Variables.Contains(bound.Lower) && !route.Variables.Any(bound.Upper.Contains)
            );
        var bounds = route.Variables.ToDictionary(
            variable => variable,
            variable =>
                terms.Intersection(
                    route.Constraints.Where(bound => bound.Lower == variable).Select(bound => bound.Upper)
                )
        );
        return
            isPlain
            && arguments
                .Zip(route.Domains)
                .All(pair => interpreter.Checker.IsIn(pair.First, terms.Replace(pair.Second, bounds)))
            ? new DeclaredWay(route, index, bounds, [], types.TypeOf(types.AutomatonOf(route.Result)))
            : null;
    }

    private void Pour(Automaton automaton, Term target, Flow flow)
    {
        if (
            automaton.IsEmpty
            || !target.Has(Contents.Variable)
            || !flow.Seen.Add((automaton, target))
            || flow.Seen.Count > Budgets.Flows
        )
        {
            return;
        }

        meter.Spend(4);
        switch (target.Kind)
        {
            case var _ when flow.Chosen.ContainsKey(target):
                // A variable of an inner ALL must not escape, and only TOP holds all that it may stand for.
                var escapes =
                    flow.Inner.Count > 0
                    && automaton
                        .Reachable()
                        .SelectMany(part => part.Alternatives)
                        .Any(alternative => alternative.Head is Atom atom && flow.Inner.Any(atom.Type.Contains));
                flow.Poured.Add((target, escapes ? store.Any : automaton));
                break;
            case Kind.Named:
                Pour(automaton, terms.UnfoldGuarded(target), flow);
                break;
            case Kind.All or Kind.Exists:
                flow.Inner.UnionWith(Terms.FreeVariables(terms.Outline(target)).Except(Terms.FreeVariables(target)));
                Pour(automaton, terms.Outline(target), flow);
                break;
            case Kind.Union or Kind.Intersection:
                var fixedPart =
                    target.Kind == Kind.Union && target.Arguments.Any(flow.Chosen.ContainsKey)
                        ? terms.Union(target.Arguments.Where(member => member.IsRegular))
                        : terms.Bottom;
                var rest =
                    fixedPart == terms.Bottom
                        ? automaton
                        : types.AutomatonOf(terms.Difference(types.TypeOf(automaton), fixedPart));
                Array.ForEach(target.Arguments, member => Pour(rest, member, flow));
                break;
            case Kind.Arrow:
                Pour(
                    interpreter.Call(automaton, types.AutomatonOf(terms.Replace(target[0], flow.Chosen))).Result,
                    target[1],
                    flow
                );
                break;
            case Kind.Tag or Kind.Pair or Kind.Field:
                var pattern = terms.Make(target.Head, [.. target.Arguments.Select((_, index) => terms.Slot(index))]);
                if (matcher.Select(automaton, pattern) is { IsEmpty: false } selected)
                {
                    var parts = new Automaton[target.Arguments.Length];
                    matcher.Bind(selected, pattern, parts);
                    parts.Zip(target.Arguments).ToList().ForEach(pair => Pour(pair.First, pair.Second, flow));
                }

                break;
        }
    }

    /// <summary>One round of the search for an instance.</summary>
    private sealed record Flow(Dictionary<Term, Term> Chosen)
    {
        public List<(Term Variable, Automaton Automaton)> Poured { get; } = [];

        public HashSet<(Automaton, Term)> Seen { get; } = [];

        /// <summary>The variables of the quantifiers within the domains.</summary>
        public HashSet<Term> Inner { get; } = [];
    }
}
