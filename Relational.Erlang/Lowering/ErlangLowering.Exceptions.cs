using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// Raising, passing on and catching exceptions.
internal sealed partial class ErlangLowering
{
    private static readonly ErlangType StackTrace = ErlangType.ListOf(
        new ErlangType.Union([
            new ErlangType.Tuple([new ErlangType.Atom(null), new ErlangType.Atom(null), ArityOrArguments, Places]),
            new ErlangType.Tuple([new ErlangType.Fun(null, ErlangType.Term), ArityOrArguments, Places]),
        ])
    );

    private static ErlangType ArityOrArguments =>
        new ErlangType.Union([new ErlangType.Integers(0, 255), ErlangType.ListOf(ErlangType.Term)]);

    private static ErlangType Places =>
        ErlangType.ListOf(new ErlangType.Tuple([new ErlangType.Atom(null), ErlangType.Term]));

    private Expression Crashed => program.Plan.LeastItem is null ? Stuck : Stop;

    /// <summary>Goes on with the value of a call, or passes its exception on.</summary>
    /// <param name="catches">The call returns its exceptions as values.</param>
    private Expression Receive(Expression call, bool catches, Context context, Knowledge known, Sequel next)
    {
        if (next.IsReturn && catches == context.Catches)
        {
            return call;
        }

        return Let(call, result =>
            catches
                ? known.IfTag(result, Tags.Value, next.Run, then => PassOn(result, context, then))
                : next.Run(result, known)
        );
    }

    private Expression PassOn(Expression exception, Context context, Knowledge known)
    {
        if (context.OnError is { } fail)
        {
            return fail(known);
        }

        return context.Catches
            ? known.Resolve(exception)
            : known.IfTag(exception, Tags.Crash, (_, _) => Crashed, _ => Stop);
    }

    /// <summary>Raises a runtime error whose reason is an atom, or a pair of an atom and a value.</summary>
    private Onward Crash(string reason, Context context, Expression? culprit = null) =>
        known =>
            culprit is null || context.IsGuard || !context.Catches
                ? PassOn(Tag(Tags.Crash, Atom(reason)), context, known)
                : tuples.Build([Atom(reason), culprit], known, (pair, then) =>
                    PassOn(Tag(Tags.Crash, pair), context, then)
                );

    /// <summary>
    /// An exception whose details nothing can see is lowered without them, so that they add nothing to the layout.
    /// </summary>
    private Expression? RaiseAtOnce(CoreErlang node, Context context, Knowledge known)
    {
        if (
            !Raises(node)
            || node is CoreErlang.Primop { Name: "raise" }
            || !node.Parts().All(part => IsSimple(part) || part is CoreErlang.Map { Entries.IsEmpty: true })
        )
        {
            return null;
        }

        if (node is CoreErlang.Call({ Name: "error", Arity: > 1 } function, var arguments, _, _) call)
        {
            return Lower(
                call with
                {
                    Function = function with { Arity = 1 },
                    Arguments = arguments[..1],
                },
                context,
                known,
                Sequel.Return(context)
            );
        }

        var lead = node.Parts().First() switch
        {
            CoreErlang.Tuple([CoreErlang.Literal(ErlangTerm.Atom first), ..] and var items)
                when items.Length == 2 || node is CoreErlang.Primop => first.Name,
            CoreErlang.Literal(ErlangTerm.Tuple tuple) when tuple.Items.Length == 2 || node is CoreErlang.Primop =>
                tuple.Tag,
            _ => null,
        };
        if (lead == "function_clause" && node is CoreErlang.Primop)
        {
            return Crash(lead, context)(known);
        }

        if (context.Catches || context.IsGuard)
        {
            return context.OnError?.Invoke(known);
        }

        return node switch
        {
            CoreErlang.Call { Function.Name: not "error" } => Stop,
            _ when lead is not null => RuntimeErrors.Reasons.Contains(lead) ? Crashed : Stop,
            _ => null,
        };
    }

    private Expression RaiseError(Expression reason, Context context, Knowledge known)
    {
        Expression Raise(string kind, Knowledge then) => PassOn(Tag(kind, reason), context, then);
        Expression Among(Expression atom, int place, Knowledge now) =>
            place == RuntimeErrors.Reasons.Length
                ? Raise(Tags.Error, now)
                : now.IfAtom(
                    atom,
                    RuntimeErrors.Reasons[place],
                    then => Raise(Tags.Crash, then),
                    then => Among(atom, place + 1, then)
                );
        return context.OnError?.Invoke(known)
            ?? tuples.IfSize(
                reason,
                2,
                null,
                known,
                (pair, then) => Among(pair[0], 0, then),
                then => Among(reason, 0, then)
            );
    }

    private Expression LowerPrimop(
        CoreErlang.Primop primop,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        switch (primop.Name, primop.Arguments)
        {
            case ("match_fail", [_]):
                return RaiseError(arguments[0], context, known);
            case ("raise", [_, _]):
                return PassOn(arguments[0], context, known);
            case ("raw_raise", [_, _, _]):
                return CallCode(Model("raise", 2), arguments[..2], context, known, next)!;
            case ("build_stacktrace", [_]):
                return Let(AnyValueOf("stack trace", StackTrace, context), stack => next.Run(stack, known));
            case ("bs_init_writable", [_]):
                return next.Run(BitsOf(new ErlangTerm.Bits([])), known);
            case ("recv_peek_message", []):
                program.Assumed.Add("receive");
                return Let(AnyValueOf("has mail", ErlangType.Boolean, context), found =>
                    Let(AnyValueOf("message", ErlangType.Term, context), message =>
                        next.Run(Pack(found, message), known)
                    )
                );
            case ("recv_wait_timeout", [var time]):
                program.Assumed.Add("receive");
                return time is CoreErlang.Literal(ErlangTerm.Atom("infinity"))
                    ? next.Run(Boolean(false), known)
                    : Let(AnyValueOf("timed out", ErlangType.Boolean, context), expired =>
                        Wait(expired, context, known, next)
                    );
            case ("recv_next" or "remove_message", []):
                return next.Run(Boolean(true), known);
            default:
                return Unknown($"the operation {primop.Name} of a later OTP", primop.Line, context, known, next);
        }
    }

    // A time that is no timeout raises timeout_value, which only a handler can tell from not returning.
    private Expression Wait(Expression expired, Context context, Knowledge known, Sequel next) =>
        context.Catches
            ? Let(AnyValueOf("bad timeout", ErlangType.Boolean, context), bad =>
                Branching(context, known, next, end =>
                    known.IfAtom(
                        bad,
                        Notation.True,
                        then => PassOn(Tag(Tags.Error, Atom("timeout_value")), context, then),
                        then => end.Run(expired, then)
                    )
                )
            )
            : next.Run(expired, known);

    private Expression LowerTry(CoreErlang.Try attempt, Context context, Knowledge known, Sequel next)
    {
        Expression Body(Expression value, Knowledge then, Sequel end) =>
            then.Unpack(value, attempt.Variables.Length, (parts, now) =>
                Lower(attempt.Body, context.Binding(attempt.Variables, parts), now, end)
            );
        if (context.IsGuard)
        {
            var inner = context with { OnError = then => Lower(attempt.Handler, context, then, next) };
            return Lower(attempt.Subject, inner, known, new Sequel((value, then) => Body(value, then, next)));
        }

        // The exception itself serves as the raw stack trace, which is only ever raised again or dropped.
        return Branching(context, known, next, end =>
            Let(
                Function(3, caught => Lower(attempt.Handler, context.Binding(attempt.Caught, caught), known, end)),
                handler =>
                    Catching(
                        attempt.Subject,
                        context,
                        known,
                        value => Body(value, known, end),
                        (kind, reason) =>
                            Call(handler, Atom(kind == Tags.Crash ? Tags.Error : kind), reason, Tag(kind, reason))
                    )
            )
        );
    }

    private Expression LowerCatch(CoreErlang.Catch attempt, Context context, Knowledge known, Sequel next) =>
        Branching(context, known, next, end =>
        {
            Expression Exit(Expression reason, Knowledge then) => tuples.Build([Atom("EXIT"), reason], then, end.Run);
            return Catching(
                attempt.Body,
                context,
                known,
                value => end.Run(value, known),
                (kind, reason) =>
                    kind switch
                    {
                        Tags.Throw => end.Run(reason, known),
                        Tags.Exit => Exit(reason, known),
                        _ => Let(AnyValueOf("stack trace", StackTrace, context), stack =>
                            tuples.Build([reason, stack], known, Exit)
                        ),
                    }
            );
        });

    private Expression Catching(
        CoreErlang subject,
        Context context,
        Knowledge known,
        Func<Expression, Expression> returned,
        Func<string, Expression, Expression> raised
    )
    {
        program.Wanted.Catches = true;
        var inner = context with { Catches = true };
        return Match(
            Lower(subject, inner, known, Sequel.Return(inner)),
            [
                Arm(Tags.Value, 1, value => returned(value[0])),
                .. Tags.Deliberate.Prepend(Tags.Crash).Select(kind => Arm(kind, 1, reason => raised(kind, reason[0]))),
            ]
        );
    }
}
