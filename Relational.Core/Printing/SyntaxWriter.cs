using Relational.Syntax;

namespace Relational.Printing;

/// <summary>
/// Writes syntax to a layout. This part has declarations, patterns, and the forms that expressions, patterns and types
/// all write alike: the unit, pairs and records.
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

        // One for each OperatorLevel, in its order: the place allows that level of operator and the tighter ones.
        InOr,
        InAnd,
        InCompare,
        InCons,
        InSum,
        InProduct,
        InUnary,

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
            case ExactRecordType record:
                WriteFields(record.Fields, " = ");
                break;
            case UpdateExpr update:
                WriteFields(update.Fields, " = ", update.Record);
                break;
            case UpdateType update:
                WriteFields(update.Fields, ": ", update.Record);
                break;
            case var _ when AsText(node) is { } text:
                WriteText(text, node, place);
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
            case Pattern pattern:
                WritePattern(pattern, place);
                break;
            case TypePart part:
                layout.Text(part.Name is null ? "" : $"{part.Name.Text} : ");
                Write(part.Type);
                break;
            case RecursiveFunction recursive:
                WriteBinding("", recursive.Name, recursive.Annotation, recursive.Function);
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

    private void WritePattern(Pattern pattern, Place place)
    {
        switch (pattern)
        {
            case NamePattern variable:
                layout.Text(variable.Name);
                break;
            case WildcardPattern:
                layout.Text("_");
                break;
            case AsPattern named when place == Place.Free:
                Write(named.Body, Place.InUnion);
                layout.Text(" as ").Text(named.Name.Text);
                break;
            case OrPattern either when place <= Place.InUnion:
                WriteOperands(either.Alternatives, "| ", Place.InIntersection, Place.InIntersection);
                break;
            case ConsPattern cons when place <= Place.InIntersection:
                Write(cons.Head, Place.Operand);
                layout.Text(" :: ");
                Write(cons.Tail, Place.InIntersection);
                break;
            case AsPattern or OrPattern or ConsPattern:
                WriteParenthesised(pattern);
                break;
            default:
                throw new ArgumentException($"A {pattern.GetType().Name} has no text of its own.", nameof(pattern));
        }
    }

    private void WriteDeclaration(SyntaxNode node)
    {
        switch (node)
        {
            case LetDeclaration let:
                WriteBinding("let ", let.Name, let.Annotation, let.Value);
                break;
            case LetRecDeclaration let:
                WriteRecursive(let.Functions);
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

    private void WriteFields<T>(IEnumerable<Field<T>> fields, string separator, SyntaxNode? updated = null)
        where T : SyntaxNode
    {
        layout.Text("{");
        if (updated is not null)
        {
            Write(updated, updated is Expr ? Place.BeforeComma : Place.Free);
            layout.Text(" with ");
        }

        WriteCommaList("", fields, "}", field =>
        {
            layout.Text(field.Label.Text).Text(separator);
            Write(field.Value);
        });
    }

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

    private void WriteParenthesised(SyntaxNode node)
    {
        layout.Text("(");
        Write(node);
        layout.Text(")");
    }
}
