using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// Tests: expressions that give a Boolean and never raise. They are lowered to branches.
internal sealed partial class ErlangLowering
{
    private static readonly HashSet<string> Comparisons = ["=:=", "=/=", "==", "/=", "<", ">", "=<", ">="];

    private static readonly HashSet<string> TypeTests =
    [
        "is_atom",
        "is_binary",
        "is_bitstring",
        "is_boolean",
        "is_float",
        "is_function",
        "is_integer",
        "is_list",
        "is_map",
        "is_number",
        "is_pid",
        "is_port",
        "is_reference",
        "is_tuple",
    ];

    private static bool IsTruth(CoreErlang node) => node is CoreErlang.Literal(ErlangTerm.Atom("true" or "false"));

    private static bool IsSimple(CoreErlang node) =>
        node is CoreErlang.Variable or CoreErlang.Literal or CoreErlang.Fun
        || (node is CoreErlang.Cons or CoreErlang.Tuple && node.Parts().All(IsSimple));

    private static bool IsTest(FunctionId function) =>
        function switch
        {
            ("erlang", var name, 1) => TypeTests.Contains(name),
            ("erlang", var name, 2) => Comparisons.Contains(name),
            _ => false,
        };

    private static bool IsTest(CoreErlang node, Context context) =>
        node switch
        {
            CoreErlang.Variable variable => context.Tests.ContainsKey(variable.Name),
            CoreErlang.Call(("erlang", "and" or "or", 2) or ("erlang", "not", 1), var operands, _, _) => operands.All(
                operand => IsTruth(operand) || IsTest(operand, context)
            ),
            CoreErlang.Call call => IsTest(call.Function) && call.Arguments.All(IsSimple),
            CoreErlang.Try(var subject, [var name], CoreErlang.Variable body, _, var handler) => context.IsGuard
                && body.Name == name
                && IsTruth(handler)
                && GivesBoolean(subject),
            _ => false,
        };

    private static bool GivesBoolean(CoreErlang node) =>
        node switch
        {
            CoreErlang.Let let => GivesBoolean(let.Body),
            CoreErlang.Case choice => choice.Clauses.All(clause => Raises(clause.Body) || GivesBoolean(clause.Body)),
            CoreErlang.Call { Function: ("erlang", var name, _) } => Comparisons.Contains(name)
                || TypeTests.Contains(name)
                || name is "and" or "or" or "not" or "xor" or "is_map_key",
            _ => IsTruth(node),
        };

    private Expression Test(CoreErlang test, Context context, Knowledge known, Onward yes, Onward no)
    {
        program.Spend();
        Onward Then(CoreErlang other) => now => Test(other, context, now, yes, no);
        switch (test)
        {
            case CoreErlang.Literal literal:
                return literal.Value == ErlangTerm.Of(true) ? yes(known) : no(known);
            case CoreErlang.Variable variable:
                return Test(context.Tests[variable.Name].Test, context.Tests[variable.Name].Context, known, yes, no);
            case CoreErlang.Try attempt:
                var decide = new Sequel((value, then) => then.IfAtom(value, Notation.True, yes, no));
                return Lower(attempt.Subject, context with { OnError = Then(attempt.Handler) }, known, decide);
            case CoreErlang.Call({ Name: "not" }, [var operand], _, _):
                return Test(operand, context, known, no, yes);
            case CoreErlang.Call({ Name: "and" }, [var first, var second], _, _):
                return Test(first, context, known, Then(second), no);
            case CoreErlang.Call({ Name: "or" }, [var first, var second], _, _):
                return Test(first, context, known, yes, Then(second));
            default:
                var call = (CoreErlang.Call)test;
                return LowerAll(call.Arguments, context, known, (operands, then) =>
                    Test(call.Function.Name, operands, then, yes, no)
                );
        }
    }

    private Expression Test(string name, Expression[] operands, Knowledge known, Onward yes, Onward no)
    {
        var (left, right) = (operands[0], operands[^1]);
        Expression Has(string tag, int parts, Knowledge now, Onward otherwise) =>
            now.IfTag(left, tag, parts, (_, then) => yes(then), otherwise);
        return name switch
        {
            "=:=" => IfSame(left, right, known, yes, no),
            "=/=" => IfSame(left, right, known, no, yes),
            "==" => IfEqual(left, right, known, yes, no),
            "/=" => IfEqual(left, right, known, no, yes),
            "<" => IfBefore(left, right, known, yes, no),
            ">" => IfBefore(right, left, known, yes, no),
            ">=" => IfBefore(left, right, known, no, yes),
            "=<" => IfBefore(right, left, known, no, yes),
            "is_atom" => Has(Tags.Atom, 1, known, then => Test("is_boolean", operands, then, yes, no)),
            "is_integer" => Has(Tags.Integer, 1, known, no),
            "is_float" => IfFloat(left, known, yes, no),
            "is_number" => Has(Tags.Integer, 1, known, then => IfFloat(left, then, yes, no)),
            "is_boolean" => known.IfAtom(left, Notation.True, yes, then => then.IfAtom(left, Notation.False, yes, no)),
            "is_list" => Has(Notation.Cons, 2, known, then => Has(Notation.Nil, 0, then, no)),
            "is_tuple" => tuples.IfAny(left, known, (_, then) => yes(then), (_, then) => yes(then), no),
            "is_map" => IfMap(left, known, (_, then) => yes(then), no),
            "is_function" => Has(Tags.Fun, 2, known, no),
            "is_bitstring" => Has(Tags.Bits, 3, known, no),
            "is_binary" => known.IfTag(left, Tags.Bits, 3, (parts, then) => then.IfNumber(parts[1], 0, yes, no), no),
            _ => known.IfTag(
                left,
                Tags.Handle,
                (inner, then) => then.IfTag(inner, name["is_".Length..], (_, now) => yes(now), no),
                no
            ),
        };
    }

    private Expression IfFloat(Expression value, Knowledge known, Onward yes, Onward no) =>
        layout.HasFloats ? known.IfTag(value, Tags.Float, (_, then) => yes(then), no) : no(known);

    /// <summary>Tests with <c>==</c>.</summary>
    private Expression IfEqual(Expression left, Expression right, Knowledge known, Onward yes, Onward no)
    {
        bool HoldsNoNumber(Expression value) =>
            known.Head(value)
                is Expression.Tag(Tags.Atom or Tags.Bits or Notation.Nil or Notation.True or Notation.False, _);
        if (!layout.HasFloats || HoldsNoNumber(left) || HoldsNoNumber(right))
        {
            return IfSame(left, right, known, yes, no);
        }

        if (known.IntegerIn(left) is null && known.IntegerIn(right) is null)
        {
            return IfModel("equal", [left, right], known, yes, no);
        }

        var other = known.IntegerIn(left) is null ? left : right;
        return IfFloat(
            other,
            known,
            then => IfModel("ranks_equally", [left, right], then, yes, no),
            then => IfSame(left, right, then, yes, no)
        );
    }

    /// <summary>Tests with <c>&lt;</c>. Numbers come before all other terms.</summary>
    private Expression IfBefore(Expression left, Expression right, Knowledge known, Onward yes, Onward no)
    {
        Expression ByRank(Knowledge then) => IfModel("ranks_before", [left, right], then, yes, no);
        if (known.IntegerIn(left) is { } first)
        {
            return known.IfInteger(
                right,
                (second, then) => then.IfLess(first, second, yes, no),
                then => IfFloat(right, then, ByRank, yes)
            );
        }

        if (known.IntegerIn(right) is { } last)
        {
            return known.IfInteger(
                left,
                (number, then) => then.IfLess(number, last, yes, no),
                then => IfFloat(left, then, ByRank, no)
            );
        }

        program.Wanted.Orders = true;
        if (layout.Style.HasFlag(LayoutStyle.Numeric))
        {
            return IfIntegers(
                left,
                right,
                known,
                (numbers, then) => then.IfLess(numbers[0], numbers[1], yes, no),
                _ => Stuck
            );
        }

        return layout.HasAnyTerm && layout.Style.HasFlag(LayoutStyle.Loose)
            ? ByRank(known)
            : IfModel("before", [left, right], known, yes, no);
    }

    private Expression IfModel(string name, Expression[] arguments, Knowledge known, Onward yes, Onward no) =>
        Let(CallTotal(name, known, arguments), answer => known.IfAtom(answer, Notation.True, yes, no));
}
