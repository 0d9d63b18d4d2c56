using System.Collections.Immutable;
using System.Numerics;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

// The steps of operators, guards, record update, `let rec` and the predeclared functions.
internal sealed partial class SmallStep
{
    private static TagExpr Truth(bool truth) => new(Notation.Truth(truth), new UnitExpr());

    private static Expr Integer(BigInteger number) =>
        number.Sign >= 0 && number <= int.MaxValue ? new NumeralExpr((int)number) : new IntegerExpr(number);

    private Expr StepUnary(UnaryExpr unary)
    {
        if (Step(unary.Operand) is { } operand)
        {
            return unary with { Operand = operand };
        }

        return unary.Operator == UnaryOperator.Not
            ? StepIf(new IfExpr(unary.Operand, Truth(false), Truth(true)), unary)
            : Calculate(unary, new Primitive(PrimitiveKind.Subtract), Integer(0), unary.Operand);
    }

    private Expr StepBinary(BinaryExpr binary)
    {
        var (written, left, right) = binary;
        if (Step(left) is { } nextLeft)
        {
            return binary with { Left = nextLeft };
        }

        return written switch
        {
            BinaryOperator.And => StepIf(new IfExpr(left, right, Truth(false)), binary),
            BinaryOperator.Or => StepIf(new IfExpr(left, Truth(true), right), binary),
            _ when Step(right) is { } nextRight => binary with { Right = nextRight },
            BinaryOperator.Cons => new TagExpr(Notation.Cons, new PairExpr(left, right)),
            BinaryOperator.Join => TermMatching.Join(left, right) ?? Stick(binary, StuckKind.NoPathMatches),
            BinaryOperator.Equal or BinaryOperator.NotEqual =>
                TermMatching.HoldsFunction(left) || TermMatching.HoldsFunction(right)
                    ? Stick(binary, StuckKind.ComparesFunction)
                    : Truth(TermMatching.AreEqual(left, right) == (written == BinaryOperator.Equal)),
            _ => Calculate(binary, written.Primitive(), left, right),
        };
    }

    /// <summary>Takes the step of the <c>if</c> that a term is short for, or leaves that term stuck.</summary>
    private Expr StepIf(IfExpr choice, Expr written)
    {
        var next = StepIf(choice);
        return halt is null ? next : written;
    }

    private Expr Calculate(Expr redex, Primitive primitive, Expr left, Expr right)
    {
        if (TermMatching.NumberOf(left) is not { } first || TermMatching.NumberOf(right) is not { } second)
        {
            return Stick(redex, StuckKind.NotAnInteger);
        }

        if (primitive.IsComparison)
        {
            return Truth(primitive.Compare(first, second));
        }

        if (primitive.Calculate(first, second) is not { } number)
        {
            return Stick(redex, StuckKind.DivisionByZero);
        }

        return Primitive.IsEnormous(number) ? Halt(redex, SmallStepEnd.EnormousNumber) : Integer(number);
    }

    private Expr StepGuard(Expr redex, Expr argument, ImmutableArray<FunctionPath> paths)
    {
        var guard = paths[0].Guard!;
        if (Step(guard) is { } next)
        {
            return new CallExpr(new FunctionExpr(paths.SetItem(0, paths[0] with { Guard = next })), argument);
        }

        if (TermMatching.AreEqual(guard, Truth(true)))
        {
            return paths[0].Body;
        }

        if (!TermMatching.AreEqual(guard, Truth(false)))
        {
            return Stick(redex, StuckKind.GuardNotBoolean);
        }

        return paths.Length > 1
            ? new CallExpr(new FunctionExpr(paths[1..]), argument)
            : Stick(redex, StuckKind.NoPathMatches);
    }

    private Expr StepUpdate(UpdateExpr update)
    {
        var field = update.Fields[0];
        if (Step(update.Record) is { } record)
        {
            return update with { Record = record };
        }

        if (Step(field.Value) is { } value)
        {
            return update with { Fields = update.Fields.SetItem(0, field with { Value = value }) };
        }

        if (TermMatching.FieldsOf(update.Record) is not { } fields)
        {
            return Stick(update, StuckKind.NotARecord);
        }

        var old = fields.FirstOrDefault(each => each.Label.Text == field.Label.Text);
        var updated = new RecordExpr(old is null ? fields.Add(field) : fields.SetItem(fields.IndexOf(old), field));
        return update.Fields.Length == 1 ? updated : new UpdateExpr(updated, update.Fields[1..]);
    }

    /// <summary>Each name becomes <c>let rec … in name</c>, which steps to that function.</summary>
    private Expr StepLetRec(LetRecExpr let)
    {
        var called = let.Body is NameExpr use && !IsClosed(use)
            ? let.Functions.FirstOrDefault(function => function.Name.Text == use.Name)
            : null;
        var named = let.Functions.ToDictionary(
            function => function.Name.Text, Expr (function) => let with { Body = new NameExpr(function.Name.Text) });
        return Substitute(called?.Function ?? let.Body, named);
    }

    private Expr CallPredeclared(CallExpr call, string name) => name switch
    {
        Predeclared.Assert when TermMatching.AreEqual(call.Argument, Truth(true)) => new UnitExpr(),
        Predeclared.Fail => Halt(call, SmallStepEnd.Stopped),
        _ => Stick(call, StuckKind.NoPathMatches),
    };
}
