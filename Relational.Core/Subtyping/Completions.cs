using Relational.Kernel;

namespace Relational.Subtyping;

/// <summary>
/// The completion of a function returns a mark where the function, or a tail call of itself, has no path. A lemma may
/// bring in only calls that return, so lemmas about a partial function are stated of its completion.
/// </summary>
internal sealed class Completions(Terms terms)
{
    private readonly Dictionary<Function, Function> completions = [];

    /// <summary>Its tag is not a name, so no program can make it.</summary>
    public Term Mark => terms.Tag("stuck!", terms.Unit);

    /// <summary>The block ends by calling the function and returning what that gives.</summary>
    public static bool EndsInCallOf(Block block, Function function) => block.TailCallee?.Head == function;

    public Function Of(Function function)
    {
        if (!completions.TryGetValue(function, out var completion))
        {
            completions[function] = completion = new Function(function.Name)
            {
                IsNamed = function.IsNamed,
                CaptureSlots = function.CaptureSlots,
                SlotNames = function.SlotNames,
            };
            completion.Body = Complete(function.Body, function, completion);
        }

        return completion;
    }

    private Block Complete(Block block, Function function, Function completion)
    {
        if (EndsInCallOf(block, function))
        {
            var last = block.Calls[^1];
            return new Block(
                [.. block.Calls[..^1], last with { Callee = terms.Make(completion, last.Callee.Arguments) }],
                block.Value,
                [],
                block.Span
            );
        }

        return block.Returns
            ? block
            : new Block(
                block.Calls,
                block.Value,
                [
                    .. block.Arms.Select(arm => arm with { Body = Complete(arm.Body, function, completion) }),
                    new Arm(terms.Top, new Block([], Mark, [], default), null),
                ],
                block.Span
            );
    }
}
