using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Lists the declarations of a file, half-written ones too.</summary>
internal static class Outline
{
    public static DocumentSymbol[] Of(ModuleSyntax module) =>
    [
        .. from declaration in module.Declarations
           let entry = EntryFor(declaration)
           where entry.Name is not null
           select new DocumentSymbol(
               entry.Name!.Text,
               entry.Kind,
               module.Source.ToRange(declaration.Span),
               module.Source.ToRange(entry.Name.Span)),
    ];

    /// <summary>The older form, for clients that do not ask for the newer.</summary>
    public static SymbolInformation[] Flat(ModuleSyntax module, string uri) =>
        [.. Of(module).Select(each => new SymbolInformation(each.Name, each.Kind, new Location(uri, each.Range)))];

    private static (Identifier? Name, SymbolKind Kind) EntryFor(Declaration declaration) => declaration switch
    {
        LetDeclaration let =>
            (let.Name, let.Value is FunctionExpr or LoopExpr ? SymbolKind.Function : SymbolKind.Constant),
        AssumeDeclaration assume => (assume.Name, SymbolKind.Constant),
        TypeDeclaration alias => (alias.Name, SymbolKind.Interface),
        BrokenDeclaration broken => (broken.Name, broken.DeclaresType ? SymbolKind.Interface : SymbolKind.Constant),
        _ => default,
    };
}
