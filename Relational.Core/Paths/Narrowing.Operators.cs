using System.Numerics;
using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Paths;

/// <summary>
/// Operators. One whose operands are known is worked out, and any other may give anything of its result type. Where a
/// real run is wanted, a few values are tried for the operands instead.
/// </summary>
internal sealed partial class Narrowing
{
    private bool Demand(Operation operation)
    {
        Observe(operation.Caller, null, operation.Operands, operation.Step.Callee, false);
        state.Work = operation;
        var (operands, domain) = (cells.PartsOf(operation.Operands), operation.Symbol.Type[0]);
        return isChoosing || operation.Symbol.Primitive.Kind == PrimitiveKind.SetField
            || (Post(operands[1], domain[1], isDemand: true) && Post(operands[0], domain[0], isDemand: true));
    }

    // Each guess makes the operand a constant, and then the operation starts again.
    private bool Guess(Cell operand, Term? other, Operation operation)
    {
        BigInteger[] numbers = other?.Number is { } near ? [near + 1, near - 1, 0, 1] : [0, 1, -1, 2];
        var guesses = numbers.Select(terms.Numeral).Prepend(other).OfType<Term>().Distinct();
        return TryEach(guesses.Select(guess => new Membership(operand, guess, true, true, operation)));
    }

    private bool Operate(Operation operation)
    {
        var (primitive, operands) = (operation.Symbol.Primitive, cells.PartsOf(operation.Operands));
        var (left, right) = (cells.DataOf(operands[0]), cells.DataOf(operands[1]));
        Cell? result;
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            // The two records do not share the fields that are found later.
            result = cells.Updated(operands[0], terms.FieldLabel(primitive.Label), operands[1]);
            state.IsLoose |= result?.Fields is not null;
        }
        else if (isChoosing && (left is null || right is null))
        {
            return Guess(operands[left is null ? 0 : 1], left ?? right, operation);
        }
        else if (left is not null && right is not null && terms.Calculated(primitive, left, right) is { } answer)
        {
            result = answer == terms.Bottom ? null : cells.Fill(answer, []);
        }
        else
        {
            state.IsLoose = true;
            Post(result = cells.Unknown(), operation.Symbol.Type[1], isDemand: false);
        }

        if (result is not null)
        {
            failures?.Pass(state.OwnSteps);
            operation.Caller.Slots[operation.Step.Result] = result;
        }

        return result is not null;
    }

    private sealed class Operation(CallStep step, Cell operands, Frame caller, Work? next) : Work(next)
    {
        public CallStep Step { get; } = step;

        public Cell Operands { get; } = operands;

        public Frame Caller { get; } = caller;

        public PrimitiveSymbol Symbol => (PrimitiveSymbol)Step.Callee.Head;
    }
}
