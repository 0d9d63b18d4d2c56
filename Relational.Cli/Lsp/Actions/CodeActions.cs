using Relational.Cli.Inspection;
using Relational.Diagnostics;
using Relational.Modules;
using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Gathers the changes on offer at a place: fixes for the diagnostics there, and an annotation.</summary>
internal sealed class CodeActions(Document document, ProjectView project, CancellationToken cancellation)
{
    public const string QuickFix = "quickfix";
    public const string Rewrite = "refactor.rewrite";

    public async Task<CodeAction[]?> FindAsync(CodeActionParams request)
    {
        var source = document.Source;
        var range = new TextSpan(source.ToOffset(request.Range.Start), source.ToOffset(request.Range.End));
        var actions = IsWanted(QuickFix) ? await document.ReadAsync(module => Fixes(module, range)) : [];

        // An editor asks at each move of the cursor, so types are worked out only when they are sure to be needed.
        if (IsWanted(Rewrite)
            && await document.ReadAsync(module => ShapeAnnotations.MayApply(module, range.Start))
            && await document.InspectAsync(inspector => ShapeAnnotations.At(inspector, range.Start)) is { } annotation
            && await document.ReadAsync(_ => AddsNoError(annotation)))
        {
            actions.Add(ToAction(annotation, Rewrite));
        }

        return [.. actions];

        bool IsWanted(string kind) => request.Context?.Only is not { } only
            || Array.Exists(only, wanted => $"{kind}.".StartsWith($"{wanted}.", StringComparison.Ordinal));
    }

    private List<CodeAction> Fixes(BoundModule module, TextSpan range) =>
    [
        .. from diagnostic in document.Findings.Current
               .Where(each => each.Span.Start <= range.End && range.Start <= each.Span.End)
               .Take(Budgets.FixedDiagnostics)
           from edit in EditsFor(diagnostic, module)
           select ToAction(edit, QuickFix) with { Diagnostics = [LiveDiagnostics.Convert(document, diagnostic)] },
    ];

    private IEnumerable<SuggestedEdit> EditsFor(Diagnostic diagnostic, BoundModule module) =>
        MissingImports.For(diagnostic, module.Syntax, project)
            .Concat(diagnostic.Edits)
            .Append(MissingPaths.For(diagnostic, module, cancellation))
            .OfType<SuggestedEdit>();

    /// <summary>A local name's shape may use a variable of the function's type, which no annotation sees.</summary>
    private bool AddsNoError(SuggestedEdit edit)
    {
        var source = document.Source;
        return ErrorsIn(source.Apply(new ContentChange(edit.NewText, source.ToRange(edit.Span)))) <= ErrorsIn(source);

        int ErrorsIn(SourceText text) => project.Load(text).Loaded.Diagnostics.Errors().Count();
    }

    private CodeAction ToAction(SuggestedEdit edit, string kind)
    {
        var change = new TextEdit(document.Source.ToRange(edit.Span), document.Source.WithOwnLineEnds(edit.NewText));
        return new CodeAction(edit.Title, kind, new WorkspaceEdit(new() { [document.Uri] = [change] }));
    }
}
