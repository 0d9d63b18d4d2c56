using System.Numerics;

namespace Relational.Soundness.Generation;

/// <summary>Writes integer expressions and tests, some of which are stuck or endless on some inputs.</summary>
internal sealed class FormulaGenerator(Dice dice, IReadOnlyList<Formula> variables)
{
    private static readonly string[] Comparisons = ["==", "!=", "<", "<=", ">", ">="];

    /// <summary>Functions of one integer, with what each does.</summary>
    private static readonly (string Format, Func<BigInteger, Reckoning> Meaning)[] Steps =
    [
        ("(-{0})", n => Reckoning.Of(-n)),
        ("($ <negative> n | n => n)({0})", n => Reckoning.Of(BigInteger.Abs(n))),
        ("($ -1 | 0 | 2 as n => n + 1 $ n => n)({0})", n => Reckoning.Of(n == -1 || n == 0 || n == 2 ? n + 1 : n)),
        ("($ <succ> n => n $ _ => 0)({0})", n => Reckoning.Of(BigInteger.Max(n - 1, 0))),
        ("{{{{n = 0, m = 1}} with n = {0}}}.n", Reckoning.Of),
        ("length([{0}] ++ [@])", _ => Reckoning.Of(2)),
        ("($ <succ> n => n)({0})", n => n > 0 ? Reckoning.Of(n - 1) : Reckoning.Stuck),
        ("($ n if 6 / n > 0 => n $ _ => 0)({0})",
            n => n.IsZero ? Reckoning.Stuck : Reckoning.Of(n > 0 && n <= 6 ? n : 0)),
        ("($ 1 => unreachable(@) $ n => n)({0})", n => n.IsOne ? Reckoning.Stuck : Reckoning.Of(n)),
        ("($ n if n < 0 => fail(n) $ n => n)({0})", n => n < 0 ? Reckoning.Never : Reckoning.Of(n)),
        ("($ 2 => spin(@) $ n => n)({0})", n => n == 2 ? Reckoning.Never : Reckoning.Of(n)),
        ("recount({0})", n => n < 0 ? Reckoning.Never : Reckoning.Of(n)),
    ];

    /// <summary>Tests of one integer.</summary>
    private static readonly (string Format, Func<BigInteger, Reckoning> Meaning)[] Tests =
    [
        ("($ <succ> _ => true $ _ => false)({0})", n => Reckoning.Of(n > 0)),
        ("([{0}] == [1])", n => Reckoning.Of(n.IsOne)),
        ("({{n = {0}, m = \"a\"}} != {{m = \"a\", n = 0}})", n => Reckoning.Of(!n.IsZero)),
        ("((<text> [97 + {0}]) == \"b\")", n => Reckoning.Of(n.IsOne)),
        ("((<succ> {0}) == 0 + 1)", n => Reckoning.Of(n.IsZero)),
        ("((<negative> {0}) != 0)", _ => Reckoning.Of(true)),
        ("($ n => n == n)({0})", _ => Reckoning.Of(true)),
        ("($ n => n == n)(($ 0 => length $ n => n)({0}))", n => n.IsZero ? Reckoning.Stuck : Reckoning.Of(true)),
        ("($ 0 => spin(@) $ _ => true)({0})", n => n.IsZero ? Reckoning.Never : Reckoning.Of(true)),
        ("endsEven({0})", n => n < 0 ? Reckoning.Never : Reckoning.Of(n.IsEven)),
    ];

    public Formula Number(int depth)
    {
        if (depth <= 0)
        {
            return dice.Percent(75) ? dice.Pick(variables) : Formula.Constant(Numerals.Any(dice));
        }

        switch (dice.Below(100))
        {
            case < 35:
                return Formula.Binary(Number(depth - 1), dice.OneOf("+", "-"), Number(depth - 1 - dice.Below(2)));
            case < 55:
                var constant = Formula.Constant(dice.Pick([2, 2, 3, 4, 7, -1, -2, -3]));
                return Formula.Binary(Number(depth - 1), dice.OneOf("*", "/", "%"), constant);
            case < 65:
                return Formula.Binary(Number(depth - 1), dice.OneOf("*", "*", "/", "%"), Number(0));
            case < 77:
                var form = dice.OneOf("(if {0} then {1} else {2})", "($ _ if {0} => {1} $ _ => {2})(@)");
                return Formula.Choice(form, Test(depth - 1), Number(depth - 1), Number(0));
            case < 80:
                var checkedFirst =
                    Test(0).Under("assert({0})", truth => truth.IsOne ? Reckoning.Of(1) : Reckoning.Stuck);
                return Formula.Choice("(let _ = {0} in {1})", checkedFirst, Number(depth - 1), Formula.A);
            default:
                var (format, meaning) = dice.Pick(Steps);
                return Number(depth - 1).Under(format, meaning);
        }
    }

    public Formula Test(int depth)
    {
        switch (dice.Below(depth <= 0 ? 75 : 100))
        {
            case < 60:
                return Formula.Binary(Number(depth), dice.Pick(Comparisons), Number(dice.Below(2)));
            case < 75:
                var (format, meaning) = dice.Pick(Tests);
                return Number(depth - 1).Under(format, meaning);
            case < 82:
                return Test(depth - 1).Under("(!{0})", truth => Reckoning.Of(truth.IsZero));
            default:
                return Formula.Binary(Test(depth - 1), dice.OneOf("&&", "||"), Test(depth - 1));
        }
    }
}
