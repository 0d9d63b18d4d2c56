namespace Relational.Kernel;

/// <summary>
/// The completion of a function returns a mark where the function, or a tail call of itself, has no path. A lemma may
/// bring in only calls that return, so lemmas about a partial function are stated of its completion.
/// </summary>
internal sealed class Completion
{
    private readonly Terms terms;

    public Completion(Terms terms, Function partial)
    {
        this.terms = terms;
        Partial = partial;
        Completed = partial.WithoutBody();
        Completed.Body = Complete(partial.Body);
    }

    public Function Partial { get; }

    public Function Completed { get; }

    /// <summary>Its tag is not a name, so no program's type mentions it.</summary>
    public Term Mark => terms.Tag("stuck!", terms.Unit);

    /// <summary>The term with each call of the function made a call of its completion.</summary>
    public Term Apply(Term term)
    {
        if (!term.Has(Contents.Call))
        {
            return term;
        }

        var mapped = terms.Map(term, Apply);
        return mapped.Callee == Partial ? terms.Call(terms.Make(Completed, mapped[0].Arguments), mapped[1]) : mapped;
    }

    private Block Complete(Block block)
    {
        if (block.TailCallee is { } callee && callee.Head == Partial)
        {
            var last = block.Calls[^1] with { Callee = terms.Make(Completed, callee.Arguments) };
            return new Block([.. block.Calls[..^1], last], block.Value, [], block.Span);
        }

        if (block.Returns)
        {
            return block;
        }

        var otherwise = new Arm(terms.Top, new Block([], Mark, [], default), null);
        var arms = block.Arms.Select(arm => arm with { Body = Complete(arm.Body) }).Append(otherwise);
        return new Block(block.Calls, block.Value, [.. arms], block.Span);
    }
}
