using System.Numerics;
using Relational.Calculi.Intersection;

namespace Relational.Calculi.LambdaY;

/// <summary>
/// The finitely many refinements of one simple type over the names of a question, each coded as a set of bits, so that
/// a stronger type is a superset. A function's code is the codes of its results on all its arguments, end to end.
/// </summary>
internal abstract class Lattice(Meter budget)
{
    /// <summary>The most refinements of one simple type that the search will list.</summary>
    public const int MaxElements = 100_000;

    public abstract int Width { get; }

    /// <summary>In increasing order, so each comes after all that are weaker.</summary>
    public List<BigInteger> Elements => field ??= List();

    protected Meter Budget { get; } = budget;

    public static Lattice Of(SimpleType type, IReadOnlyList<Constructed> names, Meter budget) =>
        type is { Domain: { } domain, Result: { } result }
            ? new FunctionLattice(Of(domain, names, budget), Of(result, names, budget), budget)
            : new NameLattice(names, budget);

    public static bool Includes(BigInteger stronger, BigInteger weaker) => (stronger & weaker) == weaker;

    public abstract BigInteger Encode(Denotation meaning);

    public abstract Denotation Decode(BigInteger code);

    public abstract IscType ToType(BigInteger code);

    protected abstract IEnumerable<BigInteger> Enumerate();

    private List<BigInteger> List()
    {
        List<BigInteger> elements = [.. Enumerate().Take(MaxElements + 1).Order()];
        return elements.Count <= MaxElements ? elements : throw new OutOfBudgetException();
    }
}

internal sealed class NameLattice(IReadOnlyList<Constructed> names, Meter budget) : Lattice(budget)
{
    public override int Width => names.Count;

    public override BigInteger Encode(Denotation meaning) => meaning.Names;

    public override Denotation Decode(BigInteger code) => new(code);

    public override IscType ToType(BigInteger code) =>
        IscType.MeetOf(names.Where((_, bit) => !(code >> bit).IsEven));

    protected override IEnumerable<BigInteger> Enumerate()
    {
        for (BigInteger code = 0, end = BigInteger.One << Width; code < end; code++)
        {
            Budget.Spend();
            yield return code;
        }
    }
}

internal sealed class FunctionLattice(Lattice domain, Lattice result, Meter budget) : Lattice(budget)
{
    private const int BitsPerStep = 1024;
    private const int MaxWidth = 1 << 24;

    private int? width;

    public override int Width => width ??= (long)domain.Elements.Count * result.Width is var bits and <= MaxWidth
        ? (int)bits
        : throw new OutOfBudgetException();

    public override BigInteger Encode(Denotation meaning) => !meaning.IsFunction ? 0 : meaning.Code ??=
        Pack([.. domain.Elements.Select(argument => result.Encode(meaning.Apply(domain.Decode(argument))))]);

    public override Denotation Decode(BigInteger code) =>
        new(argument => result.Decode(ResultAt(code, domain.Elements.BinarySearch(domain.Encode(argument)))))
        {
            Code = code,
        };

    /// <summary>One arrow for each argument that gives more than the weaker arguments give.</summary>
    public override IscType ToType(BigInteger code)
    {
        BigInteger[] results = [.. domain.Elements.Select((_, i) => ResultAt(code, i))];
        return IscType.MeetOf(
            from i in Enumerable.Range(0, results.Length)
            where results[i] != Implied(results, i)
            select IscType.Arrow(domain.ToType(domain.Elements[i]), result.ToType(results[i])));
    }

    // Backtracking over the results, argument by argument; each must include those of the weaker arguments.
    protected override IEnumerable<BigInteger> Enumerate()
    {
        var results = new BigInteger[domain.Elements.Count];
        var choices = new Stack<IEnumerator<BigInteger>>([result.Elements.GetEnumerator()]);
        while (choices.TryPeek(out var choice))
        {
            if (!choice.MoveNext())
            {
                choices.Pop();
                continue;
            }

            results[choices.Count - 1] = choice.Current;
            if (choices.Count == results.Length)
            {
                yield return Pack(results);
                continue;
            }

            var least = Implied(results, choices.Count);
            Budget.Spend(result.Elements.Count);
            choices.Push(result.Elements.Where(code => Includes(code, least)).GetEnumerator());
        }
    }

    private BigInteger Implied(BigInteger[] results, int argument)
    {
        Budget.Spend(argument);
        return Enumerable.Range(0, argument)
            .Where(weaker => Includes(domain.Elements[argument], domain.Elements[weaker]))
            .Aggregate(BigInteger.Zero, (union, weaker) => union | results[weaker]);
    }

    private BigInteger Pack(BigInteger[] results)
    {
        Budget.Spend(results.Length * (1L + (Width / BitsPerStep)));
        return results.Select((code, i) => code << (i * result.Width)).Aggregate((union, code) => union | code);
    }

    private BigInteger ResultAt(BigInteger code, int argument)
    {
        Budget.Spend(1 + (Width / BitsPerStep));
        return (code >> (argument * result.Width)) & ((BigInteger.One << result.Width) - 1);
    }
}
