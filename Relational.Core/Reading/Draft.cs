using Relational.Kernel;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// A function that is being read: its slots, the block that is being filled, and what is known on the way to that
/// block. Slot 0 is the parameter, and the captures come next.
/// </summary>
internal sealed class Draft
{
    private readonly Terms terms;
    private readonly Allowance allowance;
    private readonly List<string?> slotNames = [null];
    private readonly int captureCount;

    public Draft(Terms terms, Function function, int captureCount, Allowance allowance)
    {
        (this.terms, Function, this.captureCount, this.allowance) = (terms, function, captureCount, allowance);
        Captures = [.. Enumerable.Range(0, captureCount).Select(_ => NewSlot())];
        Known = new Refinements(
            terms, NewSlot, slot => slot.Kind == Kind.Slot && slot.Index > 0 && slot.Index <= captureCount);
    }

    public Function Function { get; }

    public Term Parameter => terms.Slot(0);

    public Term[] Captures { get; }

    public Refinements Known { get; }

    public BlockBuilder Block { get; set; } = new();

    public int SlotCount => slotNames.Count;

    /// <summary>All that a result can depend on.</summary>
    public Term Inputs => terms.Tuple([Parameter, .. Captures]);

    public Term NewSlot()
    {
        allowance.Spend();
        slotNames.Add(null);
        return terms.Slot(slotNames.Count - 1);
    }

    public void Suggest(Term value, string? name)
    {
        if (value.Kind == Kind.Slot && name is not null)
        {
            slotNames[value.Index] ??= char.ToLowerInvariant(name[0]) + name[1..];
        }
    }

    public Term Call(Term callee, Term argument)
    {
        var result = NewSlot();
        Block.Call(result, callee, argument, default);
        return result;
    }

    /// <summary>
    /// The parts of <see cref="Inputs"/> that cannot be told from these values: nothing, or one tuple.
    /// </summary>
    public Term[] InputsMissingFrom(IEnumerable<Term> values) =>
        SlotsIn(Known.Resolve(Inputs)).Except(values.SelectMany(SlotsIn)).ToList() is [_, ..] missing
            ? [terms.Tuple(missing)]
            : [];

    public void Finish(Block body)
    {
        Function.Body = body;
        Function.SlotNames = [.. slotNames];
        Function.CaptureSlots = [.. Enumerable.Range(1, captureCount)];
    }

    private static IEnumerable<Term> SlotsIn(Term value) =>
        value.Subterms(Contents.Slot).Where(part => part.Kind == Kind.Slot);
}
