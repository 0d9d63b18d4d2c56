using System.Numerics;
using Relational.Kernel;
using Relational.Language;

namespace Relational.Search;

/// <summary>A term, with its value in each of some examples.</summary>
internal sealed record Column(Term Term, Term[] Values)
{
    public bool IsNumeric => Array.TrueForAll(Values, value => value.Number is not null);

    /// <summary>Null if the term has no value in one of them.</summary>
    public static Column? Of(Term term, List<Example> examples)
    {
        var values = examples.Select(example => example.ValueOf(term)).TakeWhile(value => value is not null).ToArray();
        return values.Length == examples.Count ? new Column(term, values!) : null;
    }
}

/// <summary>Writes some numbers as a sum of small multiples of columns, by Gaussian elimination.</summary>
internal static class LinearFit
{
    private const int LargestCoefficient = 4;

    /// <param name="columns">The earlier ones are preferred.</param>
    public static Term? Of(Terms terms, Term[] values, IEnumerable<Column> columns)
    {
        // With as many columns as examples, anything would fit.
        List<Column> all =
        [
            new(terms.Numeral(1), Array.ConvertAll(values, _ => terms.Numeral(1))),
            .. columns.Take(values.Length / 2),
        ];

        // A row is a vector of values, followed by the multiples of the columns and of the target that make it.
        BigInteger[] RowOf(Term[] numbers, int place) =>
            [
                .. numbers.Select(number => number.Number!.Value),
                .. Enumerable.Range(0, all.Count + 1).Select(index => index == place ? BigInteger.One : 0),
            ];
        int PivotOf(BigInteger[] row) => Array.FindIndex(row, 0, values.Length, entry => !entry.IsZero);

        var basis = new List<BigInteger[]>();
        BigInteger[] Reduced(BigInteger[] row) =>
            basis.Aggregate(row, (rest, known) => Eliminated(rest, known, PivotOf(known)));
        foreach (var (place, column) in all.Index())
        {
            var row = Reduced(RowOf(column.Values, place));
            basis.AddRange(PivotOf(row) >= 0 ? [row] : []);
        }

        var target = Reduced(RowOf(values, all.Count));
        var multiples = Array.ConvertAll(target[values.Length..^1], multiple => -multiple * target[^1]);
        var isSmall = multiples.Skip(1).All(multiple => BigInteger.Abs(multiple) <= LargestCoefficient);
        if (PivotOf(target) >= 0 || !BigInteger.Abs(target[^1]).IsOne || !isSmall)
        {
            return null;
        }

        return all.Zip(multiples)
            .Skip(1)
            .Where(each => !each.Second.IsZero)
            .Select(each => terms.Operation(PrimitiveKind.Multiply, terms.Numeral(each.Second), each.First.Term))
            .Aggregate(terms.Numeral(multiples[0]), (sum, next) => terms.Operation(PrimitiveKind.Add, sum, next));
    }

    private static BigInteger[] Eliminated(BigInteger[] row, BigInteger[] known, int pivot)
    {
        var combined = row.Zip(known, (own, other) => (own * known[pivot]) - (other * row[pivot])).ToArray();
        var divisor = combined.Aggregate(BigInteger.GreatestCommonDivisor);
        return Array.ConvertAll(combined, entry => entry / BigInteger.Abs(divisor));
    }
}
