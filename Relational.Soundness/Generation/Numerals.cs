using System.Numerics;

namespace Relational.Soundness.Generation;

/// <summary>Picks the integers that programs and types mention.</summary>
internal static class Numerals
{
    /// <summary>Where a representation or a machine word ends.</summary>
    private static readonly BigInteger[] Edges =
        [256, 10_000, 1_114_111, int.MaxValue, uint.MaxValue, long.MaxValue, BigInteger.Pow(10, 24)];

    public static BigInteger Any(Dice dice) => dice.Percent(92) ? dice.Below(9) - 3 : Huge(dice);

    public static BigInteger Huge(Dice dice) => (dice.Pick(Edges) + dice.Below(3) - 1) * (dice.Percent(70) ? 1 : -1);

    /// <summary>A range, safe to put inside any other type. It may lack a bound, and is never empty.</summary>
    public static string Range(Dice dice)
    {
        var (one, other) = (Any(dice), Any(dice));
        var (low, high) = (BigInteger.Min(one, other), BigInteger.Max(one, other));
        return dice.OneOf($"({low}..{high})", $"({low}..{high})", $"({one}..)", $"(..{one})");
    }
}
