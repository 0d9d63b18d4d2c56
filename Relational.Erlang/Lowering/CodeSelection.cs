using Relational.Inference;

namespace Relational.Erlang;

/// <summary>
/// The functions whose code a program holds. A call of any other is unknown, so every selection is sound. Most of what
/// library code mentions is for other arguments or for error messages, and would make the program too large.
/// </summary>
internal sealed class CodeSelection
{
    private readonly CodeAnalysis code;
    private readonly HashSet<FunctionId> included = [];
    private int size;

    private CodeSelection(CodeAnalysis code) => this.code = code;

    /// <summary>
    /// The calls of the functions that are left out end the run, so that it can be seen which are reached.
    /// </summary>
    public bool IsProbing { get; private set; }

    /// <summary>Those that may be reached, and for which there was no room.</summary>
    public HashSet<FunctionId> Refused { get; } = [];

    /// <summary>All that a function mentions if that is little, and otherwise what the automata see it reach.</summary>
    /// <param name="domains">The types of its arguments, for each clause of its spec.</param>
    public static CodeSelection For(
        CodeAnalysis code,
        FunctionId function,
        IEnumerable<IEnumerable<ErlangType>> domains
    )
    {
        var all = new CodeSelection(code);
        if (all.Include(function, Budgets.WholeProgramNodes, isLocal: false))
        {
            return all;
        }

        var selection = new CodeSelection(code) { IsProbing = true };
        var layout = new ValueLayout { Style = LayoutStyle.Loose };
        List<FunctionId> reached = [function];
        for (var round = 0; reached.Count > 0; round++)
        {
            foreach (var callee in reached)
            {
                if (
                    round > Budgets.SelectionRounds
                    || (round > 0 && selection.size + code.Codebase.Find(callee)!.Size > Budgets.LoweredNodes)
                )
                {
                    selection.Refused.Add(callee);
                    continue;
                }

                selection.Include(callee, Budgets.NeighbourNodes, isLocal: true);
            }

            if (reached.TrueForAll(selection.Refused.Contains))
            {
                break;
            }

            var (program, types) = LoweredProgram.Of(code, new ProgramPlan(function, selection, layout), each =>
                domains
                    .Select(domain => each.DomainOf(domain.Select(type => each.Types.Encode(type, Slack.Wider))))
                    .ToList()
            );
            layout = program.Layout;
            var prover = new CallProver(new Budgets(1), default);
            var seen = types.ConvertAll(domain => prover.NamesReached(program.Entry, domain));
            if (seen.Contains(null))
            {
                // The automata cannot follow this much already, so more code would only cost time.
                selection.Refused.UnionWith(program.Probes.Values);
                break;
            }

            var names = seen.SelectMany(each => each!).ToHashSet();
            reached = [.. program.Probes.Where(probe => names.Contains(probe.Key)).Select(probe => probe.Value)];
        }

        selection.IsProbing = false;
        return selection;
    }

    public bool Holds(FunctionId function) => function.Module == Codebase.ModelsName || included.Contains(function);

    /// <summary>Adds a function, and what it mentions as far as there is room. False if there was too little.</summary>
    /// <param name="isLocal">Only its own module is followed.</param>
    private bool Include(FunctionId root, int room, bool isLocal)
    {
        var pending = new Queue<ErlangFunction>([code.Codebase.Find(root)!]);
        var limit = size + room;
        while (pending.TryDequeue(out var function))
        {
            if (function.Id != root && !included.Contains(function.Id) && size + function.Size > limit)
            {
                return false;
            }

            if (!included.Add(function.Id))
            {
                continue;
            }

            size += function.Size;
            var calls = function
                .Nodes.OfType<CoreErlang.Call>()
                .Where(call => !isLocal || call.Function.Module == root.Module);
            calls
                .Select(call => CodeOf(call, function.Id.Module))
                .OfType<ErlangFunction>()
                .ToList()
                .ForEach(pending.Enqueue);
        }

        return true;
    }

    private ErlangFunction? CodeOf(CoreErlang.Call call, string caller)
    {
        var function = call.Function;
        if ((function.Module == "erlang" && Natives.IsPure(function)) || code.ModelOf(function) is not null)
        {
            return null;
        }

        return code.Effects.CalleeOf(call, caller) is { } callee && !code.IsKnownBySpec(callee, caller) ? callee : null;
    }
}
