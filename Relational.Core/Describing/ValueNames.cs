using Relational.Kernel;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>The values that a printed condition can mention by name: those in scope at the end of the module.</summary>
internal sealed class ValueNames(Terms terms, TypeLifter types, Scope scope, Func<TypeDefinition, bool> isVisible)
{
    private readonly Dictionary<Term, bool> writable = [];

    private Dictionary<Term, string> Names => field ??= scope.Values
        .Where(definition => !definition.IsInvalid)
        .Select(definition => (Value: types.ValueOf(definition), Name: definition.Name.Text))
        .Where(each => each.Value.Has(Contents.Closure | Contents.Opaque))
        .DistinctBy(each => each.Value)
        .ToDictionary();

    public string? Of(Term value)
    {
        var name = (value.Head as Function)?.Predeclared?.DisplayName;
        name ??= value == terms.True || value == terms.False ? ((Label)value.Head).Text : null;
        if (name is not null && Predeclared.Scope.FindValue(name) is { } meant && scope.FindValue(name) == meant)
        {
            return name;
        }

        return value.Has(Contents.Closure | Contents.Opaque) ? Names.GetValueOrDefault(value) : null;
    }

    /// <summary>
    /// The type itself, unless a condition in it needs a value that has neither a name nor a text. Then it is just the
    /// type of all functions, or of all values.
    /// </summary>
    public Term Writable(Term type)
    {
        if (!type.Has(Contents.Closure))
        {
            return type;
        }

        if (!writable.TryGetValue(type, out var isWritable))
        {
            writable[type] = isWritable = IsWritableType(type, []);
        }

        return isWritable ? type : terms.Expand(type).Kind == Kind.Arrow ? terms.Functions : terms.Top;
    }

    private bool IsWritableType(Term type, HashSet<Term> seen)
    {
        if (type.Head is Function function)
        {
            return !function.IsCondition || IsWritableValue(type, seen);
        }

        IEnumerable<Term> inner = type.Head switch
        {
            Quantification binder => binder.Parts(),
            TypeDefinition definition when type.Has(Contents.Closure) && !isVisible(definition) => [definition.Body],
            _ => [],
        };
        return !type.Has(Contents.Closure) || !seen.Add(type)
            || type.Arguments.Concat(inner).All(part => IsWritableType(part, seen));
    }

    private bool IsWritableValue(Term value, HashSet<Term> seen)
    {
        if (!value.Has(Contents.Closure | Contents.Opaque) || !seen.Add(value) || Of(value) is not null)
        {
            return true;
        }

        if (value.Head is OpaqueSymbol or Function { IsAssumed: true })
        {
            return false;
        }

        var inner = (value.Head as Function)?.Blocks().SelectMany(block => block.Values()) ?? [];
        return value.Arguments.Concat(inner).All(part => IsWritableValue(part, seen));
    }
}
