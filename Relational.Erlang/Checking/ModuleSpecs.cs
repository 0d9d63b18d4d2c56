using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>The specs of one module, ready to be checked side by side.</summary>
internal sealed class ModuleSpecs
{
    private readonly Lazy<(Sandbox Sandbox, OpaqueValues Opaque)> runner;

    public ModuleSpecs(Codebase codebase, Effects effects, ErlangModule module, ErlangOptions options)
    {
        Module = module;
        Options = options;
        NewAnalysis = () => new CodeAnalysis(codebase, effects);

        // A property whose generators are no types has no spec, but is still reported.
        var untyped = module.Properties.Where(entry => entry.Key.Name == entry.Value && !module.Specs.ContainsKey(entry.Key))
            .Select(entry => new SpecDeclaration(entry.Key, [], module.Files[0], module.Functions[entry.Key].Line, 0));
        Specs =
        [
            .. module.Specs.Values.Concat(untyped)
                .Where(spec => ShownAs(spec.Function) is var shown && options.Selects(shown.Name, shown.Arity) && !IsGenerated(spec.Function))
                .OrderBy(spec => (spec.Line, spec.Function.Arity)),
        ];
        runner = new(Prepare);
    }

    public ErlangModule Module { get; }

    public ErlangOptions Options { get; }

    public Func<CodeAnalysis> NewAnalysis { get; }

    public ImmutableArray<SpecDeclaration> Specs { get; }

    /// <summary>The function as its author knows it.</summary>
    public FunctionId ShownAs(FunctionId function) =>
        Module.Properties.TryGetValue(function, out var name) ? new FunctionId(function.Module, name, 0) : function;

    /// <summary>The selected functions that the module's author wrote and gave no spec.</summary>
    public IEnumerable<ErlangFunction> Unspecified() =>
        Module.Functions.Values
            .Where(function => function.Id is var id && !Module.Specs.ContainsKey(id) && Options.Selects(id.Name, id.Arity)
                && id.Name is not ("module_info" or "behaviour_info" or "__struct__") && !IsGenerated(id)
                && !(id.Arity == 0 && Module.Properties.ContainsValue(id.Name)))
            .OrderBy(function => function.Line);

    public SpecInference InferenceOf(FunctionId function) => new(NewAnalysis(), function, new Budgets(Options.Budget));

    public SpecTester TesterOf(CodeAnalysis code, FunctionId function, IReadOnlyList<ImmutableArray<SpecClause>> instances) => new(
        function, instances, new CodeHints(code.Codebase, function), runner.Value.Sandbox, runner.Value.Opaque, Module.Properties.ContainsKey(function));

    private bool IsGenerated(FunctionId function) =>
        Dialect.Of(Module.Name) == Dialect.Elixir
        && (function.Name is "__info__" or "__protocol__" or "__impl__" or "impl_for" or "impl_for!"
            || function.Name.StartsWith("MACRO-", StringComparison.Ordinal));

    private (Sandbox, OpaqueValues) Prepare()
    {
        var code = NewAnalysis();
        var opaque = new OpaqueValues(code, Specs.SelectMany(spec => code.Types.Read(spec)).SelectMany(clause => clause.Parameters));
        var sandbox = new Sandbox(code, Specs.Select(spec => spec.Function).Concat(opaque.Builders));
        opaque.Build(sandbox);
        return (sandbox, opaque);
    }
}
