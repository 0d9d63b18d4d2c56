namespace Relational;

// The integer solver, and sets of integers.
internal sealed partial class Budgets
{
    /// <summary>Steps for one question to the integer solver, unless the caller says otherwise.</summary>
    public const int ArithmeticSteps = 50_000;

    /// <summary>Splits on a fractional unknown, on one branch, before the solver looks for thin directions.</summary>
    public const int PlainIntegerSplits = 2;

    /// <summary>Splits for the sake of products on one branch, in the first pass. Each pass doubles them.</summary>
    public const int FirstProductSplits = 3;

    /// <summary>The same, in the last pass.</summary>
    public const int MostProductSplits = 192;

    /// <summary>Values of a remainder that are tried one by one, when its dividend is a factor.</summary>
    public const int RemainderCases = 4;

    /// <summary>Rounds of lemmas about products between two splits.</summary>
    public const int ProductLemmaRounds = 3;

    /// <summary>Lemmas that one such round adds.</summary>
    public const int ProductLemmasInARound = 12;

    /// <summary>The size of a polynomial past which no more equations are substituted into it.</summary>
    public const int RewrittenPolynomial = 200;

    /// <summary>The longest period in a set of integers.</summary>
    public const int IntegerSetPeriod = 4096;

    /// <summary>
    /// The largest number that types and automata spell out as tags. Larger ones are reasoned about whole.
    /// </summary>
    public static int SpelledNumber => Threshold(16);

    /// <summary>The most that a numeral adds to the size of a term.</summary>
    public const int NumeralSize = 256;

    /// <summary>The sizes of two polynomials, multiplied, past which their product is left as it is.</summary>
    public static int ExpandedProduct => Threshold(2000);

    /// <summary>Steps for one question about the integers of a goal.</summary>
    public const int GoalArithmeticSteps = 6000;

    /// <summary>Members of a range that are tried for an open variable.</summary>
    public const int GuessedNumbers = 12;

    /// <summary>Bits in a bound of a range past which only the sign of a product is worked out.</summary>
    public const int BoundBits = 4096;
}
