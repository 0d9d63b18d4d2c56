using System.Collections.Immutable;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Relational.Syntax;

namespace Relational.Evaluation;

/// <summary>Puts closed terms for free names. Being closed, they need no renaming to avoid capture.</summary>
/// <param name="isClosed">Terms that need not be looked into.</param>
/// <param name="replace">What to put for a free name.</param>
internal sealed class Substitution(Func<Expr, bool> isClosed, Func<NameExpr, Expr> replace)
{
    public Expr Apply(Expr term) => Apply(term, []);

    private Expr Apply(Expr term, ImmutableHashSet<string> bound)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Expr Inside(Expr part) => Apply(part, bound);
        Expr Under(Pattern pattern, Expr body) =>
            Apply(body, bound.Union(pattern.Variables().Select(it => it.Text)));

        return isClosed(term) ? term : term switch
        {
            NameExpr name => bound.Contains(name.Name) ? name : replace(name),
            UnitExpr or NumeralExpr or IntegerExpr or TextExpr or PredeclaredExpr => term,
            TagExpr tag => tag with { Body = Inside(tag.Body) },
            PairExpr pair => pair with { Left = Inside(pair.Left), Right = Inside(pair.Right) },
            ListExpr list => list with { Items = [.. list.Items.Select(Inside)] },
            RecordExpr record => record with
            {
                Fields = [.. record.Fields.Select(field => field with { Value = Inside(field.Value) })],
            },
            ProjectionExpr projection => projection with { Record = Inside(projection.Record) },
            FunctionExpr function => function with
            {
                Paths = [.. function.Paths.Select(path => path with
                {
                    Guard = path.Guard is null ? null : Under(path.Pattern, path.Guard),
                    Body = Under(path.Pattern, path.Body),
                })],
            },
            CallExpr call => call with { Function = Inside(call.Function), Argument = Inside(call.Argument) },
            LetExpr let => let with { Value = Inside(let.Value), Body = Under(let.Pattern, let.Body) },
            IfExpr choice => choice with
            {
                Condition = Inside(choice.Condition),
                WhenTrue = Inside(choice.WhenTrue),
                WhenFalse = Inside(choice.WhenFalse),
            },
            LoopExpr loop => loop with { Body = Inside(loop.Body) },
            UnaryExpr unary => unary with { Operand = Inside(unary.Operand) },
            BinaryExpr binary => binary with { Left = Inside(binary.Left), Right = Inside(binary.Right) },
            UpdateExpr update => update with
            {
                Record = Inside(update.Record),
                Fields = [.. update.Fields.Select(field => field with { Value = Inside(field.Value) })],
            },
            LetRecExpr let => ApplyInside(let, bound.Union(let.Functions.Select(function => function.Name.Text))),
            _ => throw new UnreachableException(),
        };
    }

    private LetRecExpr ApplyInside(LetRecExpr let, ImmutableHashSet<string> bound) => let with
    {
        Functions =
            [.. let.Functions.Select(each => each with { Function = (FunctionExpr)Apply(each.Function, bound) })],
        Body = Apply(let.Body, bound),
    };
}
