using Relational.Kernel;

namespace Relational.Shapes;

/// <summary>What an input takes, and which outputs it reaches.</summary>
internal sealed partial class Compaction
{
    private readonly Dictionary<long, int> variables = [];

    private Case<State>[] Meet(int place)
    {
        var (all, comparison) = (default(Few<Demand>), default(Demand));
        var (whole, strict, closed) = (default(Demand), 0, 0);
        foreach (var node in NodesOf(place))
        {
            foreach (var demand in node.Demands.Items)
            {
                if (demand is { Cases: [{ Head: WholeType type }], Openness: Openness.Closed })
                {
                    comparison = type.Type.Kind == Kind.Data ? demand : comparison;
                    whole ??= type.Type.Kind == Kind.Data ? null : demand;
                    continue;
                }

                all.Add(demand);
                strict += demand.Openness == Openness.Open ? 0 : 1;
                closed += demand.Openness == Openness.Closed ? 1 : 0;
            }
        }

        if ((whole ?? (strict == 0 ? comparison : null)) is { } only)
        {
            return [new Case<State>(only.Cases[0].Head, [])];
        }

        found[place].Openness = OpennessOf(all.Count, strict, closed);
        if (comparison is not null)
        {
            all.Add(ComparingParts(all.Items, comparison));
        }

        return all.Count == 0 ? [] : Meet(all.Items, strict);
    }

    private Openness OpennessOf(int demands, int strict, int closed)
    {
        if (strict == 0 || closed == demands)
        {
            return strict == 0 ? Openness.Open : Openness.Closed;
        }

        return options.Optimism switch
        {
            Optimism.Undecided => Openness.Doubtful,
            Optimism.Full => Openness.Open,
            _ => Openness.Closed,
        };
    }

    // A value that is both taken apart and compared must have parts that can be compared.
    private static Demand ComparingParts(ReadOnlySpan<Demand> demands, Demand comparison)
    {
        var part = new Node(-1);
        part.Demands.Add(comparison);
        var forms = demands.ToArray().SelectMany(demand => demand.Cases).Where(form => form.Head.Kind <= Kind.Record);
        return new Demand([.. forms.Select(form => form.Map(_ => part))], Openness.Open);
    }

    private Case<State>[] Meet(ReadOnlySpan<Demand> demands, int strict)
    {
        if (demands is [var only] && Array.TrueForAll(only.Cases, form => form.IsSure && form.Head != Symbol.Arrow))
        {
            var own = new Case<State>[only.Cases.Length];
            for (var index = 0; index < own.Length; index++)
            {
                own[index] = Merge(new ReadOnlySpan<Case<Node>>(in only.Cases[index]), Side.Input, isSure: true);
            }

            return own;
        }

        var forms = default(Few<Demanded>);
        for (var index = 0; index < demands.Length; index++)
        {
            foreach (var form in demands[index].Cases)
            {
                forms.Add(new Demanded(form, form.IsSure && demands[index].Openness != Openness.Open ? index : -1));
            }
        }

        // Records are one form, and with a pair among them that form is the pair.
        var cases = default(Few<Case<State>>);
        foreach (var group in Groups.Of(
            forms.Items, each => each.Form.Head.Kind == Kind.Record ? Symbol.Pair : each.Form.Head))
        {
            var (alike, takers, last) = (new Case<Node>[group.Count], 0, -1);
            for (var index = 0; index < alike.Length; index++)
            {
                (alike[index], var taker) = group.Items[index];
                takers += taker > last ? 1 : 0;
                last = Math.Max(last, taker);
            }

            if (takers == strict || options.Optimism != Optimism.None)
            {
                MeetAlike(alike, takers == strict || options.Optimism != Optimism.Undecided, ref cases);
            }
        }

        return cases.Items.ToArray();
    }

    private void MeetAlike(Case<Node>[] alike, bool isSure, ref Few<Case<State>> cases)
    {
        if (alike[0].Head == Symbol.Arrow && !options.MergesArrows && alike.Length <= Budgets.ShapeArrows)
        {
            foreach (var arrow in alike)
            {
                cases.Add(Merge([arrow], Side.Input, isSure));
            }

            return;
        }

        var hasRecord = Array.Exists(alike, form => form.Head.Kind == Kind.Record);
        cases.Add(hasRecord ? MeetRecords(alike, isSure) : Merge(alike, Side.Input, isSure));
    }

    private Case<State> MeetRecords(Case<Node>[] alike, bool isSure)
    {
        var fields = alike
            .SelectMany(form => heads.Terms.LabelsOf(form.Head).Zip(form.Parts))
            .GroupBy(field => field.First, field => field.Second);
        var record = heads.Record(fields.Select(field => (field.Key, StateOf([.. field], Side.Input))), isSure);
        var isPair = record.Parts.Length == 2 && Array.Exists(alike, form => form.Head == Symbol.Pair);
        return isPair ? new Case<State>(Symbol.Pair, record.Parts, isSure) : record;
    }

    // Inputs that reach the same outputs share a variable.
    private void NumberVariables()
    {
        var flows = Flows();
        var leaders = options.JoinsVariables ? Leaders(flows.Items) : null;
        variables.Clear();
        foreach (var (input, outputs) in flows.Items)
        {
            long key = leaders is null ? 0 : LeaderOf(leaders, outputs[0]);
            foreach (var output in leaders is null ? outputs : [])
            {
                key += Digest.Of(output, 0);
            }

            var variable = variables.TryGetValue(key, out var old) ? old : variables[key] = variables.Count;
            input.Variables = [variable];
            foreach (var output in outputs)
            {
                if (!found[output].Variables.Contains(variable))
                {
                    int[] more = [.. found[output].Variables, variable];
                    Array.Sort(more);
                    found[output].Variables = more;
                }
            }
        }
    }

    /// <summary>Each input that reaches some outputs, with their places.</summary>
    private Few<(State Input, int[] Outputs)> Flows()
    {
        mark++;
        foreach (var state in found)
        {
            foreach (var node in state is { IsOutput: true, IsTop: false } ? NodesOf(state.Place) : [])
            {
                node.Outputs = node.Mark == mark ? node.Outputs : default;
                node.Mark = mark;
                node.Outputs.Add(state.Place);
            }
        }

        var (flows, lastInputs) = (default(Few<(State, int[])>), new int[found.Count]);
        foreach (var state in found)
        {
            var outputs = default(Few<int>);
            foreach (var node in state.IsOutput ? [] : NodesOf(state.Place))
            {
                foreach (var output in node.Mark == mark ? node.Outputs.Items : [])
                {
                    if (lastInputs[output] != state.Place)
                    {
                        lastInputs[output] = state.Place;
                        outputs.Add(output);
                    }
                }
            }

            if (outputs.Count > 0)
            {
                flows.Add((state, outputs.Items.ToArray()));
            }
        }

        return flows;
    }

    private int[] Leaders(ReadOnlySpan<(State Input, int[] Outputs)> flows)
    {
        var leaders = Enumerable.Range(0, found.Count).ToArray();
        foreach (var (_, outputs) in flows)
        {
            foreach (var output in outputs)
            {
                leaders[LeaderOf(leaders, output)] = LeaderOf(leaders, outputs[0]);
            }
        }

        return leaders;
    }

    private static int LeaderOf(int[] leaders, int output) =>
        leaders[output] == output ? output : leaders[output] = LeaderOf(leaders, leaders[output]);

    /// <param name="Taker">
    /// The place of its demand, if that surely takes it and takes nothing unmentioned; else -1.
    /// </param>
    private readonly record struct Demanded(Case<Node> Form, int Taker);
}
