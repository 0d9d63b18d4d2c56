using System.Collections.Immutable;
using QuikGraph;
using QuikGraph.Algorithms;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Erlang;

/// <summary>A top-level value that the lowering made: code, or a function of which only the type is known.</summary>
internal sealed class ErlangGlobal(string name, Expression? body, CoreType? type) : Global(name, NoSource, default)
{
    private static readonly SourceText NoSource = new("<erlang>", "");

    public override Expression? Body { get; } = body;

    public override CoreType? DeclaredType { get; } = type;
}

/// <summary>Something that the lowering met and knows nothing of.</summary>
/// <param name="Within">The function that it is in.</param>
internal sealed record Unmodelled(string What, FunctionId Within, int Line);

/// <summary>What to lower, and how.</summary>
/// <param name="Start">An empty layout, or what an earlier lowering wanted.</param>
internal sealed record ProgramPlan(FunctionId Function, CodeSelection Selection, ValueLayout Start)
{
    public ImmutableArray<TypeVariable> Variables { get; init; } = [];

    /// <summary>
    /// A guess that no integer below this is ever put in a list. The program is stuck if one is, and a runtime error
    /// only stops it. So its safety proves the guess, and then it returns what the real one does.
    /// </summary>
    public int? LeastItem { get; init; }

    /// <summary>Callees to know by their specs, which have been proved, each with what its proof assumes.</summary>
    public Dictionary<FunctionId, ImmutableArray<string>> Proved { get; init; } = [];
}

/// <summary>All the code that one function can reach, lowered in one layout.</summary>
internal sealed class LoweredProgram
{
    private readonly Dictionary<(FunctionId, bool), Instance> instances = [];
    private readonly Queue<Instance> pending = [];
    private readonly AdjacencyGraph<Instance, SEdge<Instance>> calls = new(allowParallelEdges: false);
    private readonly Dictionary<string, Expression> opaque = [];
    private readonly Meter meter = new(Budgets.LoweringSteps);
    private Instance? current;
    private int sites;

    private LoweredProgram(CodeAnalysis code, ProgramPlan plan, ValueLayout layout)
    {
        Plan = plan;
        Code = code;
        Layout = layout;
        Wanted = layout.Copy(LayoutStyle.Sharp);
        Tuples = new TupleLayout(layout, Wanted);
        Types = new TypeEncoder(layout, Wanted) { Variables = plan.Variables };
    }

    public CodeAnalysis Code { get; }

    public ProgramPlan Plan { get; }

    public ValueLayout Layout { get; }

    public ValueLayout Wanted { get; }

    public TupleLayout Tuples { get; }

    public TypeEncoder Types { get; }

    /// <summary>The function. It takes its arguments packed, after any value if <see cref="TakesPath"/>.</summary>
    public Global Entry { get; private set; } = null!;

    public bool TakesPath { get; private set; }

    /// <summary>What is taken to give some value of its spec.</summary>
    public SortedSet<string> Assumed { get; } = new(StringComparer.Ordinal);

    public List<Unmodelled> Gaps { get; } = [];

    public Dictionary<string, FunctionId> Probes { get; } = [];

    /// <summary>The functions whose own code is in it.</summary>
    public IEnumerable<FunctionId> Functions =>
        instances.Keys.Select(key => key.Item1).Where(function => function.Module != Codebase.ModelsName).Distinct();

    /// <summary>Lowers a function, and some types along with it.</summary>
    /// <exception cref="OutOfBudgetException">It is too large.</exception>
    public static (LoweredProgram Program, T Types) Of<T>(
        CodeAnalysis code,
        ProgramPlan plan,
        Func<LoweredProgram, T> encode
    )
    {
        for (var layout = plan.Start; ;)
        {
            var program = new LoweredProgram(code, plan, layout);
            var entry = program.LowerAll(plan.Function);
            var types = encode(program);
            var next = program.Wanted.Copy(layout.Style);
            if (next.Size == layout.Size)
            {
                program.Types.Finish();
                program.Entry = program.Link(entry);
                return (program, types);
            }

            layout = next;
        }
    }

    /// <summary>What <see cref="Entry"/> is given for arguments of these types.</summary>
    public CoreType DomainOf(IEnumerable<CoreType> parameters) =>
        TypeEncoder.Pack([.. TakesPath ? parameters.Prepend(new CoreType.Top()) : parameters]);

    /// <summary>A number for one place in the code that no other has.</summary>
    public int NextSite() => sites++;

    public void Spend() => meter.Spend();

    public bool NeedsPath(FunctionId function) =>
        Layout.HasEffects && function.Module != Codebase.ModelsName && !Code.Effects.IsSelfContained(function);

    /// <summary>The core function for an Erlang one; null if it is not selected.</summary>
    /// <param name="catches">It returns its exceptions as values.</param>
    public Expression? Mention(ErlangFunction function, bool catches)
    {
        if (!instances.TryGetValue((function.Id, catches), out var instance))
        {
            if (!Plan.Selection.Holds(function.Id))
            {
                return null;
            }

            instances[(function.Id, catches)] = instance = new Instance(function, catches);
            calls.AddVertex(instance);
            pending.Enqueue(instance);
        }

        calls.AddEdge(new SEdge<Instance>(current!, instance));
        return new Expression.Local(instance.Variable);
    }

    /// <summary>A function that is known only by its type. It is the same one for the same name.</summary>
    public Expression Opaque(string name, Func<CoreType> result, Func<CoreType>? domain = null) =>
        Declared(name, () => new CoreType.Arrow(domain?.Invoke() ?? new CoreType.Top(), result()));

    /// <summary>The same for any value.</summary>
    public Expression Declared(string name, Func<CoreType> type) =>
        opaque.TryGetValue(name, out var value)
            ? value
            : opaque[name] = new Expression.Reference(new ErlangGlobal(name, null, type()));

    /// <summary>A function that does nothing, and whose name stands for one that is not selected.</summary>
    public Expression Probe(FunctionId function)
    {
        var name = $"probe {function}";
        Probes[name] = function;
        opaque.TryAdd(name, new Expression.Reference(new ErlangGlobal(name, Forms.Function(0, _ => Forms.Unit), null)));
        return opaque[name];
    }

    private Instance LowerAll(FunctionId function)
    {
        var entry = current = new Instance(null, catches: false);
        calls.AddVertex(entry);
        TakesPath = NeedsPath(function);
        entry.Code = new ErlangLowering(this, function).LowerEntry();
        while (pending.TryDequeue(out current))
        {
            current.Code = new ErlangLowering(this, current.Function!.Id).LowerFunction(
                current.Function.Code,
                current.Catches
            );
        }

        return entry;
    }

    // A global cannot mention itself, so each group of recursive functions becomes one loop.
    private Global Link(Instance entry)
    {
        var components = new Dictionary<Instance, int>();
        calls.StronglyConnectedComponents(components);
        var globals = new Dictionary<Instance, Global>();
        foreach (var component in calls.Vertices.GroupBy(instance => components[instance]).OrderBy(group => group.Key))
        {
            var members = component.ToList();
            var functions = members.ConvertAll(member =>
                (
                    member.Variable,
                    Function: Forms.Within(
                        member.Code!,
                        calls
                            .OutEdges(member)
                            .Where(call => !members.Contains(call.Target))
                            .Select(call =>
                                (call.Target.Variable, (Expression)new Expression.Reference(globals[call.Target]))
                            )
                    )
                )
            );
            var isRecursive = members.Count > 1 || calls.ContainsEdge(members[0], members[0]);
            var group = new ErlangGlobal(
                members[0].Variable.Name,
                isRecursive ? Forms.Recursive(functions) : functions[0].Function,
                null
            );
            foreach (var (place, member) in members.Index())
            {
                var value = Forms.MemberOf(new Expression.Reference(group), member.Variable, place, members.Count);
                globals[member] = members.Count == 1 ? group : new ErlangGlobal(member.Variable.Name, value, null);
            }
        }

        // An entry that only passes its arguments on would hide a loop from the prover.
        var passesOn = entry.Code!.Arms[0].Body is Expression.Call(Expression.Local, _) && calls.OutDegree(entry) == 1;
        return globals[passesOn ? calls.OutEdge(entry, 0).Target : entry];
    }

    private sealed class Instance(ErlangFunction? function, bool catches)
    {
        public ErlangFunction? Function { get; } = function;

        public bool Catches { get; } = catches;

        public LocalVariable Variable { get; } = new(function?.Id.Name ?? "entry");

        public Expression.Function? Code { get; set; }
    }
}

/// <summary>What is known of the code of a run, for one thread.</summary>
internal sealed record CodeAnalysis(Codebase Codebase, Effects Effects)
{
    public ErlangTypeReader Types { get; } = new(Codebase);

    public bool IsKnownBySpec(ErlangFunction callee, string caller) =>
        callee.IsNative || (callee.Id.Module != caller && Effects.IsService(callee.Id));

    /// <summary>The Erlang code that stands for a native function, if there is some.</summary>
    public ErlangFunction? ModelOf(FunctionId function) =>
        Codebase.Find(new FunctionId(Codebase.ModelsName, $"{function.Module}:{function.Name}", function.Arity));
}
