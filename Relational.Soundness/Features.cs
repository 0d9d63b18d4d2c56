using System.Collections.Immutable;
using Relational.Syntax;

namespace Relational.Soundness;

/// <summary>
/// The hard parts of the language that a program has. They are counted so that easy programs cannot hide.
/// </summary>
[Flags]
internal enum Features
{
    None = 0,
    Loop = 1,

    /// <summary>
    /// A function is written as an argument, or a name bound by a pattern, other than a loop's, is called.
    /// </summary>
    HigherOrderCall = 2,

    /// <summary>One pattern tests two tags or more.</summary>
    NestedMatch = 4,

    /// <summary>An annotated definition is used by later code.</summary>
    AnnotatedHelper = 8,
}

internal static class FeatureSearch
{
    public static Features Of(BoundModule module) => ProgramAudit.DefinitionsOf(module)
        .Aggregate(Features.None, (found, definition) => found | Of(definition.Value!, definition.Scope, []));

    private static Features Of(SyntaxNode node, Scope scope, ImmutableHashSet<string> parameters)
    {
        Features Under(Pattern pattern, Expr body) =>
            (Tests(pattern) > 1 ? Features.NestedMatch : Features.None)
            | Of(body, scope, parameters.Union(pattern.Descendants().OfType<NamePattern>().Select(name => name.Name)));

        Features Inside() =>
            node.Children().Aggregate(Features.None, (found, child) => found | Of(child, scope, parameters));

        return node switch
        {
            LoopExpr(FunctionExpr([var path])) => Features.Loop | Of(path.Body, scope, parameters),
            LetRecExpr => Features.Loop | Inside(),
            FunctionPath(var pattern, var body) => Under(pattern, body),
            LetExpr let => Of(let.Value, scope, parameters) | Under(let.Pattern, let.Body),
            CallExpr(_, FunctionExpr or LoopExpr) => Features.HigherOrderCall | Inside(),
            CallExpr(NameExpr(var callee), _) when parameters.Contains(callee) => Features.HigherOrderCall | Inside(),
            NameExpr(var name) when !parameters.Contains(name) && scope.FindValue(name)?.Annotation is not null =>
                Features.AnnotatedHelper,
            _ => Inside(),
        };
    }

    private static int Tests(Pattern pattern) =>
        pattern.Descendants().Count(part => part is TagPattern or NumeralPattern or ListPattern or ConsPattern);
}
