using System.Globalization;
using Relational.Language;
using Relational.Syntax;

namespace Relational.Printing;

/// <summary>
/// Writes syntax to a layout. This part has declarations, and the data forms that expressions, patterns and types all
/// write alike: the unit, tags, numerals, pairs, lists and records.
/// </summary>
internal sealed partial class SyntaxWriter(SyntaxLayout layout, bool plain)
{
    /// <summary>What is around a node, which decides whether it needs parentheses. Later places allow less.</summary>
    private enum Place
    {
        /// <summary>Nothing follows that the node could take in.</summary>
        Free,
        BeforePath,
        BeforeComma,
        InUnion,
        InIntersection,
        BeforeBackslash,
        Operand,

        /// <summary>Before a call's argument or a projection.</summary>
        Head,
    }

    public void Write(SyntaxNode node) => Write(node, Place.Free);

    private void Write(SyntaxNode node, Place place)
    {
        switch (node)
        {
            case UnitExpr or UnitPattern or UnitType:
                layout.Text("@");
                break;
            case PairExpr or PairPattern or PairType:
                layout.Text("(");
                WriteTuple(node);
                layout.Text(")");
                break;
            case RecordExpr record:
                WriteFields(record.Fields, " = ");
                break;
            case RecordPattern record:
                WriteFields(record.Fields, " = ");
                break;
            case RecordType record:
                WriteFields(record.Fields, ": ");
                break;
            case var _ when IsTagged(node):
                WriteTagged(node, place);
                break;
            case TypeExpr type:
                WriteType(type, place);
                break;
            case Expr expr:
                WriteExpression(expr, place);
                break;
            case NamePattern variable:
                layout.Text(variable.Name);
                break;
            case WildcardPattern:
                layout.Text("_");
                break;
            case Constraint constraint:
                Write(constraint.Lower);
                layout.Text(" <: ");
                Write(constraint.Upper);
                break;
            case FunctionPath path:
                WritePath(path, place);
                break;
            case Identifier name:
                layout.Text(name.Text);
                break;
            default:
                WriteDeclaration(node);
                break;
        }
    }

    private void WriteDeclaration(SyntaxNode node)
    {
        switch (node)
        {
            case LetDeclaration let:
                WriteBinding(let.Name, let.Annotation, let.Value);
                break;
            case TypeDeclaration alias:
                layout.Text("type ").Text(alias.Name.Text);
                WriteArguments(alias.Parameters);
                layout.Text(" = ");
                Write(alias.Body);
                break;
            case AssumeDeclaration assume:
                layout.Text("assume ").Text(assume.Name.Text).Text(" : ");
                Write(assume.Type);
                break;
            case ImportDeclaration import:
                layout.Text($"import \"{import.Path}\"");
                break;
            default:
                throw new ArgumentException($"A {node.GetType().Name} has no text of its own.", nameof(node));
        }
    }

    /// <summary>Writes the members of a right-nested pair, without parentheses.</summary>
    private void WriteTuple(SyntaxNode node)
    {
        layout.Open();
        for (; AsPair(node) is var (left, right); node = right)
        {
            Write(left, left is Expr ? Place.BeforeComma : Place.Free);
            layout.Text(",").Fill();
        }

        Write(node);
        layout.Close();
    }

    private void WriteFields<T>(IEnumerable<Field<T>> fields, string separator)
        where T : SyntaxNode =>
        WriteCommaList("{", fields, "}", field =>
        {
            layout.Text(field.Label.Text).Text(separator);
            Write(field.Value);
        });

    private void WriteArguments(IReadOnlyCollection<SyntaxNode> arguments)
    {
        if (arguments.Count > 0)
        {
            WriteCommaList("(", arguments, ")", Write);
        }
    }

    private void WriteCommaList<T>(string open, IEnumerable<T> items, string close, Action<T> write)
    {
        layout.Text(open).Open();
        var isFirst = true;
        foreach (var item in items)
        {
            if (!isFirst)
            {
                layout.Text(",").Fill();
            }

            write(item);
            isFirst = false;
        }

        layout.Close().Text(close);
    }

    /// <summary>
    /// Each chain of <c>succ</c> or <c>cons</c> is walked once, whether or not it turns out to be sugar.
    /// </summary>
    private void WriteTagged(SyntaxNode node, Place place)
    {
        var (count, afterSuccessors) = Successors(node);
        var (items, tail) = count == 0 ? ListCells(node) : ([], node);
        if (!plain && afterSuccessors is null && count <= Limits.Numeral)
        {
            layout.Text(count.ToString(CultureInfo.InvariantCulture));
        }
        else if (!plain && tail is null)
        {
            WriteCommaList("[", items, "]", Write);
        }
        else if (place == Place.Head)
        {
            WriteParenthesised(node);
        }
        else if (count > 0 || afterSuccessors is null)
        {
            WriteSuccessors(count, afterSuccessors, place);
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
        var numeral = rest is null && !plain ? Limits.Numeral : 0;
        layout.Text(string.Join(' ', Enumerable.Repeat("<succ>", count - numeral)));
        if (rest is not null)
        {
            WriteContent(rest, place);
        }
        else
        {
            layout.Text(count > 0 ? " " : "").Text(plain ? "<zero> @" : numeral.ToString(CultureInfo.InvariantCulture));
        }
    }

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
        Write(body, body is TypeExpr ? Place.Operand : place);
    }

    private void WriteParenthesised(SyntaxNode node)
    {
        layout.Text("(");
        Write(node);
        layout.Text(")");
    }

    /// <summary>Counts the leading <c>succ</c> tags. The rest is null if it is zero.</summary>
    private static (int Count, SyntaxNode? After) Successors(SyntaxNode node)
    {
        var count = 0;
        for (; AsTag(node) is (Notation.Succ, var body); node = body)
        {
            count++;
        }

        return AsNumeral(node) is { } value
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

    private static int? AsNumeral(SyntaxNode node) => node switch
    {
        NumeralExpr numeral => numeral.Value,
        NumeralPattern numeral => numeral.Value,
        NumeralType numeral => numeral.Value,
        _ => null,
    };
}
