// The messages for references, renaming, code actions, signature help, semantic tokens and folding.
namespace Relational.Cli.Lsp;

internal sealed record ReferenceParams(
    TextDocumentIdentifier TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record ReferenceContext(bool IncludeDeclaration);

internal sealed record RenameOptions(bool PrepareProvider);

internal sealed record RenameParams(TextDocumentIdentifier TextDocument, Position Position, string NewName);

/// <param name="Changes">By the URI of each document.</param>
internal sealed record WorkspaceEdit(Dictionary<string, TextEdit[]> Changes);

internal sealed record CodeActionOptions(string[] CodeActionKinds);

internal sealed record CodeActionParams(
    TextDocumentIdentifier TextDocument, LspRange Range, CodeActionContext? Context = null);

internal sealed record CodeActionContext(string[]? Only = null);

internal sealed record CodeAction(string Title, string Kind, WorkspaceEdit Edit, LspDiagnostic[]? Diagnostics = null);

internal sealed record SignatureHelp(SignatureInformation[] Signatures, int ActiveSignature, int ActiveParameter);

internal sealed record SignatureInformation(string Label, ParameterInformation[] Parameters, int ActiveParameter);

/// <param name="Label">Its start and end in the label of the signature.</param>
internal sealed record ParameterInformation(int[] Label);

internal sealed record SemanticTokensOptions(SemanticTokensLegend Legend, bool Full);

internal sealed record SemanticTokensLegend(string[] TokenTypes, string[] TokenModifiers);

/// <param name="Data">Five numbers a token: its line and column from the last, its length, type and modifiers.</param>
internal sealed record SemanticTokens(int[] Data);

internal sealed record FoldingRange(int StartLine, int EndLine, string? Kind = null);

internal sealed record WorkspaceOptions(WorkspaceFolderOptions WorkspaceFolders);

internal sealed record WorkspaceFolderOptions(bool Supported, bool ChangeNotifications);

internal sealed record WorkspaceFolder(string Uri);

internal sealed record DidChangeWorkspaceFoldersParams(WorkspaceFoldersChange Event);

internal sealed record WorkspaceFoldersChange(WorkspaceFolder[] Added, WorkspaceFolder[] Removed);
