using Relational.Cli.Inspection;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Finds the runs of lines that an editor can hide.</summary>
internal static class Folds
{
    /// <summary>Of those that start on one line, an editor shows only one, so only the longest is given.</summary>
    public static FoldingRange[] Of(ModuleSyntax module)
    {
        var source = module.Source;
        var forms = module.Items().SelectMany(item => item.Descendants().Where(node => ReferenceEquals(node, item)
            || node is RecursiveFunction or FunctionPath or ListExpr or RecordExpr or UpdateExpr or RecordType));
        var imports = module.Declarations.OfType<ImportDeclaration>().Select(each => LineOf(each.Span.Start));
        var comments = Enumerable.Range(0, source.LineCount).Where(line => source.IsCommentLine(line + 1));
        return
        [
            .. forms.Select(node => new FoldingRange(LineOf(node.Span.Start), LineOf(node.Span.End)))
                .Concat(Runs(imports, "imports"))
                .Concat(Runs(comments, "comment"))
                .Where(fold => fold.EndLine > fold.StartLine)
                .OrderBy(fold => fold.StartLine)
                .ThenByDescending(fold => fold.EndLine)
                .DistinctBy(fold => fold.StartLine),
        ];

        int LineOf(int offset) => source.ToPosition(offset).Line;
    }

    /// <summary>In a run of lines that follow one another, the line less its place in the list is the same.</summary>
    private static IEnumerable<FoldingRange> Runs(IEnumerable<int> lines, string kind) =>
        lines.Distinct().Index().GroupBy(each => each.Item - each.Index, each => each.Item)
            .Select(run => new FoldingRange(run.First(), run.Last(), kind));
}
