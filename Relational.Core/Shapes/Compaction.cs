using System.Runtime.InteropServices;
using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>
/// What to make of two uses of one value that take different forms. Often a test sends each form to the use that takes
/// it, as in <c>if isEmpty(xs) then 0 else head(xs)</c>, so the bolder choices are worth trying first.
/// </summary>
internal enum Optimism
{
    /// <summary>Keep the doubts, for callers to add to.</summary>
    Undecided,

    /// <summary>Take only the forms that every use takes.</summary>
    None,

    /// <summary>Take each form that some use mentions.</summary>
    Mentioned,

    /// <summary>Take any form that some use takes.</summary>
    Full,
}

/// <summary>How an automaton is read off a flow graph.</summary>
internal readonly record struct CompactionOptions(Optimism Optimism, int MostStates = Budgets.ShapeStates)
{
    /// <summary>A function that is called twice gets one arrow for both calls.</summary>
    public bool MergesArrows { get; init; }

    /// <summary>Variables that meet anywhere become one, as they would in ML.</summary>
    public bool JoinsVariables { get; init; }

    /// <summary>The graph describes a declared type, so parameters are outputs too.</summary>
    public bool IsDescription { get; init; }
}

/// <summary>Reads the type of a node as a minimal automaton, by the subset construction.</summary>
internal sealed class Compaction
{
    private readonly Heads heads;
    private readonly CompactionOptions options;
    private readonly Dictionary<Numbers, State> states = [];
    private readonly List<(State State, List<Node> Nodes)> found = [];

    private Compaction(Heads heads, CompactionOptions options) => (this.heads, this.options) = (heads, options);

    public static State Of(Node root, Heads heads, CompactionOptions options) => new Compaction(heads, options).Read(root);

    private static List<Node> Downstream(List<Node> sources)
    {
        var seen = new HashSet<Node>();
        var reached = sources.FindAll(seen.Add);
        for (var index = 0; index < reached.Count; index++)
        {
            foreach (var (target, _) in reached[index].Edges)
            {
                if (seen.Add(target))
                {
                    reached.Add(target);
                }
            }
        }

        return reached;
    }

    private State Read(Node root)
    {
        var start = StateOf([root], isOutput: true);
        for (var index = 0; index < found.Count; index++)
        {
            // Past the limit an output gives anything and an input takes nothing.
            var (state, nodes) = found[index];
            var isCut = index >= options.MostStates;
            state.Cases = state.IsOutput ? (isCut ? State.Top().Cases : Join(nodes)) : isCut ? [] : Meet(state, nodes);
            state.Cases = state.Cases.Count > 1
                ? [.. state.Cases.OrderBy(form => heads.RankOf(form.Head))]
                : state.Cases;
        }

        NumberVariables();
        if (options.Optimism != Optimism.Undecided)
        {
            Pruning.Prune(found.ConvertAll(entry => entry.State), opensEmptyInputs: options.Optimism > Optimism.None);
        }

        return Minimisation.Minimise(start, heads);
    }

    private State StateOf(List<Node> roots, bool isOutput)
    {
        var nodes = !isOutput ? Downstream(roots) : roots.Count == 1 ? roots : [.. roots.Distinct()];
        var ids = nodes.ConvertAll(node => isOutput ? node.Id : ~node.Id).ToArray();
        Array.Sort(ids);
        if (!states.TryGetValue(new Numbers(ids), out var state))
        {
            states[new Numbers(ids)] = state = new State(isOutput);
            found.Add((state, nodes));
        }

        return state;
    }

    private Case<State> Merge(List<Case<Node>> alike, bool isOutput, bool isSure)
    {
        var parts = new State[alike[0].Parts.Length];
        for (var index = 0; index < parts.Length; index++)
        {
            var flips = alike[0].IsParameter(index) && !options.IsDescription;
            parts[index] = StateOf(alike.ConvertAll(form => form.Parts[index]), isOutput != flips);
        }

        return new Case<State>(alike[0].Head, parts, isSure);
    }

    private List<Case<State>> Join(List<Node> nodes)
    {
        var forms = nodes.Count == 1 ? nodes[0].Forms : [.. nodes.SelectMany(node => node.Forms).Distinct()];
        return forms.Exists(form => form.Head == Symbol.Top) ? State.Top().Cases
            : forms.Count <= 1 ? forms.ConvertAll(_ => Merge(forms, isOutput: true, isSure: true))
            : [.. forms.GroupBy(form => form.Head).Select(alike => Merge([.. alike], isOutput: true, isSure: true))];
    }

    private List<Case<State>> Meet(State state, List<Node> nodes)
    {
        List<Demand> demands = [];
        nodes.ForEach(node => demands.AddRange(node.Demands));
        if (demands.Find(demand => demand.Cases is [{ Head: WholeType }]) is { } whole)
        {
            demands = [whole];
        }

        var strict = demands.Count(demand => demand.Openness != Openness.Open);
        state.Openness = strict == 0 ? Openness.Open
            : demands.TrueForAll(demand => demand.Openness == Openness.Closed) ? Openness.Closed
            : options.Optimism == Optimism.Undecided ? Openness.Doubtful
            : options.Optimism == Optimism.Full ? Openness.Open
            : Openness.Closed;

        if (demands.Count == 0)
        {
            return [];
        }

        if (demands is [var only] && only.Cases.All(form => form.IsSure && form.Head != Symbol.Arrow))
        {
            return [.. only.Cases.Select(form => Merge([form], isOutput: false, isSure: true))];
        }

        // Records are one form, and with a pair among them that form is the pair.
        var forms = demands.SelectMany(demand => demand.Cases.Select(form => (Form: form, Demand: demand)));
        var cases = new List<Case<State>>();
        foreach (var group in forms.GroupBy(
            entry => entry.Form.Head.Kind == Kind.Record ? Symbol.Pair : entry.Form.Head))
        {
            var isSure = strict == group.Where(entry => entry.Form.IsSure && entry.Demand.Openness != Openness.Open)
                .DistinctBy(entry => entry.Demand).Count();
            if (isSure || options.Optimism != Optimism.None)
            {
                cases.AddRange(MeetAlike(
                    [.. group.Select(entry => entry.Form)], isSure || options.Optimism != Optimism.Undecided));
            }
        }

        return cases;
    }

    private List<Case<State>> MeetAlike(List<Case<Node>> alike, bool isSure)
    {
        if (alike[0].Head == Symbol.Arrow && !options.MergesArrows && alike.Count <= Budgets.ShapeArrows)
        {
            return alike.ConvertAll(arrow => Merge([arrow], isOutput: false, isSure));
        }

        if (!alike.Exists(form => form.Head.Kind == Kind.Record))
        {
            return [Merge(alike, isOutput: false, isSure)];
        }

        var (left, right) = (heads.Terms.Left, heads.Terms.Right);
        var fields = alike
            .SelectMany(form => ((form.Head as RecordSymbol)?.Labels ?? [left, right]).Zip(form.Parts))
            .GroupBy(field => field.First, field => field.Second);
        var record = heads.Record(fields.Select(field => (field.Key, StateOf([.. field], isOutput: false))), isSure);
        var isPair = record.Parts.Length == 2 && alike.Exists(form => form.Head == Symbol.Pair);
        return [isPair ? new Case<State>(Symbol.Pair, record.Parts, isSure) : record];
    }

    // Inputs that reach the same outputs share a variable.
    private void NumberVariables()
    {
        var outputsAt = new Dictionary<Node, List<int>>();
        for (var index = 0; index < found.Count; index++)
        {
            foreach (var node in found[index].State is { IsOutput: true, IsTop: false } ? found[index].Nodes : [])
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(outputsAt, node, out _) ??= []).Add(index);
            }
        }

        var flows = found
            .FindAll(entry => !entry.State.IsOutput && entry.Nodes.Exists(outputsAt.ContainsKey))
            .ConvertAll(entry => (entry.State, Outputs: entry.Nodes
                .SelectMany(node => outputsAt.GetValueOrDefault(node) ?? []).Distinct().Order().ToArray()));
        var leaders = Enumerable.Range(0, found.Count).ToArray();
        foreach (var (_, outputs) in flows)
        {
            Array.ForEach(outputs, output => leaders[LeaderOf(output)] = LeaderOf(outputs[0]));
        }

        var variables = new Dictionary<Numbers, int>();
        var atOutputs = new List<(int Output, int Variable)>();
        foreach (var (input, outputs) in flows)
        {
            var key = new Numbers(options.JoinsVariables ? [LeaderOf(outputs[0])] : outputs);
            var variable = variables.TryGetValue(key, out var old) ? old : variables[key] = variables.Count;
            input.Variables = [variable];
            atOutputs.AddRange(outputs.Select(output => (output, variable)));
        }

        foreach (var group in atOutputs.GroupBy(entry => entry.Output, entry => entry.Variable))
        {
            found[group.Key].State.Variables = [.. group.Distinct().Order()];
        }

        int LeaderOf(int output) => leaders[output] == output ? output : leaders[output] = LeaderOf(leaders[output]);
    }
}
