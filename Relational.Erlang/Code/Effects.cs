using System.Collections.Concurrent;

namespace Relational.Erlang;

/// <summary>What a function may come to do, through all that it mentions.</summary>
internal sealed class Effects(Codebase codebase)
{
    private readonly ConcurrentDictionary<(Question, FunctionId), bool> answers = [];

    private enum Question
    {
        AnyEffect,
        EffectOrFun,
        EffectInItsModule,
    }

    /// <summary>
    /// It can reach no effect, no call that is unknown until it is run, and no module that runs code when loaded.
    /// </summary>
    public bool IsPure(FunctionId function) => !Reaches(Question.AnyEffect, function);

    /// <summary>It is pure, and calls no fun either, so its arguments settle its result.</summary>
    public bool IsSelfContained(FunctionId function) => !Reaches(Question.EffectOrFun, function);

    /// <summary>
    /// It is how a library offers an effect, as <c>io:format</c> is: the effect is in the code of its own module. Such
    /// a function is known to other modules by its spec.
    /// </summary>
    public bool IsService(FunctionId function) =>
        codebase.Find(function.Module) is { } module
        && module.Specs.ContainsKey(function)
        && codebase.IsPartOfOtp(function.Module)
        && Reaches(Question.EffectInItsModule, function);

    /// <summary>The function that a call runs; null if it is missing or hidden.</summary>
    public ErlangFunction? CalleeOf(CoreErlang.Call call, string caller)
    {
        var module = codebase.Find(call.Function.Module, caller);
        return module is not null && (call.IsLocal || module.Exports(call.Function))
            ? module.Functions.GetValueOrDefault(call.Function)
            : null;
    }

    private static bool IsSign(Question question, CoreErlang node) =>
        node switch
        {
            _ when Natives.IsReceiving(node) => true,

            // A stack trace depends on more than the arguments.
            CoreErlang.Catch or CoreErlang.Primop { Name: not ("match_fail" or "raise" or "bs_init_writable") } =>
                question == Question.EffectOrFun,
            CoreErlang.DynamicCall or CoreErlang.Unknown => question != Question.EffectInItsModule,
            CoreErlang.Apply { Callee: not CoreErlang.FunctionName }
            or CoreErlang.Call { Function: ("erlang", "apply", 2) } => question == Question.EffectOrFun,
            _ => false,
        };

    private bool Reaches(Question question, FunctionId root) =>
        answers.TryGetValue((question, root), out var answer)
            ? answer
            : answers[(question, root)] = Search(question, root);

    // Calls within a module are followed first, since an answer found there saves reading other modules.
    private bool Search(Question question, FunctionId root)
    {
        var seen = new HashSet<FunctionId> { root };
        var pending = new LinkedList<(CoreErlang.Call Call, string Caller)>();
        pending.AddFirst((new CoreErlang.Call(root, [], 0, IsLocal: true), root.Module));
        while (pending.First?.Value is var (call, caller))
        {
            pending.RemoveFirst();
            if (Inspect(question, call, caller, root, out var function))
            {
                return true;
            }

            foreach (
                var inner in (function?.Nodes ?? []).OfType<CoreErlang.Call>().Where(inner => seen.Add(inner.Function))
            )
            {
                var isNear = inner.Function.Module == call.Function.Module || inner.Function.Module == "erlang";
                _ = isNear
                    ? pending.AddFirst((inner, call.Function.Module))
                    : pending.AddLast((inner, call.Function.Module));
            }
        }

        return false;
    }

    /// <param name="code">The callee, if the answer lies in what it calls.</param>
    private bool Inspect(
        Question question,
        CoreErlang.Call call,
        string caller,
        FunctionId root,
        out ErlangFunction? code
    )
    {
        code = null;
        var isLocalQuestion = question == Question.EffectInItsModule;
        var isInErlang = call.Function.Module == "erlang";
        if (
            (isInErlang && Natives.IsPure(call.Function))
            || (isLocalQuestion && !isInErlang && call.Function.Module != root.Module)
        )
        {
            return false;
        }

        if (CalleeOf(call, caller) is not { } function)
        {
            return true;
        }

        if (function.IsNative)
        {
            var isDynamic = call.Function is ("erlang", "apply" or "make_fun" or "function_exported", _);
            return !(function.IsBuiltIn && Natives.IsPure(function.Id)) && !(isLocalQuestion && isDynamic);
        }

        code = function;
        return (!isLocalQuestion && codebase.Find(function.Id.Module)!.HasOnLoad)
            || function.Nodes.Any(node => IsSign(question, node));
    }
}
