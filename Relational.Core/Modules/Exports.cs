using Relational.Syntax;

namespace Relational.Modules;

/// <summary>What a file offers to importers: its own declarations that are still visible at its end.</summary>
internal static class Exports
{
    public static IEnumerable<Definition> ValuesOf(BoundModule module) =>
        module.Definitions.Where(definition => module.Scope.FindValue(definition.Name.Text) == definition);

    public static IEnumerable<Alias> TypesOf(BoundModule module) =>
        module.Syntax.Declarations
            .OfType<TypeDeclaration>()
            .Select(declaration => (declaration, alias: module.Scope.FindType(declaration.Name.Text)!))
            .Where(each => ReferenceEquals(each.alias.Declaration, each.declaration))
            .Select(each => each.alias);
}
