using Relational.Modules;

namespace Relational.Cli.Lsp;

/// <summary>
/// One editing session: its start and end, and the news that keeps the open documents up to date.
/// </summary>
internal sealed class LanguageServer : IDisposable
{
    private readonly LspConnection _client;
    private readonly OpenDocuments _documents;
    private readonly DocumentRequests _requests;
    private readonly ClientProcess _clientProcess = new();

    private LanguageServer(LspConnection client, Workspace workspace, Pacing pacing)
    {
        _client = client;
        _documents = new OpenDocuments(
            workspace, pacing, found => client.TellAsync("textDocument/publishDiagnostics", found), ProgressOf);
        client.Handle("initialize", Initialize);
        client.Handle("initialized", Initialized);
        client.Handle("shutdown", Shutdown);
        client.Handle("textDocument/didOpen", DidOpen);
        client.Handle("textDocument/didChange", DidChange);
        client.Handle("textDocument/didSave", DidSave);
        client.Handle("textDocument/didClose", DidClose);
        client.Handle("workspace/didChangeWatchedFiles", DidChangeWatchedFiles);
        client.Handle("workspace/didChangeWorkspaceFolders", DidChangeWorkspaceFolders);
        _requests = new DocumentRequests(_documents);
        _requests.Serve(client);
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
        _requests.Dispose();
        _clientProcess.Dispose();
    }

    private static List<string> PathsOf(IEnumerable<WorkspaceFolder> folders) =>
        [.. folders.Select(folder => folder.Uri).Where(FileUris.IsFile).Select(FileUris.ToPath)];

    private WorkProgress? ProgressOf(string title) =>
        _requests.Client.Has("window", "workDoneProgress") ? new WorkProgress(_client, title) : null;

    private InitializeResult Initialize(InitializeParams request)
    {
        _requests.Client = new ClientCapabilities(request.Capabilities);
        _clientProcess.Watch(request.ProcessId);
        _requests.Roots = PathsOf(request.WorkspaceFolders ?? (request.RootUri is { } root ? [new(root)] : []));
        var version = typeof(LanguageServer).Assembly.GetName().Version?.ToString(3);
        return new InitializeResult(DocumentRequests.Offered, new ServerInfo("relational", version));
    }

    private void Initialized()
    {
        if (_requests.Client.Has("workspace", "didChangeWatchedFiles", "dynamicRegistration"))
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

    private void DidOpen(DidOpenParams message) => RefreshIf(_documents.Open(message.TextDocument));

    private void DidChange(DidChangeParams message) =>
        RefreshIf(_documents.Change(message.TextDocument, message.ContentChanges));

    private void DidClose(DocumentParams message) => RefreshIf(_documents.Close(message.TextDocument.Uri));

    private void DidSave(DocumentParams message) => RefreshIf(_documents.RereadChangedImports());

    private void DidChangeWatchedFiles(DidChangeWatchedFilesParams message) =>
        RefreshIf(_documents.ChangedOnDisk(message.Changes));

    private void DidChangeWorkspaceFolders(DidChangeWorkspaceFoldersParams message) =>
        _requests.Roots = [.. _requests.Roots.Except(PathsOf(message.Event.Removed)), .. PathsOf(message.Event.Added)];

    /// <summary>A client asks again by itself only for the document that was edited.</summary>
    private void RefreshIf(bool importersChanged)
    {
        string[] features = importersChanged ? ["inlayHint", "semanticTokens"] : [];
        foreach (var feature in features.Where(each => _requests.Client.Has("workspace", each, "refreshSupport")))
        {
            _ = _client.AskAsync($"workspace/{feature}/refresh");
        }
    }
}
