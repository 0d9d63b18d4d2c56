using System.Numerics;
using Relational.Language;
using static Relational.Erlang.Forms;

namespace Relational.Erlang;

// Arithmetic on integers. That on floats is in the models.
internal sealed partial class ErlangLowering
{
    private const int LongestShift = 4096;

    private Expression LowerArithmetic(
        string name,
        Expression left,
        Expression right,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var kind = name switch
        {
            "+" => PrimitiveKind.Add,
            "-" => PrimitiveKind.Subtract,
            _ => PrimitiveKind.Multiply,
        };
        Expression Calculate(Sequel end, Onward otherwise) =>
            IfIntegers(
                left,
                right,
                known,
                (numbers, then) =>
                    then.Calculate(kind, numbers[0], numbers[1], result => end.Run(Integer(result), then)),
                otherwise
            );
        if (!layout.HasFloats || (known.IntegerIn(left) is not null && known.IntegerIn(right) is not null))
        {
            return Calculate(next, Crash("badarith", context));
        }

        return Branching(context, known, next, end =>
            Calculate(end, then => CallCode(Model("with_floats", 3), [Atom(name), left, right], context, then, end)!)
        );
    }

    private static Expression IfIntegers(
        Expression left,
        Expression right,
        Knowledge known,
        WithParts yes,
        Onward no
    ) =>
        known.IfInteger(
            left,
            (first, then) => then.IfInteger(right, (second, now) => yes([first, second], now), no),
            no
        );

    // Erlang rounds towards zero. The core's division agrees with that when the dividend is not negative.
    private Expression LowerDivision(
        bool isQuotient,
        Expression left,
        Expression right,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        var (kind, zero, badarith) = (
            isQuotient ? PrimitiveKind.Divide : PrimitiveKind.Remainder,
            Numeral(0),
            Crash("badarith", context)
        );
        Expression Divide(Expression dividend, Expression divisor, Knowledge now) =>
            now.IfLess(
                dividend,
                zero,
                then =>
                    then.Calculate(PrimitiveKind.Subtract, zero, dividend, size =>
                        then.Calculate(kind, size, divisor, result =>
                            then.Calculate(PrimitiveKind.Subtract, zero, result, negated => negated)
                        )
                    ),
                then => then.Calculate(kind, dividend, divisor, result => result)
            );
        Expression Checked(Expression[] numbers, Knowledge now) =>
            now.IfNumber(numbers[1], 0, badarith, then =>
                Let(Divide(numbers[0], numbers[1], then), result => next.Run(Integer(result), then))
            );
        return IfIntegers(left, right, known, Checked, badarith);
    }

    /// <summary>A shift by a constant, or a mask of the low bits, is arithmetic. Null for any other.</summary>
    private Expression? LowerBitOperation(
        string name,
        Expression left,
        Expression right,
        Context context,
        Knowledge known,
        Sequel next
    )
    {
        if (
            known.ConstantIn(right) is not { Sign: >= 0 } constant
            || (name == "band" ? !(constant + 1).IsPowerOfTwo : constant > LongestShift)
        )
        {
            return null;
        }

        var (kind, operand) = name switch
        {
            "band" => (PrimitiveKind.Remainder, constant + 1),
            "bsl" => (PrimitiveKind.Multiply, BigInteger.One << (int)constant),
            _ => (PrimitiveKind.Divide, BigInteger.One << (int)constant),
        };
        return known.IfInteger(
            left,
            (number, then) => then.Calculate(kind, number, Numeral(operand), result => next.Run(Integer(result), then)),
            Crash("badarith", context)
        );
    }
}
