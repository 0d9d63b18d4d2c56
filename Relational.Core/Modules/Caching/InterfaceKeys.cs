using System.Collections.Concurrent;
using System.Collections.Immutable;
using Relational.Kernel;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>An entry of an interface as the cache keeps it, with other entries named by their keys.</summary>
internal sealed record StoredEntry(
    EntryRole Role,
    Identifier Name,
    Fingerprint Key,
    ReadOnlyMemory<byte> Nodes,
    ReadOnlyMemory<byte> Names,
    ImmutableArray<Fingerprint> Uses);

/// <param name="Hash">Covers all that an importer can see: the exports, what they mention, and the lemmas.</param>
/// <param name="LemmasHash">Covers its lemmas and those of all that it imports.</param>
internal sealed record StoredInterface(Fingerprint Hash, Fingerprint LemmasHash, ImmutableArray<StoredEntry> Entries);

/// <summary>
/// The keys of the entries in one run. A key covers which module and which of its declarations the entry is, what it
/// says, and the keys of all that it uses. So no two entries of a run share a key, however alike their files are, and a
/// verdict that was reached against some keys holds against any entries that have them.
/// </summary>
internal sealed class InterfaceKeys
{
    private readonly ConcurrentDictionary<Archived, Fingerprint> _keys = [];
    private readonly ConcurrentDictionary<Fingerprint, Archived> _imported = [];

    public Fingerprint KeyOf(Archived entry) => _keys[entry];

    /// <summary>Gives keys to the entries of a module that has just been analysed.</summary>
    public StoredInterface Store(SourceModule module, BoundModule bound, ImmutableArray<InterfaceEntry> entries)
    {
        Dictionary<string, int> repeats = [];
        List<StoredEntry> stored = [];
        foreach (var (role, name, archived) in entries)
        {
            var repeat = repeats[name.Text] = repeats.GetValueOrDefault(name.Text) + 1;
            ImmutableArray<Fingerprint> uses = [.. archived.Uses.Select(used => _keys[used])];
            var key = Fingerprint.Of(
            [
                Fingerprint.Of($"{repeat} {name.Text} {module.Identity}"),
                Fingerprint.OfBytes(archived.Nodes.Span),
                Fingerprint.OfBytes(archived.Names.Span),
                .. uses,
            ]);
            Add(module, key, archived);
            stored.Add(new StoredEntry(role, name, key, archived.Nodes, archived.Names, uses));
        }

        var importedLemmas = module.Dependencies.Select(target => target.StoredInterface!.LemmasHash);
        var lemmas = Fingerprint.Of([HashOf(EntryRole.Lemma), .. importedLemmas]);
        var hash = Fingerprint.Of([HashOf(EntryRole.Type), HashOf(EntryRole.Value), HashOfAliasUses(bound), lemmas]);
        return new StoredInterface(hash, lemmas, [.. stored]);

        Fingerprint HashOf(EntryRole role) =>
            Fingerprint.Of([.. stored.Where(entry => entry.Role == role).Select(entry => entry.Key)]);
    }

    /// <summary>The entries of an imported module, whose own imports are as they were when it was stored.</summary>
    public ImmutableArray<InterfaceEntry> Restore(SourceModule module, StoredInterface stored)
    {
        List<InterfaceEntry> entries = [];
        foreach (var entry in stored.Entries)
        {
            var archived = new Archived(entry.Nodes, entry.Names, [.. entry.Uses.Select(key => _imported[key])]);
            Add(module, entry.Key, archived);
            entries.Add(new InterfaceEntry(entry.Role, entry.Name, archived));
        }

        return [.. entries];
    }

    /// <summary>Takes in the entries that an earlier run had for an imported module.</summary>
    public void Adopt(SourceModule module, StoredInterface stored, ImmutableArray<InterfaceEntry> entries)
    {
        foreach (var (kept, entry) in stored.Entries.Zip(entries))
        {
            Add(module, kept.Key, entry.Archived);
        }
    }

    // Where an alias may be written depends on its text, which can say more than its term does.
    private static Fingerprint HashOfAliasUses(BoundModule bound)
    {
        var uses = Exports.TypesOf(bound)
            .Select(each => $"{each.HoldsFunctions} {string.Join(';', each.ParameterUses)}");
        return Fingerprint.Of(string.Join('\n', uses));
    }

    private void Add(SourceModule module, Fingerprint key, Archived archived)
    {
        _keys[archived] = key;

        // An input may be given twice under one path, but imports reach only one module for each.
        if (module.IsImported)
        {
            _imported[key] = archived;
        }
    }
}
