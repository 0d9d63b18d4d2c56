using Relational.Syntax;

namespace Relational.Lifting;

/// <summary>Finds the names that an expression uses and does not bind.</summary>
internal sealed class FreeNames
{
    private readonly Dictionary<string, int> bound = [];
    private readonly List<string> free = [];

    public static IEnumerable<string> Of(Expr expression)
    {
        var finder = new FreeNames();
        finder.Visit(expression);
        return finder.free.Distinct();
    }

    private static IEnumerable<Expr> Parts(Expr expression) => expression switch
    {
        TagExpr tag => [tag.Body],
        PairExpr pair => [pair.Left, pair.Right],
        ListExpr list => list.Items,
        RecordExpr record => record.Fields.Select(field => field.Value),
        ProjectionExpr projection => [projection.Record],
        CallExpr call => [call.Function, call.Argument],
        IfExpr choice => [choice.Condition, choice.WhenTrue, choice.WhenFalse],
        LoopExpr loop => [loop.Body],
        _ => [],
    };

    private static IEnumerable<Pattern> Parts(Pattern pattern) => pattern switch
    {
        TagPattern tag => [tag.Body],
        PairPattern pair => [pair.Left, pair.Right],
        ListPattern list => list.Items,
        RecordPattern record => record.Fields.Select(field => field.Value),
        _ => [],
    };

    private void Visit(Expr expression)
    {
        switch (expression)
        {
            case NameExpr name when bound.GetValueOrDefault(name.Name) == 0:
                free.Add(name.Name);
                break;
            case LetExpr let:
                Visit(let.Value);
                VisitUnder(let.Pattern, let.Body);
                break;
            case FunctionExpr function:
                foreach (var path in function.Paths)
                {
                    VisitUnder(path.Pattern, path.Body);
                }

                break;
            default:
                foreach (var part in Parts(expression))
                {
                    Visit(part);
                }

                break;
        }
    }

    private void VisitUnder(Pattern pattern, Expr body)
    {
        Count(pattern, 1);
        Visit(body);
        Count(pattern, -1);
    }

    private void Count(Pattern pattern, int change)
    {
        if (pattern is NamePattern name)
        {
            bound[name.Name] = bound.GetValueOrDefault(name.Name) + change;
        }

        foreach (var part in Parts(pattern))
        {
            Count(part, change);
        }
    }
}
