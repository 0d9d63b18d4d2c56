using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>How a call ended on the VM.</summary>
internal abstract record CallEnd
{
    public sealed record Returned(ErlangTerm Value) : CallEnd;

    public sealed record Raised(string Class, ErlangTerm Reason) : CallEnd
    {
        public bool IsCrash => Class == "error" && RuntimeErrors.Include(Reason);
    }

    /// <summary>It came to where an effect had been, passed a limit, or gave too large a value.</summary>
    public sealed record Abandoned(string Why) : CallEnd;
}

/// <summary>
/// Runs some functions on the VM, as copies that have no effect in them. A copy has another module name and no
/// <c>on_load</c> function, and may call only other copies and what is known to be pure.
/// </summary>
internal sealed class Sandbox
{
    private static int made;

    private readonly CodeAnalysis code;
    private readonly string prefix = $"copy {Interlocked.Increment(ref made)} of ";
    private readonly HashSet<FunctionId> copied = [];
    private readonly HashSet<FunctionId> direct = [];
    private readonly Lock gate = new();
    private int linkedIn;

    public Sandbox(CodeAnalysis code, IEnumerable<FunctionId> roots)
    {
        this.code = code;
        var pending = new Queue<(CoreErlang.Call Call, string Caller)>(
            roots.Select(root => (new CoreErlang.Call(root, [], 0, IsLocal: true), root.Module))
        );
        var room = Budgets.SandboxNodes;
        while (pending.TryDequeue(out var next))
        {
            if (ToCopy(next.Call, next.Caller) is { } function && room > 0 && copied.Add(function.Id))
            {
                room -= function.Size;
                function
                    .Nodes.OfType<CoreErlang.Call>()
                    .ToList()
                    .ForEach(call => pending.Enqueue((call, function.Id.Module)));
            }
        }
    }

    public bool CanRun(FunctionId function) => copied.Contains(function) || direct.Contains(function);

    /// <exception cref="ErlangVmException">The VM died or hung.</exception>
    public ImmutableArray<CallEnd> Run(IEnumerable<ErlangTerm.Call> calls)
    {
        ErlangTerm Encode(ErlangTerm.Call call) =>
            new ErlangTerm.Tuple([
                new ErlangTerm.Atom(ModuleFor(call.Function)),
                new ErlangTerm.Atom(call.Name),
                ErlangTerm.ListOf(call.Arguments.Select(Redirect)),
            ]);
        var batch = ErlangTerm.ListOf(calls.Select(Encode));
        if (batch.Items.IsEmpty)
        {
            return [];
        }

        Link();
        int[] limits = [Budgets.SlowCalls, Budgets.CallReductions, Budgets.CallHeapWords];
        var request = ErlangTerm.Tagged(
            "run",
            new ErlangTerm.Tuple([.. limits.Select(limit => new ErlangTerm.Integer(limit))]),
            batch
        );
        return [.. code.Codebase.Vm.Ask(request).Elements.Select(EndOf)];
    }

    private static CallEnd EndOf(ErlangTerm outcome) =>
        outcome.Label switch
        {
            "returned" => new CallEnd.Returned(outcome.Elements[1]),
            "raised" => new CallEnd.Raised(outcome.Elements[1].AtomName, outcome.Elements[2]),
            _ => new CallEnd.Abandoned(outcome.AtomName),
        };

    // A guard may ask for self() or node(), and cannot give the run up.
    private static bool AsksInAGuard(ErlangFunction function) =>
        function
            .Nodes.OfType<CoreErlang.Case>()
            .SelectMany(choice => choice.Clauses.SelectMany(clause => clause.Guard.Descendants()))
            .Any(node => node is CoreErlang.Call call && !Natives.IsPure(call.Function));

    private static ErlangTerm.Tuple NameOf(FunctionId function) =>
        ErlangTerm.Tagged(function.Name, new ErlangTerm.Integer(function.Arity));

    private string ModuleFor(FunctionId function)
    {
        if (!CanRun(function))
        {
            throw new InvalidOperationException($"{function} is not in the sandbox.");
        }

        return copied.Contains(function) ? prefix + function.Module : function.Module;
    }

    private ErlangTerm Redirect(ErlangTerm term)
    {
        var whole = term.Parts().IsEmpty ? term : term.WithParts([.. term.Parts().Select(Redirect)]);
        return whole is ErlangTerm.Call call ? call with { Module = ModuleFor(call.Function) } : whole;
    }

    /// <summary>The callee, if it is neither called as it is nor left out.</summary>
    private ErlangFunction? ToCopy(CoreErlang.Call call, string caller)
    {
        var (id, codebase) = (call.Function, code.Codebase);
        if (CanRun(id))
        {
            return null;
        }

        if (id.Module == "erlang" && Natives.IsPure(id))
        {
            direct.Add(id);
            return null;
        }

        if (
            code.Effects.CalleeOf(call, caller) is not { } function
            || (caller != id.Module && code.Effects.IsService(id))
        )
        {
            return null;
        }

        // The VM's own module would call the VM's own others, and not the targets that stand in for them.
        var module = codebase.Find(id.Module)!;
        if (
            function.IsNative
                ? code.Effects.IsPure(id)
                : module.Origin.IsInstalled
                    && code.Effects.IsPure(id)
                    && codebase.DependenciesOf(module).Values.All(used => used?.Origin.IsInstalled == true)
        )
        {
            direct.Add(id);
            return null;
        }

        // A copy exports all that it has, so a call of a hidden function would not fail as it should.
        bool IsHidden(CoreErlang.Call inner) =>
            inner is { IsLocal: false, Function.Module: not "erlang" }
            && inner.Function.Module == id.Module
            && !module.Exports(inner.Function);
        return function.IsNative || function.Nodes.OfType<CoreErlang.Call>().Any(IsHidden) || AsksInAGuard(function)
            ? null
            : function;
    }

    private void Link()
    {
        var (codebase, vm) = (code.Codebase, code.Codebase.Vm);
        lock (gate)
        {
            var generation = vm.Start();
            if (linkedIn == generation)
            {
                return;
            }

            var copies = copied
                .GroupBy(function => function.Module)
                .Select(module =>
                    ErlangTerm.Tagged(
                        module.Key,
                        new ErlangTerm.Atom(prefix + module.Key),
                        codebase.Find(module.Key)!.Origin.Request,
                        ErlangTerm.ListOf(module.Select(NameOf))
                    )
                );
            var others = direct.Select(function => ErlangTerm.Tagged(function.Module, NameOf(function).Items));
            vm.Ask(ErlangTerm.Tagged("link", ErlangTerm.ListOf(copies), ErlangTerm.ListOf(others)));
            linkedIn = generation;
        }
    }
}
