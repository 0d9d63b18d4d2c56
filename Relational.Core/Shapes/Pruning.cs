using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Removes from an automaton the cases that say nothing. Sets of states are kept by their places.</summary>
internal static class Pruning
{
    /// <param name="states">All of the states by their places, each before most of those below it.</param>
    /// <param name="opensEmptyInputs">
    /// A recursive input with no way to end, such as the list of a <c>take</c> that has no path for <c>[]</c>, is
    /// guessed to take the forms that it does not mention.
    /// </param>
    public static void Prune(List<State> states, bool opensEmptyInputs)
    {
        var inhabited = Least(states, IsInhabited);
        if (opensEmptyInputs && inhabited.Contains(false))
        {
            foreach (var state in states)
            {
                if (!state.IsOutput && !inhabited[state.Place] && state.HasTag)
                {
                    state.Openness = Openness.Open;
                }
            }

            inhabited = Least(states, IsInhabited);
        }

        bool[]? telling = null;
        var areAllInhabited = !inhabited.Contains(false);
        foreach (var state in states)
        {
            if (state.Openness != Openness.Open)
            {
                state.Cases =
                    areAllInhabited ? state.Cases : Array.FindAll(state.Cases, form => HasValues(form, inhabited));
            }
            else if (state.Cases.Length > 0 && !HasPartAmong(state, telling ??= Least(states, IsTelling)))
            {
                state.Cases = [];
            }
        }
    }

    /// <summary>The automaton has no doubts to resolve and nothing to prune.</summary>
    public static bool IsSettled(State root) =>
        root.Family.TrueForAll(state => (state.Openness == Openness.Closed || state.IsFree) && !state.HasDoubts)
        && !Least(root.Family, IsInhabited).Contains(false);

    private static bool IsInhabited(State state, bool[] inhabited)
    {
        foreach (var form in state.Cases)
        {
            if (HasValues(form, inhabited))
            {
                return true;
            }
        }

        return state.IsOutput ? state.Variables.Length > 0 : state.Openness == Openness.Open;
    }

    private static bool HasValues(Case<State> form, bool[] inhabited)
    {
        foreach (var part in form.Head == Symbol.Arrow ? [] : form.Parts)
        {
            if (!inhabited[part.Place])
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsTelling(State state, bool[] telling) =>
        state.Openness != Openness.Open || state.Variables.Length > 0 || HasPartAmong(state, telling);

    private static bool HasPartAmong(State state, bool[] some)
    {
        foreach (var part in state.Parts)
        {
            if (some[part.Place])
            {
                return true;
            }
        }

        return false;
    }

    private static bool[] Least(List<State> states, Func<State, bool[], bool> belongs)
    {
        var known = new bool[states.Count];
        for (var hasGrown = true; hasGrown;)
        {
            hasGrown = false;
            for (var index = states.Count - 1; index >= 0; index--)
            {
                if (!known[index] && belongs(states[index], known))
                {
                    hasGrown = known[index] = true;
                }
            }
        }

        return known;
    }
}
