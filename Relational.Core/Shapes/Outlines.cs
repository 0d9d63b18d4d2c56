using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Describes the data of a state, or a part of it, with holes for whatever else it holds.</summary>
internal sealed class Outlines(Descriptions descriptions)
{
    public State Whole(State state) => Outline(state, _ => 0, (_, _) => true);

    /// <summary>
    /// Parts of an input that a function may be safe on when it is not safe on all of it, larger ones first: with only
    /// the forms that it mentions, without one form at the top (a non-empty list), without it anywhere, and with the
    /// recursion ending only at every n-th step.
    /// </summary>
    public IEnumerable<State> PartsOf(State input)
    {
        if (input.Openness == Openness.Open)
        {
            yield return Whole(input);
        }

        if (!input.IsData || input.Cases.Length is < 2 or > Budgets.ShapeSplitCases)
        {
            yield break;
        }

        var ends = input.Cases.Where(form => !form.Parts.Any(part => part == input || part.Reaches(input))).ToList();
        var isRecursive = ends.Count < input.Cases.Length;
        foreach (var end in isRecursive ? ends : [])
        {
            yield return Outline(input, _ => 1, (level, form) => level > 0 || form != end);
        }

        // Without its only recursive form, or its only way to end, too little would be left.
        foreach (var dropped in input.Cases.Where(
            form => (ends.Contains(form) ? ends.Count : input.Cases.Length - ends.Count) > 1))
        {
            yield return Outline(input, _ => 0, (_, form) => form != dropped);
        }

        for (var period = 2; period <= Budgets.ShapePeriod && input.Cases.Length == 2 && ends.Count == 1; period++)
        {
            for (var offset = 0; offset < period; offset++)
            {
                yield return Outline(
                    input, level => (level + 1) % period, (level, form) => level == offset || form != ends[0]);
            }
        }
    }

    /// <param name="next">The level that follows a level, each time that the input comes round again.</param>
    /// <param name="keeps">Whether the input keeps a form at a level.</param>
    private State Outline(State input, Func<int, int> next, Func<int, Case<State>, bool> keeps)
    {
        var made = new Dictionary<(State, int), State>();
        var holes = new Dictionary<(Symbol?, int), State>();
        return Visit(input, 0, null, 0).Number();

        // What stands at the same place under the same tag is one hole, as the items of a list are.
        State Visit(State state, int level, Symbol? tag, int place)
        {
            if (state != input && (!state.IsData || (state.IsOutput && state.Variables.Length > 0)))
            {
                return holes.TryGetValue((tag, place), out var hole)
                    ? hole
                    : holes[(tag, place)] =
                        new State(isOutput: true) { Cases = [new Case<State>(descriptions.NewHole(), [])] };
            }

            if (!made.TryGetValue((state, level), out var copy))
            {
                made[(state, level)] = copy = new State(isOutput: true);
                List<Case<State>> cases = [];
                foreach (var form in state.Cases.Where(form => state != input || keeps(level, form)))
                {
                    var isTag = form.Head.Kind == Kind.Tag;
                    var parts = form.Parts.Select((part, index) => Visit(
                        part,
                        part == input ? next(level) : level,
                        isTag ? form.Head : tag,
                        isTag ? 0 : (2 * place) + index + 1));
                    cases.Add(new Case<State>(form.Head, [.. parts]));
                }

                copy.Cases = [.. cases];
            }

            return copy;
        }
    }
}
