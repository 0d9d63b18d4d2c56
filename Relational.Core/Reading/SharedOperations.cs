using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Reading;

/// <summary>
/// Carries out an operation as soon as its operands are known and every row needs it. If it is stuck then no row
/// applies, so it can never be too early.
/// </summary>
internal sealed class SharedOperations(Terms terms, Rows state, Draft draft, Allowance allowance)
{
    /// <summary>The rows after one more operation, or null if they share none that can be made.</summary>
    public List<Row>? MakeOne(List<Row> rows)
    {
        if (rows.Exists(row => row.Operations.IsEmpty))
        {
            return null;
        }

        foreach (var wanted in rows[0].Operations.Select(operation => Ready(rows[0], operation)).OfType<Test>())
        {
            Term[] calls = wanted.Pattern == terms.True ? [wanted.Value, Opposite(wanted.Value)] : [wanted.Value];
            foreach (var call in calls)
            {
                if (rows.TrueForAll(
                    row => row.Operations.Any(operation => PatternFor(call, row, operation) is not null)))
                {
                    var result = draft.Call(call[0], call[1]);
                    return rows.ConvertAll(row => After(row, call, result));
                }
            }
        }

        return null;
    }

    private Row After(Row row, Term call, Term result)
    {
        var patterns = row.Operations.Select(operation => PatternFor(call, row, operation)).ToList();
        return row with
        {
            Tests = row.Tests.AddRange(patterns.OfType<Term>().Select(pattern => new Test(result, pattern))),
            Operations = [.. row.Operations.Where((_, index) => patterns[index] is null)],
        };
    }

    // What the result of the call must match, if the operation is that call or a test of its opposite.
    private Term? PatternFor(Term call, Row row, Test operation)
    {
        var isTest = operation.Pattern == terms.True;
        if ((!isTest && operation.Value[0] != call[0]) || Ready(row, operation) is not var (own, pattern))
        {
            return null;
        }

        return AreAlike(own, call) ? pattern : isTest && AreAlike(Opposite(own), call) ? terms.False : null;
    }

    private Test? Ready(Row row, Test operation)
    {
        allowance.Spend();
        var call = state.Fill(row, operation.Value);
        return call.Has(Contents.Variable) ? null : operation with { Value = call };
    }

    private static bool AreAlike(Term first, Term second) => first == second
        || (first[0] == second[0] && first.Operator is { Kind: PrimitiveKind.Equal or PrimitiveKind.NotEqual }
            && first[1][0] == second[1][1] && first[1][1] == second[1][0]);

    private Term Opposite(Term test) => terms.Call(terms.Operator(test.Operator!.Value.Opposite()), test[1]);
}
