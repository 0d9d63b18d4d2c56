using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Kernel;

/// <summary>
/// Hands out the slots of one <see cref="Function"/>, and captures what it uses of the function around it.
/// </summary>
internal sealed class FunctionBuilder(Terms terms, Function function, FunctionBuilder? outer)
{
    private readonly List<string?> slotNames = [null];
    private Dictionary<Term, Term>? captured;

    public Function Function { get; } = function;

    public Term Parameter => terms.Slot(0);

    /// <summary>The slots of the outer function that are captured, in the order of the closure's arguments.</summary>
    public IEnumerable<Term> Captures => captured?.Keys ?? Enumerable.Empty<Term>();

    public Term NewSlot(string? name = null)
    {
        slotNames.Add(name);
        return terms.Slot(slotNames.Count - 1);
    }

    /// <summary>Gives a slot a name for messages, unless it has one.</summary>
    public void Suggest(Term slot, string name) => slotNames[slot.Index] ??= name;

    /// <summary>
    /// Restates a term over the slots of <paramref name="owner"/>, an enclosing function, in this one's.
    /// </summary>
    public Term Import(Term template, FunctionBuilder owner) =>
        owner == this || !template.Has(Contents.Slot) ? template : Capture(outer!.Import(template, owner));

    /// <summary>Completes the function, and gives its closure as the outer function sees it.</summary>
    public Term Finish(Block body)
    {
        Function.Body = body;
        Function.Outer = outer?.Function;
        Function.SlotNames = [.. slotNames];
        Function.CaptureSlots = captured is null ? [] : [.. captured.Values.Select(slot => slot.Index)];
        return terms.Make(Function, [.. Captures]);
    }

    private Term Capture(Term template)
    {
        if (template.Kind != Kind.Slot)
        {
            return template.Has(Contents.Slot) ? terms.Map(template, Capture) : template;
        }

        captured ??= [];
        return captured.TryGetValue(template, out var own)
            ? own
            : captured[template] = NewSlot(outer!.slotNames[template.Index]);
    }
}

/// <summary>Collects the straight-line steps that lead up to a block's result or its choice of arms.</summary>
internal sealed class BlockBuilder
{
    private readonly List<CallStep> calls = [];
    private List<(ImmutableArray<CallStep> Calls, Term Value, Term Pattern, TextSpan Span)>? demands;

    public void Call(Term result, Term callee, Term argument, TextSpan span) =>
        calls.Add(new CallStep(result.Index, callee, argument, span));

    /// <summary>Goes on only if the value matches.</summary>
    public void Demand(Term value, Term pattern, TextSpan span)
    {
        (demands ??= []).Add(([.. calls], value, pattern, span));
        calls.Clear();
    }

    public Block Return(Term value) => Choose(value, [], default);

    public Block Choose(Term value, ImmutableArray<Arm> arms, TextSpan span)
    {
        var block = new Block([.. calls], value, arms, span);
        for (var index = (demands?.Count ?? 0) - 1; index >= 0; index--)
        {
            var demand = demands![index];
            block = new Block(demand.Calls, demand.Value, [new Arm(demand.Pattern, block, null)], demand.Span);
        }

        return block;
    }
}
