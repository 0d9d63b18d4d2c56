using System.Collections.Immutable;
using System.Numerics;
using Relational.Evaluation;

namespace Relational.Model;

/// <summary>
/// What the searches for one question share. Searches nest: to test one claim may need others decided.
/// </summary>
internal sealed class ModelContext(Meter meter, ICallObserver? observer = null)
{
    private const int DeepestNesting = 48;

    public Meter Meter { get; } = meter;

    public Evaluator Evaluator { get; } = new(meter) { Observer = observer };

    /// <summary>A field that was last looked for in vain, by a type or else by the program.</summary>
    public string? MissedLabel { get => field ?? Evaluator.LastMissedLabel; set; }

    public int Seed { get; init; }

    /// <summary>The integers that the question is written with.</summary>
    public required Lazy<List<BigInteger>> Constants { get; init; }

    /// <summary>What the first calls of an outermost trial must be given.</summary>
    public ImmutableArray<Value> GivenArguments { get => Nesting == 0 ? field : []; set; } = [];

    /// <summary>How many trials on large integers have run out of steps.</summary>
    public int SlowLargeTrials { get; set; }

    public bool CanNest => Nesting < DeepestNesting;

    private int Nesting { get; set; }

    /// <summary>The members of a range at or beside its bounds, the constants or some others; smallest first.</summary>
    public IEnumerable<BigInteger> Landmarks(IntegerRange range, IEnumerable<BigInteger>? others = null)
    {
        Meter.Charge(1 + (Constants.Value.Count / 2));
        BigInteger?[] bounds = [range.Low, range.High];
        return bounds.OfType<BigInteger>().Concat(Constants.Value).Concat(others ?? [])
            .SelectMany(number => new[] { number, number + 1, number - 1, -number })
            .Where(range.Contains)
            .Distinct()
            .OrderBy(BigInteger.Abs);
    }

    /// <summary>Counts one more level of search until the result is disposed.</summary>
    public Level Nest()
    {
        Nesting++;
        return new Level(this);
    }

    public readonly struct Level(ModelContext context) : IDisposable
    {
        public void Dispose() => context.Nesting--;
    }
}
