using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Takes the conditions of one clause apart into single calls of operators, each with a new variable or a truth value
/// for its result. Any other call makes the type inexact: a condition that never ends does not hold, whereas a function
/// that made the same call would be safe.
/// </summary>
/// <param name="free">The variables that no pattern binds. The first <c>Y == a + b</c> on one names a result.</param>
internal sealed class ConditionReader(Terms terms, HashSet<Term> free, Allowance allowance)
{
    private readonly HashSet<Term> results = [];

    public List<Test> Operations { get; } = [];

    public void Read(Bound condition)
    {
        var (start, frame) = condition.EnterCondition();
        ReadBlock(start, frame);
    }

    // The block must give true. Besides operators it may hold `a && b`, as its match or as calls of nameless functions.
    private void ReadBlock(Block block, Term[] frame)
    {
        InexactTypeException.ThrowUnless(
            block.Returns
            || (block.Arms is [var yes, { Body: { Returns: true } no }] && yes.Pattern == terms.True
                && no.Value == terms.False));
        var (operators, demanded) = (block.Calls.Length, block.Value);
        while (operators > 0
            && block.Calls[operators - 1] is { Callee.Head: Function { IsNamed: false, IsLoop: false } } last
            && demanded == terms.Slot(last.Result))
        {
            (operators, demanded) = (operators - 1, last.Argument);
        }

        foreach (var (index, call) in block.Calls.Index())
        {
            allowance.Spend();
            var (callee, argument) = (terms.Fill(call.Callee, frame), terms.Fill(call.Argument, frame));
            frame[call.Result] = index < operators ? ReadOperation(callee, argument) : ReadAnd(callee, argument);
        }

        Demand(terms.Fill(block.Value, frame));
        if (!block.Returns)
        {
            ReadBlock(block.Arms[0].Body, frame);
        }
    }

    private Term ReadOperation(Term callee, Term operands)
    {
        InexactTypeException.ThrowUnless(
            callee.AsOperator() is { Kind: not PrimitiveKind.Same } && operands.IsOneValue());
        var result = terms.Temporary(Kind.Closed);
        Operations.Add(new Test(terms.Call(callee, operands), result));
        results.Add(result);
        return result;
    }

    // Its result is demanded, or is what the next such function demands of its argument.
    private Term ReadAnd(Term closure, Term left)
    {
        var function = (Function)closure.Head;
        InexactTypeException.ThrowUnless(
            function.Body is { Calls: [], Returns: false } body && body.Value == terms.Slot(0));
        ReadBlock(function.Body, function.NewFrame(closure.Arguments, left));
        return terms.True;
    }

    private void Demand(Term value)
    {
        if (value == terms.True)
        {
            return;
        }

        InexactTypeException.ThrowUnless(LastOperatorGiving(value) is { IsComparison: true });
        var test = Operations[^1].Value;
        Operations.RemoveAt(Operations.Count - 1);

        // The result of an operator other than an update holds no function, so it is equal to itself and no other.
        if (test.Operator is { Kind: PrimitiveKind.Equal }
            && LastOperatorGiving(test[1][1]) is { Kind: not PrimitiveKind.SetField } && free.Remove(test[1][0]))
        {
            Operations[^1] = Operations[^1] with { Pattern = test[1][0] };
        }
        else
        {
            Operations.Add(new Test(test, terms.True));
        }
    }

    private Primitive? LastOperatorGiving(Term value) =>
        results.Contains(value) && Operations is [.., var last] && last.Pattern == value ? last.Value.Operator : null;
}
