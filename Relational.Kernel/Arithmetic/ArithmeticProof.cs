using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Kernel;

/// <summary>A polynomial is zero, or is at least zero. Its unknowns range over the integers.</summary>
internal sealed record Comparison(Polynomial Polynomial, bool IsEquation)
{
    public static Comparison AtLeast(Polynomial left, Polynomial right) => new(left - right, IsEquation: false);

    public static Comparison Equal(Polynomial left, Polynomial right) => new(left - right, IsEquation: true);

    public bool Accepts(BigInteger value) => IsEquation ? value.IsZero : value.Sign >= 0;
}

/// <summary>All the comparisons of at least one case hold. A problem is a list of these, which must all hold.</summary>
internal sealed record Disjunction(ImmutableArray<ImmutableArray<Comparison>> Cases)
{
    public static Disjunction Of(params ImmutableArray<Comparison> comparisons) => new([comparisons]);

    public static Disjunction Not(Comparison comparison)
    {
        var below = Comparison.AtLeast(-comparison.Polynomial, 1);
        return comparison.IsEquation ? new([[below], [Comparison.AtLeast(comparison.Polynomial, 1)]]) : Of(below);
    }
}

/// <summary>How a comparison follows from those that are assumed. Parts may be shared.</summary>
internal abstract record Consequence
{
    /// <summary>It is in a disjunction of one case, or in a case or a side of a split around this point.</summary>
    public sealed record Assumed(Comparison Comparison) : Consequence;

    /// <summary>An equation may have any factor; an inequality only a constant that is not negative.</summary>
    public sealed record Sum(ImmutableArray<(Polynomial Factor, Consequence Part)> Parts) : Consequence;

    /// <summary>From p >= 0 and q >= 0, p * q >= 0.</summary>
    public sealed record Product(Consequence Left, Consequence Right) : Consequence;

    /// <summary>p * p >= 0.</summary>
    public sealed record Square(Polynomial Root) : Consequence;

    /// <summary>From k * p + c >= 0, p + floor(c / k) >= 0. An equation is absurd unless k divides c.</summary>
    public sealed record Cut(Consequence Part) : Consequence;

    /// <summary>From p >= 0 and -p >= 0, p = 0.</summary>
    public sealed record Antisymmetry(Consequence Lower, Consequence Upper) : Consequence;
}

/// <summary>A certificate that a problem has no solution in the integers.</summary>
internal abstract record ArithmeticProof
{
    /// <summary>A false comparison of constants follows.</summary>
    public sealed record Absurd(Consequence Falsehood) : ArithmeticProof;

    /// <summary>One proof for each case of the disjunction at this index of the problem.</summary>
    public sealed record Cases(int Index, ImmutableArray<ArithmeticProof> Proofs) : ArithmeticProof;

    /// <summary>One proof that assumes p >= 0, and one that assumes -p - 1 >= 0.</summary>
    public sealed record Split(Polynomial On, ArithmeticProof NotNegative, ArithmeticProof Negative) : ArithmeticProof;
}
