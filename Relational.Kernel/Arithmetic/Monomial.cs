namespace Relational.Kernel;

/// <summary>A product of numbered unknowns. The default is the empty product, 1.</summary>
internal readonly struct Monomial : IEquatable<Monomial>
{
    private readonly int[]? factors;

    public Monomial(params ReadOnlySpan<int> unknowns)
    {
        factors = unknowns.ToArray();
        Array.Sort(factors);
    }

    /// <summary>In ascending order, each as often as its exponent says.</summary>
    public ReadOnlySpan<int> Factors => factors;

    public int Degree => Factors.Length;

    public static Monomial operator *(Monomial left, Monomial right) => new([.. left.Factors, .. right.Factors]);

    /// <summary>Lower degrees come first. Multiplying both sides by one monomial keeps their order.</summary>
    public int CompareTo(Monomial other) =>
        Degree != other.Degree ? Degree - other.Degree : Factors.SequenceCompareTo(other.Factors);

    public bool Equals(Monomial other) => Factors.SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => obj is Monomial other && Equals(other);

    public override int GetHashCode()
    {
        var hash = 0;
        foreach (var factor in Factors)
        {
            hash = (hash * 8191) + factor + 1;
        }

        return hash;
    }

    public override string ToString() => string.Join('*', Factors.ToArray().Select(factor => $"x{factor}"));
}
