using Relational.Kernel;

namespace Relational.Calculi.Logic;

/// <summary>
/// Turns formulas into constraints on integers alone. A Boolean unknown is true when positive. Each call becomes an
/// unknown, with Ackermann's conditions: two calls of one function agree when their arguments do.
/// </summary>
internal sealed class Lineariser(Meter budget)
{
    private readonly Dictionary<Formula, Polynomial> values = [];
    private readonly Dictionary<(Formula, bool), Disjunction> constraints = [];
    private readonly List<(Formula? Function, bool[] Signature, Polynomial[] Arguments, Polynomial Result)> calls =
        [];
    private int unknowns;

    /// <summary>
    /// What must hold, beside the constraints returned, for the unknowns to mean what they stand for.
    /// </summary>
    public List<Disjunction> Definitions { get; } = [];

    /// <summary>The constraint that a formula has the given truth value.</summary>
    public Disjunction Assert(Formula formula, bool truth)
    {
        budget.Spend();
        if (!constraints.TryGetValue((formula, truth), out var constraint))
        {
            constraints[(formula, truth)] = constraint = Translate(formula, truth);
        }

        return constraint;
    }

    private static Disjunction NotNegative(Polynomial value, bool truth) => Holds(Comparison.AtLeast(value, 0), truth);

    private static Disjunction Zero(Polynomial value, bool truth = true) => Holds(Comparison.Equal(value, 0), truth);

    private static Disjunction Holds(Comparison comparison, bool truth) =>
        truth ? Disjunction.Of(comparison) : Disjunction.Not(comparison);

    private Disjunction Join(bool needsAll, params Disjunction[] members) => needsAll ? Both(members) : Either(members);

    private Disjunction Both(params Disjunction[] members) => Disjunction.Of([.. members.SelectMany(AsOneCase)]);

    private Disjunction Either(params Disjunction[] members)
    {
        budget.Spend(members.Sum(member => member.Cases.Length));
        return new Disjunction([.. members.SelectMany(member => member.Cases)]);
    }

    /// <summary>A choice inside a conjunction is named by an unknown that is positive only if it holds.</summary>
    private IEnumerable<Comparison> AsOneCase(Disjunction disjunction)
    {
        if (disjunction.Cases is [var only])
        {
            budget.Spend(only.Length);
            return only;
        }

        var name = Comparison.AtLeast(Polynomial.Unknown(unknowns++), 1);
        Definitions.Add(Either(Disjunction.Not(name), disjunction));
        return [name];
    }

    private Disjunction Translate(Formula formula, bool truth)
    {
        var sides = formula.Operands;
        return formula.Operator switch
        {
            Operator.True or Operator.And => Join(truth, [.. sides.Select(side => Assert(side, truth))]),
            Operator.False or Operator.Or => Join(!truth, [.. sides.Select(side => Assert(side, truth))]),
            Operator.Not => Assert(sides[0], !truth),
            Operator.Implies => Join(!truth, Assert(sides[0], !truth), Assert(sides[1], truth)),
            Operator.Equal => Equate(sides[0], sides[1], truth),
            Operator.NotEqual => Equate(sides[0], sides[1], !truth),
            Operator.AtLeast => NotNegative(ValueOf(sides[0]) - ValueOf(sides[1]), truth),
            Operator.Less => NotNegative(ValueOf(sides[0]) - ValueOf(sides[1]), !truth),
            Operator.AtMost => NotNegative(ValueOf(sides[1]) - ValueOf(sides[0]), truth),
            Operator.Greater => NotNegative(ValueOf(sides[1]) - ValueOf(sides[0]), !truth),
            _ => NotNegative(ValueOf(formula) - 1, truth),
        };
    }

    private Disjunction Equate(Formula left, Formula right, bool truth) => left.Carrier == Carrier.Bool
        ? Either(Both(Assert(left, true), Assert(right, truth)), Both(Assert(left, false), Assert(right, !truth)))
        : Zero(ValueOf(left) - ValueOf(right), truth);

    private Polynomial ValueOf(Formula formula)
    {
        if (values.TryGetValue(formula, out var value))
        {
            return value;
        }

        var sides = formula.Operands;
        value = formula.Constant is { } constant ? constant : formula.Operator switch
        {
            Operator.Negate => -ValueOf(sides[0]),
            Operator.Add => ValueOf(sides[0]) + ValueOf(sides[1]),
            Operator.Subtract => ValueOf(sides[0]) - ValueOf(sides[1]),
            Operator.Multiply when sides[0].Constant is { } factor => factor * ValueOf(sides[1]),
            Operator.Multiply when sides[1].Constant is { } factor => factor * ValueOf(sides[0]),
            Operator.Multiply => NameCall(null, Carrier.Int, sides),
            Operator.Call => NameCall(sides[0], formula.Carrier, sides[1..]),
            _ => Polynomial.Unknown(unknowns++),
        };
        budget.Spend(1 + value.Summands.Length);
        return values[formula] = value;
    }

    /// <summary>A Boolean argument is passed as 0 or 1, so that arguments of equal truth are equal.</summary>
    private Polynomial ArgumentOf(Formula argument)
    {
        if (argument.Carrier != Carrier.Bool)
        {
            return ValueOf(argument);
        }

        var bit = Polynomial.Unknown(unknowns++);
        Definitions.Add(Either(Both(Assert(argument, false), Zero(bit)), Both(Assert(argument, true), Zero(bit - 1))));
        return bit;
    }

    /// <param name="function">Null for the product of two unknowns.</param>
    private Polynomial NameCall(Formula? function, Carrier sort, Formula[] operands)
    {
        // A polymorphic function is a different one on Booleans than on integers.
        bool[] signature = [sort == Carrier.Bool, .. operands.Select(operand => operand.Carrier == Carrier.Bool)];
        var arguments = Array.ConvertAll(operands, ArgumentOf);
        var result = Polynomial.Unknown(unknowns++);
        foreach (var other in calls)
        {
            budget.Spend();
            if (other.Function == function && other.Signature.SequenceEqual(signature))
            {
                // A condition is much larger than what a step builds elsewhere, and there are quadratically many.
                const int CostPerArgument = 16;
                budget.Spend(CostPerArgument * arguments.Length);
                var differences = arguments.Zip(other.Arguments, (mine, theirs) => Zero(mine - theirs, truth: false));
                Definitions.Add(Either([.. differences, Zero(result - other.Result)]));
            }
        }

        calls.Add((function, signature, arguments, result));
        return result;
    }
}
