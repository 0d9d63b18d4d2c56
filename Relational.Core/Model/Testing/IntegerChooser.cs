using System.Numerics;

namespace Relational.Model;

/// <summary>
/// Picks the integers of one trial: first a kind, and then one of that kind. Earlier kinds and members are simpler,
/// which is the way that shrinking goes.
/// </summary>
internal sealed class IntegerChooser(ModelContext context, Chooser chooser)
{
    private const int Tiny = 3;
    private const int Small = 20;
    private const int Medium = 400;
    private const int Wide = 1_000_000;
    private const int LatestRemembered = 4;

    private static readonly IntegerRange Characters = new(0, 0x10FFFF);

    private static readonly BigInteger[] Magnitudes =
    [
        256, 500, 1000, 2000, 4096, 10_000, 65_536, 1_000_000, 1L << 31, 1L << 32, BigInteger.One << 64,
        BigInteger.Pow(10, 24),
    ];

    private readonly List<BigInteger> chosen = [];

    private enum Kind
    {
        Tiny,
        Small,

        /// <summary>At or beside a bound, a constant of the program, or an integer that the trial has.</summary>
        Landmark,
        Medium,
        Large,
        Wide,
    }

    /// <summary>Some integer of the trial is so large that to count up to it is slow.</summary>
    public bool HasChosenLarge { get; private set; }

    /// <summary>Whether every member of a range is some choice.</summary>
    public static bool Covers(IntegerRange range) => range.Count <= Medium;

    /// <param name="isViable">False for an integer that the trial's constraints rule out at once.</param>
    /// <returns>Null if the choices lead to none.</returns>
    public BigInteger? Choose(IntegerRange range, Func<BigInteger, bool> isViable)
    {
        var last = range.Count switch
        {
            { } count when count <= Tiny => Kind.Tiny,
            { } count when count <= Small => Kind.Small,
            { } count when count <= Medium => Kind.Medium,
            _ => Kind.Wide,
        };
        var kind = (Kind)chooser.Choose(new Decision((int)last + 1, typeof(IntegerChooser)));

        // If constraints leave none of a kind, the next is tried, so that `n > 50` wastes no trial.
        for (; kind <= last; kind++)
        {
            if (Candidates(range, kind).Where(isViable).ToList() is [_, ..] viable)
            {
                return Remember(viable[chooser.Choose(viable.Count)]);
            }
        }

        return null;
    }

    /// <summary>Characters start at a letter, so that a counterexample's text can be read.</summary>
    private static BigInteger Nearest(IntegerRange range, int index) =>
        range == Characters ? 'a' + index : range.Nearest(index);

    private static int AtMost(int limit, IntegerRange range) => range.Count < limit ? (int)range.Count : limit;

    /// <summary>The members of a range from one place to another in the order of simplicity.</summary>
    public static IEnumerable<BigInteger> Between(IntegerRange range, int start, int end) =>
        Enumerable.Range(start, AtMost(end, range) - start).Select(index => Nearest(range, index));

    private IEnumerable<BigInteger> Candidates(IntegerRange range, Kind kind) => kind switch
    {
        Kind.Tiny => Between(range, 0, Tiny),
        Kind.Small => Between(range, Tiny, Small),
        Kind.Landmark => context.Landmarks(range, chosen.TakeLast(LatestRemembered)),
        Kind.Medium => [Nearest(range, Small + ByDigits(AtMost(Medium, range) - Small))],
        Kind.Large => Magnitudes.SelectMany(size => new[] { size, -size }).Where(range.Contains),
        _ => [Nearest(range, ByDigits(AtMost(Wide, range)))],
    };

    /// <summary>A number below a limit, as one choice for each digit, which keeps the tree narrow.</summary>
    private int ByDigits(int limit)
    {
        const int Base = 10;
        if (limit <= Base)
        {
            return chooser.Choose(limit);
        }

        var leading = ByDigits(((limit - 1) / Base) + 1);
        return ((leading * Base) + chooser.Choose(Base)) % limit;
    }

    private BigInteger Remember(BigInteger number)
    {
        chosen.Add(number);
        if (!HasChosenLarge && BigInteger.Abs(number) > Medium)
        {
            HasChosenLarge = true;
            if (context.SlowLargeTrials >= Budgets.SlowLargeTrials)
            {
                // The program seems to count up to its input. The trial's own allowance ends this one with it.
                context.Meter.Allow(Budgets.LargeTrialSteps);
            }
        }

        return number;
    }
}
