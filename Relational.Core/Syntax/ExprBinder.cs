using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>Checks the names, labels and local annotations of expressions.</summary>
internal sealed class ExprBinder(BindingContext context, TypeBinder types)
{
    private readonly LocalNames<NamePattern> _locals = new();

    public void Bind(Expr expr)
    {
        switch (expr)
        {
            case NameExpr name:
                Resolve(name);
                break;
            case TagExpr tag:
                Bind(tag.Body);
                break;
            case PairExpr pair:
                Bind(pair.Left);
                Bind(pair.Right);
                break;
            case CallExpr call:
                Bind(call.Function);
                Bind(call.Argument);
                break;
            case FunctionExpr function:
                foreach (var path in function.Paths)
                {
                    BindUnder(path.Pattern, path.Body);
                }

                break;
            case LetExpr let:
                if (let.Annotation is not null)
                {
                    types.Bind(let.Annotation);
                }

                Bind(let.Value);
                BindUnder(let.Pattern, let.Body);
                break;
            case RecordExpr record:
                context.CheckLabels(record.Fields);
                goto default;
            default:
                foreach (var child in expr.Children())
                {
                    Bind((Expr)child);
                }

                break;
        }
    }

    private void Resolve(NameExpr use)
    {
        if (_locals.Contains(use.Name))
        {
            return;
        }

        if (context.Scope.FindValue(use.Name) is { } definition)
        {
            context.IsInvalid |= definition.IsInvalid;
            return;
        }

        var candidates = _locals.Names.Concat(context.Scope.Values.Select(value => value.Name.Text));
        context.ReportUnbound(use.Name, isType: false, use.Span, candidates);
    }

    private void BindUnder(Pattern pattern, Expr body)
    {
        var mark = _locals.Count;
        Declare(pattern, mark);
        Bind(body);
        _locals.Truncate(mark);
    }

    private void Declare(Pattern pattern, int mark)
    {
        switch (pattern)
        {
            case NamePattern variable:
                if (!_locals.Add(variable.Name, variable, mark))
                {
                    context.Report(
                        DiagnosticCodes.DuplicateVariable,
                        $"the variable `{variable.Name}` appears twice in this pattern",
                        variable.Span,
                        "a pattern cannot test two parts for equality; rename one, or write `_`");
                }

                break;
            case TagPattern tag:
                Declare(tag.Body, mark);
                break;
            case PairPattern pair:
                Declare(pair.Left, mark);
                Declare(pair.Right, mark);
                break;
            case RecordPattern record:
                context.CheckLabels(record.Fields);
                goto default;
            default:
                foreach (var child in pattern.Children())
                {
                    Declare((Pattern)child, mark);
                }

                break;
        }
    }
}
