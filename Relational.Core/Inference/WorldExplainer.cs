using System.Collections.Immutable;
using Relational.Kernel;

namespace Relational.Inference;

/// <summary>Words the ways through one definition.</summary>
internal sealed class WorldExplainer(ProgramNames names, Lifted lifted, Func<int> nextId)
{
    private const int MostWorlds = 200;

    private readonly Terms terms = names.Engine.Terms;
    private readonly GoalText text = new(names, new Goal([], []));
    private readonly List<ExplanationStep> worlds = [];

    public ImmutableArray<ExplanationStep> Explain()
    {
        Add(lifted.Thunk, lifted.Thunk.Body, Frame(lifted.Thunk, []), [], [lifted.Thunk]);
        return [.. worlds];
    }

    private Term[] Frame(Function function, Term[] captures)
    {
        var frame = function.NewFrame(captures, terms.Unit);
        foreach (var slot in Enumerable.Range(0, frame.Length).Except(function.CaptureSlots))
        {
            var name = function.SlotNames[slot] ?? (slot == 0 ? "the argument" : "_");
            frame[slot] = terms.MadeUp(name, terms.Top);
        }

        return frame;
    }

    // A function that is returned is followed into, so that a curried one shows the worlds of its last stage.
    private void Add(
        Function function,
        Block block,
        Term[] frame,
        ImmutableList<string> conditions,
        ImmutableHashSet<Function> entered
    )
    {
        foreach (var call in block.Calls)
        {
            frame[call.Result] = terms.Call(terms.Fill(call.Callee, frame), terms.Fill(call.Argument, frame));
        }

        var value = terms.Fill(block.Value, frame);
        if (
            block.Returns
            && value.Head is Function inner
            && lifted.Functions.Contains(inner)
            && !entered.Contains(inner)
        )
        {
            Add(inner, inner.Body, Frame(inner, value.Arguments), conditions, entered.Add(inner));
        }
        else if (block.Returns && worlds.Count < MostWorlds)
        {
            worlds.Add(new(nextId(), $"world {worlds.Count + 1}", [.. conditions], $"gives {text.Of(value)}", [], []));
        }

        foreach (var (index, arm) in block.Arms.Index().Take(MostWorlds))
        {
            var rest = index > 0 && arm.Pattern.Kind is Kind.Slot or Kind.Top ? ", and no earlier path matches" : "";
            Add(
                function,
                arm.Body,
                frame,
                conditions.Add(Matching(value, terms.Fill(arm.Pattern, frame)) + rest),
                entered
            );
        }
    }

    private string Matching(Term value, Term pattern)
    {
        var bound = new Bound(value, pattern);
        return text.TestOf(bound, text.NewSyntax()) is null
            ? $"{text.Of(value)} is {text.Of(pattern)}"
            : text.Of(bound);
    }
}
