using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>The specs of one module, ready to be checked side by side.</summary>
internal sealed class ModuleSpecs
{
    private readonly Lazy<(Sandbox Sandbox, OpaqueValues Opaque)> runner;
    private readonly ConcurrentDictionary<FunctionId, Lazy<SpecReport>> reports = [];
    private readonly CancellationToken cancellation;
    private volatile bool wasInterrupted;

    public ModuleSpecs(
        Codebase codebase,
        Effects effects,
        ErlangModule module,
        ErlangOptions options,
        CancellationToken cancellation
    )
    {
        this.cancellation = cancellation;
        Module = module;
        Options = options;
        NewAnalysis = () => new CodeAnalysis(codebase, effects);

        // A property whose generators are no types has no spec, but is still reported.
        var untyped = module
            .Properties.Where(entry => entry.Key.Name == entry.Value && !module.Specs.ContainsKey(entry.Key))
            .Select(entry => new SpecDeclaration(entry.Key, [], module.Files[0], module.Functions[entry.Key].Line, 0));
        Specs =
        [
            .. module
                .Specs.Values.Concat(untyped)
                .Where(spec =>
                    ShownAs(spec.Function) is var shown
                    && options.Selects(shown.Name, shown.Arity)
                    && !IsGenerated(spec.Function)
                )
                .OrderBy(spec => (spec.Line, spec.Function.Arity)),
        ];
        runner = new(Prepare);
    }

    public ErlangModule Module { get; }

    public ErlangOptions Options { get; }

    public Func<CodeAnalysis> NewAnalysis { get; }

    public ImmutableArray<SpecDeclaration> Specs { get; }

    /// <summary>The VM died or hung in a test, so another run may decide more.</summary>
    public bool WasInterrupted => wasInterrupted;

    public SpecReport ReportOn(SpecDeclaration spec) =>
        reports
            .GetOrAdd(spec.Function, _ => new Lazy<SpecReport>(() =>
            {
                var check = new SpecCheck(this, spec, cancellation);
                var report = check.Run();
                wasInterrupted = wasInterrupted || check.WasInterrupted;
                return report;
            }))
            .Value;

    /// <summary>
    /// The reports on the nearest functions with specs that one calls in its module. None of them leads back to it, so
    /// no proof can rest on itself.
    /// </summary>
    public Dictionary<FunctionId, SpecReport> ReportsBelow(FunctionId function)
    {
        var found = new Dictionary<FunctionId, SpecReport>();
        Reach([function], callee =>
        {
            if (
                !Module.Specs.TryGetValue(callee, out var spec)
                || Module.Functions[callee].IsNative
                || Reach([callee], _ => true).Contains(function)
            )
            {
                return true;
            }

            found[callee] = ReportOn(spec);
            return found[callee].Result != ClaimVerdict.Proved || found[callee].Safety != ClaimVerdict.Proved;
        });
        return found;
    }

    /// <summary>The function as its author knows it.</summary>
    public FunctionId ShownAs(FunctionId function) =>
        Module.Properties.TryGetValue(function, out var name) ? new FunctionId(function.Module, name, 0) : function;

    /// <summary>The selected functions that the module's author wrote and gave no spec.</summary>
    public IEnumerable<ErlangFunction> Unspecified() =>
        Module
            .Functions.Values.Where(function =>
                function.Id is var id
                && !Module.Specs.ContainsKey(id)
                && Options.Selects(id.Name, id.Arity)
                && id.Name is not ("module_info" or "behaviour_info" or "__struct__")
                && !IsGenerated(id)
                && !(id.Arity == 0 && Module.Properties.ContainsValue(id.Name))
            )
            .OrderBy(function => function.Line);

    public SpecInference InferenceOf(FunctionId function) => new(NewAnalysis(), function, new Budgets(Options.Budget));

    public SpecTester TesterOf(
        CodeAnalysis code,
        FunctionId function,
        IReadOnlyList<ImmutableArray<SpecClause>> instances
    ) =>
        new(
            function,
            instances,
            new CodeHints(code.Codebase, function),
            runner.Value.Sandbox,
            runner.Value.Opaque,
            Module.Properties.ContainsKey(function)
        );

    /// <param name="goesOn">Is asked of each callee whether to follow its own calls.</param>
    private HashSet<FunctionId> Reach(IEnumerable<FunctionId> roots, Func<FunctionId, bool> goesOn)
    {
        var (seen, pending) = (roots.ToHashSet(), new Queue<FunctionId>(roots));
        while (pending.TryDequeue(out var next))
        {
            var callees = Module.Functions[next].Nodes.OfType<CoreErlang.Call>().Select(call => call.Function);
            callees
                .Where(callee => Module.Functions.ContainsKey(callee) && seen.Add(callee) && goesOn(callee))
                .ToList()
                .ForEach(pending.Enqueue);
        }

        return seen;
    }

    private bool IsGenerated(FunctionId function) =>
        Dialect.Of(Module.Name) == Dialect.Elixir
        && (
            function.Name is "__info__" or "__protocol__" or "__impl__" or "impl_for" or "impl_for!"
            || function.Name.StartsWith("MACRO-", StringComparison.Ordinal)
        );

    private (Sandbox, OpaqueValues) Prepare()
    {
        var code = NewAnalysis();
        var used = Reach(Specs.Select(spec => spec.Function), _ => true);
        var opaque = new OpaqueValues(
            code,
            Module
                .Specs.Values.Where(spec => used.Contains(spec.Function))
                .SelectMany(spec => code.Types.Read(spec))
                .SelectMany(clause => clause.Parameters)
        );
        var sandbox = new Sandbox(code, Specs.Select(spec => spec.Function).Concat(opaque.Builders));
        opaque.Build(sandbox);
        return (sandbox, opaque);
    }
}
