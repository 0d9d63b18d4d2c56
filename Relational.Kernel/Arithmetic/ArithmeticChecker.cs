using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Relational.Kernel;

/// <summary>Checks a certificate, and never searches. An instance derives from one set of assumptions.</summary>
internal sealed class ArithmeticChecker(ImmutableHashSet<Comparison> assumed, Meter meter)
{
    private readonly Dictionary<Consequence, Comparison?> derived = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether it shows that no integers satisfy the problem. Call it inside <c>Meter.Within</c>.</summary>
    public static bool Refutes(IReadOnlyList<Disjunction> problem, ArithmeticProof? proof, Meter meter)
    {
        meter.Spend(problem.Count);
        return Closes(proof, [.. problem.Where(part => part.Cases.Length == 1).SelectMany(part => part.Cases[0])]);

        bool Closes(ArithmeticProof? rest, ImmutableHashSet<Comparison> known)
        {
            meter.Spend();
            RuntimeHelpers.EnsureSufficientExecutionStack();
            switch (rest)
            {
                case ArithmeticProof.Absurd(var falsehood):
                    return new ArithmeticChecker(known, meter).Derive(falsehood) is { Polynomial.IsConstant: true } last
                        && !last.Accepts(last.Polynomial.Constant);
                case ArithmeticProof.Cases(var index, { IsDefault: false } proofs):
                    return index >= 0 && index < problem.Count && proofs.Length == problem[index].Cases.Length
                        && proofs.Zip(problem[index].Cases).All(pair => Closes(pair.First, known.Union(pair.Second)));
                case ArithmeticProof.Split({ } on, var notNegative, var negative):
                    return Closes(notNegative, known.Add(Comparison.AtLeast(on, 0)))
                        && Closes(negative, known.Add(Comparison.AtLeast(-on, 1)));
                default:
                    return false;
            }
        }
    }

    private static Comparison Cut(Comparison part)
    {
        var (polynomial, isEquation) = part;
        return isEquation && !polynomial.IsConstant && !(polynomial.Constant % polynomial.Content).IsZero
            ? Comparison.AtLeast(0, 1)
            : new Comparison(polynomial.DividedByContent(), isEquation);
    }

    /// <summary>Null if a rule is misapplied.</summary>
    private Comparison? Derive(Consequence? consequence)
    {
        if (consequence is null)
        {
            return null;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        var result = derived.TryGetValue(consequence, out var known) ? known : Apply(consequence);
        meter.Spend(int.CreateSaturating(result?.Polynomial.Size ?? 1));
        return derived[consequence] = result;
    }

    private Comparison? Apply(Consequence rule) => rule switch
    {
        Consequence.Assumed({ } comparison) when assumed.Contains(comparison) => comparison,
        Consequence.Sum({ IsDefault: false } parts) => Add(parts),
        Consequence.Product(var left, var right) when Derive(left) is { } first && Derive(right) is { } second =>
            Comparison.AtLeast(Multiply(first.Polynomial, second.Polynomial), 0),
        Consequence.Square({ } root) => Comparison.AtLeast(Multiply(root, root), 0),
        Consequence.Cut(var part) when Derive(part) is { } whole => Cut(whole),
        Consequence.Antisymmetry(var lower, var upper) when Derive(lower) is { } first && Derive(upper) is { } second
            && first.Polynomial.Equals(-second.Polynomial) => Comparison.Equal(first.Polynomial, 0),
        _ => null,
    };

    private Comparison? Add(ImmutableArray<(Polynomial Factor, Consequence Part)> parts)
    {
        var sum = Comparison.Equal(0, 0);
        foreach (var (factor, part) in parts)
        {
            if (factor is null || Derive(part) is not { } next
                || !(next.IsEquation || factor is { IsConstant: true, Constant.Sign: >= 0 }))
            {
                return null;
            }

            meter.Spend(sum.Polynomial.Summands.Length);
            sum = new Comparison(sum.Polynomial + Multiply(factor, next.Polynomial), sum.IsEquation && next.IsEquation);
        }

        return sum;
    }

    // Paid for in advance, since each product can double the size of its factors.
    private Polynomial Multiply(Polynomial left, Polynomial right)
    {
        meter.Spend(int.CreateSaturating(left.Size * right.Size));
        return left * right;
    }
}
