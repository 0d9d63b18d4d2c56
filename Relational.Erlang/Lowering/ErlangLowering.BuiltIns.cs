using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// The built-ins that depend on the layout, or that are too common to be calls. The others are in the models, which
// reach the layout through the module `layout`.
internal sealed partial class ErlangLowering
{
    /// <summary>Null if the function is not one of these.</summary>
    private Expression? LowerBuiltIn(
        FunctionId function,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        if (function.Module == "layout" && owner.Module == Codebase.ModelsName)
        {
            return Branching(context, known, next, end => LowerLayoutCall(function.Name, arguments, known, end.Run));
        }

        if (function.Module != "erlang")
        {
            return null;
        }

        var badarg = Crash("badarg", context);
        Expression Deciding(Func<Onward, Onward, Expression> test) =>
            Branching(context, known, next, end =>
                test(then => end.Run(Boolean(true), then), then => end.Run(Boolean(false), then))
            );
        Expression Part(string tag, int count, Func<Expression[], Expression> pick) =>
            known.IfTag(arguments[0], tag, count, (parts, then) => next.Run(pick(parts), then), badarg);
        return (function.Name, arguments) switch
        {
            ("error", [var reason, ..]) => RaiseError(reason, context, known),
            ("throw" or "exit", [var reason]) => PassOn(Tag(function.Name, reason), context, known),
            (var name, _) when IsTest(function) => Deciding((yes, no) => Test(name, arguments, known, yes, no)),
            ("not", [var operand]) => Deciding((yes, no) => IfTrue(operand, known, no, yes, badarg)),
            ("and" or "or" or "xor", [_, _]) => Deciding(
                (yes, no) => Connect(function.Name, arguments, known, yes, no, badarg)
            ),
            ("is_function", [var fun, var arity]) when known.ConstantIn(arity) is { Sign: >= 0 } count => Deciding(
                (yes, no) => known.IfTag(fun, Tags.Fun, 2, (parts, then) => then.IfNumber(parts[0], count, yes, no), no)
            ),
            ("is_record", [var value, var tag, var size])
                when TupleLayout.AtomIn(tag, known) is { } name
                    && known.ConstantIn(size) is { Sign: > 0 } count
                    && count < short.MaxValue => Deciding(
                (yes, no) =>
                    tuples.IfSize(
                        value,
                        (int)count,
                        name,
                        known,
                        (items, then) => then.IfAtom(items[0], name, yes, no),
                        no
                    )
            ),
            ("hd", [_]) => Part(Notation.Cons, 2, cell => cell[0]),
            ("tl", [_]) => Part(Notation.Cons, 2, cell => cell[1]),
            ("length", [var list]) => LowerLength(list, context, known, next),
            ("apply", [var fun, var list]) when ItemsIn(list, known) is { } items => ApplyFun(
                fun,
                items,
                context,
                known,
                next
            ),
            ("element", [_, _]) or ("setelement", [_, _, _]) or ("tuple_size", [_]) => LowerTupleAccess(
                function.Name,
                arguments,
                context,
                known,
                next
            ),
            ("+" or "-" or "*", [var left, var right]) => LowerArithmetic(
                function.Name,
                left,
                right,
                context,
                known,
                next
            ),
            ("div" or "rem", [var left, var right]) => LowerDivision(
                function.Name == "div",
                left,
                right,
                context,
                known,
                next
            ),
            ("bsl" or "bsr" or "band", [var left, var right]) => LowerBitOperation(
                function.Name,
                left,
                right,
                context,
                known,
                next
            ),
            _ => null,
        };
    }

    private static Expression[]? ItemsIn(Expression list, Knowledge known) =>
        known.Resolve(list) switch
        {
            Expression.Tag(Notation.Nil, _) => [],
            Expression.Tag(Notation.Cons, Expression.Pair(var head, var tail)) when ItemsIn(tail, known) is { } rest =>
            [
                head,
                .. rest,
            ],
            _ => null,
        };

    private static Expression IfTrue(Expression value, Knowledge known, Onward yes, Onward no, Onward neither) =>
        known.IfAtom(value, Notation.True, yes, then => then.IfAtom(value, Notation.False, no, neither));

    private static Expression Connect(
        string name,
        Expression[] operands,
        Knowledge known,
        Onward yes,
        Onward no,
        Onward badarg
    )
    {
        Onward Second(Onward ifTrue, Onward ifFalse) => then => IfTrue(operands[1], then, ifTrue, ifFalse, badarg);
        return name switch
        {
            "and" => IfTrue(operands[0], known, Second(yes, no), Second(no, no), badarg),
            "or" => IfTrue(operands[0], known, Second(yes, yes), Second(yes, no), badarg),
            _ => IfTrue(operands[0], known, Second(no, yes), Second(yes, no), badarg),
        };
    }

    // It gives a bare number, so that sums of lengths need no further test.
    private Expression LowerLength(Expression list, Context context, Knowledge known, Sequel next)
    {
        Expression Count(Knowledge then) =>
            Let(Call(new Expression.Reference(ListLength.Function), then.Resolve(list)), length =>
                next.Run(Integer(length), then)
            );
        return context.Catches || context.IsGuard
            ? IfModel("is_proper", [list], known, Count, Crash("badarg", context))
            : Count(known);
    }

    private Expression LowerTupleAccess(
        string name,
        Expression[] arguments,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var badarg = Crash("badarg", context);
        var subject = arguments[name == "tuple_size" ? 0 : 1];
        Expression Access(Sequel end)
        {
            Expression At(Expression[] items, Expression index, int place, Knowledge now) =>
                place == items.Length
                    ? badarg(now)
                    : now.IfNumber(
                        index,
                        place + 1,
                        then => Use(items, place, then),
                        then => At(items, index, place + 1, then)
                    );
            Expression Use(Expression[] items, int place, Knowledge then) =>
                name == "element"
                    ? end.Run(items[place], then)
                    : tuples.Build([.. items[..place], arguments[2], .. items[(place + 1)..]], then, end.Run);
            Expression Sized(Expression[] items, Knowledge then) =>
                name == "tuple_size"
                    ? end.Run(Integer(Numeral(items.Length)), then)
                    : then.IfInteger(arguments[0], (index, now) => At(items, index, 0, now), badarg);
            Expression Other(Expression items, Knowledge then) =>
                name switch
                {
                    "tuple_size" => LowerLength(items, context with { Catches = false, OnError = null }, then, end),
                    "element" => CallCode(Model("item", 2), [arguments[0], items], context, then, end)!,
                    _ => CallCode(
                        Model("replace", 3),
                        [arguments[0], items, arguments[2]],
                        context,
                        then,
                        new Sequel((changed, now) => end.Run(Tag(Tags.AnyTuple, changed), now))
                    )!,
                };
            return tuples.IfAny(subject, known, Sized, Other, badarg);
        }

        var isOnePath =
            known.Head(subject) is Expression.Tag
            && (name == "tuple_size" || known.ConstantIn(arguments[0]) is not null);
        return isOnePath ? Access(next) : Branching(context, known, next, Access);
    }

    // The models have tested the arguments of these.
    private Expression LowerLayoutCall(string name, Expression[] arguments, Knowledge known, WithValue next)
    {
        Expression Answer(bool truth, Knowledge then) => next(Boolean(truth), then);
        Expression Open(string tag, int count, WithParts use) =>
            known.IfTag(arguments[^1], tag, count, use, _ => Stuck);
        Expression OpenMap(WithParts use) => IfMap(arguments[^1], known, use, _ => Stuck);
        return name switch
        {
            "has_floats" => Answer(layout.HasFloats, known),
            "is_moderate" => Open(Tags.Float, 1, (inner, then) =>
                then.IfTag(inner[0], Tags.Moderate, (_, now) => Answer(true, now), now => Answer(false, now))
            ),
            "items" => tuples.IfAny(arguments[0], known, (items, then) => next(List(items), then), next, _ => Stuck),
            "tuple" => tuples.FromList(arguments[0], known, next),
            "arity" => Open(Tags.Fun, 2, (parts, then) => next(Integer(parts[0]), then)),
            "whole_bytes" => Open(Tags.Bits, 3, (parts, then) => next(Integer(parts[0]), then)),
            "further_bits" => Open(Tags.Bits, 3, (parts, then) => next(Integer(parts[1]), then)),
            "binary" => known.IfInteger(
                arguments[0],
                (size, then) => SomeBits(size, Numeral(0), "binary", arguments, then, next),
                _ => Stuck
            ),
            "slot" => OpenMap((parts, then) => GetSlot(parts, arguments[0], then, next)),
            "with_slot" => OpenMap((parts, then) => SetSlot(parts, arguments[0], arguments[1], then, next)),
            "merge" => OpenMap(
                (second, then) => IfMap(arguments[0], then, (first, now) => Merge(first, second, now, next), _ => Stuck)
            ),
            "entries" => OpenMap((parts, then) => Entries(parts, then, next)),
            _ => throw new InvalidOperationException($"The layout has no function {name}."),
        };
    }
}
