using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Takes the conditions of one clause apart into single calls of operators, each with a new variable or a truth value
/// for its result. Any other call makes the type inexact: a condition that never ends does not hold, whereas a function
/// that made the same call would be safe.
/// </summary>
/// <param name="free">The clause's variables that no pattern binds. The first <c>Y == a + b</c> on one names a result.</param>
internal sealed class ConditionReader(Terms terms, HashSet<Term> free, Allowance allowance)
{
    public List<Test> Operations { get; } = [];

    public void Read(Bound condition)
    {
        var (start, frame) = condition.EnterCondition();
        ReadBlock(start, frame);
    }

    private void ReadBlock(Block block, Term[] frame)
    {
        var first = Operations.Count;
        foreach (var call in block.Calls)
        {
            allowance.Spend();
            InexactTypeException.ThrowUnless(call.Callee.AsOperator() is { Kind: not PrimitiveKind.Same });
            var operation = terms.Call(call.Callee, terms.Fill(call.Argument, frame));
            InexactTypeException.ThrowUnless(operation[1].IsOneValue());
            Operations.Add(new Test(operation, frame[call.Result] = terms.Temporary(Kind.Closed)));
        }

        var value = terms.Fill(block.Value, frame);
        if (block.Returns)
        {
            Demand(value, first);
            return;
        }

        // The other form that is read is `a && b`.
        InexactTypeException.ThrowUnless(
            block.Arms is [var yes, { Body: { Returns: true } no }] && yes.Pattern == terms.True && no.Value == terms.False);
        Demand(value, first);
        ReadBlock(block.Arms[0].Body, frame);
    }

    // The value is true, and the operations of its block start at `first`.
    private void Demand(Term value, int first)
    {
        if (value == terms.True)
        {
            return;
        }

        InexactTypeException.ThrowUnless(
            Operations.Count > first && Operations[^1].Pattern == value && Operations[^1].Value.Operator!.Value.IsComparison);
        var test = Operations[^1].Value;
        Operations.RemoveAt(Operations.Count - 1);

        // The result of an operator other than an update holds no function, so it is equal to itself and no other.
        if (test.Operator is { Kind: PrimitiveKind.Equal } && Operations.Count > first
            && Operations[^1].Pattern == test[1][1] && Operations[^1].Value.Operator is not { Kind: PrimitiveKind.SetField }
            && free.Remove(test[1][0]))
        {
            Operations[^1] = Operations[^1] with { Pattern = test[1][0] };
        }
        else
        {
            Operations.Add(new Test(test, terms.True));
        }
    }
}
