using System.Numerics;

namespace Relational.Soundness.Generation;

/// <summary>
/// Writes a claim with conditions about a function of two integers. Each ranges over a few values, perhaps huge ones,
/// so the generator knows whether the claim is true. It prefers one that fails at few points or none.
/// </summary>
internal sealed class ConditionGenerator(Dice dice)
{
    private const int Bodies = 3;
    private const int Promises = 6;

    private readonly FormulaGenerator _ofInputs = new(dice, [Formula.A, Formula.B]);
    private readonly FormulaGenerator _ofResult = new(dice, [Formula.R, Formula.R, Formula.A, Formula.B]);

    public GeneratedProgram Program()
    {
        var (first, second) = (Span(), Span());
        var (needed, isExcluded) = (dice.Percent(70) ? _ofInputs.Test(dice.Below(2)) : null, dice.Percent(12));
        List<Point> points =
        [
            .. first.SelectMany(a => second.Select(b => new Point(a, b)))
                .Where(point => needed is null || needed.At(point).IsTrue != isExcluded),
        ];
        var (body, stuck) = Closest(
            Enumerable.Range(0, Bodies).Select(_ => _ofInputs.Number(1 + dice.Below(2))),
            mayFail: 25,
            formula => points.Count(point => formula.At(point).Ending == Ending.Stuck));
        List<Point> returned =
        [
            .. points.Where(point => body.At(point).Ending == Ending.Returns)
                .Select(point => point with { R = body.At(point).Number }),
        ];
        var (result, broken) = Closest(
            Enumerable.Range(0, Promises).Select(_ => Result(returned)),
            mayFail: 65,
            promise => returned.Count(point => !promise.Holds(point)));

        var type =
            $"{Domain($"{first[0]}..{first[^1]}", $"{second[0]}..{second[^1]}", needed, isExcluded)} -> {result.Type}";
        var text = $"let claim : {type} = $ a, b => {body.Text}\n";
        var isTrue = stuck + broken == 0;
        return GeneratedProgram.Of(text, BasicTypes.Predeclared) with { IsTrue = isTrue, IsFalse = !isTrue };
    }

    private List<BigInteger> Span()
    {
        var low = dice.Percent(90) ? dice.Below(6) - 3 : Numerals.Huge(dice);
        return [.. Enumerable.Range(0, 2 + dice.Below(6)).Select(offset => low + offset)];
    }

    /// <summary>The choice with the fewest failures; or, by a chance in percent, the fewest above none.</summary>
    private (T Choice, int Failures) Closest<T>(IEnumerable<T> choices, int mayFail, Func<T, int> failures)
    {
        var isFailureWanted = dice.Percent(mayFail);
        return choices.Select(choice => (Choice: choice, Failures: failures(choice)))
            .MinBy(each => (each.Failures > 0 != isFailureWanted, each.Failures));
    }

    private string Domain(string first, string second, Formula? needed, bool isExcluded)
    {
        if (needed is null)
        {
            return $"(a : {first}, b : {second})";
        }

        if (isExcluded)
        {
            return $"ALL[a b ; (a, b) <: ({first}, {second}) \\ (a : Int, b : Int if {needed.Text})] (a, b)";
        }

        return dice.Percent(80)
            ? $"(a : {first}, b : {second} if {needed.Text})"
            : $"ALL[a b ; (a, b) <: ({first}, {second}) ; if {needed.Text}] (a, b)";
    }

    private (string Type, Func<Point, bool> Holds) Result(List<Point> returned)
    {
        int Slack() => dice.Percent(25) ? 1 : 0;
        var kind = dice.Below(returned.Count == 0 ? 6 : 10);
        if (kind >= 8)
        {
            var low = returned.Min(point => point.R) + Slack();
            var high = BigInteger.Max(low, returned.Max(point => point.R) - Slack());
            return ($"{low}..{high}", point => low <= point.R && point.R <= high);
        }

        if (kind >= 6)
        {
            var gap = dice.Pick(returned).R + dice.Below(3) - 1;
            return ($"Int \\ {gap}", point => point.R != gap);
        }

        var test = _ofResult.Test(dice.Below(2));
        return kind switch
        {
            0 => ($"Int \\ (r : Int if {test.Text})", point => !test.At(point).IsTrue),
            1 => ($"EXI[r ; if {test.Text}] r", point => test.At(point).IsTrue),
            _ => ($"(r : Int if {test.Text})", point => test.At(point).IsTrue),
        };
    }
}
