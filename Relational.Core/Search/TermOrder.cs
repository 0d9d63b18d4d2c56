using Relational.Kernel;
using Relational.Subtyping;
using Relational.Syntax;

namespace Relational.Search;

/// <summary>
/// A lexicographic path order on values, in which a function ranks above those that it calls and a variable is a
/// constant. Rewriting downwards in it multiplies out, associates to the right and sorts the operands of what commutes.
/// </summary>
internal sealed class TermOrder(Engine engine, AuxiliaryFunctions auxiliaries)
{
    private readonly Dictionary<Function, int> ranks = [];
    private readonly Dictionary<(Term, Term), bool> comparisons = [];

    public int HighestRankIn(Bound bound) =>
        Goal.SubtermsOf([bound], Kind.Call, Contents.Call)
            .Select(call => call.Callee)
            .OfType<Function>()
            .Select(RankOf)
            .DefaultIfEmpty()
            .Max();

    public bool IsAbove(Term first, Term second)
    {
        if (first == second || comparisons.TryGetValue((first, second), out _))
        {
            return first != second && comparisons[(first, second)];
        }

        engine.Meter.Spend();
        var (own, other) = (OperandsOf(first), OperandsOf(second));
        var precedence = PrecedenceOf(first).CompareTo(PrecedenceOf(second));
        return comparisons[(first, second)] =
            own.Exists(operand => operand == second || IsAbove(operand, second))
            || (
                precedence >= 0
                && other.TrueForAll(operand => IsAbove(first, operand))
                && (
                    precedence > 0
                    || own.Zip(other).FirstOrDefault(pair => pair.First != pair.Second) is ({ } left, { } right)
                        && IsAbove(left, right)
                )
            );
    }

    private static IEnumerable<Term> Components(Term value) =>
        value.Kind == Kind.Pair ? value.Arguments.SelectMany(Components) : [value];

    private static List<Term> OperandsOf(Term term) =>
        term.Callee is not null ? [.. term[0].Arguments, .. Components(term[1])]
        : term.FirstCall.Callee is not null ? [.. OperandsOf(term[0]), .. Components(term[1])]
        : [.. term.Kind == Kind.Pair ? term.Arguments : term.Arguments.SelectMany(Components)];

    // Of two functions that call the same, the one with more arguments is likelier to be the one with an accumulator.
    private (int Class, int Rank, int Operands, int Tie) PrecedenceOf(Term term) =>
        term switch
        {
            { FirstCall.Callee: { } callee } => (
                3,
                RankOf(callee),
                OperandsOf(term).Count,
                engine.Terms.Make(callee).Id
            ),
            { Kind: Kind.Call } => (2, 0, 0, 0),
            { IsConstructed: true } => (1, 0, 0, engine.Terms.Make(term.Head).Id),
            _ => (0, 0, 0, term.Id),
        };

    private int RankOf(Function function)
    {
        if (ranks.TryAdd(function, 0) && !auxiliaries.IsAddition(function))
        {
            ranks[function] = 1 + engine.CallGraph.Mentions(function).Select(RankOf).DefaultIfEmpty().Max();
        }

        return ranks[function];
    }
}
