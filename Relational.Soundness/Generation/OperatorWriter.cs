namespace Relational.Soundness.Generation;

/// <summary>
/// The uses of operators and predeclared names that give a value of some sort. An operand is put in parentheses, since
/// a tag would take in the arithmetic after it.
/// </summary>
internal static class OperatorWriter
{
    /// <summary>Those that are safe on all operands of the right sorts.</summary>
    public static IEnumerable<Phrase> Total(Sort result, Sort other) => result switch
    {
        ListSort list => [Infix(list, "++", list), new(list, "(({0}) :: ({1}))", list.Element, list)],
        RecordSort record =>
        [
            new(record, "{{{0} with a = {1}}}", record, record.A),
            new(record, "{{{{a = {0}, b = @}} with b = {1}}}", record.A, record.B),
            new(record, "{{{0} with b = {1}, a = {2}}}", record, record.B, record.A),
        ],
        PairSort pair => [new(pair, "{{{0} with left = {1}}}", pair, pair.Left)],
        _ when result == Sort.Text => [Infix(result, "++", result)],
        _ when result == Sort.Nat =>
        [
            Infix(result, "+", result), Infix(result, "*", result), new(result, "(({0}) / 2)", result),
            new(result, "(({0}) % 3)", Sort.Int), new(result, "(({0}) % (({1}) + 1))", Sort.Int, result),
        ],
        _ when result == Sort.Int =>
        [
            Infix(result, "+", result), Infix(result, "-", result), Infix(result, "-", Sort.Nat),
            Infix(result, "*", result), new(result, "(-({0}))", result), new(result, "(({0}) / -3)", result),
        ],
        _ when result == Sort.Bool =>
        [
            Infix(result, "<", Sort.Int), Infix(result, "<=", Sort.Nat), Infix(result, ">", Sort.Nat),
            Infix(result, ">=", Sort.Int), Infix(result, "&&", result), Infix(result, "||", result),
            Infix(result, "==", other.IsData ? other : Sort.Int), Infix(result, "!=", other.IsData ? other : Sort.Text),
            new(result, "(!({0}))", result),
        ],
        _ => [new(result, "(if {0} then {1} else fail(\"stop\"))", Sort.Bool, result)],
    };

    /// <summary>Those that are stuck on some operands of the right sorts, or give a value of another sort.</summary>
    public static IEnumerable<Phrase> Partial(Sort result, Sort other)
    {
        yield return new(result, "(let _ = assert({0}) in {1})", Sort.Bool, result);
        yield return new(result, "(if {0} then {1} else unreachable(@))", Sort.Bool, result);
        if (result == Sort.Nat || result == Sort.Int)
        {
            yield return Infix(result, "/", result);
            yield return Infix(result, "%", result);
            yield return Infix(result, "-", result);
        }
        else if (result == Sort.Bool)
        {
            yield return Infix(result, "==", other);
        }
    }

    private static Phrase Infix(Sort result, string symbol, Sort operand) =>
        new(result, $"(({{0}}) {symbol} ({{1}}))", operand, operand);
}
