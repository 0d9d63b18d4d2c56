using Relational.Kernel;

namespace Relational.Paths;

/// <summary>The ways from the start of a definition to the blocks of the functions in its text.</summary>
internal sealed class Routes
{
    private readonly Dictionary<Block, (Block Outer, int Arm)> outside = [];
    private readonly Dictionary<Function, List<Mention>> mentions = [];

    public Routes(Lifted lifted)
    {
        var own = lifted.Functions.ToHashSet();
        foreach (var function in lifted.Functions.Reverse())
        {
            foreach (var block in function.Blocks())
            {
                foreach (var (index, arm) in block.Arms.Index())
                {
                    outside[arm.Body] = (block, index);
                }

                foreach (var (index, call) in block.Calls.Index())
                {
                    Note(call.Callee, closure =>
                        new(function, block, index, closure, closure == call.Callee ? call.Argument : null));
                    Note(call.Argument, closure => new(function, block, index, closure, null));
                }

                Note(block.Value, closure => new(function, block, block.Calls.Length, closure, null));
            }
        }

        void Note(Term term, Func<Term, Mention> mention)
        {
            foreach (var closure in term.Subterms(Contents.Closure))
            {
                if (closure.Head is Function made && own.Contains(made))
                {
                    (mentions.TryGetValue(made, out var known) ? known : mentions[made] = []).Add(mention(closure));
                }
            }
        }
    }

    /// <summary>The regions from the start of a block's function to the block, with no way to turn off.</summary>
    /// <param name="door">The region that the function is entered from.</param>
    public (Region First, Region Last) Within(Block block, Region? door = null)
    {
        var turns = new Stack<int>();
        for (; outside.TryGetValue(block, out var step); block = step.Outer)
        {
            turns.Push(step.Arm);
        }

        var first = new Region(block, door);
        return (first, turns.Aggregate(first, (region, arm) => region.AddPart(arm)));
    }

    /// <summary>
    /// The same from the outermost function that makes this one. A function that is only ever applied where it stands,
    /// such as the branches of an <c>if</c>, gets its real argument; any other may get anything.
    /// </summary>
    public (Function Start, Region First, Region Last) FromOutside(
        Function function, Block block, HashSet<Function>? inside = null)
    {
        (inside ??= []).Add(function);
        var all = mentions.GetValueOrDefault(function) ?? [];
        if (all.Find(mention => !inside.Contains(mention.Function)) is not { } maker)
        {
            var (only, last) = Within(block);
            return (function, only, last);
        }

        var (start, first, before) = FromOutside(maker.Function, maker.Block, inside);
        var (entry, end) = Within(block, before);
        before.Door = new Door(maker.At, maker.Closure, all.Count == 1 ? maker.Argument : null, entry);
        return (start, first, end);
    }

    private sealed record Mention(Function Function, Block Block, int At, Term Closure, Term? Argument);
}
