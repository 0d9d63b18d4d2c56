using Relational.Kernel;

namespace Relational.Automata;

/// <summary>Runs the operators on automata, by interval arithmetic.</summary>
internal sealed class PrimitiveCalls(Terms terms, AutomatonTypes types, RegularTypes regular)
{
    // Bytes and characters.
    private static readonly int?[] Ceilings = [byte.MaxValue, 0x10FFFF];
    private readonly PrimitiveTypes primitives = new(terms, regular);
    private readonly Dictionary<(Symbol, Automaton), Summary> summaries = [];

    public Summary Call(PrimitiveSymbol symbol, Automaton operands)
    {
        if (!summaries.TryGetValue((symbol, operands), out var summary))
        {
            var (left, right) = TypesOf(operands);
            var result = types.AutomatonOf(Rounded(primitives.ResultOf(symbol, left, right)));
            summaries[(symbol, operands)] = summary = new Summary(result, !primitives.Returns(symbol, left, right), false);
        }

        return summary;
    }

    public (Term Left, Term Right) TypesOf(Automaton operands) =>
        operands.PartsUnder(Symbol.Pair) is [var left, var right]
            ? (types.TypeOf(left), types.TypeOf(right))
            : (terms.Top, terms.Top);

    // Of a wide range little more than the sign is kept, so that arithmetic makes only a few automata and a loop soon comes round.
    private Term Rounded(Term type)
    {
        if (IntegerParts.Literally(type)?.Hull is not var (low, high))
        {
            return type;
        }

        if (low >= -Budgets.SpelledNumber && high <= Budgets.SpelledNumber)
        {
            return type;
        }

        var ceiling = low >= 0 ? Array.Find(Ceilings, each => high <= each) : null;
        return terms.Range(low >= 0 ? low.Value.Sign : null, high <= 0 ? high.Value.Sign : ceiling);
    }
}
