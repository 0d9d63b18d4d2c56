using System.Numerics;

namespace Relational.Soundness.Generation;

/// <summary>How the run of a formula ends.</summary>
internal enum Fate
{
    Returns,
    Stuck,

    /// <summary>It runs for ever, or calls <c>fail</c>.</summary>
    Never,
}

/// <summary>What a formula comes to. A Boolean is 0 or 1.</summary>
internal readonly record struct Reckoning(Fate Fate, BigInteger Number = default)
{
    public static readonly Reckoning Stuck = new(Fate.Stuck);
    public static readonly Reckoning Never = new(Fate.Never);

    public bool IsTrue => Fate == Fate.Returns && Number.IsOne;

    public static Reckoning Of(BigInteger number) => new(Fate.Returns, number);

    public static Reckoning Of(bool truth) => Of(truth ? 1 : 0);

    public Reckoning Then(Func<BigInteger, Reckoning> next) => Fate == Fate.Returns ? next(Number) : this;
}

/// <summary>The values of the inputs <c>a</c> and <c>b</c>, and of the result <c>r</c>.</summary>
internal readonly record struct Point(BigInteger A, BigInteger B, BigInteger R = default);

/// <summary>
/// An expression over integers, with a meaning that owes nothing to the evaluator. Unlike a run, it can tell that the
/// expression never ends.
/// </summary>
internal sealed record Calculable(string Text, Func<Point, Reckoning> At)
{
    public static readonly Calculable A = new("a", point => Reckoning.Of(point.A));
    public static readonly Calculable B = new("b", point => Reckoning.Of(point.B));
    public static readonly Calculable R = new("r", point => Reckoning.Of(point.R));

    public static Calculable Constant(BigInteger number) => new($"{number}", _ => Reckoning.Of(number));

    public static Calculable Binary(Calculable left, string symbol, Calculable right) => new(
        $"({left.Text} {symbol} {right.Text})",
        point => left.At(point).Then(first => (symbol, first.IsOne) switch
        {
            ("&&", false) or ("||", true) => Reckoning.Of(first),
            ("&&" or "||", _) => right.At(point),
            _ => right.At(point).Then(second => Apply(symbol, first, second)),
        }));

    /// <param name="format">Runs the formulas in its holes as <c>if {0} then {1} else {2}</c> does.</param>
    public static Calculable Choice(string format, Calculable test, Calculable whenTrue, Calculable whenFalse) => new(
        Phrase.Fill(format, test.Text, whenTrue.Text, whenFalse.Text),
        point => test.At(point).Then(truth => (truth.IsOne ? whenTrue : whenFalse).At(point)));

    /// <param name="format">Runs this formula, in its hole, and then does what <paramref name="meaning"/> does.</param>
    public Calculable Under(string format, Func<BigInteger, Reckoning> meaning) =>
        new(Phrase.Fill(format, Text), point => At(point).Then(meaning));

    private static Reckoning Apply(string symbol, BigInteger left, BigInteger right) => symbol switch
    {
        "+" => Reckoning.Of(left + right),
        "-" => Reckoning.Of(left - right),
        "*" => Reckoning.Of(left * right),
        "/" or "%" when right.IsZero => Reckoning.Stuck,
        "/" => Reckoning.Of((left - Remainder(left, right)) / right),
        "%" => Reckoning.Of(Remainder(left, right)),
        "==" => Reckoning.Of(left == right),
        "!=" => Reckoning.Of(left != right),
        "<" => Reckoning.Of(left < right),
        "<=" => Reckoning.Of(left <= right),
        ">" => Reckoning.Of(left > right),
        ">=" => Reckoning.Of(left >= right),
        _ => throw new ArgumentOutOfRangeException(nameof(symbol)),
    };

    private static BigInteger Remainder(BigInteger left, BigInteger right) =>
        ((left % right) + BigInteger.Abs(right)) % right;
}
