using System.Collections.Immutable;
using System.Numerics;
using Relational.Calculi;
using Relational.Calculi.Liquid;
using Relational.Calculi.Logic;
using Function = System.Func<object, object>;

namespace Relational.Tests.Calculi;

/// <summary>
/// Runs liquid programs by value, and tests values against first-order types. It is inference's judge.
/// </summary>
internal sealed class LiquidInterpreter
{
    private const int Fuel = 400;

    private static readonly object[] Arguments =
        [true, false, .. Enumerable.Range(-3, 7).Select(n => (object)(BigInteger)n)];

    private ImmutableDictionary<string, object> globals = ImmutableDictionary<string, object>.Empty;
    private Meter budget = new(Fuel);

    /// <summary>How many refinements have been evaluated.</summary>
    public int Checks { get; private set; }

    /// <summary>Null if the definition does not end in time.</summary>
    public object? Define(LiquidDefinition definition)
    {
        var value = WithFuel(() => Evaluate(definition.Body!, globals));
        globals = value is null ? globals : globals.SetItem(definition.Name, value);
        return value;
    }

    public void AssertHas(object value, LiquidType type) =>
        AssertHas(value, type, ImmutableDictionary<Formula, object>.Empty, "it");

    private static object Operate(Operator op, object[] operands) => (op, operands) switch
    {
        (Operator.True or Operator.And, _) => operands.All(operand => (bool)operand),
        (Operator.False or Operator.Or, _) => operands.Any(operand => (bool)operand),
        (Operator.Implies, [bool left, bool right]) => !left || right,
        (Operator.Not, [bool operand]) => !operand,
        (Operator.Equal, [var left, var right]) => left.Equals(right),
        (Operator.NotEqual, [var left, var right]) => !left.Equals(right),
        (Operator.Negate, [BigInteger operand]) => -operand,
        (Operator.Add, [BigInteger left, BigInteger right]) => left + right,
        (Operator.Subtract, [BigInteger left, BigInteger right]) => left - right,
        (Operator.Multiply, [BigInteger left, BigInteger right]) =>
            left.GetBitLength() < Fuel ? left * right : throw new OutOfBudgetException(),
        (Operator.Less, [BigInteger left, BigInteger right]) => left < right,
        (Operator.AtMost, [BigInteger left, BigInteger right]) => left <= right,
        (Operator.Greater, [BigInteger left, BigInteger right]) => left > right,
        (Operator.AtLeast, [BigInteger left, BigInteger right]) => left >= right,
        _ => operands[1..].Aggregate(operands[0], (function, argument) => ((Function)function)(argument)),
    };

    private static Function Fix(Function generator) => argument => ((Function)generator(Fix(generator)))(argument);

    private object? WithFuel(Func<object> run)
    {
        budget = new Meter(Fuel);
        try
        {
            return run();
        }
        catch (OutOfBudgetException)
        {
            return null;
        }
    }

    private void AssertHas(object value, LiquidType type, ImmutableDictionary<Formula, object> parameters, string call)
    {
        if (type is BaseType refined)
        {
            Checks += refined.Predicates.Length;
            Assert.False(Satisfies(value, refined, parameters) is false, $"{call} is {value}, outside {type}");
        }

        foreach (var arrow in (type as FunctionType)?.Arrows ?? [])
        {
            foreach (var argument in
                Arguments.Where(a => arrow.Domain is BaseType domain && Satisfies(a, domain, parameters) is true))
            {
                if (WithFuel(() => ((Function)value)(argument)) is { } result)
                {
                    AssertHas(
                        result, arrow.Result, parameters.SetItem(arrow.Parameter, argument), $"{call}({argument})");
                }
            }
        }
    }

    private object? Satisfies(object value, BaseType type, ImmutableDictionary<Formula, object> parameters) =>
        value is bool == (type.Carrier == Carrier.Bool)
            ? WithFuel(
                () => Evaluate(Formula.All(type.Predicates), parameters.SetItem(BaseType.ValueOf(type.Carrier), value)))
            : false;

    private object Evaluate(Formula formula, ImmutableDictionary<Formula, object> parameters) => formula switch
    {
        { Constant: { } constant } => constant,
        { Operator: Operator.Variable } => parameters.GetValueOrDefault(formula) ?? globals[formula.Name],
        _ => Operate(formula.Operator, Array.ConvertAll(formula.Operands, operand => Evaluate(operand, parameters))),
    };

    private object Evaluate(LiquidTerm term, ImmutableDictionary<string, object> scope)
    {
        budget.Spend();
        return term switch
        {
            LiteralTerm literal => Evaluate(literal.Value, ImmutableDictionary<Formula, object>.Empty),
            NameTerm name => scope[name.Name],
            OperatorTerm { Operator: Operator.And, Operands: [var left, var right] } =>
                (bool)Run(left) && (bool)Run(right),
            OperatorTerm { Operator: Operator.Or, Operands: [var left, var right] } =>
                (bool)Run(left) || (bool)Run(right),
            OperatorTerm operation => Operate(operation.Operator, Array.ConvertAll(operation.Operands, Run)),
            LambdaTerm lambda =>
                new Function(argument => Evaluate(lambda.Body, scope.SetItem(lambda.Parameter, argument))),
            CallTerm call => ((Function)Run(call.Function))(Run(call.Argument)),
            IfTerm choice => Run((bool)Run(choice.Condition) ? choice.Then : choice.Else),
            FixTerm fix => Fix((Function)Run(fix.Generator)),
            LetTerm let => Evaluate(let.Body, scope.SetItem(let.Definition.Name, Run(let.Definition.Body!))),
            _ => throw new ArgumentException("not a term", nameof(term)),
        };

        object Run(LiquidTerm part) => Evaluate(part, scope);
    }
}
