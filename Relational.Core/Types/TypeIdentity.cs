using Relational.Kernel;

namespace Relational.Types;

/// <summary>
/// Numbers types so that two get one number when they differ only in the names of their aliases and in the order of
/// the members of unions and intersections. Equal numbers mean equal types; different numbers say nothing.
/// </summary>
internal sealed class TypeIdentity
{
    private const int Self = -1;

    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<Symbol, int> symbols = [];
    private readonly Context outermost = new(null);

    public int Of(Term type) => Of(type, outermost);

    private int Of(Term type, Context context)
    {
        if (context.Terms.TryGetValue(type, out var number))
        {
            return number;
        }

        if (type.Number is { } value)
        {
            return context.Terms[type] = Number($"number {value}", []);
        }

        var head = Of(type.Head, context);
        var arguments = Array.ConvertAll(type.Arguments, argument => Of(argument, context));
        if (type.Kind is Kind.Union or Kind.Intersection)
        {
            Array.Sort(arguments);
        }

        return context.Terms[type] = arguments.Length == 0 ? head : Number("applied", [head, .. arguments]);
    }

    private int Of(Symbol head, Context context)
    {
        if (head == context.Definition)
        {
            return Self;
        }

        var known = head is Quantification ? context.Binders : symbols;
        return known.TryGetValue(head, out var number) ? number : known[head] = head switch
        {
            TypeDefinition { IsRecursive: false } alias => Of(alias.Body, outermost),
            RangeDefinition range => Number($"range {range.Low}..{range.High}", []),
            TypeDefinition fixedPoint => OfFixedPoint(fixedPoint),
            Function { IsCondition: true } condition => Number("condition", [.. condition.Blocks().Select(OfBlock)]),
            Quantification binder => Number(
                $"{binder.Kind} {binder.Arity} {binder.IsRelationalArrow} "
                    + string.Concat(binder.Variables.Select(variable => variable.IsValue ? 'v' : 't')),
                [.. binder.Parts().Select(part => Of(part, context))]),
            _ => Number("symbol", [numbers.Count]),
        };
    }

    // One that is met again by way of another fixed point is equal only to itself.
    private int OfFixedPoint(TypeDefinition definition)
    {
        symbols[definition] = Number("symbol", [numbers.Count]);
        return Number("recursive", [Of(definition.Body, new Context(definition))]);
    }

    private int OfBlock(Block block) => Number(
        $"block {block.Calls.Length} {block.Arms.Length}",
        [
            .. block.Calls.SelectMany(call => new[] { call.Result, Of(call.Callee), Of(call.Argument) }),
            Of(block.Value),
            .. block.Arms.Select(arm => Of(arm.Pattern)),
        ]);

    private int Number(string form, int[] parts)
    {
        var key = $"{form} {string.Join(' ', parts)}";
        return numbers.TryGetValue(key, out var number) ? number : numbers[key] = numbers.Count;
    }

    /// <param name="Definition">The fixed point whose body this is, in which its own name has no number yet.</param>
    private sealed record Context(TypeDefinition? Definition)
    {
        public Dictionary<Term, int> Terms { get; } = [];

        public Dictionary<Symbol, int> Binders { get; } = [];
    }
}
