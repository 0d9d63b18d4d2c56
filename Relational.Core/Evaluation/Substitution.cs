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

    private static IEnumerable<string> NamesOf(Pattern pattern) => pattern switch
    {
        NamePattern name => [name.Name],
        TagPattern tag => NamesOf(tag.Body),
        PairPattern pair => NamesOf(pair.Left).Concat(NamesOf(pair.Right)),
        ListPattern list => list.Items.SelectMany(NamesOf),
        RecordPattern record => record.Fields.SelectMany(field => NamesOf(field.Value)),
        _ => [],
    };

    private Expr Apply(Expr term, ImmutableHashSet<string> bound)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        Expr Inside(Expr part) => Apply(part, bound);
        Expr Under(Pattern pattern, Expr body) => Apply(body, bound.Union(NamesOf(pattern)));

        return isClosed(term) ? term : term switch
        {
            NameExpr name => bound.Contains(name.Name) ? name : replace(name),
            UnitExpr or NumeralExpr => term,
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
                Paths = [.. function.Paths.Select(path => path with { Body = Under(path.Pattern, path.Body) })],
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
            _ => throw new UnreachableException(),
        };
    }
}
