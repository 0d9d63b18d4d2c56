using System.Text.Json;
using Relational.Modules;
using Relational.Syntax;
using StreamJsonRpc;

namespace Relational.Cli.Lsp;

/// <summary>
/// One editing session: it routes each message to the open documents or to the feature that answers it.
/// </summary>
internal sealed class LanguageServer : IDisposable
{
    private readonly LspConnection _client;
    private readonly OpenDocuments _documents;
    private readonly StandardSources _standardSources = new();
    private readonly ClientProcess _clientProcess = new();
    private JsonElement _capabilities;

    private LanguageServer(LspConnection client, Workspace workspace, Pacing pacing)
    {
        _client = client;
        _documents =
            new OpenDocuments(workspace, pacing, found => client.TellAsync("textDocument/publishDiagnostics", found));
        client.Handle("initialize", Initialize);
        client.Handle("initialized", Initialized);
        client.Handle("shutdown", Shutdown);
        client.Handle("textDocument/didOpen", DidOpen);
        client.Handle("textDocument/didChange", DidChange);
        client.Handle("textDocument/didSave", DidSave);
        client.Handle("textDocument/didClose", DidClose);
        client.Handle("workspace/didChangeWatchedFiles", DidChangeWatchedFiles);
        client.Handle("textDocument/hover", HoverAsync);
        client.Handle("textDocument/inlayHint", InlayHintsAsync);
        client.Handle("textDocument/definition", DefinitionAsync);
        client.Handle("textDocument/documentSymbol", SymbolsAsync);
        client.Handle("textDocument/completion", CompleteAsync);
    }

    /// <summary>Serves until the client says <c>exit</c>, closes the input or dies.</summary>
    /// <returns>Whether the client asked for <c>shutdown</c> first.</returns>
    /// <exception cref="IOException">The input is not a stream of framed messages.</exception>
    public static async Task<bool> ServeAsync(
        Stream input, Stream output, Workspace workspace, Pacing pacing, int? clientProcessId = null)
    {
        using var formatter = LspConnection.CreateFormatter();
        var channel = new LspChannel(input, output, formatter);
        using var client = new LspConnection(channel) { CancelLocallyInvokedMethodsWhenConnectionIsClosed = true };
        using var server = new LanguageServer(client, workspace, pacing);
        server._clientProcess.Watch(clientProcessId);
        client.StartListening();
        try
        {
            await await Task.WhenAny(client.Completion, server._clientProcess.Ended);
        }
        catch (Exception failure) when (failure is not IOException)
        {
            throw new IOException(
                $"the input does not follow the Language Server Protocol: {failure.Message}", failure);
        }

        return channel.IsShutDown;
    }

    public void Dispose()
    {
        _documents.Dispose();
        _standardSources.Dispose();
        _clientProcess.Dispose();
    }

    private InitializeResult Initialize(InitializeParams request)
    {
        _capabilities = request.Capabilities;
        _clientProcess.Watch(request.ProcessId);
        return new InitializeResult(
            new ServerCapabilities(
                new TextDocumentSyncOptions(OpenClose: true, TextDocumentSyncKind.Incremental, Save: true),
                new CompletionOptions(TriggerCharacters: [".", "<", "\""])),
            new ServerInfo("relational", typeof(LanguageServer).Assembly.GetName().Version?.ToString(3)));
    }

    private void Initialized()
    {
        if (ClientHas("workspace", "didChangeWatchedFiles", "dynamicRegistration"))
        {
            var watchers = new WatchedFilesOptions([new FileWatcher($"**/*{ModulePaths.Extension}")]);
            _ = _client.AskAsync(
                "client/registerCapability",
                new RegistrationParams([new Registration("imports", "workspace/didChangeWatchedFiles", watchers)]));
        }
    }

    private void Shutdown()
    {
        // The channel refuses all that follows, and requests that came before may still need their documents.
        _documents.StopPublishing();
    }

    private void DidOpen(DidOpenParams message) => RefreshHintsIf(_documents.Open(message.TextDocument));

    private void DidChange(DidChangeParams message) =>
        RefreshHintsIf(_documents.Change(message.TextDocument, message.ContentChanges));

    private void DidClose(DocumentParams message) => RefreshHintsIf(_documents.Close(message.TextDocument.Uri));

    private void DidSave(DocumentParams message) => RefreshHintsIf(_documents.RereadChangedImports());

    private void DidChangeWatchedFiles(DidChangeWatchedFilesParams message) =>
        RefreshHintsIf(_documents.ChangedOnDisk(message.Changes));

    /// <summary>A client asks again by itself only for the document that was edited.</summary>
    private void RefreshHintsIf(bool importersChanged)
    {
        if (importersChanged && ClientHas("workspace", "inlayHint", "refreshSupport"))
        {
            _ = _client.AskAsync("workspace/inlayHint/refresh");
        }
    }

    private Task<Hover?> HoverAsync(PositionParams request, CancellationToken cancellation) => AnswerAsync(
        request.TextDocument,
        document => Hovers.AtAsync(document, document.Source.ToOffset(request.Position), ClientShowsMarkdown()),
        cancellation);

    private Task<InlayHint[]?> InlayHintsAsync(RangeParams request, CancellationToken cancellation) => AnswerAsync(
        request.TextDocument,
        document => document.InspectAsync<InlayHint[]?>(inspector => [.. InlayHints.In(inspector, request.Range)]),
        cancellation);

    private Task<Location?> DefinitionAsync(PositionParams request, CancellationToken cancellation) => AnswerAsync(
        request.TextDocument,
        document => document.ReadAsync(module =>
            Referents.At(module, document.Source.ToOffset(request.Position))?.Referent is { } referent
                ? new Location(UriOf(referent.Source), referent.Source.ToRange(referent.Span))
                : null),
        cancellation);

    private Task<object?> SymbolsAsync(DocumentParams request, CancellationToken cancellation) => AnswerAsync(
        request.TextDocument,
        document => document.ReadAsync<object?>(module =>
            ClientHas("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport")
                ? Outline.Of(module.Syntax)
                : Outline.Flat(module.Syntax, document.Uri)),
        cancellation);

    private Task<CompletionItem[]?> CompleteAsync(PositionParams request, CancellationToken token) => AnswerAsync(
        request.TextDocument,
        document => document.ReadAsync<CompletionItem[]?>(module =>
            CompletionItems.At(module, document.Source.ToOffset(request.Position))),
        token);

    private async Task<T?> AnswerAsync<T>(
        TextDocumentIdentifier identifier, Func<Document, Task<T?>> answer, CancellationToken cancellation)
        where T : class
    {
        if (_documents.Find(identifier.Uri) is not { } document)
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

    private string UriOf(SourceText source) => _documents.UriOf(_standardSources.PathOf(source));

    private bool ClientShowsMarkdown() =>
        Capability("textDocument", "hover", "contentFormat") is not { ValueKind: JsonValueKind.Array } formats
        || formats.EnumerateArray().Any(format => format.ToString() == "markdown");

    private bool ClientHas(params string[] path) => Capability(path).ValueKind == JsonValueKind.True;

    private JsonElement Capability(params string[] path) => path.Aggregate(
        _capabilities,
        (parent, name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default);
}
