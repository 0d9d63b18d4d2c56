using Relational.Automata;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>A guess at the most general type of a value or a function.</summary>
internal sealed record Scheme(State Root)
{
    public int Size => Root.Family.Count;
}

/// <summary>
/// Infers a scheme for each function once, from the schemes of the functions that it mentions. A function's scheme
/// takes its captures one at a time and then its argument, so each mention of a closure is as polymorphic as a let.
/// </summary>
internal sealed class Schemes(Heads heads, Descriptions descriptions, CallGraph recursion, Term text)
{
    private readonly Dictionary<Function, Scheme> functions = [];
    private readonly Dictionary<Term, Scheme> values = [];
    private readonly Scheme anything = new(State.Top());

    public State Text => descriptions.Of(text);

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
                functions[member] = anything;
            }

            var flows = NewFlows(members);
            foreach (var member in members)
            {
                functions[member] = flows.SchemeOf(flows.Curried(member), mergesArrows: recursion.IsRecursive(member));
            }

            if (members.Count == 1 && flows.RecursOnConstant)
            {
                Generalise(function);
            }
        }

        return functions[function];
    }

    /// <summary>The constraints of some functions, each of which has one type for all of its uses among them.</summary>
    public ValueFlows NewFlows(IReadOnlyList<Function> members) => new(heads, descriptions, this, members);

    // With one type for all of a loop's calls, what one passes for a parameter seems to be returned wherever the
    // parameter is. Giving each call an instance of that first guess shows whether it really is.
    private void Generalise(Function loop)
    {
        if (functions[loop].Root.Family.Exists(state => state.IsMixed))
        {
            var flows = new ValueFlows(heads, descriptions, this, [loop], isMonomorphic: false);
            var scheme = flows.SchemeOf(flows.Curried(loop), mergesArrows: true);
            functions[loop] = scheme.Root.Family.Exists(state => state.IsMixed) ? functions[loop] : scheme;
        }
    }
}
