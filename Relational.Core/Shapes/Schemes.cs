using Relational.Automata;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>A guess at the most general type of a value or a function.</summary>
internal sealed record Scheme(State Root)
{
    public int Size { get; } = Root.Reachable().Count;
}

/// <summary>
/// Infers a scheme for each function once, from the schemes of the functions that it mentions. A function's scheme
/// takes its captures one at a time and then its argument, so each mention of a closure is as polymorphic as a let.
/// </summary>
internal sealed class Schemes(Heads heads, Descriptions descriptions, CallGraph recursion)
{
    private readonly Dictionary<Function, Scheme> functions = [];
    private readonly Dictionary<Term, Scheme> values = [];

    /// <summary>The scheme of a value without slots.</summary>
    public Scheme Of(Term value)
    {
        if (value is { Head: Function function, Arguments: [] })
        {
            return Of(function);
        }

        if (!values.TryGetValue(value, out var scheme))
        {
            var flows = NewFlows([]);
            values[value] = scheme = flows.SchemeOf(flows.LoadAfresh(value, []), mergesArrows: false);
        }

        return scheme;
    }

    public Scheme Of(Function function)
    {
        if (!functions.ContainsKey(function))
        {
            // Should a member be asked for again before it is done, it gives anything.
            var members = recursion.Members(function);
            foreach (var member in members)
            {
                functions[member] = new Scheme(State.Top());
            }

            var flows = NewFlows(members);
            foreach (var member in members)
            {
                functions[member] = flows.SchemeOf(flows.Curried(member), mergesArrows: recursion.IsRecursive(member));
            }
        }

        return functions[function];
    }

    /// <summary>The constraints of some functions, each of which has one type for all of its uses among them.</summary>
    public ValueFlows NewFlows(IReadOnlyList<Function> members) => new(heads, descriptions, this, members);
}
