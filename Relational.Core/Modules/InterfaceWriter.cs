using System.Collections.Immutable;
using Relational.Inference;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>Gathers the entries of a module's interface: its aliases, then its values, then its lemmas.</summary>
internal sealed class InterfaceWriter
{
    private readonly BoundModule _module;
    private readonly IAnalyser _analyser;
    private readonly List<InterfaceEntry> _entries = [];
    private readonly Dictionary<Definition, Archived> _values = [];

    public InterfaceWriter(BoundModule module, IAnalyser analyser)
    {
        _module = module;
        _analyser = analyser;
        foreach (var alias in module.Aliases)
        {
            var role = Exports.Offers(module, alias) ? EntryRole.Type : EntryRole.Hidden;
            _entries.Add(new InterfaceEntry(role, alias.Declaration.Name, analyser.Export(alias)));
        }
    }

    public ImmutableArray<InterfaceEntry> Entries => [.. _entries];

    public Archived Add(Definition definition)
    {
        var archived = _values[definition] = _analyser.Export(definition);
        var role = Exports.Offers(_module, definition) ? EntryRole.Value : EntryRole.Hidden;
        _entries.Add(new InterfaceEntry(role, definition.Name, archived));
        return archived;
    }

    /// <summary>Adds what the analyser of one proof lane has proved.</summary>
    public void AddLemmas(IAnalyser prover, List<Definition> lane)
    {
        var strays = prover == _analyser ? [] : MatchUp(prover, lane);
        foreach (var lemma in prover.ExportLemmas().Where(lemma => !lemma.Uses.Any(strays.Contains)))
        {
            _entries.Add(new InterfaceEntry(EntryRole.Lemma, new Identifier(""), lemma));
        }
    }

    // Another analyser has symbols of its own. They become the interface's where it writes the same for a declaration.
    // The result is the entries where it does not, which no importer will see.
    private HashSet<Archived> MatchUp(IAnalyser other, List<Definition> lane)
    {
        HashSet<Archived> written = [];
        foreach (var (alias, entry) in _module.Aliases.Zip(_entries))
        {
            written.Add(other.Export(alias, entry.Archived));
        }

        foreach (var definition in lane.Where(_values.ContainsKey))
        {
            written.Add(other.Export(definition, _values[definition]));
        }

        written.ExceptWith(_entries.Select(entry => entry.Archived));
        return written;
    }
}
