using System.Collections.Immutable;
using Relational.Printing;
using Relational.Syntax;

namespace Relational.Cli.Inspection;

/// <summary>All that a reader needs to understand the type of one name.</summary>
/// <param name="Aliases">The made-up names that the shape and the type use.</param>
internal sealed record TypeCard(string Name, TypeExpr Shape, TypeExpr Type, ImmutableArray<TypeDeclaration> Aliases)
{
    /// <summary>
    /// Those of the made-up names that some types need. In both lists, each comes after those it uses.
    /// </summary>
    public static ImmutableArray<TypeDeclaration> AliasesFor(
        IEnumerable<TypeExpr> types, ImmutableArray<TypeDeclaration> madeUp)
    {
        var wanted = types.SelectMany(NamesIn).ToHashSet();
        Stack<TypeDeclaration> needed = [];
        foreach (var alias in madeUp.Reverse().Where(alias => wanted.Contains(alias.Name.Text)))
        {
            needed.Push(alias);
            wanted.UnionWith(NamesIn(alias.Body));
        }

        return [.. needed];
    }

    /// <summary>The shape, then the full type if it says more, then the names that they use.</summary>
    public string Describe(int width = SyntaxPrinter.PageWidth, bool plain = false)
    {
        List<string> lines = [SyntaxPrinter.Layout(Shape, plain, $"{Name} : ", width)];
        if (SyntaxPrinter.Print(Type) != SyntaxPrinter.Print(Shape))
        {
            lines.Add(SyntaxPrinter.Layout(Type, plain, "  in full: ", width));
        }

        return string.Join(
            '\n', lines.Concat(Aliases.Select(alias => SyntaxPrinter.Layout(alias, plain, width: width))));
    }

    private static IEnumerable<string> NamesIn(TypeExpr type) =>
        type.Descendants().OfType<NamedType>().Select(named => named.Name);
}
