using System.Collections.Immutable;
using System.Diagnostics;
using Relational.Language;

namespace Relational.Syntax;

// The forms that are short for others: text, operators, record update and `let rec`.
internal sealed partial class ExpressionLowering
{
    /// <summary>The loop of one function, or of a record of several.</summary>
    public Expression LowerRecursion(ImmutableArray<RecursiveFunction> functions)
    {
        var (first, isAlone, mark) = (functions[0], functions.Length == 1, _locals.Count);
        var span = new TextSpan(first.Function.Span.Start, functions[^1].Function.Span.End);
        var self = isAlone ? new LocalVariable(first.Name.Text, first.Name.Span) : new LocalVariable("self");
        foreach (var (name, _, _) in functions)
        {
            _locals.Add(name.Text, (self, isAlone ? null : name.Text), mark);
        }

        var fields = functions.Select(each => new Labelled<Expression>(each.Name.Text, Lower(each.Function)));
        var body = isAlone ? Lower(first.Function) : new Expression.Record([.. fields]) { Span = span };
        _locals.Truncate(mark);
        var arm = new MatchArm(new CorePattern.Bind(self) { Span = self.Span }, body);
        return new Expression.Loop(new Expression.Function([arm]) { Span = span }) { Span = span };
    }

    private Expression LowerLetRec(LetRecExpr let)
    {
        var (functions, mark) = (let.Functions, _locals.Count);
        var (loop, group) = (LowerRecursion(functions), new LocalVariable("self"));
        var values = functions.Select(each => Annotate(ValueOf(each), each.Annotation)).ToList();
        var variables = functions.Select(each => new LocalVariable(each.Name.Text, each.Name.Span)).ToList();
        variables.ForEach(variable => _locals.Add(variable.Name, (variable, null), mark));
        var body = Lower(let.Body);
        _locals.Truncate(mark);
        for (var at = functions.Length - 1; at >= 0; at--)
        {
            body = Let(variables[at], values[at], body);
        }

        return functions.Length == 1 ? body : Let(group, loop, body);

        Expression ValueOf(RecursiveFunction each) => functions.Length == 1
            ? loop
            : new Expression.Projection(new Expression.Local(group), each.Name.Text) { Span = each.Function.Span };

        Expression.Match Let(LocalVariable variable, Expression value, Expression rest) =>
            new(value, [new MatchArm(new CorePattern.Bind(variable) { Span = variable.Span }, rest)])
            {
                Span = let.Span,
                StuckSpan = value.Span,
                ArmsSpan = variable.Span,
            };
    }

    private Expression LowerUnary(UnaryExpr unary)
    {
        if (unary.Operator == UnaryOperator.Not)
        {
            return Choose(unary, unary.Operand, Constant(true, false, unary), Constant(false, true, unary));
        }

        var zero = new Expression.Numeral(0) { Span = unary.Span };
        return new Expression.Operation(new(PrimitiveKind.Subtract), zero, Lower(unary.Operand)) { Span = unary.Span };
    }

    private Expression LowerBinary(BinaryExpr binary)
    {
        var ((written, left, right), span) = (binary, binary.Span);
        Expression.Pair Operands() => new(Lower(left), Lower(right)) { Span = span };

        return written switch
        {
            BinaryOperator.And => Choose(binary, left, Branch(true, right), Constant(false, false, binary)),
            BinaryOperator.Or => Choose(binary, left, Constant(true, true, binary), Branch(false, right)),
            BinaryOperator.Cons => new Expression.Tag(Notation.Cons, Operands()) { Span = span },
            BinaryOperator.Join =>
                new Expression.Call(new Expression.Reference(Prelude.Join) { Span = span }, Operands()) { Span = span },
            _ => new Expression.Operation(written.Primitive(), Lower(left), Lower(right)) { Span = span },
        };
    }

    private Expression LowerUpdate(UpdateExpr update) => update.Fields.Aggregate(
        Lower(update.Record),
        (record, field) =>
            new Expression.Operation(new(PrimitiveKind.SetField, field.Label.Text), record, Lower(field.Value))
            {
                Span = update.Span,
            });

    private CorePattern.Tag LowerCons(ConsPattern cons)
    {
        var cell = new CorePattern.Pair(LowerPattern(cons.Head), LowerPattern(cons.Tail)) { Span = cons.Span };
        return new(Notation.Cons, cell) { Span = cons.Span };
    }

    private static Expression.Tag LowerText(TextExpr text)
    {
        var codes = text.Value.EnumerateRunes().Select(rune => new Expression.Numeral(rune.Value) { Span = text.Span });
        return new(Notation.Text, new Expression.List([.. codes]) { Span = text.Span }) { Span = text.Span };
    }

    private static CorePattern.Tag LowerText(TextPattern text)
    {
        var codes = text.Value.EnumerateRunes().Select(rune => new CorePattern.Numeral(rune.Value));
        return new(Notation.Text, new CorePattern.List([.. codes]) { Span = text.Span }) { Span = text.Span };
    }

    private static Expression LowerPredeclared(string name, TextSpan span) => name switch
    {
        Notation.True or Notation.False => Truth(name == Notation.True, span),
        Predeclared.Assert => new Expression.Reference(Prelude.Assert) { Span = span },
        Predeclared.Unreachable => new Expression.Reference(Prelude.Unreachable) { Span = span },
        Predeclared.Fail => new Expression.Reference(Prelude.Fail) { Span = span },
        _ => throw new UnreachableException(),
    };

    private static MatchArm Constant(bool truth, bool result, Expr whole) =>
        new(TruthPattern(truth), Truth(result, whole.Span));

    private static CorePattern.Tag TruthPattern(bool truth) => new(Notation.Truth(truth), new CorePattern.Unit());

    private static Expression.Tag Truth(bool truth, TextSpan span) =>
        new(Notation.Truth(truth), new Expression.Unit { Span = span }) { Span = span };
}
