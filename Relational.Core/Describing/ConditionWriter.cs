using System.Diagnostics;
using Relational.Kernel;
using Relational.Language;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Describing;

/// <summary>
/// Writes one condition as an expression. A function that has no name in scope is written out: in place if it is a
/// nameless part of its caller, and otherwise once, in a <c>let rec</c> around the whole.
/// </summary>
internal sealed partial class ConditionWriter(Terms terms, TypeNames names, ValueNames values)
{
    private readonly Dictionary<Term, Expr> locals = [];
    private readonly Dictionary<Function, string> hoisted = [];
    private readonly Queue<Function> unwritten = [];
    private Function? current;
    private bool meetsSet;

    private Expr True => field ??= Constant(terms.True);

    private Expr False => field ??= Constant(terms.False);

    public Expr Write(Bound condition)
    {
        var mark = names.Mark;
        var test = condition.ConditionOf() is { } function ? WriteText(function, condition) : Write(condition.Lower);
        if (condition.Upper.Kind == Kind.Top)
        {
            test = new LetExpr(new WildcardPattern(), null, test, True);
        }

        var functions = new List<RecursiveFunction>();
        while (unwritten.TryDequeue(out var next))
        {
            functions.Add(new RecursiveFunction(new Identifier(hoisted[next]), null, WriteHoisted(next)));
        }

        names.Forget(mark);

        // An operand that is a set stands for a function or a record of which little is known. The clause is given up.
        return meetsSet ? False : functions.Count > 0 ? new LetRecExpr([.. functions], test) : test;
    }

    private static Expr WriteOperation(Primitive primitive, Expr left, Expr right) => primitive.Kind switch
    {
        PrimitiveKind.SetField => new UpdateExpr(left, [new(new Identifier(primitive.Label), right)]),
        PrimitiveKind.Subtract when left is IntegerExpr { Value.IsZero: true } && right is not IntegerExpr =>
            new UnaryExpr(UnaryOperator.Negate, right),
        _ => new BinaryExpr(
            Enum.GetValues<BinaryOperator>().First(written => written.Symbol() == primitive.Symbol), left, right),
    };

    private Expr Constant(Term truth) =>
        values.Of(truth) is { } name ? new NameExpr(name) : new TagExpr(((Label)truth.Head).Text, new UnitExpr());

    private Expr Write(Term value)
    {
        if (value == terms.True || value == terms.False)
        {
            return value == terms.True ? True : False;
        }

        if (values.Of(value) is { } name)
        {
            return new NameExpr(name);
        }

        if (value.AsUpdate() is var (label, record, field))
        {
            return WriteOperation(new Primitive(PrimitiveKind.SetField, label), Write(record), Write(field));
        }

        switch (value.Kind)
        {
            case Kind.Closed or Kind.Open or Kind.TypeVariable:
                return locals.GetValueOrDefault(value) ?? new NameExpr(names.Of(value));
            case Kind.Unit:
                return new UnitExpr();
            case Kind.Tag:
                return value.Number is { } number ? new IntegerExpr(number) : WriteTag(value);
            case Kind.Pair:
                return new PairExpr(Write(value[0]), Write(value[1]));
            case Kind.Record when value.Head is RecordSymbol { IsOpen: false, Labels: var labels }:
                return new RecordExpr(
                    [.. labels.Zip(value.Arguments, (each, part) => new Field<Expr>(new(each.Text), Write(part)))]);
            case Kind.Closure:
                return WriteClosure((Function)value.Head, value.Arguments);
            case Kind.Call:
                return WriteCall(value[0], value[1]);
            case Kind.Slot:
                throw new UnreachableException("A slot stands outside of its function.");
            default:
                meetsSet = true;
                return new UnitExpr();
        }
    }

    private Expr WriteTag(Term value)
    {
        var body = Write(value[0]);
        return (((Label)value.Head).Text, body) switch
        {
            (Notation.Nil, UnitExpr) => new ListExpr([]),
            (Notation.Cons, PairExpr(var head, ListExpr(var items))) => new ListExpr(items.Insert(0, head)),
            (Notation.Cons, PairExpr(var head, var tail)) => new BinaryExpr(BinaryOperator.Cons, head, tail),
            (var tag, _) => new TagExpr(tag, body),
        };
    }

    private Expr WriteCall(Term callee, Term argument)
    {
        if (callee.AsOperator() is { } primitive)
        {
            return WriteOperation(primitive, Write(argument[0]), Write(argument[1]));
        }

        if ((callee.Head as Function)?.Predeclared == Prelude.Join && argument.Kind == Kind.Pair)
        {
            return new BinaryExpr(BinaryOperator.Join, Write(argument[0]), Write(argument[1]));
        }

        return Apply(Write(callee), Write(argument));
    }

    // A match is a call of its paths, and some have a notation.
    private Expr Apply(Expr function, Expr subject)
    {
        if (function is FunctionExpr([var only]))
        {
            return new LetExpr(only.Pattern, null, subject, only.Body);
        }

        if (function is not FunctionExpr(
            [(TagPattern(Notation.True, UnitPattern), var yes), (TagPattern(Notation.False, UnitPattern), var no)]))
        {
            return new CallExpr(function, subject);
        }

        if (ReferenceEquals(no, False))
        {
            return new BinaryExpr(BinaryOperator.And, subject, yes);
        }

        if (ReferenceEquals(yes, True))
        {
            return new BinaryExpr(BinaryOperator.Or, subject, no);
        }

        return ReferenceEquals(yes, False) && ReferenceEquals(no, True)
            ? new UnaryExpr(UnaryOperator.Not, subject)
            : new IfExpr(subject, yes, no);
    }

    private Expr WriteClosure(Function function, Term[] captures)
    {
        if (function is { IsLoop: false, IsNamed: false } && current is not null && function.Outer == current)
        {
            return WriteFunction(function, captures);
        }

        if (!hoisted.TryGetValue(function, out var name))
        {
            hoisted[function] = name = NewName(function.Name);
            unwritten.Enqueue(function);
        }

        return captures.Aggregate((Expr)new NameExpr(name), (callee, capture) => new CallExpr(callee, Write(capture)));
    }

    // It takes its captures first, one by one.
    private FunctionExpr WriteHoisted(Function function)
    {
        var captured = function.CaptureSlots.Select(slot => NewName(function.SlotNames[slot])).ToList();
        var written = WriteFunction(function, [.. captured.Select(name => Local(new NameExpr(name)))]);
        return Enumerable.Reverse(captured)
            .Aggregate(written, (body, name) => new FunctionExpr([new FunctionPath(new NamePattern(name), body)]));
    }

    // No name is used twice in one condition, so an expression means the same wherever it is put.
    private string NewName(string? wish) =>
        names.Declare(terms.Temporary(Kind.Closed), string.IsNullOrEmpty(wish) ? "x" : wish, keepsCase: true);

    private Term Local(Expr expression)
    {
        var variable = terms.Temporary(Kind.Closed);
        locals[variable] = expression;
        return variable;
    }
}
