using System.Collections.Immutable;
using Relational.Automata;
using Relational.Kernel;
using Relational.Subtyping;

namespace Relational.Search;

/// <summary>
/// Guesses how to use the declared type of a function for a call: which arrow, and which types for its variables.
/// </summary>
internal sealed class Instantiations(World world)
{
    private readonly Terms terms = world.Terms;

    /// <summary>The least types for a route's type variables that automata can find.</summary>
    public static Dictionary<Term, Term> ByAutomata(Engine engine, Route route, IReadOnlyList<Automaton> arguments)
    {
        var typesOnly = route with { Variables = [.. route.TypeVariables] };
        return engine.Meter.Within(
            Budgets.AutomataSteps,
            () => engine.Automata.Interpreter.Declared.Instantiate(typesOnly, arguments),
            route.TypeVariables.ToDictionary(variable => variable, _ => engine.Terms.Top)
        );
    }

    /// <summary>For each route that a call may take, the guesses at it, best first.</summary>
    /// <param name="isResultWanted">False when it is only the call's safety that is claimed.</param>
    public IEnumerable<(Route Route, IEnumerable<Step.Apply> Guesses)> For(Term call, bool isResultWanted)
    {
        for (var length = 1; Rules.Spine(call, length) is var (callee, arguments); length++)
        {
            foreach (var type in world.TypesOf(callee).ToList())
            {
                var routes = Route.Through(terms, type, length);
                foreach (var (index, route) in routes.Index().Where(entry => MayTake(entry.Item, arguments)))
                {
                    var step = new Step.Apply(isResultWanted ? call : null, length, type, index, []);
                    yield return (
                        route,
                        Guesses(route, call, arguments)
                            .DistinctBy(types => terms.Make(Symbol.Pair, [.. types]))
                            .Select(types => step with { Types = types })
                    );
                }
            }
        }
    }

    private bool MayTake(Route route, List<Term> arguments) =>
        arguments.Zip(route.Domains).All(pair => world.Congruence.Test(pair.First, pair.Second) != Truth.No);

    private IEnumerable<ImmutableArray<Term>> Guesses(Route route, Term call, List<Term> arguments)
    {
        var variables = route.TypeVariables.ToList();
        if (variables.Count == 0)
        {
            yield return [];
            yield break;
        }

        var byAutomata = ByAutomata(world.Engine, route, arguments.ConvertAll(world.AutomatonOf));

        // What the goal claims of the result may call for more than the least choice, as where a variable is invariant.
        var wanted = new Dictionary<Term, List<Term>?>();
        foreach (var claim in world.Goal.Claims.Where(claim => claim.Lower == call && !claim.Upper.Has(Contents.Open)))
        {
            Align(claim.Upper, route.Result, wanted);
        }

        var exact = new Dictionary<Term, List<Term>?>();
        foreach (var (argument, domain) in arguments.Zip(route.Domains))
        {
            Align(argument, domain, exact);
        }

        foreach (var found in wanted.Count > 0 ? new[] { wanted, exact, [] } : [exact, []])
        {
            yield return
            [
                .. variables.Select(variable =>
                    (found.GetValueOrDefault(variable) ?? (found == wanted ? exact.GetValueOrDefault(variable) : null))
                        is { } members
                        ? terms.Union(members)
                        : byAutomata[variable]
                ),
            ];
        }
    }

    // Collects what stands opposite each variable. One that something else may flow to gets null.
    private void Align(Term given, Term pattern, Dictionary<Term, List<Term>?> found)
    {
        if (!pattern.Has(Contents.TypeVariable))
        {
            return;
        }

        if (pattern.Kind == Kind.TypeVariable)
        {
            found.TryAdd(pattern, []);
            found[pattern]?.Add(given);
        }
        else if (given.Head == pattern.Head && given.Arguments.Length == pattern.Arguments.Length)
        {
            given.Arguments.Zip(pattern.Arguments).ToList().ForEach(pair => Align(pair.First, pair.Second, found));
        }
        else if (
            given.IsValue
            && world.TypesOf(given).FirstOrDefault(type => type.Head == pattern.Head && type.Kind == Kind.Named)
                is { } known
        )
        {
            Align(known, pattern, found);
        }
        else if (
            given.IsValue
            && pattern.Kind == Kind.Field
            && world.Congruence.FieldOf(given, pattern.Head) is { } field
        )
        {
            Align(field, pattern[0], found);
        }
        else if (
            given.IsValue
            && given.IsConstructed
            && pattern.Kind is Kind.Named or Kind.Union or Kind.Intersection
            && given.Kind != Kind.Closure
        )
        {
            var members = pattern.Kind == Kind.Named ? [terms.UnfoldGuarded(pattern)] : pattern.Arguments;
            members
                .Where(member => world.Congruence.Test(given, member) != Truth.No)
                .ToList()
                .ForEach(member => Align(given, member, found));
        }
        else
        {
            Terms
                .FreeVariables(pattern.Kind == Kind.Arrow ? pattern[1] : pattern)
                .ToList()
                .ForEach(variable => found[variable] = null);
        }
    }
}
