using Relational.Syntax;

namespace Relational.Modules;

/// <summary>What a file offers to importers: its own declarations that are still visible at its end.</summary>
internal static class Exports
{
    public static IEnumerable<Definition> ValuesOf(BoundModule module) =>
        module.Definitions.Where(definition => Offers(module, definition));

    public static IEnumerable<Alias> TypesOf(BoundModule module) =>
        module.Aliases.Where(alias => Offers(module, alias));

    public static bool Offers(BoundModule module, Definition definition) =>
        module.Scope.FindValue(definition.Name.Text) == definition;

    public static bool Offers(BoundModule module, Alias alias) =>
        module.Scope.FindType(alias.Declaration.Name.Text) == alias;
}
