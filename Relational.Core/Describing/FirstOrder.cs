using Relational.Automata;
using Relational.Kernel;

namespace Relational.Describing;

/// <summary>
/// Tells the values that a type can name exactly, and the functions that build only those. The type of a function, or
/// of a record that is not a pair, always holds other values too.
/// </summary>
internal sealed class FirstOrder(CallGraph recursion)
{
    private readonly Dictionary<Term, bool> values = [];
    private readonly Dictionary<Function, bool> functions = [];

    /// <summary>It is made of unit, tags, pairs and unknown values.</summary>
    public bool IsData(Term value) => value.Kind switch
    {
        Kind.Record => value.Arguments.Length == 0,
        Kind.Closure => false,
        Kind.Tag or Kind.Pair => values.TryGetValue(value, out var known)
            ? known
            : values[value] = Array.TrueForAll(value.Arguments, IsData),
        _ => true,
    };

    /// <summary>Neither it nor any function that it calls by name builds anything but data.</summary>
    public bool Holds(Function function)
    {
        if (!functions.TryGetValue(function, out var holds))
        {
            var members = recursion.Members(function).ToHashSet();
            holds = members.SelectMany(member => member.Blocks()).All(block => IsData(block.Value)
                && block.Calls.All(call => IsData(call.Argument) && IsPlainCallee(call.Callee, members)));
            foreach (var member in members)
            {
                functions[member] = holds;
            }
        }

        return holds;
    }

    private bool IsPlainCallee(Term callee, HashSet<Function> members) => callee.Head is Function function
        ? Array.TrueForAll(callee.Arguments, IsData) && (members.Contains(function) || Holds(function))
        : IsData(callee);
}
