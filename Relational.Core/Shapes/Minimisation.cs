using System.Runtime.InteropServices;

namespace Relational.Shapes;

/// <summary>Merges the states that stand for the same type, by Moore's refinement of a partition.</summary>
internal sealed class Minimisation(Heads heads)
{
    private const int Unmeasured = -1;

    private Dictionary<long, State> firsts = [];

    /// <summary>Changes the automaton in place, and gives its root.</summary>
    public State Minimise(State root)
    {
        var states = root.Number().Family;
        firsts = firsts.Count > Budgets.ShapeScratch ? [] : firsts;

        // Heights tell the links of a long chain apart at once, which would otherwise take a round for each.
        foreach (var state in states)
        {
            state.Height = Unmeasured;
        }

        Measure(root);
        var classes = new long[states.Count];
        foreach (var state in states)
        {
            classes[state.Place] = Outline(state);
        }

        Partition(states, classes);
        for (var before = 0; before < firsts.Count && firsts.Count < states.Count;)
        {
            before = firsts.Count;
            classes = Refined(states, classes);
            Partition(states, classes);
        }

        if (firsts.Count == states.Count)
        {
            return root;
        }

        foreach (var state in firsts.Values)
        {
            Redirect(state, classes);
        }

        return root.Number();
    }

    private static int Measure(State state)
    {
        if (state.Height == Unmeasured)
        {
            state.Height = State.Infinite;
            var below = -1;
            foreach (var part in state.Parts)
            {
                below = Math.Max(below, Measure(part));
            }

            state.Height = below == State.Infinite ? below : below + 1;
        }

        return state.Height;
    }

    private static long[] Refined(List<State> states, long[] classes)
    {
        var refined = new long[classes.Length];
        foreach (var state in states)
        {
            var digest = classes[state.Place];
            foreach (var part in state.Parts)
            {
                digest = Digest.Of(digest, classes[part.Place]);
            }

            refined[state.Place] = digest;
        }

        return refined;
    }

    private long Outline(State state)
    {
        var digest =
            Digest.Of(Digest.Of(state.IsOutput ? -1 : (int)state.Openness, state.Height), state.Variables.Length);
        foreach (var variable in state.Variables)
        {
            digest = Digest.Of(digest, variable);
        }

        foreach (var form in state.Cases)
        {
            digest = Digest.Of(digest, form.IsSure ? heads.RankOf(form.Head) : ~heads.RankOf(form.Head));
        }

        return digest;
    }

    private void Partition(List<State> states, long[] classes)
    {
        firsts.Clear();
        foreach (var state in CollectionsMarshal.AsSpan(states))
        {
            firsts.TryAdd(classes[state.Place], state);
        }
    }

    private void Redirect(State state, long[] classes)
    {
        foreach (var form in state.Cases)
        {
            for (var index = 0; index < form.Parts.Length; index++)
            {
                form.Parts[index] = firsts[classes[form.Parts[index].Place]];
            }
        }

        // Only an input's arrows share a head, and two of those may have become one.
        if (state.HasSeveralArrows)
        {
            state.Cases = [.. state.Cases.DistinctBy(
                form => (form.Head, form.Parts.FirstOrDefault(), form.Parts.LastOrDefault()))];
        }
    }
}
