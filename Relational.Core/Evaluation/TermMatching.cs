using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>Takes apart terms that are values, seeing through numerals, lists and pairs.</summary>
internal static class TermMatching
{
    /// <summary>Matches a value, adding what the pattern names to <paramref name="named"/>.</summary>
    public static bool Matches(Pattern pattern, Expr value, Dictionary<string, Expr> named)
    {
        switch (pattern)
        {
            case NamePattern name:
                named[name.Name] = value;
                return true;
            case UnitPattern:
                return value is UnitExpr;
            case NumeralPattern numeral:
                return NumberOf(value) == numeral.Value;
            case TagPattern tag:
                return BodyOf(value, tag.Tag) is { } body && Matches(tag.Body, body, named);
            case PairPattern pair:
                return HalvesOf(value) is var (left, right)
                    && Matches(pair.Left, left, named) && Matches(pair.Right, right, named);
            case ListPattern list:
                return MatchesList(list, value, named);
            case RecordPattern record:
                return record.Fields.All(field =>
                    FieldOf(value, field.Label.Text) is { } found && Matches(field.Value, found, named));
            default:
                return true;
        }
    }

    public static Expr? FieldOf(Expr value, string label) => (value, label) switch
    {
        (PairExpr pair, Notation.Left) => pair.Left,
        (PairExpr pair, Notation.Right) => pair.Right,
        (RecordExpr record, _) => record.Fields.FirstOrDefault(field => field.Label.Text == label)?.Value,
        _ => null,
    };

    private static Expr? BodyOf(Expr value, string tag) => (value, tag) switch
    {
        (TagExpr tagged, _) when tagged.Tag == tag => tagged.Body,
        (NumeralExpr { Value: 0 }, Notation.Zero) or (ListExpr { Items.IsEmpty: true }, Notation.Nil) => new UnitExpr(),
        (NumeralExpr { Value: > 0 } numeral, Notation.Succ) => new NumeralExpr(numeral.Value - 1),
        (ListExpr { Items: [var first, .. var rest] }, Notation.Cons) => new PairExpr(first, new ListExpr(rest)),
        _ => null,
    };

    private static (Expr Left, Expr Right)? HalvesOf(Expr value) =>
        value is PairExpr or RecordExpr { Fields.Length: 2 }
        && FieldOf(value, Notation.Left) is { } left && FieldOf(value, Notation.Right) is { } right
            ? (left, right)
            : null;

    private static int? NumberOf(Expr value)
    {
        var successors = 0;
        for (; value is TagExpr { Tag: Notation.Succ } successor; successors++)
        {
            value = successor.Body;
        }

        return value is NumeralExpr numeral ? successors + numeral.Value
            : BodyOf(value, Notation.Zero) is UnitExpr ? successors
            : null;
    }

    private static bool MatchesList(ListPattern list, Expr value, Dictionary<string, Expr> named)
    {
        foreach (var item in list.Items)
        {
            if (BodyOf(value, Notation.Cons) is not { } cell || HalvesOf(cell) is not var (first, rest)
                || !Matches(item, first, named))
            {
                return false;
            }

            value = rest;
        }

        return BodyOf(value, Notation.Nil) is UnitExpr;
    }
}
