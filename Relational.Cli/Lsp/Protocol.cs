using System.Text.Json;
using System.Text.Json.Serialization;

// The part of the Language Server Protocol 3.17 that this server speaks, under the specification's names.
namespace Relational.Cli.Lsp;

/// <summary>Both numbers start at 0, and the second counts UTF-16 code units.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record LspRange(Position Start, Position End);

internal sealed record Location(string Uri, LspRange Range);

internal sealed record MarkupContent(string Kind, string Value);

internal sealed record InitializeParams(
    JsonElement Capabilities = default,
    int? ProcessId = null,
    string? RootUri = null,
    WorkspaceFolder[]? WorkspaceFolders = null);

internal sealed record InitializeResult(ServerCapabilities Capabilities, ServerInfo ServerInfo);

internal sealed record ServerInfo(string Name, string? Version);

internal sealed record ServerCapabilities(
    TextDocumentSyncOptions TextDocumentSync,
    TriggerOptions CompletionProvider,
    TriggerOptions SignatureHelpProvider,
    RenameOptions RenameProvider,
    CodeActionOptions CodeActionProvider,
    SemanticTokensOptions SemanticTokensProvider,
    WorkspaceOptions Workspace,
    string PositionEncoding = "utf-16",
    bool HoverProvider = true,
    bool DefinitionProvider = true,
    bool ReferencesProvider = true,
    bool FoldingRangeProvider = true,
    bool DocumentFormattingProvider = true,
    bool DocumentSymbolProvider = true,
    bool InlayHintProvider = true);

internal enum TextDocumentSyncKind
{
    Incremental = 2,
}

internal sealed record TextDocumentSyncOptions(bool OpenClose, TextDocumentSyncKind Change, bool Save);

internal sealed record TriggerOptions(string[] TriggerCharacters);

internal sealed record RegistrationParams(Registration[] Registrations);

internal sealed record Registration(string Id, string Method, WatchedFilesOptions RegisterOptions);

internal sealed record WatchedFilesOptions(FileWatcher[] Watchers);

internal sealed record FileWatcher(string GlobPattern);

internal sealed record DidChangeWatchedFilesParams(TextDocumentIdentifier[] Changes);

internal sealed record TextDocumentIdentifier(string Uri, int? Version = null);

internal sealed record TextDocumentItem(string Uri, string Text, int? Version = null);

internal sealed record DidOpenParams(TextDocumentItem TextDocument);

/// <param name="Range">Null if the text is the whole document.</param>
internal sealed record ContentChange(string Text, LspRange? Range = null);

internal sealed record DidChangeParams(TextDocumentIdentifier TextDocument, ContentChange[] ContentChanges);

internal sealed record DocumentParams(TextDocumentIdentifier TextDocument);

internal sealed record PositionParams(TextDocumentIdentifier TextDocument, Position Position);

internal sealed record RangeParams(TextDocumentIdentifier TextDocument, LspRange Range);

internal enum DiagnosticSeverity
{
    Error = 1,
    Warning = 2,
    Information = 3,
}

internal sealed record LspDiagnostic(
    LspRange Range, DiagnosticSeverity Severity, string Code, string Message, string Source = "relational");

internal sealed record PublishDiagnosticsParams(string Uri, LspDiagnostic[] Diagnostics, int? Version = null);

internal sealed record Hover(MarkupContent Contents, LspRange Range);

internal enum InlayHintKind
{
    Type = 1,
}

internal sealed record InlayHint(Position Position, string Label, InlayHintKind Kind, bool PaddingLeft);

internal enum SymbolKind
{
    Interface = 11,
    Function = 12,
    Constant = 14,
}

internal sealed record DocumentSymbol(string Name, SymbolKind Kind, LspRange Range, LspRange SelectionRange);

internal sealed record SymbolInformation(string Name, SymbolKind Kind, Location Location);

internal enum CompletionItemKind
{
    Function = 3,
    Field = 5,
    Variable = 6,
    Interface = 8,
    Module = 9,
    Keyword = 14,
    EnumMember = 20,
}

internal sealed record TextEdit(LspRange Range, string NewText);

internal sealed record CompletionItem(string Label, CompletionItemKind Kind, string SortText, TextEdit TextEdit);

internal enum ErrorCode
{
    ServerNotInitialized = -32002,
    ContentModified = -32801,
    RequestFailed = -32803,
}

/// <summary>Serialisation without reflection, for the native build. A missing or null member is an error.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(LenientStringJson)],
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(object))]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(JsonElement))]
[JsonSerializable(typeof(InitializeParams))]
[JsonSerializable(typeof(InitializeResult))]
[JsonSerializable(typeof(RegistrationParams))]
[JsonSerializable(typeof(DidChangeWatchedFilesParams))]
[JsonSerializable(typeof(DidOpenParams))]
[JsonSerializable(typeof(DidChangeParams))]
[JsonSerializable(typeof(DocumentParams))]
[JsonSerializable(typeof(PositionParams))]
[JsonSerializable(typeof(RangeParams))]
[JsonSerializable(typeof(PublishDiagnosticsParams))]
[JsonSerializable(typeof(ProgressTokenParams))]
[JsonSerializable(typeof(ProgressParams))]
[JsonSerializable(typeof(Hover))]
[JsonSerializable(typeof(InlayHint[]))]
[JsonSerializable(typeof(DocumentSymbol[]))]
[JsonSerializable(typeof(SymbolInformation[]))]
[JsonSerializable(typeof(CompletionItem[]))]
[JsonSerializable(typeof(DidChangeWorkspaceFoldersParams))]
[JsonSerializable(typeof(ReferenceParams))]
[JsonSerializable(typeof(Location[]))]
[JsonSerializable(typeof(RenameParams))]
[JsonSerializable(typeof(WorkspaceEdit))]
[JsonSerializable(typeof(CodeActionParams))]
[JsonSerializable(typeof(CodeAction[]))]
[JsonSerializable(typeof(SignatureHelp))]
[JsonSerializable(typeof(SemanticTokens))]
[JsonSerializable(typeof(FoldingRange[]))]
internal sealed partial class ProtocolJson : JsonSerializerContext;
