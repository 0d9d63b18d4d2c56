using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

internal enum EntryRole
{
    Type,
    Value,

    /// <summary>A declaration that a later one hides. Exported terms may still mention its symbols.</summary>
    Hidden,
    Lemma,
}

/// <param name="Name">With its place in the file, so that an editor can go there; empty for a lemma.</param>
internal sealed record InterfaceEntry(EntryRole Role, Identifier Name, Archived Archived);

/// <summary>A checked module as later runs of a session import it.</summary>
/// <param name="Report">Without the verdicts on its own imports.</param>
internal sealed record ImportedModule(ModuleInterface Interface, StoredInterface Stored, FileReport Report);

/// <summary>
/// All that crosses an import: an entry for each declaration and each lemma. The importers of a run share it, so a
/// symbol has one identity by whichever imports it is reached.
/// </summary>
internal sealed class ModuleInterface
{
    private readonly SourceText _source;
    private readonly Lazy<BoundModule> _module;
    private readonly Lazy<ImportedNames> _names;

    /// <param name="bind">Gives the module itself, whose bodies are run and whose aliases are tested against.</param>
    /// <param name="importedLemmas">Those of the modules that it imports, however indirectly.</param>
    public ModuleInterface(
        ImmutableArray<InterfaceEntry> entries,
        SourceText source,
        Func<BoundModule> bind,
        IEnumerable<Archived> importedLemmas)
    {
        Entries = entries;
        Lemmas = [.. importedLemmas.Distinct(), .. With(EntryRole.Lemma).Select(entry => entry.Archived)];
        _source = source;
        _module = new(() => LargeStack.Run(bind));
        _names = new(NewNames);
    }

    public ImmutableArray<InterfaceEntry> Entries { get; }

    /// <summary>Its own lemmas, after those that it imports.</summary>
    public ImmutableArray<Archived> Lemmas { get; }

    /// <summary>What an import brings in. Only a module that exports an alias is parsed for it.</summary>
    public ImportedNames Names => _names.Value;

    /// <summary>What an import of a checked module brings in; null if that is not known.</summary>
    public static ImportedNames? NamesOf(SourceModule module) => module.Interface?.Names;

    public IEnumerable<InterfaceEntry> With(EntryRole role) => Entries.Where(entry => entry.Role == role);

    private ImportedNames NewNames() =>
        new([.. With(EntryRole.Value).Select(ValueOf)], [.. With(EntryRole.Type).Select(AliasOf)], _module)
        {
            Lemmas = Lemmas,
        };

    private Definition ValueOf(InterfaceEntry entry) => new(entry.Name, null, null, Scope.Empty, _source)
    {
        Archived = entry.Archived,
        Implementation = new(() => _module.Value.Scope.FindValue(entry.Name.Text)),
    };

    private Alias AliasOf(InterfaceEntry entry)
    {
        var alias = _module.Value.Scope.FindType(entry.Name.Text)!;
        return new Alias(alias.Declaration, alias.Scope, alias.Source)
        {
            ParameterUses = alias.ParameterUses,
            HoldsFunctions = alias.HoldsFunctions,
            Archived = entry.Archived,
        };
    }
}
