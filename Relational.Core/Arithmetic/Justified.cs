using System.Numerics;
using Relational.Kernel;

namespace Relational.Arithmetic;

/// <summary>A comparison that holds in the branch in hand, with what is needed to tell the kernel why.</summary>
/// <param name="choices">One bit for each choice of the search that it rests on.</param>
/// <param name="derive">Null for an assumption.</param>
internal sealed class Justified(Comparison comparison, BigInteger choices, Func<Consequence>? derive = null)
{
    private Consequence? consequence;

    public Comparison Comparison { get; } = comparison;

    public Polynomial Polynomial => Comparison.Polynomial;

    public BigInteger Choices { get; } = choices;

    public Consequence Consequence => consequence ??= derive?.Invoke() ?? new Consequence.Assumed(Comparison);

    public static Justified Sum(params (Polynomial Factor, Justified Part)[] parts)
    {
        Polynomial sum = 0;
        var choices = BigInteger.Zero;
        foreach (var (factor, part) in parts)
        {
            sum += factor * part.Polynomial;
            choices |= part.Choices;
        }

        return new Justified(
            new Comparison(sum, Array.TrueForAll(parts, next => next.Part.Comparison.IsEquation)),
            choices,
            () => new Consequence.Sum([.. parts.Select(next => (next.Factor, next.Part.Consequence))]));
    }

    public static Justified Product(Justified left, Justified right) => new(
        Comparison.AtLeast(left.Polynomial * right.Polynomial, 0),
        left.Choices | right.Choices,
        () => new Consequence.Product(left.Consequence, right.Consequence));

    public static Justified Square(Polynomial root) =>
        new(Comparison.AtLeast(root * root, 0), 0, () => new Consequence.Square(root));

    public static Justified Antisymmetry(Justified lower, Justified upper) => new(
        Comparison.Equal(lower.Polynomial, 0),
        lower.Choices | upper.Choices,
        () => new Consequence.Antisymmetry(lower.Consequence, upper.Consequence));

    /// <summary>An equation must be one whose content divides its constant.</summary>
    public Justified Cut() => Polynomial.Content <= 1 ? this : new Justified(
        Comparison with { Polynomial = Polynomial.DividedByContent() },
        Choices,
        () => new Consequence.Cut(Consequence));
}

/// <summary>A branch has no solution. The proof is built only if someone asks for it.</summary>
/// <param name="Choices">One bit for each choice of the search that it rests on.</param>
internal sealed record Infeasibility(BigInteger Choices, Func<ArithmeticProof> Prove);
