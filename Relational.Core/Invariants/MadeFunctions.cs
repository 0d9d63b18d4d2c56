using Relational.Kernel;
using Relational.Language;

namespace Relational.Invariants;

/// <summary>The functions that contracts speak of and that the program does not have.</summary>
internal sealed class MadeFunctions(Terms terms)
{
    private readonly HashSet<Symbol> conditions = [];

    /// <summary>The number of cells of a list.</summary>
    public Term Length => field ??= MakeLength();

    public bool IsCondition(Function? function) => function is not null && conditions.Contains(function);

    /// <summary>The constraint that a test holds, or that the guard does not. Both are over closed variables.</summary>
    public Bound Condition(Term? guard, Term test)
    {
        var variables = Terms.FreeVariables(terms.Pair(guard ?? terms.Unit, test)).ToList();
        var builder = new FunctionBuilder(terms, new Function("invariant") { IsCondition = true }, null);
        var slots = variables.ToDictionary(
            each => each,
            _ => variables.Count == 1 ? builder.Parameter : builder.NewSlot()
        );
        Term Compile(Term term, BlockBuilder block)
        {
            var mapped = slots.GetValueOrDefault(term)
                ?? (term.Has(Contents.Closed) ? terms.Map(term, part => Compile(part, block)) : term);
            if (mapped.Kind != Kind.Call)
            {
                return mapped;
            }

            var result = builder.NewSlot();
            block.Call(result, mapped[0], mapped[1], default);
            return result;
        }

        Block Returning(Term term, BlockBuilder block) => block.Return(Compile(term, block));
        var start = new BlockBuilder();
        if (variables.Count > 1)
        {
            start.Demand(builder.Parameter, terms.Tuple(slots.Values), default);
        }

        var body = guard is null
            ? Returning(test, start)
            : start.Choose(
                Compile(guard, start),
                [new(terms.True, Returning(test, new()), null), new(terms.False, Returning(terms.True, new()), null)],
                default
            );
        conditions.Add(builder.Function);
        return Goal.Return(terms, terms.Call(builder.Finish(body), terms.Tuple(variables)), terms.True);
    }

    private Term MakeLength()
    {
        var builder = new FunctionBuilder(terms, new Function("cells") { IsLoop = true }, null);
        var (tail, rest, sum, longer) = (
            builder.NewSlot("xs"),
            builder.NewSlot(),
            builder.NewSlot(),
            new BlockBuilder()
        );
        longer.Call(rest, terms.Make(builder.Function), tail, default);
        longer.Call(sum, terms.Operator(new Primitive(PrimitiveKind.Add)), terms.Pair(rest, terms.Numeral(1)), default);
        var cell = new Arm(terms.Tag(Notation.Cons, terms.Pair(terms.Top, tail)), longer.Return(sum), null);
        var end = new Arm(terms.Top, new BlockBuilder().Return(terms.Numeral(0)), null);
        return builder.Finish(new BlockBuilder().Choose(builder.Parameter, [cell, end], default));
    }
}
