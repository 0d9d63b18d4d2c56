using Relational.Automata;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Shapes;

/// <summary>
/// Hides the functions that a value uses behind their shapes. Whatever is proved of the result holds of the value, and
/// the proof does not have to go down through every layer of a deep program.
/// </summary>
/// <param name="shapeOf">A proved type of a closed value.</param>
internal sealed class Sealing(Terms terms, CallGraph recursion, Func<Term, Term> shapeOf)
{
    private readonly Dictionary<Function, int> functionLayers = [];
    private readonly Dictionary<Term, int> valueLayers = [];
    private readonly Dictionary<Term, Term> sealedValues = [];
    private readonly Dictionary<Term, Term> opaques = [];

    /// <summary>The value with its parts hidden, or null if it stands on so few layers that there is no need.</summary>
    public Term? Seal(Term value)
    {
        if (value.Head is not Function function || LayersOf(value) <= Budgets.ShapeOpenLayers)
        {
            return null;
        }

        if (!sealedValues.TryGetValue(value, out var result))
        {
            var captures = Array.ConvertAll(value.Arguments, capture => Hide(capture, []));
            sealedValues[value] = result = terms.Make(Copy(function, []), captures);
        }

        return result;
    }

    private int LayersOf(Term value) =>
        !value.Has(Contents.Closure) ? 0
        : valueLayers.TryGetValue(value, out var layers) ? layers
        : valueLayers[value] = value.Arguments.Aggregate(
            value.Head is Function function ? LayersOf(function) : 0,
            (most, part) => Math.Max(most, LayersOf(part) + (value.Kind == Kind.Closure ? 1 : 0)));

    private int LayersOf(Function function)
    {
        if (!functionLayers.TryGetValue(function, out var layers))
        {
            var group = recursion.Members(function);
            var below = group.SelectMany(recursion.Mentions).Except(group).Select(LayersOf).DefaultIfEmpty().Max();
            functionLayers[function] = layers = below + (function.IsNamed ? 1 : 0);
        }

        return layers;
    }

    private Function Copy(Function function, Dictionary<Function, Function> copies)
    {
        var group = copies.ContainsKey(function) ? [] : recursion.Members(function);
        foreach (var member in group)
        {
            copies[member] = new Function(member.Name)
            {
                IsThunk = member.IsThunk,
                CaptureSlots = member.CaptureSlots,
                SlotNames = member.SlotNames,
            };
        }

        foreach (var member in group)
        {
            copies[member].Body = Copy(member.Body, copies);
        }

        return copies[function];
    }

    private Block Copy(Block block, Dictionary<Function, Function> copies) => new(
        [
            .. block.Calls.Select(call =>
                call with { Callee = Hide(call.Callee, copies), Argument = Hide(call.Argument, copies) }),
        ],
        Hide(block.Value, copies),
        [.. block.Arms.Select(arm => arm with { Body = Copy(arm.Body, copies) })],
        block.Span);

    private Term Hide(Term term, Dictionary<Function, Function> copies)
    {
        var hasSlots = term.Has(Contents.Slot);
        if (term.Head is Function function
            && (hasSlots || (term.Arguments.Length == 0 && copies.ContainsKey(function))))
        {
            return terms.Make(Copy(function, copies), Array.ConvertAll(term.Arguments, part => Hide(part, copies)));
        }

        if (term.Head is Function used)
        {
            return opaques.GetValueOrDefault(term) ?? (opaques[term] = terms.MadeUp(used.Name, shapeOf(term)));
        }

        return term.Has(Contents.Closure) && (hasSlots || term.Size <= Budgets.ShapeLeastStates)
            ? terms.Map(term, part => Hide(part, copies))
            : term;
    }
}
