using System.Globalization;
using System.Numerics;
using System.Text;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Printing;

// Tags, and the notation for them: integers, lists and text.
internal sealed partial class SyntaxWriter
{
    /// <summary>
    /// Each chain of <c>succ</c> or <c>cons</c> is walked once, whether or not it turns out to be sugar.
    /// </summary>
    private void WriteTagged(SyntaxNode node, Place place)
    {
        if (AsNegative(node) is { } negative)
        {
            WriteNegative(negative, node, place);
            return;
        }

        var (count, afterSuccessors) = Successors(node);
        var (items, tail) = count == 0 ? ListCells(node) : ([], node);
        if (afterSuccessors is null && (!plain || count > Limits.Numeral))
        {
            layout.Text(Digits(count));
        }
        else if (!plain && tail is null)
        {
            WriteCommaList("[", items, "]", Write);
        }
        else if (place >= Place.InSum)
        {
            WriteParenthesised(node);
        }
        else if (count > 0 || afterSuccessors is null)
        {
            WriteSuccessors((int)count, afterSuccessors, place);
        }
        else if (items.Count > 0 || tail is null)
        {
            WriteCells(items, tail);
        }
        else if (AsTag(node) is var (tag, body))
        {
            layout.Text("<").Text(tag).Text(">");
            WriteContent(body, place);
        }
    }

    private void WriteSuccessors(int count, SyntaxNode? rest, Place place)
    {
        layout.Text(string.Join(' ', Enumerable.Repeat("<succ>", count)));
        if (rest is not null)
        {
            WriteContent(rest, place);
        }
        else
        {
            layout.Text(count > 0 ? " <zero> @" : "<zero> @");
        }
    }

    private void WriteNegative(BigInteger value, SyntaxNode node, Place place)
    {
        if (place >= (plain ? Place.InSum : Place.Head))
        {
            WriteParenthesised(node);
        }
        else if (plain)
        {
            layout.Text($"<{Notation.Negative}> ");
            Write(new IntegerExpr(-value));
        }
        else
        {
            layout.Text(Digits(value));
        }
    }

    private void WriteText(string text, SyntaxNode node, Place place)
    {
        if (!plain)
        {
            layout.Text(Notation.Quote(text));
        }
        else if (place >= Place.InSum)
        {
            WriteParenthesised(node);
        }
        else
        {
            layout.Text($"<{Notation.Text}> ");
            Write(new ListExpr([.. text.EnumerateRunes().Select(rune => new NumeralExpr(rune.Value))]));
        }
    }

    private static string Digits(BigInteger? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "";

    private void WriteCells(List<SyntaxNode> items, SyntaxNode? tail)
    {
        layout.Open();
        foreach (var item in items)
        {
            layout.Text("<cons>(");
            Write(item, item is Expr ? Place.BeforeComma : Place.Free);
            layout.Text(",").Fill();
        }

        if (tail is null)
        {
            layout.Text("<nil> @");
        }
        else
        {
            WriteTuple(tail);
        }

        layout.Text(new string(')', items.Count)).Close();
    }

    private void WriteContent(SyntaxNode body, Place place)
    {
        layout.Text(AsPair(body) is null ? " " : "");
        Write(body, body switch
        {
            BinaryExpr => Place.InSum,
            Expr => place,
            _ => Place.Operand,
        });
    }

    /// <summary>Counts the leading <c>succ</c> tags. The rest is null if it is zero.</summary>
    private static (BigInteger Count, SyntaxNode? After) Successors(SyntaxNode node)
    {
        var count = 0;
        for (; AsTag(node) is (Notation.Succ, var body); node = body)
        {
            count++;
        }

        return AsNumeral(node) is { Sign: >= 0 } value
            ? (count + value, null)
            : (count, IsBare(node, Notation.Zero) ? null : node);
    }

    /// <summary>
    /// Collects the heads of the leading <c>cons</c> cells. The tail is null if it is the empty list.
    /// </summary>
    private static (List<SyntaxNode> Items, SyntaxNode? Tail) ListCells(SyntaxNode node)
    {
        List<SyntaxNode> items = [];
        for (; AsTag(node) is (Notation.Cons, var cell) && AsPair(cell) is var (head, rest); node = rest)
        {
            items.Add(head);
        }

        if (node is ListExpr or ListPattern or ListType)
        {
            items.AddRange(node.Children());
            return (items, null);
        }

        return (items, IsBare(node, Notation.Nil) ? null : node);
    }

    private static bool IsTagged(SyntaxNode node) =>
        node is ListExpr or ListPattern or ListType || AsTag(node) is not null || AsNumeral(node) is not null;

    private static bool IsBare(SyntaxNode node, string tag) =>
        AsTag(node) is (var written, UnitExpr or UnitPattern or UnitType) && written == tag;

    private static (string Tag, SyntaxNode Body)? AsTag(SyntaxNode node) => node switch
    {
        TagExpr tag => (tag.Tag, tag.Body),
        TagPattern tag => (tag.Tag, tag.Body),
        TagType tag => (tag.Tag, tag.Body),
        _ => null,
    };

    private static (SyntaxNode Left, SyntaxNode Right)? AsPair(SyntaxNode node) => node switch
    {
        PairExpr pair => (pair.Left, pair.Right),
        PairPattern pair => (pair.Left, pair.Right),
        PairType pair => (pair.Left, pair.Right),
        _ => null,
    };

    private static BigInteger? AsNegative(SyntaxNode node)
    {
        if (AsTag(node) is (Notation.Negative, var body) && Successors(body) is ({ Sign: > 0 } size, null))
        {
            return -size;
        }

        return AsNumeral(node) is { Sign: < 0 } value ? value : null;
    }

    private static string? AsText(SyntaxNode node) => node switch
    {
        TextExpr text => text.Value,
        TextPattern text => text.Value,
        TextType text => text.Value,
        _ when AsTag(node) is (Notation.Text, var body) && ListCells(body) is (var items, null) => Spell(items),
        _ => null,
    };

    /// <summary>Null unless each item is a Unicode scalar value.</summary>
    private static string? Spell(List<SyntaxNode> items)
    {
        var text = new StringBuilder();
        foreach (var item in items)
        {
            if (Successors(item) is not (var code, null) || code > int.MaxValue || !Rune.IsValid((int)code))
            {
                return null;
            }

            text.Append(char.ConvertFromUtf32((int)code));
        }

        return text.ToString();
    }

    private static BigInteger? AsNumeral(SyntaxNode node) => node switch
    {
        NumeralExpr numeral => numeral.Value,
        NumeralPattern numeral => numeral.Value,
        NumeralType numeral => numeral.Value,
        IntegerExpr integer => integer.Value,
        IntegerPattern integer => integer.Value,
        IntegerType integer => integer.Value,
        _ => null,
    };
}
