
namespace Relational.Shapes;

/// <summary>Merges the states that stand for the same type, by Moore's refinement of a partition.</summary>
internal static class Minimisation
{
    /// <summary>Changes the automaton in place, and gives its root.</summary>
    public static State Minimise(State root, Heads heads)
    {
        var states = root.Reachable();
        var places = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var parts = states.ConvertAll(state => Array.ConvertAll(state.Parts, part => places[part]));

        // Heights tell the links of a long chain apart at once, which would otherwise take a round for each.
        Measure(root, []);
        var (classes, count) = Partition(states.Count, place => Outline(states[place], heads));
        for (var before = 0; before < count && count < states.Count;)
        {
            var old = classes;
            before = count;
            (classes, count) =
                Partition(states.Count, place => [old[place], .. Array.ConvertAll(parts[place], part => old[part])]);
        }

        if (count == states.Count)
        {
            return root;
        }

        var kept = new State[count];
        for (var place = states.Count - 1; place >= 0; place--)
        {
            kept[classes[place]] = states[place];
        }

        foreach (var state in kept)
        {
            state.Cases = [.. state.Cases
                .DistinctBy(
                    form => (form.Head, new Numbers(Array.ConvertAll(form.Parts, part => classes[places[part]]))))
                .Select(form => form.Map(part => kept[classes[places[part]]]))];
        }

        return root;
    }

    private static int Measure(State state, HashSet<State> seen)
    {
        if (seen.Add(state))
        {
            state.Height = State.Infinite;
            var below = state.Parts.Aggregate(-1, (most, part) => Math.Max(most, Measure(part, seen)));
            state.Height = below == State.Infinite ? below : below + 1;
        }

        return state.Height;
    }

    private static int[] Outline(State state, Heads heads) =>
    [
        state.IsOutput ? -1 : (int)state.Openness,
        state.Height,
        state.Variables.Length,
        .. state.Variables,
        .. state.Cases.ConvertAll(form => form.IsSure ? heads.RankOf(form.Head) : ~heads.RankOf(form.Head)),
    ];

    private static (int[] Classes, int Count) Partition(int size, Func<int, int[]> signatureOf)
    {
        var (numbers, classes) = (new Dictionary<Numbers, int>(size), new int[size]);
        for (var place = 0; place < size; place++)
        {
            var signature = new Numbers(signatureOf(place));
            classes[place] = numbers.TryGetValue(signature, out var number)
                ? number
                : numbers[signature] = numbers.Count;
        }

        return (classes, numbers.Count);
    }
}
