using Relational.Cli.Inspection;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Shows the shape after each name that a <c>let</c> introduces without an annotation.</summary>
internal static class InlayHints
{
    private const int LongestLabel = 60;

    public static IEnumerable<InlayHint> In(Inspector inspector, LspRange range)
    {
        var source = inspector.Module.Syntax.Source;
        var visible = new TextSpan(source.ToOffset(range.Start), source.ToOffset(range.End));
        return inspector.Bodies
            .Where(each => each.Name.Span.Start <= visible.End && visible.Start <= each.Value!.Span.End)
            .SelectMany(definition => SignaturesIn(inspector, definition, visible))
            .Select(each => new InlayHint(
                source.ToPosition(each.Name.End), Label(each.Shape), InlayHintKind.Type, PaddingLeft: true));
    }

    private static IEnumerable<(TextSpan Name, TypeExpr Shape)> SignaturesIn(
        Inspector inspector, Definition definition, TextSpan visible)
    {
        if (definition is { Annotation: null, Name: { Text: not "", Span: var name } }
            && Surroundings.Covers(visible, name.End))
        {
            yield return (name, inspector.ShapeOf(definition));
        }

        foreach (var node in definition.Value!.Descendants())
        {
            // The value of a function of a `let rec` holds the others too.
            if (node is LetExpr { Annotation: null, Pattern: NamePattern local }
                && Surroundings.Covers(definition.Value!.Span, local.Span.End)
                && Surroundings.Covers(visible, local.Span.End)
                && inspector.SignatureOfLocal(definition, local.Variables()[0]) is { } signature)
            {
                yield return (local.Span, signature.Shape);
            }
        }
    }

    private static string Label(TypeExpr shape) => $": {Abbreviation.Of(SyntaxPrinter.Print(shape), LongestLabel)}";
}
