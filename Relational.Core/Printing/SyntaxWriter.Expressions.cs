using Relational.Evaluation;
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
            case LetExpr when place <= Place.BeforePath:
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
            default:
                WriteParenthesised(expr);
                break;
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
        for (; expr is LetExpr let; expr = let.Body)
        {
            WriteBinding(let.Pattern, let.Annotation, let.Value);
            layout.Text(" in").Break();
        }

        Write(expr, place);
        layout.Close();
    }

    private void WriteBinding(SyntaxNode target, TypeExpr? annotation, Expr value)
    {
        layout.Text("let ");
        Write(target);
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
