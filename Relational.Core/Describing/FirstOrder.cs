using Relational.Automata;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Describing;

/// <summary>
/// Tells the values that a type can name exactly, and the functions that build only those. The type of a function, or
/// of a record whose other fields are not known, always holds other values too.
/// </summary>
internal sealed class FirstOrder(CallGraph recursion)
{
    private readonly Dictionary<Term, bool> values = [];
    private readonly Dictionary<Function, bool> functions = [];

    /// <summary>It is made of unit, tags, records and unknown values.</summary>
    public bool IsData(Term value)
    {
        if (value.IsOwnType || value.Kind == Kind.Closure || value.Head is RecordSymbol { IsOpen: true })
        {
            return value.IsOwnType;
        }

        // The result of a call is a variable in a type, but an updated record is written out.
        var isUnknown = value.Kind == Kind.Call && value.Operator?.Kind != PrimitiveKind.SetField;
        return isUnknown
            || (values.TryGetValue(value, out var known) ? known : values[value] = value.Arguments.All(IsData));
    }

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
