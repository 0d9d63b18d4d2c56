using System.Collections.Immutable;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>Takes apart terms that are values, seeing through integers, text, lists and pairs.</summary>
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
            case IntegerPattern integer:
                return NumberOf(value) == integer.Value;
            case TextPattern text:
                return AreEqual(new TextExpr(text.Value), value);
            case ConsPattern cons:
                return Matches(new TagPattern(Notation.Cons, new PairPattern(cons.Head, cons.Tail)), value, named);
            case OrPattern either:
                return either.Alternatives.Any(alternative => Matches(alternative, value, named));
            case AsPattern whole:
                named[whole.Name.Text] = value;
                return Matches(whole.Body, value, named);
            case WildcardPattern:
                return true;
            default:
                throw new UnreachableException();
        }
    }

    public static Expr? FieldOf(Expr value, string label) => (value, label) switch
    {
        (PairExpr pair, Notation.Left) => pair.Left,
        (PairExpr pair, Notation.Right) => pair.Right,
        (RecordExpr record, _) => record.Fields.FirstOrDefault(field => field.Label.Text == label)?.Value,
        _ => null,
    };

    public static ImmutableArray<Field<Expr>>? FieldsOf(Expr value) => value switch
    {
        PairExpr pair => [new(new(Notation.Left), pair.Left), new(new(Notation.Right), pair.Right)],
        RecordExpr record => record.Fields,
        _ => null,
    };

    public static bool HoldsFunction(Expr value)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return value is FunctionExpr or PredeclaredExpr || value.Children().Any(part => HoldsFunction((Expr)part));
    }

    /// <summary>Whether two values are equal, if one of them holds no function.</summary>
    public static bool AreEqual(Expr first, Expr second)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (NumberOf(first) is { } number)
        {
            return number == NumberOf(second);
        }

        if (Untag(first) is var (tag, body))
        {
            return BodyOf(second, tag) is { } other && AreEqual(body, other);
        }

        if (FieldsOf(first) is not { } fields)
        {
            return first is UnitExpr && second is UnitExpr;
        }

        return fields.Length == FieldsOf(second)?.Length
            && fields.All(field => FieldOf(second, field.Label.Text) is { } other && AreEqual(field.Value, other));
    }

    /// <summary><c>first ++ second</c>; null if that is stuck.</summary>
    public static Expr? Join(Expr first, Expr second)
    {
        if (BodyOf(first, Notation.Text) is { } start && BodyOf(second, Notation.Text) is { } end)
        {
            return Append(start, end) is { } codes ? new TagExpr(Notation.Text, codes) : null;
        }

        return Append(first, second);
    }

    private static Expr? Append(Expr list, Expr rest)
    {
        Stack<Expr> items = [];
        for (; BodyOf(list, Notation.Cons) is { } cell && HalvesOf(cell) is var (item, tail); list = tail)
        {
            items.Push(item);
        }

        return BodyOf(list, Notation.Nil) is UnitExpr
            ? items.Aggregate(rest, (tail, item) => new TagExpr(Notation.Cons, new PairExpr(item, tail)))
            : null;
    }

    private static Expr? BodyOf(Expr value, string tag) =>
        Untag(value) is var (found, body) && found == tag ? body : null;

    private static (string Tag, Expr Body)? Untag(Expr value) => value switch
    {
        TagExpr tagged => (tagged.Tag, tagged.Body),
        NumeralExpr(0) or IntegerExpr { Value.IsZero: true } => (Notation.Zero, new UnitExpr()),
        NumeralExpr numeral => (Notation.Succ, new NumeralExpr(numeral.Value - 1)),
        IntegerExpr { Value.Sign: > 0 } integer => (Notation.Succ, new IntegerExpr(integer.Value - 1)),
        IntegerExpr integer => (Notation.Negative, new IntegerExpr(-integer.Value)),
        TextExpr text =>
            (Notation.Text, new ListExpr([.. text.Value.EnumerateRunes().Select(rune => new NumeralExpr(rune.Value))])),
        ListExpr([]) => (Notation.Nil, new UnitExpr()),
        ListExpr([var first, .. var rest]) => (Notation.Cons, new PairExpr(first, new ListExpr(rest))),
        _ => null,
    };

    private static (Expr Left, Expr Right)? HalvesOf(Expr value) =>
        value is PairExpr or RecordExpr { Fields.Length: 2 }
        && FieldOf(value, Notation.Left) is { } left && FieldOf(value, Notation.Right) is { } right
            ? (left, right)
            : null;

    public static BigInteger? NumberOf(Expr value) => value switch
    {
        IntegerExpr integer => integer.Value,
        TagExpr(Notation.Negative, var body) => NaturalOf(body) is { IsZero: false } size ? -size : null,
        _ => NaturalOf(value),
    };

    private static BigInteger? NaturalOf(Expr value)
    {
        var successors = BigInteger.Zero;
        for (; value is TagExpr { Tag: Notation.Succ } successor; successors++)
        {
            value = successor.Body;
        }

        return value switch
        {
            NumeralExpr numeral => successors + numeral.Value,
            IntegerExpr { Value.Sign: >= 0 } integer => successors + integer.Value,
            TagExpr(Notation.Zero, UnitExpr) => successors,
            _ => null,
        };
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
