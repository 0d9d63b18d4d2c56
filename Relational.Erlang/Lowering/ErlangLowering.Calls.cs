using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// Calls of code, of funs, and of what is known only by its spec.
internal sealed partial class ErlangLowering
{
    private CodeAnalysis Code => program.Code;

    private ErlangFunction Model(string name, int arity) =>
        Code.Codebase.Models.Functions[new FunctionId(Codebase.ModelsName, name, arity)];

    /// <summary>Calls a function of the models that never raises.</summary>
    private Expression CallTotal(string name, Knowledge known, params Expression[] arguments) =>
        Call(program.Mention(Model(name, arguments.Length), catches: false)!, known.Resolve(arguments));

    private Expression LowerCall(
        CoreErlang.Call call,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var function = call.Function;
        if (LowerBuiltIn(function, arguments, context, known, next) is { } builtIn)
        {
            return builtIn;
        }

        if (function.Module == "maps" || function.Name is "map_get" or "is_map_key")
        {
            program.Wanted.AddKey(arguments.Length > 0 ? KeyIn(arguments[0], known) : null);
        }

        if (Code.ModelOf(function) is { } model)
        {
            return CallCode(model, arguments, context, known, next)!;
        }

        if (Code.Effects.CalleeOf(call, owner.Module) is not { } callee)
        {
            return Unknown(
                $"a call of {Dialect.Of(owner.Module).Qualified(function)}, which was not found",
                call.Line,
                context,
                known,
                next
            );
        }

        if (Code.IsKnownBySpec(callee, owner.Module))
        {
            return CallBySpec(call, arguments, context, known, next);
        }

        // A spec is proved for funs that are pure, and one that needs a path may be given others.
        if (
            !context.Catches
            && !context.IsGuard
            && !program.NeedsPath(function)
            && program.Plan.Proved.TryGetValue(function, out var assumed)
        )
        {
            program.Assumed.UnionWith(assumed);
            return CallProved(function, arguments, context, known, next);
        }

        return CallCode(callee, arguments, context, known, next) ?? CallLeftOut(call, arguments, context, known, next);
    }

    private Expression CallLeftOut(
        CoreErlang.Call call,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var (function, selection) = (call.Function, program.Plan.Selection);
        if (selection.IsProbing)
        {
            return Let(Call(program.Probe(function)), _ => Stuck);
        }

        if (selection.Refused.Contains(function))
        {
            var name = Dialect.Of(owner.Module).Qualified(function);
            program.Gaps.Add(
                new Unmodelled($"more code than one proof can hold, at the call of {name}", owner, call.Line)
            );
        }

        return Anything($"{function}", arguments, context, known, next);
    }

    // Outside the spec nothing is known: the call may be stuck, or may give any value.
    private Expression CallProved(
        FunctionId function,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var types = program.Types;
        CoreType ArrowOf(SpecClause clause)
        {
            var parameters = clause.Parameters.Select(parameter => types.Encode(parameter, Slack.Narrower));
            return new CoreType.Arrow(TypeEncoder.Pack([.. parameters]), types.Encode(clause.Result, Slack.Wider));
        }

        var callee = program.Declared($"proved {function}", () =>
            Code.Types.Read(Code.Codebase.Find(function.Module)!.Specs[function]).Select(ArrowOf).ToList() is var arrows
            && arrows.Count == 1
                ? arrows[0]
                : new CoreType.Intersection([.. arrows])
        );
        return Invoke(new LocalFunction(callee, Catches: false, TakesPath: false), arguments, context, known, next);
    }

    private Expression? CallCode(
        ErlangFunction function,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var catches = context.Catches || context.IsGuard;
        return program.Mention(function, catches) is { } callee
            ? Invoke(
                new LocalFunction(callee, catches, program.NeedsPath(function.Id)),
                arguments,
                context,
                known,
                next
            )
            : null;
    }

    private Expression Invoke(
        LocalFunction callee,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var values = known.Resolve(arguments);
        return Receive(
            Call(callee.Value, callee.TakesPath ? [NewPath(context), .. values] : values),
            callee.Catches,
            context,
            known,
            next
        );
    }

    // Each place in a function is reached at most once in a call of it, so the place and the path tell this call from
    // all others. An unknown function joins them, since the automata would follow a path that they could see.
    private Expression NewPath(Context context) =>
        Call(program.Opaque("path", () => new CoreType.Top()), Numeral(program.NextSite()), context.Path ?? Unit);

    private Expression LowerApply(CoreErlang.Apply apply, Context context, Knowledge known, Sequel next)
    {
        if (apply.Callee is CoreErlang.FunctionName name)
        {
            return LowerAll(apply.Arguments, context, known, (arguments, then) =>
                Invoke(context.Functions[name], arguments, context, then, next)
            );
        }

        return LowerAll([apply.Callee, .. apply.Arguments], context, known, (values, then) =>
            ApplyFun(values[0], values[1..], context, then, next)
        );
    }

    private Expression ApplyFun(Expression fun, Expression[] arguments, Context context, Knowledge known, Sequel next)
    {
        Expression WrongArity(Knowledge then) =>
            context.Catches
                ? tuples.Build([fun, List(arguments)], then, (call, now) => Crash("badarity", context, call)(now))
                : Stuck;
        Expression Run(Expression[] parts, Knowledge then) =>
            then.IfNumber(
                parts[0],
                arguments.Length,
                now =>
                    Invoke(
                        new LocalFunction(parts[1], layout.Catches, layout.HasEffects),
                        arguments,
                        context,
                        now,
                        next
                    ),
                WrongArity
            );
        return known.IfTag(fun, Tags.Fun, 2, Run, Crash("badfun", context, fun));
    }

    /// <summary>Some value of a type, possibly another each time.</summary>
    private Expression AnyValueOf(string name, ErlangType type, Context context)
    {
        program.Wanted.HasEffects = true;
        return Call(program.Opaque(name, () => program.Types.Encode(type, Slack.Wider)), NewPath(context));
    }

    private Expression CallBySpec(
        CoreErlang.Call call,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var (function, types) = (call.Function, program.Types);
        var name = Dialect.Of(owner.Module).Qualified(function);
        if (
            Code.Codebase.Find(function.Module)!.Specs.GetValueOrDefault(function) is not { } spec
            || function is ("erlang", "apply", _)
        )
        {
            return Unknown($"a call of {name}, which has no model", call.Line, context, known, next);
        }

        var clauses = Code.Types.Read(spec);
        CoreType Result() => TypeEncoder.Either(clauses.Select(clause => types.Encode(clause.Result, Slack.Wider)));
        if (function.Module == Codebase.ModelsName)
        {
            return Let(Call(program.Opaque(function.Name, Result), known.Resolve(arguments)), value =>
                next.Run(value, known)
            );
        }

        program.Assumed.Add(name);
        var isPure = Code.Effects.IsSelfContained(function);
        if (isPure && !Natives.IsTotal(function))
        {
            program.Gaps.Add(new Unmodelled($"a call of {name}, which can fail and has no model", owner, call.Line));
            return Fallible(name, Result, known.Resolve(arguments), context, known, next);
        }

        // Outside its spec it may be stuck, or may return as it does inside. Under a handler it may also raise
        // anything.
        program.Wanted.HasEffects |= !isPure;
        var catches = context.Catches || context.IsGuard;
        var demand = program.Opaque(
            $"{name} takes",
            () => new CoreType.Unit(),
            () =>
                TypeEncoder.Either(
                    clauses.Select(clause =>
                        TypeEncoder.Pack([
                            .. clause.Parameters.Select(parameter => types.Encode(parameter, Slack.Narrower)),
                        ])
                    )
                )
        );
        var outcome = catches
            ? program.Opaque($"{name} ends", () => types.Outcomes(Result(), Slack.Wider))
            : program.Opaque(name, Result);
        var result = isPure ? Call(outcome, known.Resolve(arguments)) : Call(outcome, NewPath(context));
        return Let(Call(demand, known.Resolve(arguments)), _ => Receive(result, catches, context, known, next));
    }

    private Expression Unknown(string what, int line, Context context, Knowledge known, Sequel next)
    {
        if (program.Plan.Selection.IsProbing)
        {
            return Stuck;
        }

        program.Gaps.Add(new Unmodelled(what, owner, line));
        return Anything(what, [], context, known, next);
    }

    /// <summary>Code of which nothing is known: it may return any term, crash, or raise anything.</summary>
    /// <param name="arguments">They tell its calls apart in a function that has no path, and so no effect.</param>
    private Expression Anything(string name, Expression[] arguments, Context context, Knowledge known, Sequel next)
    {
        program.Wanted.HasEffects = true;
        CoreType Result() => program.Types.Encode(ErlangType.Term, Slack.Wider);
        return Fallible(name, Result, [NewPath(context), .. known.Resolve(arguments)], context, known, next);
    }

    private Expression Fallible(
        string name,
        Func<CoreType> result,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var types = program.Types;
        var catches = context.Catches || layout.Catches;
        CoreType Outcomes() =>
            catches
                ? TypeEncoder.Either(
                    types.Outcomes(result(), Slack.Wider),
                    TypeEncoder.Tag(Tags.Crash, types.Encode(ErlangType.Term, Slack.Wider))
                )
                : TypeEncoder.Either(
                    TypeEncoder.Tag(Tags.Value, result()),
                    TypeEncoder.Tag(Tags.Crash, new CoreType.Unit())
                );
        return Receive(Call(program.Opaque($"{name} ends", Outcomes), arguments), catches: true, context, known, next);
    }
}
