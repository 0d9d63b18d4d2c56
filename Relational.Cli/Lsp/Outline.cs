using Relational.Syntax;

namespace Relational.Cli.Lsp;

/// <summary>Lists the declarations of a file, half-written ones too.</summary>
internal static class Outline
{
    public static DocumentSymbol[] Of(ModuleSyntax module) =>
    [
        .. from declaration in module.Declarations
           from entry in EntriesFor(declaration)
           let name = entry.Name.Span
           let whole = new TextSpan(Math.Min(entry.Whole.Span.Start, name.Start), entry.Whole.Span.End)
           select new DocumentSymbol(
               entry.Name.Text, entry.Kind, module.Source.ToRange(whole), module.Source.ToRange(name)),
    ];

    /// <summary>The older form, for clients that do not ask for the newer.</summary>
    public static SymbolInformation[] Flat(ModuleSyntax module, string uri) =>
        [.. Of(module).Select(each => new SymbolInformation(each.Name, each.Kind, new Location(uri, each.Range)))];

    /// <summary>Whether a definition is seen to be a function, without working out its type.</summary>
    public static bool IsFunction(Expr? value, TypeExpr? annotation) => annotation switch
    {
        ArrowType => true,
        QuantifiedType quantified => IsFunction(value, quantified.Body),
        _ => value is FunctionExpr or LoopExpr or LetRecExpr
            or PredeclaredExpr(Predeclared.Assert or Predeclared.Unreachable or Predeclared.Fail),
    };

    private static IEnumerable<(Identifier Name, SymbolKind Kind, SyntaxNode Whole)> EntriesFor(Declaration declaration)
    {
        if (declaration is LetRecDeclaration group)
        {
            return group.Functions.Select(each => (each.Name, SymbolKind.Function, (SyntaxNode)each));
        }

        var kind = declaration switch
        {
            TypeDeclaration or BrokenDeclaration { DeclaresType: true } => SymbolKind.Interface,
            LetDeclaration let when IsFunction(let.Value, let.Annotation) => SymbolKind.Function,
            AssumeDeclaration assume when IsFunction(null, assume.Type) => SymbolKind.Function,
            _ => SymbolKind.Constant,
        };
        return TopLevel.NamesOf(declaration).Select(name => (name, kind, (SyntaxNode)declaration));
    }
}
