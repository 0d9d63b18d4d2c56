using Relational.Syntax;
using StreamJsonRpc;

namespace Relational.Cli.Lsp;

/// <summary>Routes each question about a document to the feature that answers it.</summary>
internal sealed class DocumentRequests(OpenDocuments documents) : IDisposable
{
    private readonly StandardSources _standardSources = new();

    public static ServerCapabilities Offered { get; } = new(
        new TextDocumentSyncOptions(OpenClose: true, TextDocumentSyncKind.Incremental, Save: true),
        CompletionProvider: new TriggerOptions([".", "<", "\""]),
        SignatureHelpProvider: new TriggerOptions(["(", ","]),
        new RenameOptions(PrepareProvider: true),
        new CodeActionOptions([CodeActions.QuickFix, CodeActions.Rewrite]),
        new SemanticTokensOptions(SemanticTokenList.Legend, Full: true),
        new WorkspaceOptions(new WorkspaceFolderOptions(Supported: true, ChangeNotifications: true)));

    public ClientCapabilities Client { get; set; } = new(default);

    /// <summary>The folders that the editor has open.</summary>
    public IReadOnlyList<string> Roots { get; set; } = [];

    public void Serve(LspConnection client)
    {
        client.Handle("textDocument/hover", HoverAsync);
        client.Handle("textDocument/inlayHint", InlayHintsAsync);
        client.Handle("textDocument/signatureHelp", SignatureHelpAsync);
        client.Handle("textDocument/definition", DefinitionAsync);
        client.Handle("textDocument/references", ReferencesAsync);
        client.Handle("textDocument/prepareRename", PrepareRenameAsync);
        client.Handle("textDocument/rename", RenameAsync);
        client.Handle("textDocument/documentSymbol", SymbolsAsync);
        client.Handle("textDocument/completion", CompleteAsync);
        client.Handle("textDocument/semanticTokens/full", SemanticTokensAsync);
        client.Handle("textDocument/foldingRange", FoldsAsync);
        client.Handle("textDocument/codeAction", CodeActionsAsync);
        client.Handle("textDocument/formatting", FormatAsync);
    }

    public void Dispose() => _standardSources.Dispose();

    private static Mention? MentionAt(BoundModule module, Position position) =>
        Referents.At(module, module.Syntax.Source.ToOffset(position));

    private Task<Hover?> HoverAsync(PositionParams request, CancellationToken token) => AnswerAsync(
        request.TextDocument,
        document => Hovers.AtAsync(document, document.Source.ToOffset(request.Position), Client.ShowsMarkdown),
        token);

    private Task<InlayHint[]?> InlayHintsAsync(RangeParams request, CancellationToken token) => AnswerAsync(
        request.TextDocument,
        document => document.InspectAsync<InlayHint[]?>(inspector => [.. InlayHints.In(inspector, request.Range)]),
        token);

    private Task<SignatureHelp?> SignatureHelpAsync(PositionParams request, CancellationToken token) => AnswerAsync(
        request.TextDocument,
        document => document.InspectAsync(
            inspector => CallHelp.At(inspector, document.Source.ToOffset(request.Position))),
        token);

    private Task<Location?> DefinitionAsync(PositionParams request, CancellationToken token) => ReadAsync(
        request.TextDocument,
        module =>
        {
            var offset = module.Syntax.Source.ToOffset(request.Position);
            if (module.Syntax.Declarations.OfType<ImportDeclaration>()
                .LastOrDefault(each => Surroundings.Covers(each.Span, offset)) is { } import)
            {
                return View(token).TargetOf(module.Syntax.Source, import) is { } file ? Locate(file, default) : null;
            }

            return Referents.At(module, offset)?.Referent is { IsPredeclared: false } referent
                ? Locate(referent.Source, referent.Span)
                : null;
        },
        token);

    private Task<Location[]?> ReferencesAsync(ReferenceParams request, CancellationToken token) => ReadAsync(
        request.TextDocument,
        module =>
        {
            if (MentionAt(module, request.Position) is not var (_, target))
            {
                return null;
            }

            var places = from found in ReferenceSearch.Find(View(token), module.Syntax.Source, target)
                         from mention in found.Mentions
                         where !mention.Introduces || request.Context?.IncludeDeclaration != false
                         select Locate(found.File.Source, mention.Span);
            return places.ToArray();
        },
        token);

    private Task<LspRange?> PrepareRenameAsync(PositionParams request, CancellationToken token) => ReadAsync(
        request.TextDocument,
        module =>
        {
            if (MentionAt(module, request.Position) is not var (span, target))
            {
                return null;
            }

            Renaming.RequireRenamable(target);
            return module.Syntax.Source.ToRange(span);
        },
        token);

    private Task<WorkspaceEdit?> RenameAsync(RenameParams request, CancellationToken token) => ReadAsync(
        request.TextDocument,
        module =>
        {
            if (MentionAt(module, request.Position) is not var (_, target))
            {
                return null;
            }

            var plan = new Renaming(View(token), target, request.NewName).Plan(module.Syntax.Source);
            return new WorkspaceEdit(plan.ToDictionary(
                found => documents.UriOf(found.File.Source.Path),
                found => found.Mentions
                    .Select(mention => new TextEdit(found.File.Source.ToRange(mention.Span), request.NewName))
                    .ToArray()));
        },
        token);

    private Task<object?> SymbolsAsync(DocumentParams request, CancellationToken token) => ReadAsync<object>(
        request.TextDocument,
        module => Client.Has("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport")
            ? Outline.Of(module.Syntax)
            : Outline.Flat(module.Syntax, request.TextDocument.Uri),
        token);

    private Task<CompletionItem[]?> CompleteAsync(PositionParams request, CancellationToken token) => ReadAsync(
        request.TextDocument,
        module => CompletionItems.At(module, module.Syntax.Source.ToOffset(request.Position)),
        token);

    private Task<SemanticTokens?> SemanticTokensAsync(DocumentParams request, CancellationToken token) =>
        ReadAsync(request.TextDocument, SemanticTokenList.Of, token);

    private Task<FoldingRange[]?> FoldsAsync(DocumentParams request, CancellationToken token) =>
        ReadAsync(request.TextDocument, module => Folds.Of(module.Syntax), token);

    private Task<CodeAction[]?> CodeActionsAsync(CodeActionParams request, CancellationToken token) => AnswerAsync(
        request.TextDocument, document => new CodeActions(document, View(token), token).FindAsync(request), token);

    private Task<TextEdit[]?> FormatAsync(DocumentParams request, CancellationToken token) =>
        ReadAsync(request.TextDocument, module => FormattingEdits.For(module.Syntax.Source), token);

    private Task<T?> ReadAsync<T>(
        TextDocumentIdentifier identifier, Func<BoundModule, T?> read, CancellationToken token)
        where T : class => AnswerAsync(identifier, document => document.ReadAsync(read), token);

    private async Task<T?> AnswerAsync<T>(
        TextDocumentIdentifier identifier, Func<Document, Task<T?>> answer, CancellationToken cancellation)
        where T : class
    {
        if (documents.Find(identifier.Uri) is not { } document)
        {
            return null;
        }

        try
        {
            return await answer(document).WaitAsync(cancellation);
        }
        catch (Exception) when (document.Superseded.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            // However the abandoned analysis ended, the client's part is to ask again.
            throw new LocalRpcException("the document has changed") { ErrorCode = (int)ErrorCode.ContentModified };
        }
    }

    private ProjectView View(CancellationToken cancellation) => new(documents.Snapshot(), Roots, cancellation);

    private Location Locate(SourceText source, TextSpan span) =>
        new(documents.UriOf(_standardSources.PathOf(source)), source.ToRange(span));
}
