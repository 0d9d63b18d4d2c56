using System.Runtime.InteropServices;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>Reads the type of a node as a minimal automaton, by the subset construction.</summary>
internal sealed partial class Compaction(Heads heads)
{
    private readonly Minimisation minimisation = new(heads);

    // The states by their places, and the nodes that each stands for.
    private readonly List<State> found = [];
    private readonly List<(int Start, int Count, Side Side)> subsets = [];
    private readonly List<Node> members = [];
    private Dictionary<long, State> states = [];
    private CompactionOptions options;
    private long mark;

    private enum Side
    {
        Input,
        Output,

        /// <summary>The records that an update starts from, less those whose fields are known.</summary>
        Updated,
    }

    public State Read(Node root, CompactionOptions chosen)
    {
        options = chosen;
        states = states.Count > Budgets.ShapeScratch ? [] : states;
        states.Clear();
        found.Clear();
        subsets.Clear();
        members.Clear();
        var start = StateOf([root], Side.Output);
        for (var index = 0; index < found.Count; index++)
        {
            // Past the limit an output gives anything and an input takes nothing.
            var (state, isCut) = (found[index], index >= options.MostStates);
            var cases = state.IsOutput ? (isCut ? State.TopCases : Join(index)) : isCut ? [] : Meet(index);
            state.Cases = IsInOrder(cases) ? cases : [.. cases.OrderBy(form => heads.RankOf(form.Head))];
        }

        NumberVariables();
        if (options.Optimism != Optimism.Undecided)
        {
            Pruning.Prune(found, opensEmptyInputs: options.Optimism > Optimism.None);
        }

        return minimisation.Minimise(start);
    }

    private bool IsInOrder(Case<State>[] cases)
    {
        for (var index = 1; index < cases.Length; index++)
        {
            if (heads.RankOf(cases[index - 1].Head) > heads.RankOf(cases[index].Head))
            {
                return false;
            }
        }

        return true;
    }

    private ReadOnlySpan<Node> NodesOf(int place) =>
        CollectionsMarshal.AsSpan(members).Slice(subsets[place].Start, subsets[place].Count);

    // An input stands for all the nodes that its values go on to.
    private State StateOf(ReadOnlySpan<Node> roots, Side side)
    {
        var (start, digest) = (members.Count, (long)side);
        mark++;
        foreach (var root in roots)
        {
            Add(root);
        }

        for (var index = start; side == Side.Input && index < members.Count; index++)
        {
            foreach (var edge in members[index].Edges.Items)
            {
                Add(edge.Target);
            }
        }

        if (states.TryGetValue(digest, out var state))
        {
            CollectionsMarshal.SetCount(members, start);
            return state;
        }

        states[digest] = state = new State(side != Side.Input) { Place = found.Count };
        found.Add(state);
        subsets.Add((start, members.Count - start, side));
        return state;

        void Add(Node node)
        {
            if (node.Mark != mark)
            {
                node.Mark = mark;
                members.Add(node);
                digest += Digest.Of(node.Id, 0);
            }
        }
    }

    private Case<State> Merge(ReadOnlySpan<Case<Node>> alike, Side side, bool isSure)
    {
        var first = alike[0];
        var parts = first.Parts.Length == 0 ? [] : new State[first.Parts.Length];
        var column = alike.Length == 1 || parts.Length == 0 ? null : new Node[alike.Length];
        for (var index = 0; index < parts.Length; index++)
        {
            for (var row = 0; row < column?.Length; row++)
            {
                column[row] = alike[row].Parts[index];
            }

            var partSide = side;
            if (index == 0 && first.Head is Update)
            {
                partSide = Side.Updated;
            }
            else if (first.IsParameter(index) && !options.IsDescription)
            {
                partSide = side == Side.Input ? Side.Output : Side.Input;
            }

            parts[index] = StateOf(column ?? new ReadOnlySpan<Node>(in first.Parts[index]), partSide);
        }

        return new Case<State>(first.Head, parts, isSure);
    }

    private Case<State>[] Join(int place)
    {
        var forms = default(Few<Case<Node>>);
        var hasUpdate = false;
        foreach (var node in NodesOf(place))
        {
            foreach (var form in node.Forms.Items)
            {
                hasUpdate |= form.Head is Update;
                if (subsets[place].Side == Side.Updated && form.Head is not Update)
                {
                    continue;
                }

                if (form.Head == Symbol.Top)
                {
                    return State.TopCases;
                }

                forms.Add(form);
            }
        }

        return hasUpdate && subsets[place].Side == Side.Output
            ? JoinUpdates([.. forms.Items])
            : MergeByHead(forms.Items);
    }

    private Case<State>[] MergeByHead(ReadOnlySpan<Case<Node>> forms)
    {
        if (forms.Length <= 1)
        {
            return forms.IsEmpty ? [] : [Merge(forms, Side.Output, isSure: true)];
        }

        var groups = Groups.Of(forms, form => form.Head);
        var cases = new Case<State>[groups.Length];
        for (var index = 0; index < cases.Length; index++)
        {
            cases[index] = Merge(groups[index].Items, Side.Output, isSure: true);
        }

        return cases;
    }

    // The records whose fields are known become one, with the updates made. An update itself is kept for the others.
    private Case<State>[] JoinUpdates(List<Case<Node>> forms)
    {
        var records = forms.FindAll(form => form.Head is Update or RecordSymbol);
        var behind = Behind(records, null);
        var kept = MergeByHead([.. forms.Where(form => form.Head is not RecordSymbol)]);
        if (behind.TrueForAll(form => form.Head is Update))
        {
            return kept;
        }

        List<(Label, State)> fields = [];
        foreach (var label in behind.SelectMany(LabelsOf).Distinct())
        {
            var sources = Behind(records, label).FindAll(form => form.Head is not Update other || other.Label == label);
            if (sources.TrueForAll(form => LabelsOf(form).Contains(label)))
            {
                var values = sources.ConvertAll(
                    form => form.Parts[form.Head is Update ? 1 : heads.Terms.FieldIndex(form.Head, label)]);
                fields.Add((label, StateOf([.. values], Side.Output)));
            }
        }

        return [.. kept, heads.Record(fields)];
    }

    private IEnumerable<Label> LabelsOf(Case<Node> form) =>
        form.Head is Update update ? [update.Label] : heads.Terms.LabelsOf(form.Head);

    /// <summary>These records and those that they are updates of, but not beyond an update of the label.</summary>
    private static List<Case<Node>> Behind(List<Case<Node>> records, Label? label)
    {
        var seen = new HashSet<Case<Node>>();
        var reached = records.FindAll(seen.Add);
        for (var index = 0; index < reached.Count; index++)
        {
            if (reached[index].Head is Update update && update.Label != label)
            {
                var earlier = reached[index].Parts[0].Forms.Items.ToArray();
                reached.AddRange(
                    earlier.Where(form => form.Head is Update or RecordSymbol or { Kind: Kind.Top } && seen.Add(form)));
            }
        }

        return reached;
    }
}
