using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Removes from an automaton the cases that say nothing.</summary>
internal static class Pruning
{
    /// <param name="states">All of the states, each before most of those below it.</param>
    /// <param name="opensEmptyInputs">
    /// A recursive input with no way to end, such as the list of a <c>take</c> that has no path for <c>[]</c>, is
    /// guessed to take the forms that it does not mention.
    /// </param>
    public static void Prune(List<State> states, bool opensEmptyInputs)
    {
        var inhabited = Inhabited(states);
        if (opensEmptyInputs && inhabited.Count < states.Count)
        {
            foreach (var state in states.Where(state => !state.IsOutput && !inhabited.Contains(state)))
            {
                state.Openness = state.Cases.Exists(form => form.Head.Kind == Kind.Tag)
                    ? Openness.Open
                    : state.Openness;
            }

            inhabited = Inhabited(states);
        }

        var telling = Least(states, (state, known) =>
            state.Openness != Openness.Open || state.Variables.Length > 0 || state.Parts.Any(known.Contains));
        foreach (var state in states)
        {
            if (state.Openness != Openness.Open)
            {
                state.Cases.RemoveAll(form => !HasValues(form, inhabited));
            }
            else if (!state.Parts.Any(telling.Contains))
            {
                state.Cases.Clear();
            }
        }
    }

    /// <summary>The automaton has no doubts to resolve and nothing to prune.</summary>
    public static bool IsSettled(State root) =>
        root.Reachable() is var states
        && states.TrueForAll(
            state => (state.Openness == Openness.Closed || state.IsFree) && state.Cases.TrueForAll(form => form.IsSure))
        && Inhabited(states).Count == states.Count;

    private static HashSet<State> Inhabited(List<State> states) => Least(states, (state, known) =>
        (state.IsOutput ? state.Variables.Length > 0 : state.Openness == Openness.Open)
        || state.Cases.Exists(form => HasValues(form, known)));

    private static bool HasValues(Case<State> form, HashSet<State> inhabited) =>
        form.Head == Symbol.Arrow || Array.TrueForAll(form.Parts, inhabited.Contains);

    private static HashSet<State> Least(List<State> states, Func<State, HashSet<State>, bool> belongs)
    {
        var known = new HashSet<State>();
        for (var before = -1; before < known.Count && known.Count < states.Count;)
        {
            before = known.Count;
            for (var index = states.Count - 1; index >= 0; index--)
            {
                if (!known.Contains(states[index]) && belongs(states[index], known))
                {
                    known.Add(states[index]);
                }
            }
        }

        return known;
    }
}
