using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Printing;

// The forms that only expressions have. A function, `let` or `if` reaches as far right as it can, so it needs
// parentheses wherever it would take in what follows.
internal sealed partial class SyntaxWriter
{
    private void WriteExpression(Expr expr, Place place)
    {
        switch (expr)
        {
            case NameExpr name:
                layout.Text(name.Name);
                break;
            case ProjectionExpr projection:
                Write(projection.Record, Place.Head);
                layout.Text(".").Text(projection.Label.Text);
                break;
            case CallExpr call:
                Write(call.Function, Place.Head);
                WriteArgument(call.Argument);
                break;
            case LoopExpr loop:
                layout.Text("loop");
                WriteArgument(loop.Body);
                break;
            case FunctionExpr function when place == Place.Free:
                layout.Open();
                WritePaths(function);
                layout.Close();
                break;
            case LetExpr or LetRecExpr when place <= Place.BeforePath:
                WriteLets(expr, place);
                break;
            case IfExpr choice when place <= Place.BeforePath:
                layout.Open().Text("if ");
                Write(choice.Condition);
                layout.Break().Text("then ");
                Write(choice.WhenTrue);
                layout.Break().Text("else ");
                Write(choice.WhenFalse, place);
                layout.Close();
                break;
            case UnaryExpr unary when place <= Place.InUnary:
                layout.Text(unary.Operator.Symbol());
                Write(unary.Operand, Place.InUnary);
                break;
            case BinaryExpr binary when place <= PlaceOf(binary):
                WriteBinary(binary);
                break;
            case PredeclaredExpr predeclared:
                layout.Text(predeclared.Name);
                break;
            case FunctionExpr or LetExpr or LetRecExpr or IfExpr or UnaryExpr or BinaryExpr:
                WriteParenthesised(expr);
                break;
            default:
                throw new ArgumentException($"A {expr.GetType().Name} has no text of its own.", nameof(expr));
        }
    }

    private static Place PlaceOf(BinaryExpr binary) => Place.InOr + (int)binary.Operator.Level();

    private void WriteBinary(BinaryExpr binary)
    {
        var (level, place) = (binary.Operator.Level(), PlaceOf(binary));
        layout.Open();
        Write(binary.Left, level is OperatorLevel.Compare or OperatorLevel.Cons ? place + 1 : place);
        layout.Fill().Text(binary.Operator.Symbol()).Text(" ");
        Write(binary.Right, level is OperatorLevel.Cons ? place : place + 1);
        layout.Close();
    }

    private void WriteCondition(string keyword, Expr? condition)
    {
        if (condition is not null)
        {
            layout.Text(keyword);
            Write(condition, Place.BeforeComma);
        }
    }

    private void WriteArgument(Expr argument)
    {
        layout.Text("(");
        WriteTuple(argument);
        layout.Text(")");
    }

    private void WritePaths(FunctionExpr function)
    {
        foreach (var path in function.Paths.AsSpan()[..^1])
        {
            WritePath(path, Place.BeforePath);
            layout.Break();
        }

        WritePath(function.Paths[^1], Place.Free);
    }

    private void WritePath(FunctionPath path, Place place)
    {
        layout.Text("$ ");
        WriteTuple(path.Pattern);
        WriteCondition(" if ", path.Guard);
        layout.Open().Text(" =>").Break();
        WriteBody(path.Body, place);
        layout.Close();
    }

    /// <summary>A function that starts a line of its own keeps all its paths in one column.</summary>
    private void WriteBody(Expr body, Place place)
    {
        if (body is FunctionExpr { Paths.Length: > 1 } function && place == Place.Free)
        {
            WritePaths(function);
        }
        else
        {
            Write(body, place);
        }
    }

    private void WriteLets(Expr expr, Place place)
    {
        layout.Open();
        while (true)
        {
            if (expr is LetExpr let)
            {
                WriteBinding("let ", let.Pattern, let.Annotation, let.Value);
                expr = let.Body;
            }
            else if (expr is LetRecExpr recursive)
            {
                WriteRecursive(recursive.Functions);
                expr = recursive.Body;
            }
            else
            {
                break;
            }

            layout.Text(" in").Break();
        }

        Write(expr, place);
        layout.Close();
    }

    private void WriteRecursive(ImmutableArray<RecursiveFunction> functions)
    {
        layout.Text("let rec ");
        Write(functions[0]);
        foreach (var function in functions.AsSpan()[1..])
        {
            layout.Break().Text("and ");
            Write(function);
        }
    }

    private void WriteBinding(string keyword, SyntaxNode target, TypeExpr? annotation, Expr value)
    {
        layout.Text(keyword);
        Write(target, Place.Operand);
        if (annotation is not null)
        {
            layout.Text(" : ");
            Write(annotation);
        }

        if (value is FunctionExpr { Paths.Length: > 1 } function)
        {
            layout.Open().Text(" =").Break();
            WritePaths(function);
            layout.Close();
        }
        else
        {
            layout.Text(" = ");
            Write(value);
        }
    }
}
