using Relational.Kernel;
using Relational.Printing;
using Relational.Syntax;
using Relational.Types;

namespace Relational.Inference;

/// <summary>Defines the names in a message or on a page that its reader would not find in the file.</summary>
internal static class Glossary
{
    /// <summary>The definitions of the names mentioned so far, and then of those that these mention.</summary>
    public static List<DefinedName> Of(ProgramNames names, params Provenance[] wanted)
    {
        var entries = new List<DefinedName>();
        for (var next = 0; next < names.Mentioned.Count; next++)
        {
            var symbol = names.Mentioned[next];
            if (names.ProvenanceOf(symbol) is var provenance && wanted.Contains(provenance))
            {
                entries.Add(new DefinedName(provenance, Define(names, symbol)));
            }
        }

        return entries;
    }

    private static string Define(ProgramNames names, Symbol symbol)
    {
        var syntax = new TermSyntax(names, _ => null, Budgets.DefinedNodes);
        var name = new Identifier(names.Of(symbol));
        return SyntaxPrinter.Layout(symbol switch
        {
            TypeDefinition type => syntax.DeclarationOf(type),
            OpaqueSymbol opaque => new AssumeDeclaration(name, syntax.TypeOf(opaque.Type)),
            _ => new LetDeclaration(name, null, syntax.DefinitionOf((Function)symbol)),
        });
    }
}
