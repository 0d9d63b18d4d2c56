using System.Numerics;

namespace Relational.Language;

internal enum PrimitiveKind
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,

    /// <summary>
    /// Equality that is never stuck. Functions are the same if they have one text and the same captures.
    /// </summary>
    Same,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,

    /// <summary>Gives the record on the left with one field set to the value on the right.</summary>
    SetField,
}

/// <summary>An operation on two values that is built in. The evaluators and the kernel share this account.</summary>
/// <param name="Label">The field that is set.</param>
internal readonly record struct Primitive(PrimitiveKind Kind, string Label = "")
{
    private const int BitsOfAWord = 64;

    /// <summary>It takes two integers to an integer.</summary>
    public bool IsArithmetic => Kind <= PrimitiveKind.Remainder;

    /// <summary>It gives a Boolean. Unless it is an equality, it takes only integers.</summary>
    public bool IsComparison => !IsArithmetic && Kind != PrimitiveKind.SetField;

    /// <summary>It compares any two values by their structure.</summary>
    public bool IsEquality => Kind is PrimitiveKind.Equal or PrimitiveKind.NotEqual or PrimitiveKind.Same;

    public string Symbol => Kind switch
    {
        PrimitiveKind.Add => "+",
        PrimitiveKind.Subtract => "-",
        PrimitiveKind.Multiply => "*",
        PrimitiveKind.Divide => "/",
        PrimitiveKind.Remainder => "%",
        PrimitiveKind.Equal => "==",
        PrimitiveKind.NotEqual => "!=",
        PrimitiveKind.Same => "===",
        PrimitiveKind.Less => "<",
        PrimitiveKind.LessOrEqual => "<=",
        PrimitiveKind.Greater => ">",
        PrimitiveKind.GreaterOrEqual => ">=",
        PrimitiveKind.SetField => "with",
        _ => throw new InvalidOperationException($"{Kind} is no primitive."),
    };

    /// <summary>Whether a result is too large to go on with.</summary>
    public static bool IsEnormous(BigInteger number) => number.GetBitLength() > Budgets.IntegerBits;

    /// <summary>The machine words that a number takes beyond its first.</summary>
    public static int ExtraWords(BigInteger number) => (int)(number.GetBitLength() / BitsOfAWord);

    /// <summary>Null if the divisor is zero. Division is Euclidean: a remainder is never negative.</summary>
    public BigInteger? Calculate(BigInteger left, BigInteger right) => Kind switch
    {
        PrimitiveKind.Add => left + right,
        PrimitiveKind.Subtract => left - right,
        PrimitiveKind.Multiply => left * right,
        PrimitiveKind.Divide => right.IsZero ? null : Divide(left, right).Quotient,
        PrimitiveKind.Remainder => right.IsZero ? null : Divide(left, right).Remainder,
        _ => throw new InvalidOperationException($"{Symbol} is not arithmetic."),
    };

    public bool Compare(BigInteger left, BigInteger right) => Kind switch
    {
        PrimitiveKind.Equal or PrimitiveKind.Same => left == right,
        PrimitiveKind.NotEqual => left != right,
        PrimitiveKind.Less => left < right,
        PrimitiveKind.LessOrEqual => left <= right,
        PrimitiveKind.Greater => left > right,
        PrimitiveKind.GreaterOrEqual => left >= right,
        _ => throw new InvalidOperationException($"{Symbol} is no comparison."),
    };

    /// <summary>The steps that it takes on two integers, so that a limit on steps bounds time and memory.</summary>
    public long Cost(BigInteger left, BigInteger right)
    {
        const int WordProductsPerStep = 64;
        long first = ExtraWords(left), second = ExtraWords(right);
        var isQuadratic = Kind is PrimitiveKind.Multiply or PrimitiveKind.Divide or PrimitiveKind.Remainder;
        return 1 + first + second + (isQuadratic ? first * second / WordProductsPerStep : 0);
    }

    private static (BigInteger Quotient, BigInteger Remainder) Divide(BigInteger left, BigInteger right)
    {
        var (quotient, remainder) = BigInteger.DivRem(left, right);
        return remainder.Sign < 0 ? (quotient - right.Sign, remainder + BigInteger.Abs(right)) : (quotient, remainder);
    }
}
