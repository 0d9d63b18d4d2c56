using Relational.Kernel;

namespace Relational.Direct;

/// <summary>Gives a type to each slot of one function, for one type of argument.</summary>
/// <param name="expected">The result, if it is known; otherwise it is the union of what the paths return.</param>
internal sealed class DirectBody(Context context, DirectCalls calls, Term closures, Term argument, Term? expected)
    : IMatchDomain<Term>
{
    private readonly Terms terms = context.Terms;
    private readonly StructuralInclusion structure = context.Regular.Structure;
    private readonly Term[] frame = ((Function)closures.Head).NewFrame(closures.Arguments, argument);
    private readonly Dictionary<Block, BlockTyping> typings = [];
    private readonly List<Term> returned = [];

    /// <summary>Null if some call has no result.</summary>
    public Term? Result() =>
        Visit(((Function)closures.Head).Body, terms.Top, [], terms.Top) ? expected ?? terms.Union(returned) : null;

    public BlockTyping? TypingOf(Block block) => typings.GetValueOrDefault(block);

    Opening IMatchDomain<Term>.Open(Term value, Term form, out Term opened)
    {
        opened = value;
        return form.Has(Contents.Slot) ? Opening.Opened : Opening.Settled;
    }

    Term IMatchDomain<Term>.PartOf(Term opened, Term form, int index) => terms.PartUnder(opened, form.Head, index);

    void IMatchDomain<Term>.Bind(Term value, Term leaf) => frame[leaf.Index] = value;

    private bool Visit(Block block, Term subject, Term[] variables, Term rest)
    {
        context.Meter.Spend(2);
        var results = block.Calls.IsEmpty ? [] : new Term[block.Calls.Length];
        for (var index = 0; index < results.Length; index++)
        {
            var step = block.Calls[index];
            var wanted = index == results.Length - 1 && block.TailCallee is not null ? expected : null;
            var (callee, given) = (terms.Fill(step.Callee, frame), terms.Fill(step.Argument, frame));
            if (calls.ResultOf(callee, given, wanted) is not { } result)
            {
                return false;
            }

            frame[step.Result] = results[index] = result;
            if (result.Kind == Kind.Bottom)
            {
                typings[block] = new BlockTyping(subject, variables, rest, results[..(index + 1)]);
                return true;
            }
        }

        typings[block] = new BlockTyping(subject, variables, rest, results);
        if (block.Returns && expected is null)
        {
            returned.Add(terms.Fill(block.Value, frame));
        }

        return block.Returns || VisitArms(block, terms.Fill(block.Value, frame));
    }

    private bool VisitArms(Block block, Term value)
    {
        if (block.Arms.Length > Budgets.DirectArms && value.Kind != Kind.Tag)
        {
            return false;
        }

        var rest = value;
        foreach (var arm in block.ArmsFor(value.Head))
        {
            // The last arm must take all that is left, which the kernel will see to.
            var isLast = ReferenceEquals(arm, block.Arms[^1]);
            var pattern = terms.PatternType(arm.Pattern);
            var taken = structure.Matching(rest, pattern);
            if (taken.Kind == Kind.Bottom)
            {
                continue;
            }

            var subject = isLast ? rest : taken;
            if (block.Value.Kind == Kind.Slot)
            {
                frame[block.Value.Index] = subject;
            }

            this.Match(taken, arm.Pattern);
            rest = isLast ? terms.Bottom : structure.Missing(rest, pattern);
            if (!Visit(arm.Body, subject, VariablesOf(arm.Pattern), rest))
            {
                return false;
            }
        }

        if (block.Value.Kind == Kind.Slot)
        {
            frame[block.Value.Index] = value;
        }

        return true;
    }

    private Term[] VariablesOf(Term pattern)
    {
        var slots = Patterns.SlotsOf(pattern);
        var variables = new Term[slots.Count];
        for (var index = 0; index < variables.Length; index++)
        {
            variables[index] = frame[slots[index].Index];
        }

        return variables;
    }
}
