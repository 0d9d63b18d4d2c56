using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

/// <summary>Checks the names, labels and local annotations of expressions.</summary>
internal sealed class ExprBinder(BindingContext context, TypeBinder types)
{
    private readonly LocalNames<TextSpan> _locals = new();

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
                    BindUnder(path.Pattern, path.Guard, path.Body);
                }

                break;
            case LetExpr let:
                if (let.Annotation is not null)
                {
                    types.Bind(let.Annotation);
                }

                Bind(let.Value);
                BindUnder(let.Pattern, null, let.Body);
                break;
            case LetRecExpr let:
                BindRecursive(let.Functions, let.Body);
                break;
            case UpdateExpr update:
                context.CheckLabels(update.Fields);
                goto default;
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

    /// <summary>Binds the functions of a <c>let rec</c>. Their annotations do not see their names.</summary>
    public void BindRecursive(ImmutableArray<RecursiveFunction> functions, Expr? body)
    {
        foreach (var annotation in functions.Select(function => function.Annotation).OfType<TypeExpr>())
        {
            types.Bind(annotation);
        }

        var mark = _locals.Count;
        foreach (var (name, _, _) in functions)
        {
            if (!_locals.Add(name.Text, name.Span, mark))
            {
                context.Report(
                    DiagnosticCodes.DuplicateVariable, $"`{name.Text}` is defined twice in this `let rec`", name.Span);
            }
        }

        foreach (var function in functions)
        {
            Bind(function.Function);
        }

        if (body is not null)
        {
            Bind(body);
        }

        _locals.Truncate(mark);
    }

    /// <summary>Binds a condition, which sees some variables of its type before any other name.</summary>
    public void BindCondition(Expr condition, IEnumerable<string> variables)
    {
        var mark = _locals.Count;
        foreach (var name in variables)
        {
            _locals.Add(name, default, mark);
        }

        Bind(condition);
        _locals.Truncate(mark);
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

        var candidates = _locals.Names
            .Concat(context.Scope.Values.Select(value => value.Name.Text))
            .Concat(Predeclared.ValueNames);
        context.ReportUnbound(use.Name, isType: false, use.Span, candidates);
    }

    private void BindUnder(Pattern pattern, Expr? guard, Expr body)
    {
        var mark = _locals.Count;
        Declare(pattern, mark);
        if (guard is not null)
        {
            Bind(guard);
        }

        Bind(body);
        _locals.Truncate(mark);
    }

    private void Declare(Pattern pattern, int mark)
    {
        switch (pattern)
        {
            case NamePattern variable:
                Declare(variable.Name, variable.Span, mark);
                break;
            case AsPattern named:
                Declare(named.Body, mark);
                Declare(named.Name.Text, named.Name.Span, mark);
                break;
            case OrPattern either:
                DeclareAlternatives(either.Alternatives, mark);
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

    private void Declare(string name, TextSpan span, int mark)
    {
        if (!_locals.Add(name, span, mark))
        {
            context.Report(
                DiagnosticCodes.DuplicateVariable,
                $"the variable `{name}` appears twice in this pattern",
                span,
                "to test two parts for equality, name them apart and add a guard: `$ x, y if x == y => …`");
        }
    }

    /// <summary>Declares each name of any alternative once, so that a mismatch causes no further errors.</summary>
    private void DeclareAlternatives(ImmutableArray<Pattern> alternatives, int mark)
    {
        var start = _locals.Count;
        var names = new List<(string Name, TextSpan Span)>[alternatives.Length];
        for (var at = 0; at < alternatives.Length; at++)
        {
            Declare(alternatives[at], start);
            names[at] = [.. _locals.Since(start).DistinctBy(variable => variable.Name)];
            _locals.Truncate(start);
        }

        foreach (var uses in names.SelectMany(each => each).GroupBy(variable => variable.Name))
        {
            Declare(uses.Key, uses.First().Span, mark);
            if (uses.Count() < alternatives.Length)
            {
                context.Report(
                    DiagnosticCodes.UnevenAlternatives,
                    $"`{uses.Key}` is not bound by every alternative of this pattern",
                    uses.First().Span,
                    "the patterns on both sides of `|` bind the same names; write `_` for a part that is not needed");
            }
        }
    }
}
